import { expect } from "vitest";
import { csv, places, withEachWriter } from "../support/sandbox.ts";

const models = `
model Alley {
  id     Int  @id
  zoneId Int
  nextId Int?
}

model Zone {
  id     Int    @id
  name   String @unique
  mainId Int?
}
`;

/** Makes the tables anew, with foreign keys that the schema does not have. */
async function withKeys(t, { next = false, main = false } = {}) {
  const key = (column, table) => `FOREIGN KEY ("${column}") REFERENCES "${table}" (id)`;
  const inline = main && t.provider === "sqlite" ? `, ${key("mainId", "Alley")}` : "";
  for (const table of ["Alley", "Zone"]) await t.alter(`DROP TABLE "${table}"`);
  await t.alter(`CREATE TABLE "Zone" (id int PRIMARY KEY, name varchar(20) NOT NULL UNIQUE, "mainId" int${inline})`);
  const keys = [key("zoneId", "Zone"), ...(next ? [key("nextId", "Alley")] : [])];
  await t.alter(`CREATE TABLE "Alley" (id int PRIMARY KEY, "zoneId" int NOT NULL, "nextId" int, ${keys})`);
  if (main && !inline) await t.alter(`ALTER TABLE "Zone" ADD ${key("mainId", "Alley")}`);
}

withEachWriter(
  (it) => {
    it("a foreign key that only the database has orders the tables", async (t) => {
      await withKeys(t);
      t.write({ "Alley.csv": csv("id,zoneId", "1,7"), "Zone.csv": csv("id,name", "7,north") });
      const order = ({ models }) => models.map(({ model }) => model);
      expect([order(await t.plan()), order(await t.applies())]).toEqual([
        ["Zone", "Alley"],
        ["Zone", "Alley"],
      ]);
      await t.settles();
    });

    it("it does so when the config supplies its value", async (t) => {
      await withKeys(t);
      t.config({ models: { Alley: { insertValues: { zoneId: 7 } } } });
      t.write({ "Alley.csv": csv("id", "1"), "Zone.csv": csv("id,name", "7,north") });
      await t.applies({ Alley: { inserted: 1 } });
    });

    it("it orders rows within a table, closes cycles, and lets stored rows refer to new ones", async (t) => {
      await withKeys(t, { next: true, main: true });
      t.write({
        "Alley.csv": csv("id,zoneId,nextId", "1,7,2", "2,7,3", "3,7,", "4,7,5", "5,7,4"),
        "Zone.csv": csv("id,name,mainId", "7,north,1"),
      });
      await t.applies({ Alley: { inserted: 5 }, Zone: { inserted: 1 } });
      await t.settles();
      t.write({
        "Alley.csv": csv("id,zoneId,nextId", "3,8,6", "6,8,1"),
        "Zone.csv": csv("id,name,mainId", "8,south,6"),
      });
      await t.applies({ Alley: { inserted: 1, updated: 1 } });
      expect(await t.rows("alley", "id zoneId nextId")).toEqual([
        [1, 7, 2],
        [2, 7, 3],
        [3, 8, 6],
        [4, 7, 5],
        [5, 7, 4],
        [6, 8, 1],
      ]);
      expect(await t.rows("zone", "id mainId")).toEqual([
        [7, 1],
        [8, 6],
      ]);
      await t.settles();
    });

    it("a row that it refuses is named by its line, and nothing is written", async (t) => {
      await withKeys(t, { next: true });
      t.write({ "Alley.csv": csv("id,zoneId,nextId", "1,7,", "2,7,9"), "Zone.csv": csv("id,name", "7,north") });
      expect(places(await t.seed())).toEqual(["database-error Alley.csv:3:1"]);
      expect(await t.rows("zone", "id")).toEqual([]);
    });

    it("sync deletes a row after those that go with it or leave it, and none that stays in use", async (t) => {
      await withKeys(t);
      t.config({ models: { Alley: { mode: "sync" }, Zone: { mode: "sync" } } });
      t.write({ "Alley.csv": csv("id,zoneId", "1,7", "2,8", "3,8"), "Zone.csv": csv("id,name", "7,north", "8,south") });
      await t.applies();
      t.write({ "Alley.csv": csv("id,zoneId", "1,7", "2,7", "4,8"), "Zone.csv": csv("id,name", "7,north") });
      for (const report of [await t.plan(), await t.seed({ acceptDataLoss: true })])
        expect(places(report)).toEqual(["row-in-use Zone.csv:1:1"]);
      t.write({ "Alley.csv": csv("id,zoneId", "1,7", "2,7") });
      expect(places(await t.plan())).toEqual([]);
      await t.applies({ Alley: { updated: 1, deleted: 1 }, Zone: { deleted: 1 } }, { acceptDataLoss: true });
    });

    it(
      "a key from a partition of a partition, to a partition, counts as its tables'",
      async (t) => {
        await t.alter(`DROP TABLE "Alley", "Zone";
        CREATE TABLE "Zone" (id int PRIMARY KEY, name text NOT NULL, "mainId" int) PARTITION BY HASH (id);
        CREATE TABLE zones PARTITION OF "Zone" FOR VALUES WITH (MODULUS 1, REMAINDER 0);
        CREATE TABLE "Alley" (id int PRIMARY KEY, "zoneId" int NOT NULL, "nextId" int) PARTITION BY RANGE (id);
        CREATE TABLE low PARTITION OF "Alley" FOR VALUES FROM (0) TO (10) PARTITION BY RANGE (id);
        CREATE TABLE lowest PARTITION OF low DEFAULT;
        CREATE TABLE high PARTITION OF "Alley" DEFAULT;
        ALTER TABLE lowest ADD FOREIGN KEY ("zoneId") REFERENCES zones`);
        t.write({ "Alley.csv": csv("id,zoneId", "1,7", "20,99"), "Zone.csv": csv("id,name", "7,north") });
        await t.applies({ Alley: { inserted: 2 } });
        t.config({ models: { Alley: { mode: "sync" }, Zone: { mode: "sync" } } });
        t.write({ "Alley.csv": csv("id,zoneId", "20,99"), "Zone.csv": csv("id,name") });
        await t.applies({ Alley: { deleted: 1 }, Zone: { deleted: 1 } }, { acceptDataLoss: true });
      },
      "postgresql",
    );
  },
  { models },
);
