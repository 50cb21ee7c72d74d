// What the catalog says of a column or a table outranks what the schema implies.
import { expect } from "vitest";
import { roleIn } from "../support/roles.ts";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

/** A field, its column's real type, a cell, and whether that is rounded. */
const narrowColumns = {
  mysql: [
    ["float", "DOUBLE(8,2)", "1.139", true],
    ["float", "DOUBLE(8,2)", "1.14", false],
    ["float", "FLOAT(8,2)", "1.1", false],
    ["float", "FLOAT", "1.123456789", true],
    ["text", "SET('read','write')", '"WRITE,read,read"', false],
    ["text", "ENUM('Read')", "read", false],
    ["at", "DATETIME(0)", "2024-01-01T00:00:00.600Z", true],
  ],
  postgresql: [
    ["float", "real", "1.123456789", true],
    ["text", "char(5)", "ab", false],
    ["text", "xml USING text::xml", '"<?xml version=""1.0"" encoding=""UTF-8""?><a/>"', false],
    ["at", "timestamp(0)", "2024-01-01T00:00:00.600Z", true],
  ],
};

withEachWriter(
  (it, { provider }) => {
    it("compares a value as a narrower column stores it, and warns if it is rounded", async (t) => {
      for (const [field, type, cell, isRounded] of narrowColumns[provider]) {
        await t.db.specimen.deleteMany();
        await t.alter(
          `ALTER TABLE "Specimen" ${provider === "mysql" ? `MODIFY "${field}"` : `ALTER "${field}" TYPE`} ${type}`,
        );
        t.write({ "Specimen.csv": csv(`id,${field}`, `1,${cell}`) });
        const db = t.connect();
        const [first, second] = [await t.seed({}, db), await t.seed({}, db)];
        expect([
          type,
          first.diagnostics.map(({ code, line }) => `${code} ${line}`),
          second.models[0].unchanged,
        ]).toEqual([type, isRounded ? ["rounded-value 2"] : [], 1]);
      }
    });

    it(
      "swaps values under NULLS NOT DISTINCT, and moves a NULL",
      async (t) => {
        if (Number((await t.sql("SHOW server_version_num"))[0][0]) < 150_000) return;
        await t.alter('ALTER TABLE "Fee" ADD UNIQUE NULLS NOT DISTINCT (kind, region)');
        t.write({ "Fee.csv": csv("id,kind,region,cents", "1,late,a,1", "2,late,b,1", "3,late,,1") });
        await t.applies();
        t.write({ "Fee.csv": csv("id,kind,region,cents", "1,late,b,1", "2,late,a,1", "3,late,,1") });
        await t.applies({ Fee: { updated: 2 } });
        t.write({ "Fee.csv": csv("id,kind,region,cents", "1,late,,1", "2,late,a,1", "3,late,b,1") });
        await t.applies({ Fee: { updated: 2 } });
      },
      "postgresql",
    );

    it(
      "gives ids to an ALWAYS identity whose table has a deferred foreign key, and leaves it ALWAYS",
      async (t) => {
        for (const table of ["Desk", "Librarian", "Notice"]) {
          await t.alter(`ALTER TABLE "${table}" ALTER id DROP DEFAULT; DROP SEQUENCE "${table}_id_seq";
            ALTER TABLE "${table}" ALTER id ADD GENERATED ALWAYS AS IDENTITY`);
        }
        await t.sql('ALTER TABLE "Notice" ADD FOREIGN KEY (id) REFERENCES "Notice" (id) DEFERRABLE INITIALLY DEFERRED');
        t.write({
          "Notice.csv": csv("id,message", "5,hi"),
          "Desk.csv": csv("id,headId", "1,10"),
          "Librarian.csv": csv("id,deskId", "10,1"),
        });
        await t.applies({ Notice: { inserted: 1 }, Desk: { inserted: 1 } });
        expect(await t.sql("SELECT count(*)::int FROM pg_attribute WHERE attidentity = 'a'")).toEqual([[3]]);
      },
      "postgresql",
    );
  },
  { only: ["postgresql", "mysql"] },
);

onEachDatabase(
  (it) => {
    it(
      "writes types whose schema the role may not use, and types with odd names",
      async (t) => {
        await t.alter(`CREATE SCHEMA extensions; CREATE EXTENSION citext SCHEMA extensions; CREATE DOMAIN money_zone AS text;
        CREATE DOMAIN required AS int NOT NULL; ALTER TYPE "Format" SET SCHEMA extensions;
        ALTER TABLE "Book" ALTER isbn TYPE extensions.citext, ALTER title TYPE money_zone, ADD other required DEFAULT 1`);
        const { client } = await roleIn(t);
        for (const [format, counts] of [
          ["EBOOK", { inserted: 1 }],
          ["EBOOK", { unchanged: 1 }],
          ["AUDIO", { updated: 1 }],
        ]) {
          t.write({ "Book.csv": csv("isbn,title,price,format", `x1,Emma,1,${format}`) });
          expect(await t.seed({}, client)).toMatchObject({ diagnostics: [], models: [counts] });
        }
      },
      "postgresql",
    );

    it(
      "takes a trigger to be there if the user cannot see triggers",
      async (t) => {
        await t.alter(
          `CREATE TRIGGER renames BEFORE INSERT ON "Notice" FOR EACH ROW SET NEW.message = CONCAT(NEW.message, '!')`,
        );
        const role = await roleIn(t);
        await t.sql(`REVOKE TRIGGER ON ${t.name}.* FROM ${role.accounts}`);
        t.write({ "Notice.csv": csv("message", "hi") });
        t.config({ models: { Notice: { key: ["message"] } } });
        expect([places(await t.seed({}, role.client)), await t.db.notice.count()]).toEqual([
          ["database-error Notice.csv:2:1"],
          0,
        ]);
      },
      "mysql",
    );

    it(
      "resets under sql_safe_updates, and hands out ids of the session's series",
      async (t) => {
        await t.db.label.create({ data: { name: "old" } });
        t.write({ "Label.csv": csv("name", "a", "b") });
        const work = async (tx) => {
          await tx.$executeRawUnsafe(
            "SET sql_safe_updates = 1, auto_increment_increment = 10, auto_increment_offset = 3",
          );
          const report = await t.reset({}, tx);
          return [places(report), Number((await tx.$queryRawUnsafe("SELECT @@sql_safe_updates + 0 AS safe"))[0].safe)];
        };
        expect(await t.connect().$transaction(work, { timeout: 60_000 })).toEqual([[], 1]);
        expect((await t.rows("label", "id")).flat()).toEqual([3, 13]);
      },
      "mysql",
    );

    it(
      "takes the client writer where the server refuses JSON_TABLE",
      async (t) => {
        const refuse = ({ args, query }) =>
          query([args[0].replaceAll("JSON_TABLE", "NO_SUCH_TABLE"), ...args.slice(1)]);
        const client = t.connect().$extends({ query: { $queryRawUnsafe: refuse, $executeRawUnsafe: refuse } });
        const lines: string[] = [];
        t.write({ "Label.csv": csv("name", "a") });
        expect(places(await t.seed({ log: (line) => lines.push(line) }, client))).toEqual([]);
        expect([lines.join(), await t.db.label.count()]).toEqual([expect.stringContaining("has no JSON_TABLE"), 1]);
      },
      "mysql",
    );

    it(
      "refuses a table of links that cannot roll back",
      async (t) => {
        await t.alter('DROP TABLE "_BookToLabel"; CREATE TABLE "_BookToLabel" (A varchar(100), B int) ENGINE = MyISAM');
        t.write({ "Label.csv": csv("name", "a"), "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,a") });
        for (const run of [t.seed, t.reset]) expect((await run()).diagnostics[0].message).toContain("MyISAM");
      },
      "mysql",
    );
  },
  { only: ["postgresql", "mysql"] },
);
