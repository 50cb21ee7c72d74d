import { expect } from "vitest";
import { csv, places, withEachWriter } from "../support/sandbox.ts";

const models = `
model Place {
  id   Int                   @id @default(autoincrement())
  name String
  spot Unsupported("point")  @map("the spot") // postgresql
  spot Unsupported("point")  @map("the spot") // mysql
  spot Unsupported("number") @map("the spot") // sqlite
}

model Note {
  id    Int                      @id
  text  String
  words Unsupported("tsvector")? // postgresql
  words Unsupported("linestring")? // mysql
  words Unsupported("number")? // sqlite
}
`;

/** Two spellings of one value, another value, and how to read the first back. */
const spots = {
  postgresql: { loose: '"(1,2.50)"', exact: "(1,2.5)", other: '"(3,4)"', read: '"the spot"::text' },
  mysql: { loose: "point (1 2.50)", exact: "POINT(1 2.5)", other: "POINT(3 4)", read: 'ST_AsText("the spot")' },
  sqlite: { loose: "2.50", exact: "2.5", other: "4", read: 'CAST("the spot" AS TEXT)' },
};

const stored = async (t) => (await t.sql(`SELECT ${spots[t.provider].read} FROM "Place" ORDER BY id`)).flat();

withEachWriter(
  (it) => {
    it("a value is the database's own text, and is compared as the database stores it", async (t) => {
      const { loose, exact, other } = spots[t.provider];
      t.write({ "Place.csv": csv("id,name,the spot", `1,a,${other}`) });
      await t.applies({ Place: { inserted: 1 } });
      t.write({ "Place.csv": csv("id,name,spot", `1,a,${loose}`) });
      expect((await t.plan()).changes[0].fields).toEqual({ spot: { from: other.replaceAll('"', ""), to: exact } });
      await t.applies({ Place: { updated: 1 } });
      expect(await stored(t)).toEqual([exact]);
      await t.settles();
    });

    it("it may be the key, under a where too", async (t) => {
      const { loose, exact, other } = spots[t.provider];
      t.config({ models: { Place: { key: ["spot"], mode: "sync", where: { id: { gt: 0 } } } } });
      t.write({ "Place.csv": csv("name,spot", `a,"${exact}"`, `b,${other}`) });
      await t.applies({ Place: { inserted: 2 } });
      t.write({ "Place.csv": csv("name,spot", `c,${loose}`) });
      await t.applies({ Place: { inserted: 0, updated: 1, deleted: 1 } }, { acceptDataLoss: true });
      await t.settles();
    });

    it("two spellings of one key are refused", async (t) => {
      const { loose, exact } = spots[t.provider];
      t.config({ models: { Place: { key: ["spot"] } } });
      t.write({ "Place.csv": csv("name,spot", `a,"${exact}"`, `b,${loose}`) });
      expect(places(await t.seed())).toEqual([expect.stringMatching(/^ambiguous-key Place.csv/)]);
      expect(await stored(t)).toEqual([]);
    });

    it(
      "each text that the database does not take is reported at its cell, and is never SQL",
      async (t) => {
        const { loose } = spots[t.provider];
        t.write({ "Place.csv": csv("id,name,spot", "1,a,north", `2,b,${loose}`, `3,c,'); DROP TABLE x; --`) });
        for (const report of [await t.plan(), await t.seed()])
          expect(places(report)).toEqual(["invalid-value Place.csv:2:5", "invalid-value Place.csv:4:5"]);
      },
      ["postgresql", "mysql"],
    );

    it("an optional one is NULL for a blank, and is left alone without a column", async (t) => {
      const words = { postgresql: "'a':1", mysql: "LINESTRING(0 0,1 1)", sqlite: "many" }[t.provider];
      t.write({ "Note.csv": csv("id,text,words", `1,a,"${words}"`, "2,b,") });
      await t.applies();
      t.config({
        models: {
          Note: {
            onUpdate: (row, { existing }) => {
              row.text = String(existing.words);
            },
          },
        },
      });
      t.write({ "Note.csv": csv("id,text", "1,c", "2,d") });
      await t.applies({ Note: { updated: 2 } });
      expect(await t.rows("note", "id text")).toEqual([
        [1, words],
        [2, "null"],
      ]);
    });

    it(
      "a required one with no column is for the database to fill or refuse",
      async (t) => {
        t.write({ "Place.csv": csv("id,name", "1,a") });
        expect(places(await t.check())).toEqual([]);
        expect(places(await t.seed())).toEqual(["database-error Place.csv:2:1"]);
        await t.alter(
          {
            postgresql: `CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW."the spot" := '(1,2.5)'; RETURN NEW; END $$;
            CREATE TRIGGER fill BEFORE INSERT ON "Place" FOR EACH ROW EXECUTE FUNCTION fill()`,
            mysql: 'CREATE TRIGGER fill BEFORE INSERT ON "Place" FOR EACH ROW SET NEW."the spot" = POINT(1, 2.5)',
          }[t.provider],
        );
        await t.applies({ Place: { inserted: 1 } });
        expect(await stored(t)).toEqual([spots[t.provider].exact]);
        await t.settles();
      },
      ["postgresql", "mysql"],
    );

    it("a row that no key finds again still reaches onAfterInsert whole", async (t) => {
      const { loose, exact } = spots[t.provider];
      const saved = [];
      t.config({ models: { Place: { mode: "append", onAfterInsert: (row) => saved.push(row) } } });
      t.write({ "Place.csv": csv("name,spot", `a,${loose}`, `b,${loose}`) });
      await t.applies();
      expect(saved).toEqual((await t.rows("place", "id name")).map(([id, name]) => ({ id, name, spot: exact })));
    });

    it("no write goes past a query extension", async (t) => {
      const watched = t.db.$extends({ query: { place: { $allOperations: ({ args, query }) => query(args) } } });
      t.write({ "Place.csv": csv("id,name,spot", `1,a,${spots[t.provider].loose}`) });
      expect(places(await t.seed({}, watched))).toEqual(["unwritable-model"]);
      expect(await stored(t)).toEqual([]);
      expect(places(await t.seed({}, t.db.$extends({ client: { other: () => 1 } })))).toEqual([]);
    });
  },
  { models },
);
