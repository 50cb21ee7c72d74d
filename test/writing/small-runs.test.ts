// A small run asks once for all tables, and joins its inserts. None of that may show in what is stored or reported.
import { expect } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";
import { tenFiles } from "../support/ten-files.ts";

async function statementsOf(run) {
  const lines: string[] = [];
  expect(places(await run({ log: (line) => lines.push(line) }))).toEqual([]);
  return lines.filter((line) => / ms {2}/.test(line));
}

const byKeys = {
  "Country.csv": csv("code,name", "DE,Germany", "FR,France"),
  "City.csv": csv("name,country", "Ulm,DE", "Lyon,FR"),
  "Branch.csv": csv("slug,city.name", "ulm,Ulm", "lyon,Lyon"),
  "Genre.csv": csv("slug", "poems", "plays"),
  "Book.csv": csv("isbn,title,price,genre", "1,One,1,poems", "2,Two,2,plays"),
  "Label.csv": csv("name", "new", "old"),
  "Shelf.csv": csv("room,number", "a,1", "a,2"),
  "Copy.csv": csv("barcode,room,number", "c1,a,1", "c2,a,2"),
  "Token.csv": csv("name", "x", "y"),
  "Fee.csv": csv("kind,region,cents", "late,north,1", "late,south,2"),
};

/** After each insert into `table`, one more row goes into Label. */
const addsLabel = (table, provider) => {
  const insert = `INSERT INTO "Label" ("name") VALUES ('new')`;
  return provider === "postgresql"
    ? `CREATE FUNCTION add_label() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${insert}; RETURN NEW; END $$;
       CREATE TRIGGER adds AFTER INSERT ON "${table}" FOR EACH ROW EXECUTE FUNCTION add_label()`
    : `CREATE TRIGGER adds AFTER INSERT ON "${table}" FOR EACH ROW BEGIN ${insert}; END`;
};

const genreThenLabel = { "Genre.csv": csv("slug", "poems"), "Label.csv": csv("name", "new", "old") };

onEachDatabase((it) => {
  for (const [how, files] of Object.entries({ ids: tenFiles.files, keys: byKeys })) {
    it(
      `takes few statements for ten files that refer by ${how}`,
      async (t) => {
        t.write(files);
        expect((await statementsOf(t.seed)).length).toBeLessThanOrEqual(14);
        expect((await statementsOf(t.seed)).length).toBeLessThanOrEqual(14);
        expect((await statementsOf(t.reset)).length).toBeLessThanOrEqual(28);
        await t.settles();
      },
      "postgresql",
    );
  }

  it("moves every counter past the files' ids, after a load and after each reset", async (t) => {
    t.write(tenFiles.files);
    const nextIds = async () => [
      (await t.db.label.create({ data: { name: "mine" } })).id,
      (await t.db.notice.create({ data: { message: "mine" } })).id,
      (await t.db.club.create({ data: { name: "mine" } })).id,
    ];
    await t.applies();
    expect(await nextIds()).toEqual([21, 21, 1]);
    for (const _ of [1, 2]) await t.reset();
    expect(await nextIds()).toEqual([21, 21, 1]);
  });

  it(
    "restarts a sequence that was set ahead and never drawn on, and none that is right already",
    async (t) => {
      t.write(tenFiles.files);
      await t.reset();
      await t.sql(`SELECT setval(pg_get_serial_sequence('"Club"', 'id'), 50, false)`);
      const restarts = (await statementsOf(t.reset)).filter((line) => line.includes("RESTART"));
      expect(restarts).toEqual([expect.stringContaining("Club")]);
      expect((await t.db.club.create({ data: { name: "mine" } })).id).toBe(1);
    },
    "postgresql",
  );

  it(
    "moves a shared sequence past one table's ids before the next table draws on it",
    async (t) => {
      await t.alter(`ALTER TABLE "Label" ALTER id SET DEFAULT nextval('"Genre_id_seq"')`);
      t.write({ "Genre.csv": csv("id,slug", "7,poems"), "Label.csv": csv("name", "new") });
      await t.applies();
      expect(await t.rows("label", "id")).toEqual([[8]]);
    },
    "postgresql",
  );

  it("blames the very row, whichever of the joined inserts is refused, and stores nothing", async (t) => {
    await t.db.label.create({ data: { id: 99, name: "label-11" } });
    t.write(tenFiles.files);
    expect(places(await t.seed())).toEqual(["database-error Label.csv:13:1"]);
    expect([await t.db.country.count(), await t.db.label.count()]).toEqual([0, 1]);
  });

  it("calls no hook twice to find a refused row", async (t) => {
    await t.db.label.create({ data: { id: 99, name: "label-11" } });
    let calls = 0;
    t.config({ models: { Country: { onInsert: () => void calls++ } } });
    t.write(tenFiles.files);
    expect([places(await t.seed()), calls]).toEqual([["database-error Label.csv:13:1"], 20]);
  });

  it("shows a hook every row and counter of the tables before it", async (t) => {
    let seen;
    const onStart = async ({ prisma }) => {
      seen = [await prisma.city.count(), (await prisma.country.create({ data: { code: "ZZ", name: "Z" } })).id];
    };
    t.config({ models: { Label: { onStart } } });
    t.write(tenFiles.files);
    await t.applies();
    expect(seen).toEqual([20, 21]);
  });

  it("matches a row that a trigger has put into a table that was empty", async (t) => {
    await t.alter(addsLabel("Genre", t.provider));
    t.write(genreThenLabel);
    await t.applies({ Label: { inserted: 1, unchanged: 1 } });
    expect(places(await t.reset())).toEqual([]);
    expect(await t.rows("label", "name")).toEqual([["new"], ["old"]]);
  });

  it("matches a row that a hook has put there", async (t) => {
    const onEnd = ({ prisma }) => prisma.label.create({ data: { name: "new" } });
    t.config({ models: { Genre: { onEnd } } });
    t.write(genreThenLabel);
    await t.applies({ Label: { inserted: 1, unchanged: 1 } });
  });

  it(
    "matches a row that a column's default has put there",
    async (t) => {
      await t.alter(`CREATE FUNCTION add_label() RETURNS int LANGUAGE sql AS $$ INSERT INTO "Label" (name) VALUES ('new') RETURNING id $$;
        ALTER TABLE "Genre" ADD label int DEFAULT add_label()`);
      t.write(genreThenLabel);
      await t.applies({ Label: { inserted: 1, unchanged: 1 } });
    },
    "postgresql",
  );

  it("notices a table or a trigger that was made since the last reset", async (t) => {
    t.write(genreThenLabel);
    for (const _ of [1, 2]) expect(places(await t.reset())).toEqual([]);
    await t.alter(addsLabel("Genre", t.provider));
    expect((await t.reset()).models.find(({ model }) => model === "Label")).toMatchObject({ inserted: 1 });
    await t.alter(`CREATE TABLE fans (genre int, FOREIGN KEY (genre) REFERENCES "Genre" (id) ON DELETE CASCADE)`);
    await t.sql("INSERT INTO fans VALUES (1)");
    expect(places(await t.reset())).toEqual(["row-in-use"]);
    expect(await t.sql("SELECT * FROM fans")).toHaveLength(1);
  });
});
