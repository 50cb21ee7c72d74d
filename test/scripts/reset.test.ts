import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { environment } from "../support/projects.ts";
import { roleIn } from "../support/roles.ts";
import { csv, numbered, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

const files = {
  "Country.csv": csv("code,name", "DE,Germany", "FR,France"),
  "City.csv": csv("name,country", "Ulm,DE"),
  "Label.csv": csv("name", "new"),
};

/** Rows of an app in every kind of relation: a cycle, a self-relation, links, and a foreign key that restricts. */
async function useApp(t) {
  for (const code of ["AT", "CH", "IT"]) await t.db.country.create({ data: { code, name: code } });
  await t.db.city.create({ data: { name: "Wien", countryId: 1, branches: { create: { slug: "b" } } } });
  const genre = { create: { slug: "odes", parent: { create: { slug: "poems" } } } };
  await t.db.book.create({ data: { isbn: "1", title: "One", price: 1, genre, labels: { create: { name: "old" } } } });
  const { id } = await t.db.reader.create({ data: { email: "a@example.com", club: { create: { name: "c" } } } });
  await t.db.reader.update({
    where: { id },
    data: { hosts: { connect: { name: "c" } }, follows: { connect: { id } } },
  });
}

const nextCountry = async (t) => (await t.db.country.create({ data: { code: "XX", name: "Next" } })).id;

withEachWriter((it) => {
  it("empties every table, gives the same ids each time, and lets the app's ids follow", async (t) => {
    await useApp(t);
    t.write({ ...files, "Desk.csv": csv("id,headId", "1,1"), "Librarian.csv": csv("id,deskId", "1,1") });
    for (const _ of [1, 2]) {
      expect((await t.reset()).diagnostics).toEqual([]);
      expect((await t.rows("country", "id code")).map(String)).toEqual(["1,DE", "2,FR"]);
      expect(await t.rows("city", "id countryId")).toEqual([[1, 1]]);
      expect([await nextCountry(t), (await t.db.genre.create({ data: { slug: "g" } })).id]).toEqual([3, 1]);
    }
    for (const table of ["Branch", "Book", "Reader", "Club", "_BookToLabel", "_follows"])
      expect([table, await t.sql(`SELECT * FROM "${table}"`)]).toEqual([table, []]);
    await t.settles();
  });

  it("starts ids from 1 in a model that has a hook too", async (t) => {
    await useApp(t);
    t.write(files);
    t.config({ models: { Country: { onInsert() {} } } });
    await t.reset();
    expect([await t.rows("country", "id"), await nextCountry(t)]).toEqual([[[1], [2]], 3]);
  });

  it("loses no row, and sets no counter back, when it fails", async (t) => {
    await useApp(t);
    t.write(files);
    t.config({ models: { Label: { onEnd: () => Promise.reject(new Error("stop")) } } });
    expect(places(await t.reset())).toEqual(["hook-error Label.csv:1:1"]);
    expect([await t.db.country.count(), await t.db.branch.count(), await nextCountry(t)]).toEqual([3, 1, 4]);
  });
});

onEachDatabase((it) => {
  it("keeps the models that it is told to, and drops their links to the others", async (t) => {
    await useApp(t);
    t.write(files);
    expect((await t.reset({ keep: ["Country", "Label"] })).ok).toBe(true);
    expect((await t.rows("country", "code")).flat()).toEqual(["AT", "CH", "DE", "FR", "IT"]);
    expect(await t.rows("label", "name books.isbn")).toEqual([
      ["new", []],
      ["old", []],
    ]);
  });

  it("refuses while a kept model refers to a row; its help works", async (t) => {
    await useApp(t);
    const [problem] = (await t.reset({ keep: "City" })).diagnostics;
    expect(problem).toMatchObject({ code: "row-in-use", message: expect.stringContaining("City.country") });
    expect([problem.help, await t.db.book.count()]).toEqual([expect.stringContaining("add Country to --keep"), 1]);
    expect([(await t.reset({ keep: "City,Country" })).ok, await t.db.city.count()]).toEqual([true, 1]);
  });

  it("touches no table outside the schema, and refuses while one refers to a row", async (t) => {
    await useApp(t);
    await t.alter(
      'CREATE TABLE ledger (country int, FOREIGN KEY (country) REFERENCES "countries" ("id") ON DELETE CASCADE)',
    );
    await t.sql("INSERT INTO ledger VALUES (NULL), (2)");
    expect(places(await t.reset())).toEqual(["row-in-use"]);
    await t.sql("DELETE FROM ledger WHERE country = 2");
    expect([(await t.reset()).ok, await t.sql("SELECT * FROM ledger")]).toEqual([true, [[null]]]);
  });

  it("deletes past an extension that only hides rows, and what a trigger logs meanwhile", async (t) => {
    await useApp(t);
    const log = `INSERT INTO "Notice" ("message") VALUES ('gone')`;
    await t.alter(
      {
        sqlite: `CREATE TRIGGER t AFTER DELETE ON "countries" BEGIN ${log}; END`,
        mysql: `CREATE TRIGGER t AFTER DELETE ON "countries" FOR EACH ROW ${log}`,
        postgresql: `CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${log}; RETURN NULL; END $$;
          CREATE TRIGGER t AFTER DELETE ON "countries" FOR EACH ROW EXECUTE FUNCTION f()`,
      }[t.provider],
    );
    const soft = t.db.$extends({ query: { $allModels: { deleteMany: async () => ({ count: 0 }) } } });
    expect((await t.reset({}, soft)).ok).toBe(true);
    expect([await t.db.country.count(), await t.db.notice.count()]).toEqual([0, 0]);
  });

  it("writes nothing for a mistake in the files, a model that is not there, or only", async (t) => {
    await useApp(t);
    expect(places(await t.reset({ keep: "Contry" }))).toEqual(["unknown-model"]);
    expect(places(await t.reset({ only: "Country" }))).toEqual(["invalid-config"]);
    t.write({ "Country.csv": csv("code,name", "DEU,") });
    expect([(await t.reset()).ok, await t.db.country.count()]).toEqual([false, 3]);
  });

  it("joins a transaction of the caller's, which can undo it", async (t) => {
    await useApp(t);
    t.write(files);
    const work = async (tx) => {
      await t.reset({}, tx);
      throw (await tx.country.findMany({ orderBy: { id: "asc" } })).map(({ id }) => id);
    };
    await expect(t.db.$transaction(work, { timeout: 60_000 })).rejects.toEqual([1, 2]);
    expect([await t.db.branch.count(), await nextCountry(t)]).toEqual([1, 4]);
  });

  it("needs --accept-data-loss where there is no terminal", async (t) => {
    await useApp(t);
    t.write(files);
    expect([places(t.json("reset")), await t.db.country.count()]).toEqual([["data-loss"], 3]);
    expect(t.seedbed("reset", "--accept-data-loss").stdout).toMatch(
      new RegExp(`^Database: .*${t.name}[^]*wrote 4 rows`),
    );
  });

  it(
    "asks on a terminal, naming the database",
    async (t) => {
      await useApp(t);
      const options = { cwd: t.root, env: environment({ DATABASE_URL: t.url }), encoding: "utf8" as const };
      const answering = (input) => spawnSync("script", ["-qec", "seedbed reset", "/dev/null"], { ...options, input });
      const refused = answering("\n");
      expect(refused.stdout).toMatch(new RegExp(`delete every row of \\d+ models in .*${t.name}.*\\[y/N\\]`));
      expect([refused.status, await t.db.country.count()]).toEqual([1, 3]);
      expect([answering("y\n").status, await t.db.country.count()]).toEqual([0, 0]);
    },
    process.platform === "linux" ? "sqlite" : [],
  );

  it(
    "restarts the sequence of a large table, and leaves one that another table draws on",
    async (t) => {
      await t.alter(`CREATE TABLE ledger (id int DEFAULT nextval('"Label_id_seq"'))`);
      t.write({
        "Notice.csv": csv(
          "id,message",
          numbered(20_000, (i) => `${i + 1},m`),
        ),
        "Label.csv": csv("name", "a"),
      });
      await t.applies();
      t.write({ "Notice.csv": csv("id,message") });
      await t.reset();
      expect([(await t.db.notice.create({ data: { message: "m" } })).id, await t.rows("label", "id")]).toEqual([
        1,
        [[2]],
      ]);
    },
    "postgresql",
  );

  it(
    "refuses where row-level security could hide rows from it",
    async (t) => {
      await useApp(t);
      await t.alter('ALTER TABLE "Notice" ENABLE ROW LEVEL SECURITY');
      const { diagnostics } = await t.reset({}, (await roleIn(t)).client);
      expect([diagnostics[0].message, await t.db.book.count()]).toEqual([expect.stringContaining("row-level"), 1]);
    },
    "postgresql",
  );
});
