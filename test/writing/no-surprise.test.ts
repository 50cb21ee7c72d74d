// A plan must list what its apply does, and refuse what Seedbed's own rules make the apply refuse.
import { expect } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";

/** Plans and applies, expects the same of both, and returns the apply's report. */
async function plannedAndApplied(t, label = "") {
  const plan = await t.plan();
  const report = await t.seed({ acceptDataLoss: true, changes: true });
  const outcome = (each) => ({ errors: places(each), models: each.models, changes: each.changes });
  expect(outcome(plan), label).toEqual(outcome(report));
  return report;
}

const countryWith = (t, code, name, ...cities) =>
  t.db.country.create({ data: { code, name, cities: { create: cities.map((each) => ({ name: each })) } } });

onEachDatabase((it, { provider }) => {
  it("deletes only rows that are in scope both before the run and after its writes", async (t) => {
    await countryWith(t, "AA", "Outside", "Entering");
    await countryWith(t, "BB", "Inside", "Leaving");
    await countryWith(t, "CC", "Inside", "Staying");
    t.write({
      "Country.csv": csv("code,name", "AA,Inside", "BB,Outside", "CC,Inside"),
      "City.csv": csv("name,country", "New,AA"),
    });
    t.config({ models: { City: { mode: "sync", where: { country: { name: "Inside" } } } } });
    await plannedAndApplied(t);
    expect(await t.rows("city", "name")).toEqual([["Entering"], ["Leaving"], ["New"]]);
  });

  it("keeps a row that a table which is written later takes out of scope", async (t) => {
    await countryWith(t, "AA", "A", "Old");
    t.write({ "Country.csv": csv("code,name"), "City.csv": csv("name,population,country", "Old,1,AA") });
    const where = { cities: { every: { population: null } } };
    t.config({ models: { Country: { mode: "sync", external: true, where } } });
    expect((await plannedAndApplied(t)).ok).toBe(true);
    expect(await t.rows("country", "code")).toEqual([["AA"]]);
  });

  it("updates a row that the run brings into scope", async (t) => {
    await countryWith(t, "AA", "Outside", "Town");
    t.write({ "Country.csv": csv("code,name", "AA,Inside"), "City.csv": csv("name,population,country", "Town,5,AA") });
    t.config({ models: { City: { where: { country: { is: { name: "Inside" } } } } } });
    expect((await plannedAndApplied(t)).models.at(-1)).toMatchObject({ inserted: 0, updated: 1 });
  });

  it("does not delete a row that a hook inserts", async (t) => {
    t.write({ "Label.csv": csv("name", "seeded") });
    const onStart = ({ prisma }) => prisma.label.create({ data: { name: "hooked" } });
    t.config({ models: { Label: { mode: "sync", onStart } } });
    await plannedAndApplied(t);
    expect(await t.rows("label", "name")).toEqual([["hooked"], ["seeded"]]);
  });

  it("evaluates where on a new row as the database does", async (t) => {
    t.write({
      "Genre.csv": csv("slug", "crime"),
      "Book.csv": csv("isbn,title,price,genre", "1,Emma,2.5,crime"),
    });
    // The file has no format, so under each of these filters a row that is outside has to be refused.
    const inside = [
      { title: "Emma" },
      { title: { in: ["Kim", "Emma"], not: "Kim" } },
      { title: { startsWith: "Em", endsWith: "ma", contains: "mm" } },
      { price: { gt: 2, lte: "2.5" } },
      { note: null },
      { NOT: [{ title: "Kim" }, { price: { lt: 1 } }] },
      { OR: [{ note: "x" }, { genre: { slug: "crime" } }] },
      { genre: { isNot: { slug: "poetry" }, is: { parent: null } } },
      { genre: { books: { some: { title: "Emma" } } } },
      { createdAt: { gt: new Date("2020-01-01") } },
      { title: { gt: "A" } },
      { labels: { none: {} } },
    ];
    const outside = [
      { title: "Kim" },
      { title: { notIn: ["Emma"] } },
      { title: { startsWith: "Ki" } },
      { price: { gte: 3 } },
      { note: { not: "x" } },
      { note: { not: null } },
      { NOT: { note: "x" } },
      { NOT: { title: "Emma", price: 2.5 } },
      { OR: [{ title: "Kim" }, { genre: null }] },
      { genre: { slug: { not: "crime" } } },
      { NOT: { genre: { slug: "crime" } } },
      { genre: { books: { none: {} } } },
    ];
    for (const where of [...inside, ...outside]) {
      await t.empty();
      t.config({ models: { Book: { where: { format: "PRINT", ...where } } } });
      const report = await plannedAndApplied(t, JSON.stringify(where));
      expect(report.ok, JSON.stringify(where)).toBe(inside.includes(where));
    }
  });

  it("takes insertValues and hooks into account for where", async (t) => {
    t.write({ "Book.csv": csv("isbn,title,price", "1,Emma,1") });
    const onInsert = (row) => void Object.assign(row, { note: "ours" });
    for (const [rules, ok] of [
      [{ insertValues: { note: "theirs" } }, false],
      [{ insertValues: { note: "ours" } }, true],
      [{ insertValues: { note: () => "ours" } }, true],
      [{ onInsert }, true],
    ] as const) {
      await t.empty();
      t.config({ models: { Book: { where: { note: "ours" }, ...rules } } });
      expect((await plannedAndApplied(t)).ok).toBe(ok);
    }
  });

  it("refuses an update that takes a row out of where", async (t) => {
    await t.db.book.create({ data: { isbn: "1", title: "Emma", price: 1, note: "ours" } });
    t.write({ "Book.csv": csv("isbn,title,price", "1,Kim,1") });
    t.config({ models: { Book: { where: { note: "ours" }, updateValues: { note: "edited" } } } });
    expect(places(await plannedAndApplied(t))).toEqual(["database-error Book.csv:2:1"]);
  });

  it("refuses a rename that would cut rows off", async (t) => {
    await countryWith(t, "DD", "Germany");
    const [column] = provider === "mysql" ? await t.sql("SHOW FULL COLUMNS FROM countries LIKE 'code'") : [];
    await t.alter(`CREATE TABLE visits (country char(2) ${column ? `COLLATE ${column[2]}` : ""},
      FOREIGN KEY (country) REFERENCES countries (code) ON UPDATE SET NULL)`);
    await t.sql("INSERT INTO visits VALUES ('DD')");
    t.write({ "Country.csv": csv("code,name", "DE,Germany") });
    t.config({ models: { Country: { key: ["name"] } } });
    expect(places(await plannedAndApplied(t))).toEqual(["row-in-use Country.csv:2:1"]);
  });

  it("refuses a swap, and a sync, without a transaction", async (t) => {
    await countryWith(t, "AA", "One");
    await countryWith(t, "BB", "Two");
    t.write({ "Country.csv": csv("code,name", "BB,One", "AA,Two") });
    for (const rules of [{ key: ["name"] }, { mode: "sync" }]) {
      t.config({ transaction: false, models: { Country: rules } });
      expect(places(await plannedAndApplied(t))).toEqual(["setup-error"]);
    }
  });
});

const models = `
model Region {
  code  String @id
  name  String @unique
  zones Zone[]
}
model Zone {
  regionCode String
  region     Region @relation(fields: [regionCode], references: [code])
  number     Int
  @@id([regionCode, number])
}`;

onEachDatabase(
  (it) => {
    it("follows a row that is to be deleted through a cascade that changes its id", async (t) => {
      await t.db.region.create({
        data: { code: "a", name: "Inside", zones: { create: [{ number: 1 }, { number: 2 }] } },
      });
      await t.db.region.create({ data: { code: "b", name: "Outside", zones: { create: [{ number: 1 }] } } });
      t.write({ "Region.csv": csv("code,name", "b,Inside", "a,Outside"), "Zone.csv": csv("regionCode,number", "b,2") });
      t.config({
        models: { Region: { key: ["name"] }, Zone: { mode: "sync", where: { region: { name: "Inside" } } } },
      });
      await plannedAndApplied(t);
      expect(await t.rows("zone", "region.name number")).toEqual([
        ["Inside", 2],
        ["Outside", 1],
      ]);
    });
  },
  { models },
);
