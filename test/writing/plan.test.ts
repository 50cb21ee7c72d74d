import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csv, numbered, onEachDatabase, sandbox, withEachWriter } from "../support/sandbox.ts";

async function drift(t) {
  t.write({
    "Genre.csv": csv("slug", "crime", "poetry"),
    "Label.csv": csv("name", "new", "old"),
    "Book.csv": csv("isbn,title,price,genre,labels", "1,Emma,1,crime,old", "9,Gone,1,,"),
  });
  t.config('{ models: { Book: { mode: "sync" } } }');
  await t.applies();
  t.write({
    "Genre.csv": csv("slug", "crime", "poetry", "romance"),
    "Book.csv": csv("isbn,title,price,genre,labels", "1,Emma,2.5,romance,new", "2,Kim,1,,"),
  });
}

withEachWriter((it) => {
  it("lists each change in the files' own terms, and makes none", async (t) => {
    await drift(t);
    const before = await t.rows("book", "isbn price genreId labels.name updatedAt");
    const { changes } = await t.plan();
    expect(changes.map(({ action, model, key, fields, line }) => [action, model, key, fields, line])).toEqual([
      ["insert", "Genre", { slug: "romance" }, {}, 4],
      ["insert", "Book", { isbn: "2" }, { title: { to: "Kim" }, price: { to: "1" }, "genre.slug": { to: null } }, 3],
      [
        "update",
        "Book",
        { isbn: "1" },
        { price: { from: "1", to: "2.5" }, "genre.slug": { from: "crime", to: "romance" } },
        2,
      ],
      ["link", "Book", { isbn: "1" }, { labels: { to: "new" } }, 2],
      ["unlink", "Book", { isbn: "1" }, { labels: { from: "old" } }, 2],
      ["delete", "Book", { isbn: "9" }, {}, undefined],
    ]);
    expect(await t.rows("book", "isbn price genreId labels.name updatedAt")).toEqual(before);
  });

  it("lists an apply's changes on request, but not an update that a hook undoes", async (t) => {
    await drift(t);
    const { changes } = await t.plan();
    expect((await t.applies({}, { acceptDataLoss: true, changes: true })).changes).toEqual(changes);
    expect(await t.applies()).not.toHaveProperty("changes");

    t.write({ "Book.csv": csv("isbn,title,price", "1,Other,2.5", "2,Changed,1") });
    const onUpdate = (row, { existing }) => void (row.isbn === "1" && Object.assign(row, { title: existing.title }));
    t.config({ models: { Book: { onUpdate } } });
    const report = await t.applies({ Book: { updated: 1 } }, { changes: true });
    expect([report.changes.map(({ key }) => key.isbn), report.omitted]).toEqual([["2"], undefined]);
  });
});

onEachDatabase((it, { provider }) => {
  it("works on a database that takes no writes", async (t) => {
    await drift(t);
    const file = t.url.slice("file:".length);
    const before = provider === "sqlite" && readFileSync(file);
    if (provider === "postgresql") await t.alter(`ALTER DATABASE ${t.name} SET default_transaction_read_only TO on`);
    if (provider === "sqlite") await t.alter("SELECT 1").then(() => chmodSync(file, 0o444));
    const db = t.connect();
    const readOnly = { sqlite: "PRAGMA query_only = ON", mysql: "SET SESSION TRANSACTION READ ONLY" }[provider];
    // On MySQL the setting is a connection's, so each of the pool's gets it.
    if (provider === "mysql")
      await Promise.all(
        [1, 2, 3, 4].map(() =>
          db.$transaction((tx) => tx.$executeRawUnsafe(readOnly).then(() => tx.$queryRawUnsafe("SELECT SLEEP(0.2)"))),
        ),
      );
    const report =
      provider === "sqlite"
        ? await db.$transaction((tx) => tx.$executeRawUnsafe(readOnly).then(() => t.plan({}, tx)))
        : await t.plan({}, db);
    expect([report.ok, report.changes.length]).toEqual([true, 6]);
    if (before) expect(readFileSync(file).equals(before)).toBe(true);
    else expect((await t.seed({ acceptDataLoss: true }, db)).diagnostics[0].help).toContain("takes writes");
  });

  it(
    "prints old and new values, and exits with 2 while there is drift",
    async (t) => {
      await drift(t);
      const { status, stdout } = t.seedbed("plan", "--exit-code");
      expect(status).toBe(2);
      expect(stdout).toContain(
        '~ update Book isbn "1"  prisma/seeds/Book.csv:2\n    price: "1" -> "2.5"\n    genre.slug: "crime" -> "romance"',
      );
      await t.applies({}, { acceptDataLoss: true });
      expect(t.seedbed("plan", "--exit-code").status).toBe(0);
    },
    "sqlite",
  );

  it("shows a foreign key as its row's natural key", async (t) => {
    const cities = [
      { id: 1, name: "Moved" },
      { id: 2, name: "Gone" },
    ];
    await t.db.country.create({ data: { id: 7, code: "DE", name: "Germany", cities: { create: cities } } });
    t.write({
      "Country.csv": csv("id,code,name", "7,DE,Germany", "8,FR,France"),
      "City.csv": csv("id,name,countryId", "1,Moved,8", "3,Paris,8"),
    });
    t.config('{ models: { City: { mode: "sync", key: ["id"] } } }');
    const { stdout } = t.seedbed("plan");
    expect(stdout).toContain('+ insert City id "3": name "Paris", country.code "FR"');
    expect(stdout).toContain('country.code: "DE" -> "FR"');
    expect((await t.plan()).changes.find(({ action }) => action === "update")).toMatchObject({
      fields: { countryId: { from: "7", to: "8" } },
      naturalKeys: { "country.code": { of: ["countryId"], from: "DE", to: "FR" } },
    });

    t.write({ "City.csv": csv("name,countryId", "Moved,7") });
    t.config('{ models: { City: { mode: "sync" } } }');
    expect(t.seedbed("apply", "--changes", "--accept-data-loss").stdout).toContain(
      '- delete City country.code "DE", name "Gone"',
    );
  });

  it("says how many changes it leaves out, by count and by size", async (t) => {
    t.write({
      "Label.csv": csv(
        "name",
        numbered(1005, (i) => `label ${i}`),
      ),
      "Specimen.csv": csv(
        "id,text",
        numbered(200, (i) => `${i + 1},${"x".repeat(50_000)}`),
        "999,small",
      ),
    });
    const { changes, omitted } = await t.plan();
    expect(changes.length + omitted).toBe(1206);
    expect(changes.filter(({ model }) => model === "Label")).toHaveLength(1000);
    expect(changes.at(-1).key).toEqual({ id: "999" });
    expect(JSON.stringify(changes).length).toBeLessThan(8_500_000);
  });

  it(
    "keeps passwords out of a plan",
    async (t) => {
      t.write({ "Club.csv": csv("name", "owls"), "Reader.csv": csv("email,club,password", "ann,owls,open-sesame") });
      const report = await t.plan();
      expect(report.changes[1].fields.password).toEqual({ to: "(hidden)" });
      expect(JSON.stringify(report)).not.toContain("sesame");
    },
    "sqlite",
  );
});

test("says so when two texts differ only in their Unicode form", async () => {
  const t = await sandbox();
  await t.db.country.create({ data: { code: "PE", name: "Per\u00fa" } });
  t.write({ "Country.csv": csv("code,name", "PE,Peru\u0301") });
  expect(t.seedbed("plan").stdout).toContain("(another Unicode form)");
});

test("does not claim that the database has rows that the mode skipped", async () => {
  const t = await sandbox();
  await t.db.label.create({ data: { name: "old" } });
  t.write({ "Label.csv": csv("name", "new") });
  t.config('{ models: { Label: { mode: "if-empty" } } }');
  expect(t.seedbed("plan").stdout).toContain("Nothing to change; skipped rows were not compared.");
});
