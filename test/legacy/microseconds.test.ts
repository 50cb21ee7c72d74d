import { expect } from "vitest";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";
import { adapters } from "../support/servers.ts";

const models = `
model Tick {
  at    DateTime @id @db.Timestamp(6) // postgresql
  at    DateTime @id @db.DateTime(6) // mysql
  at    DateTime @id // sqlite
  name  String   @unique
  kind  String   @default("a")
  notes Note[]
}

model Note {
  id     Int       @id @default(autoincrement())
  text   String
  code   String?   @unique
  seen   DateTime? @db.Timestamp(6) // postgresql
  seen   DateTime? @db.DateTime(6) // mysql
  rough  DateTime? @db.Timestamp(4) // postgresql
  rough  DateTime? @db.DateTime(4) // mysql
  stamp  DateTime? @db.Timestamp(6) // mysql
  tickAt DateTime? @db.Timestamp(6) // postgresql
  tickAt DateTime? @db.DateTime(6) // mysql
  tickAt DateTime? // sqlite
  tick   Tick?     @relation(fields: [tickAt], references: [at])
}
`;

const fine = ["postgresql", "mysql"];
const at = (fraction) => `2025-01-01 10:00:00.${fraction}`;

async function fractions(t, table, column) {
  const text = t.provider === "mysql" ? `DATE_FORMAT("${column}", '%f')` : `to_char("${column}", 'US')`;
  return (await t.sql(`SELECT ${text} FROM "${table}" ORDER BY 1`)).flat();
}

const storeTicks = (t, ...rows) =>
  t.sql(
    `INSERT INTO "Tick" VALUES ${rows.map(([fraction, name, kind = "a"]) => `('${at(fraction)}', '${name}', '${kind}')`)}`,
  );

onEachDatabase(
  (it) => {
    it(
      "keys that differ only in microseconds are different rows",
      async (t) => {
        await storeTicks(t, ["123456", "b"]);
        t.write({
          "Tick.csv": csv("at,name", `${at("123")},a`, `${at("123456")},b`, `${at("123999")},c`),
          "Note.csv": csv("id,text,tick", "1,x,c"),
        });
        expect((await t.applies({ Tick: { inserted: 2, unchanged: 1 } })).diagnostics).toEqual([]);
        expect(await fractions(t, "Tick", "at")).toEqual(["123000", "123456", "123999"]);
        expect(await fractions(t, "Note", "tickAt")).toEqual(["123999"]);
        await t.settles();
      },
      fine,
    );

    it(
      "digits beyond the column's are cut, with a warning",
      async (t) => {
        t.write({ "Note.csv": csv("id,text,seen,rough", `1,x,${at("123456789")},${at("12349")}`) });
        expect(places(await t.applies(), "warning")).toEqual([
          "rounded-value Note.csv:2:5",
          "rounded-value Note.csv:2:35",
        ]);
        expect([await fractions(t, "Note", "seen"), await fractions(t, "Note", "rough")]).toEqual([
          ["123456"],
          ["123400"],
        ]);
        await t.settles();
      },
      fine,
    );

    it(
      "a hook loses no microseconds of a time that it leaves alone or passes on",
      async (t) => {
        const saved = [];
        const onInsert = (row) => {
          if (row.text === "moved") row.seen.setUTCMilliseconds(500);
          row.rough = row.seen;
        };
        t.config({ models: { Note: { mode: "append", onInsert, onAfterInsert: ({ id }) => saved.push(id) } } });
        t.write({ "Note.csv": csv("text,seen", `kept,${at("1234")}`, `moved,${at("1234")}`) });
        expect((await t.applies()).diagnostics).toEqual([]);
        expect(await fractions(t, "Note", "seen")).toEqual(["123400", "500000"]);
        expect(await fractions(t, "Note", "rough")).toEqual(["123400", "500000"]);
        expect(saved).toEqual((await t.rows("note", "id")).flat());
      },
      fine,
    );

    it(
      "sync under a where deletes just the row that is left over",
      async (t) => {
        await storeTicks(t, ["123456", "a"], ["123999", "b"], ["500001", "c", "other"]);
        t.config({ models: { Tick: { mode: "sync", where: { kind: "a" } } } });
        t.write({ "Tick.csv": csv("at,name", `${at("123456")},renamed`) });
        await t.applies({ Tick: { updated: 1, deleted: 1 } }, { acceptDataLoss: true });
        expect(await t.rows("tick", "name")).toEqual([["c"], ["renamed"]]);
        await t.settles();
      },
      fine,
    );

    it(
      "a where that parts two rows of one millisecond is refused",
      async (t) => {
        await storeTicks(t, ["123456", "a"], ["123999", "b", "other"]);
        t.config({ models: { Tick: { mode: "sync", where: { kind: "a" } } } });
        t.write({ "Tick.csv": csv("at,name", `${at("123456")},a`) });
        expect(places(await t.seed({ acceptDataLoss: true }))).toEqual(["ambiguous-key"]);
        expect(await t.rows("tick", "name")).toEqual([["a"], ["b"]]);
      },
      fine,
    );

    it(
      "SQLite finds a key that plain SQL stored with microseconds",
      async (t) => {
        await storeTicks(t, ["123999", "a"]);
        t.write({ "Tick.csv": csv("at,name", `${at("123999")},a`) });
        await t.applies({ Tick: { inserted: 0, unchanged: 1 } });
      },
      "sqlite",
    );

    it(
      "a column that is ON UPDATE CURRENT_TIMESTAMP keeps the file's time",
      async (t) => {
        await t.alter('ALTER TABLE "Note" MODIFY stamp timestamp(6) NULL ON UPDATE current_timestamp(6)');
        for (const text of ["old", "new"]) {
          t.write({ "Note.csv": csv("id,text,stamp", `1,${text},${at("000001")}`) });
          await t.applies();
          await t.settles();
        }
      },
      "mysql",
    );
  },
  { models },
);

withEachWriter(
  (it, { writer }) => {
    it(
      "a stored time is compared to the microsecond, and not written again",
      async (t) => {
        await t.sql(
          `INSERT INTO "Note" (id, text, seen) VALUES (1, 'x', '${at("123456")}'), (2, 'x', '${at("123456")}')`,
        );
        t.write({ "Note.csv": csv("id,text,seen", `1,y,${at("123456")}`, `2,x,${at("123")}`) });
        await t.applies({ Note: { updated: 2 } });
        expect(await fractions(t, "Note", "seen")).toEqual(["123000", "123456"]);
        await t.settles();
      },
      fine,
    );

    it(
      "a TIMESTAMP holds the true instant in any zone, and the session keeps its own",
      async (t) => {
        const { hostname: host, port, username: user, password } = new URL(t.url);
        const Adapter = adapters.mysql(t.url).constructor as any;
        const settings = { host, port: Number(port), user, password, database: t.name, connectionLimit: 1 };
        const tokyo = new t.db.constructor({
          adapter: new Adapter({ ...settings, initSql: "SET time_zone = '+09:00'" }),
        });
        t.write({ "Note.csv": csv("id,text,stamp", "1,x,2024-01-01T00:00:00Z") });
        try {
          expect(places(await t.seed({}, tokyo), "warning")).toEqual(["shifted-time"]);
          expect((await t.plan({}, tokyo)).changes).toEqual([]);
          expect(await tokyo.$queryRaw`SELECT CAST(@@time_zone AS CHAR) AS zone`).toEqual([{ zone: "+09:00" }]);
        } finally {
          await tokyo.$disconnect();
        }
        expect(Number(await t.sql('SELECT unix_timestamp(stamp) FROM "Note"'))).toBe(1704067200);
        expect((await t.plan()).diagnostics).toEqual([]);
      },
      "mysql",
    );

    if (writer !== "client") return;

    it(
      "microseconds are cut, with a warning, and a second run writes nothing",
      async (t) => {
        t.write({ "Note.csv": csv("id,text,seen", `1,x,${at("123999")}`) });
        expect(places(await t.applies(), "warning")).toEqual(["rounded-value Note.csv:2:5"]);
        expect(await fractions(t, "Note", "seen")).toEqual(["123000"]);
        await t.settles();
      },
      fine,
    );

    it(
      "a row whose key is NULL is still found by its other cells",
      async (t) => {
        t.write({ "Note.csv": csv("code,text,seen", `,x,${at("123999")}`) });
        await t.applies({ Note: { inserted: 1 } });
        await t.settles();
      },
      fine,
    );

    it(
      "microseconds that the config supplies are cut too",
      async (t) => {
        t.config({ models: { Note: { insertValues: { seen: at("123999") } } } });
        t.write({ "Note.csv": csv("id,text", "1,x") });
        expect(places(await t.applies(), "warning")).toEqual(["rounded-value"]);
      },
      fine,
    );

    it(
      "every key with microseconds is refused",
      async (t) => {
        t.write({ "Tick.csv": csv("at,name", `${at("123456")},a`, `${at("123")},b`, `${at("123999")},c`) });
        expect(places(await t.seed())).toEqual(["invalid-value Tick.csv:2:1", "invalid-value Tick.csv:4:1"]);
        expect(await t.rows("tick", "name")).toEqual([]);
      },
      fine,
    );

    it(
      "a write by a stored id with microseconds is refused, and does not hit its neighbour",
      async (t) => {
        await storeTicks(t, ["123", "a"], ["123456", "b"]);
        t.config({ models: { Tick: { key: ["name"], external: true } } });
        t.write({ "Tick.csv": csv("name,at,kind", `a,${at("123")},a`), "Note.csv": csv("id,text,tick", "1,x,b") });
        expect(places(await t.seed())).toEqual(["invalid-value Note.csv:2:1"]);
        t.config({ models: { Tick: { mode: "sync" }, Note: { mode: "ignore" } } });
        expect(places(await t.seed({ acceptDataLoss: true }))).toEqual(["invalid-value Tick.csv:1:1"]);
        expect(await t.rows("tick", "name")).toEqual([["a"], ["b"]]);
      },
      fine,
    );
  },
  { models, only: fine },
);
