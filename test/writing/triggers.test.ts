// Triggers and constraints that drop or alter a write without an error.
import { expect } from "vitest";
import { csv, numbered, places, withEachWriter } from "../support/sandbox.ts";

/** On MySQL a trigger can only refuse a write aloud. */
const canSwallow = ["postgresql", "sqlite"];

function swallow(t, event, table, condition) {
  if (t.provider === "sqlite") {
    return t.alter(`CREATE TRIGGER t BEFORE ${event} ON "${table}" WHEN ${condition} BEGIN SELECT RAISE(IGNORE); END`);
  }
  return t.alter(`CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NULL; END $$;
    CREATE TRIGGER t BEFORE ${event} ON "${table}" FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION f()`);
}

function rewrite(t, table, column, value) {
  return t.alter(
    {
      sqlite: `CREATE TRIGGER t AFTER INSERT ON "${table}" BEGIN UPDATE "${table}" SET "${column}" = ${value} WHERE rowid = NEW.rowid; END`,
      mysql: `CREATE TRIGGER t BEFORE INSERT ON "${table}" FOR EACH ROW SET NEW."${column}" = ${value}`,
      postgresql: `CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW."${column}" := ${value}; RETURN NEW; END $$;
        CREATE TRIGGER t BEFORE INSERT ON "${table}" FOR EACH ROW EXECUTE FUNCTION f()`,
    }[t.provider],
  );
}

withEachWriter((it) => {
  it(
    "fails at the one row of a batch whose insert a trigger drops",
    async (t) => {
      await swallow(t, "INSERT", "Label", "NEW.name = 'l30'");
      const names = numbered(50, (i) => `l${i}`);
      t.write({ "Label.csv": csv("name", names) });
      const report = await t.seed();
      expect(places(report)).toEqual([`database-error Label.csv:32:1`]);
      expect([report.diagnostics[0].message, await t.db.label.count()]).toEqual([
        expect.stringContaining("trigger"),
        0,
      ]);
    },
    canSwallow,
  );

  it(
    "fails at the one row whose update a trigger drops",
    async (t) => {
      await t.db.country.createMany({ data: ["DE", "FR", "IT"].map((code) => ({ code, name: "Old" })) });
      await swallow(t, "UPDATE", "countries", "OLD.code = 'FR'");
      t.write({ "Country.csv": csv("code,name", "DE,Germany", "FR,France", "IT,Italy") });
      expect(places(await t.seed())).toEqual(["database-error Country.csv:3:1"]);
      expect(await t.rows("country", "name")).toEqual([["Old"], ["Old"], ["Old"]]);
    },
    canSwallow,
  );

  it(
    "fails if a trigger keeps a row that sync deletes",
    async (t) => {
      await t.db.label.createMany({ data: [{ name: "a" }, { name: "b" }] });
      await swallow(t, "DELETE", "Label", "OLD.name = 'b'");
      t.write({ "Label.csv": csv("name") });
      t.config({ models: { Label: { mode: "sync" } } });
      const { diagnostics } = await t.seed({ acceptDataLoss: true });
      expect([diagnostics[0].message, await t.db.label.count()]).toEqual([expect.stringContaining("still there"), 2]);
    },
    canSwallow,
  );

  it(
    "fails at the cell whose link a trigger drops",
    async (t) => {
      await t.db.label.createMany({ data: ["a", "b"].map((name, i) => ({ id: i + 1, name })) });
      await swallow(t, "INSERT", "_BookToLabel", 'NEW."B" = 2');
      t.write({ "Book.csv": csv("isbn,title,price,labels", "1,One,1,a", "2,Two,1,a|b") });
      expect([places(await t.seed()), await t.db.book.count()]).toEqual([["database-error Book.csv:3:9"], 0]);
    },
    canSwallow,
  );

  it("refuses a row whose key a trigger rewrites, which the next run would insert again", async (t) => {
    await rewrite(t, "Notice", "message", `replace(NEW."message", 'a', 'b')`);
    t.write({ "Notice.csv": csv("message", "a") });
    t.config({ models: { Notice: { key: ["message"] } } });
    const report = await t.seed();
    expect([places(report), await t.db.notice.count()]).toEqual([["database-error Notice.csv:2:1"], 0]);
    expect(report.diagnostics[0].message).toContain("a trigger");
  });

  it("refuses a reference that a trigger points elsewhere", async (t) => {
    await rewrite(t, "Book", "genreId", "NULL");
    t.write({ "Genre.csv": csv("slug", "poems"), "Book.csv": csv("isbn,title,price,genre", "1,One,1,poems") });
    expect([places(await t.seed()), await t.db.book.count()]).toEqual([["database-error Book.csv:2:9"], 0]);
  });

  it("warns of another column that a trigger rewrites; its help works", async (t) => {
    await rewrite(t, "countries", "name", 'upper(NEW."name")');
    t.write({ "Country.csv": csv("code,name", "DE,Germany") });
    const report = await t.applies();
    expect(places(report, "warning")).toEqual(["suspicious-value Country.csv:2:4"]);
    expect(report.diagnostics[0].help).toContain('insertOnly: ["name"]');
    t.config({ models: { Country: { insertOnly: ["name"] } } });
    await t.settles();
  });

  it("takes no notice of a trigger that only writes elsewhere", async (t) => {
    const log = `INSERT INTO "Notice" ("message") VALUES (NEW."name")`;
    await t.alter(
      {
        sqlite: `CREATE TRIGGER t AFTER INSERT ON "Label" BEGIN ${log}; END`,
        mysql: `CREATE TRIGGER t AFTER INSERT ON "Label" FOR EACH ROW ${log}`,
        postgresql: `CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${log}; RETURN NULL; END $$;
          CREATE TRIGGER t AFTER INSERT ON "Label" FOR EACH ROW EXECUTE FUNCTION f()`,
      }[t.provider],
    );
    t.write({ "Label.csv": csv("name", "a", "b"), "Book.csv": csv("isbn,title,price,labels", "1,One,1,b") });
    expect((await t.applies({ Label: { inserted: 2 } })).diagnostics).toEqual([]);
    expect([await t.db.notice.count(), await t.rows("book", "labels.name")]).toEqual([2, [[["b"]]]]);
  });

  for (const resolution of ["REPLACE", "IGNORE"]) {
    it(
      `neither loses a stored row nor drops a new one to ON CONFLICT ${resolution}`,
      async (t) => {
        await t.alter('DROP TABLE "Notice"');
        await t.alter(`CREATE TABLE "Notice" ("id" INTEGER PRIMARY KEY AUTOINCREMENT, "message" TEXT NOT NULL,
          "topic" TEXT UNIQUE ON CONFLICT ${resolution})`);
        await t.db.notice.create({ data: { message: "the app's", topic: "x" } });
        t.write({ "Notice.csv": csv("message,topic", "seeded,x") });
        t.config({ models: { Notice: { key: ["message"] } } });
        expect(places(await t.seed())).toEqual(["database-error Notice.csv:2:1"]);
        expect(await t.rows("notice", "message")).toEqual([["the app's"]]);
      },
      "sqlite",
    );
  }
});
