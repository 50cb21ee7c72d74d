// Unique values that pass from row to row in one run.
import { expect } from "vitest";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

const consent = { acceptDataLoss: true };

withEachWriter((it) => {
  it("shifts, rotates and reverses the unique values of many rows", async (t) => {
    for (const place of [(i) => i, (i) => i + 1, (i) => ((i + 1) % 150) + 1, (i) => 150 - i]) {
      const rows = Array.from({ length: 150 }, (_, i) => [i + 1, `n${place(i)}`]);
      t.write({ "Label.csv": csv("id,name", ...rows) });
      await t.applies();
      expect(await t.rows("label", "id name")).toEqual(rows);
    }
    await t.settles();
  });

  it("swaps values in a column that has no room for a long placeholder", async (t) => {
    t.write({ "Country.csv": csv("id,code,name", "1,DE,One", "2,FR,Two") });
    await t.applies();
    t.write({ "Country.csv": csv("id,code,name", "1,FR,One", "2,DE,Two") });
    await t.applies({ Country: { updated: 2 } });
    expect(await t.rows("country", "code name")).toEqual([
      ["DE", "Two"],
      ["FR", "One"],
    ]);
  });

  it("swaps the rows at the end of a required one-to-one relation", async (t) => {
    t.write({ "Librarian.csv": csv("id,deskId", "1,1", "2,2") });
    for (const heads of [
      ["1,1", "2,2"],
      ["1,2", "2,1"],
    ]) {
      t.write({ "Desk.csv": csv("id,headId", ...heads) });
      await t.applies();
      expect((await t.rows("desk", "id headId")).map(String)).toEqual(heads);
    }
  });

  it("gives a new row the value that a stored one gives up", async (t) => {
    await t.db.label.create({ data: { id: 1, name: "a" } });
    t.write({ "Label.csv": csv("id,name", "2,a", "1,b") });
    await t.applies({ Label: { inserted: 1, updated: 1 } });
  });

  it("takes a value from a row that sync deletes only with consent, and moves its referrers first", async (t) => {
    await t.db.country.create({ data: { id: 1, code: "DE", name: "Old", cities: { create: { id: 1, name: "Ulm" } } } });
    t.write({ "Country.csv": csv("id,code,name", "2,DE,New"), "City.csv": csv("id,name,country", "1,Ulm,DE") });
    t.config({ models: { Country: { mode: "sync" } } });
    expect(places(await t.seed())).toEqual(["data-loss Country.csv"]);
    expect((await t.plan()).changes.map(({ action }) => action).sort()).toEqual(["delete", "insert", "update"]);
    await t.applies({ Country: { inserted: 1, deleted: 1 }, City: { updated: 1 } }, consent);
    expect(await t.rows("city", "countryId country.code")).toEqual([[2, "DE"]]);
  });

  it("takes no value from a row that the files do not name", async (t) => {
    await t.db.label.createMany({ data: ["a", "b"].map((name, i) => ({ id: i + 1, name })) });
    t.write({ "Label.csv": csv("id,name", "1,b") });
    expect(places(await t.seed())).toEqual(["database-error Label.csv:2:1"]);
    expect((await t.rows("label", "id name")).map(String)).toEqual(["1,a", "2,b"]);
  });

  it("refuses to rename a key whose foreign key would cut its rows off", async (t) => {
    await t.db.label.create({ data: { id: 1, name: "a" } });
    const type = t.provider === "mysql" ? "varchar(191) CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci" : "text";
    await t.alter(
      `CREATE TABLE ledger (label ${type}, FOREIGN KEY (label) REFERENCES "Label" ("name") ON UPDATE SET NULL)`,
    );
    await t.sql("INSERT INTO ledger VALUES ('a')");
    t.write({ "Label.csv": csv("id,name", "1,b") });
    expect([places(await t.seed()), await t.sql("SELECT * FROM ledger")]).toEqual([
      ["row-in-use Label.csv:2:1"],
      [["a"]],
    ]);
  });
});

const ranked = `
enum Medal {
  GOLD
  SILVER
  BRONZE
}

model Winner {
  id    Int   @id
  medal Medal @unique
}
`;

onEachDatabase(
  (it) => {
    it("swaps two members of a unique enum, whichever member is free", async (t) => {
      const medals = ["GOLD", "SILVER", "BRONZE"];
      for (const pair of medals.map((free) => medals.filter((medal) => medal !== free))) {
        for (const [first, second] of [pair, pair.toReversed()]) {
          t.write({ "Winner.csv": csv("id,medal", `1,${first}`, `2,${second}`) });
          await t.applies();
          expect((await t.rows("winner", "id medal")).map(String)).toEqual([`1,${first}`, `2,${second}`]);
        }
      }
    });
  },
  { models: ranked },
);
