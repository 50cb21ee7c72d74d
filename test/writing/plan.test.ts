import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csv, onEachDatabase, sandbox, withEachWriter } from "../support/sandbox.ts";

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
