// A large table gets the same result as a small one, in time and memory that grow no faster than its rows.
import { expect } from "vitest";
import { roleIn } from "../support/roles.ts";
import { csv, numbered, onEachDatabase, places } from "../support/sandbox.ts";
import { afterDelete, count } from "./app.ts";

const indexless = ["sqlite", "postgresql"];

const genres = (size, parentOf) =>
  csv(
    "id,slug,parentId",
    numbered(size, (i) => `${i + 1},g${i},${i === 0 ? "" : parentOf(i + 1)}`),
  );

async function logOf(run, options = {}) {
  const lines: string[] = [];
  expect(places(await run({ ...options, log: (line) => lines.push(line) }))).toEqual([]);
  return lines.join("\n");
}

onEachDatabase((it) => {
  it("reset runs the delete triggers of a large table", async (t) => {
    t.write({
      "Notice.csv": csv(
        "id,message",
        numbered(6000, (i) => `${i + 1},${"m".repeat(100)}`),
      ),
    });
    await t.applies();
    await t.alter("CREATE TABLE search (id int PRIMARY KEY)");
    await t.sql('INSERT INTO search SELECT "id" FROM "Notice"');
    await t.sql(afterDelete(t, "Notice", "DELETE FROM search WHERE id = old.id"));
    t.write({ "Notice.csv": csv("id,message") });
    expect([places(await t.reset()), await count(t, "search")]).toEqual([[], 0]);
  });

  it(
    "reset indexes a foreign key for the length of a large delete, also in a kept table",
    async (t) => {
      const indexes = { sqlite: "sqlite_master WHERE type = 'index'", postgresql: "pg_indexes" }[t.provider];
      const before = await count(t, indexes);
      t.write({ "Genre.csv": genres(20, () => 1) });
      await t.applies();
      expect(await logOf(t.reset)).not.toContain("INDEX");
      t.write({
        "Genre.csv": genres(1500, () => 1),
        "Book.csv": csv(
          "isbn,title,price",
          numbered(1500, (i) => `${i},t,1`),
        ),
      });
      await t.applies();
      const log = await logOf(t.reset, { keep: "Book" });
      for (const key of [/CREATE INDEX .*Genre.*parentId/, /CREATE INDEX .*Book.*genreId/]) expect(log).toMatch(key);
      expect([await count(t, indexes), await t.db.book.count()]).toEqual([before, 1500]);
    },
    indexless,
  );

  it(
    "a large sync names the index that it lacks, and that index ends the warning",
    async (t) => {
      t.write({ "Genre.csv": genres(1500, () => 1) });
      await t.applies();
      t.write({ "Genre.csv": genres(1, () => 1) });
      t.config({ models: { Genre: { mode: "sync" } } });
      const { diagnostics } = await t.plan();
      expect(diagnostics).toMatchObject([
        { code: "missing-index", message: expect.stringContaining("Genre.parentId") },
      ]);
      await t.alter(diagnostics[0].help.replace(/.* run /, ""));
      expect((await t.applies({ Genre: { deleted: 1499 } }, { acceptDataLoss: true })).diagnostics).toEqual([]);
    },
    indexless,
  );

  it(
    "reset names that index to a role that may not make it",
    async (t) => {
      await t.alter('ALTER TABLE "Genre" ALTER id DROP DEFAULT; DROP SEQUENCE "Genre_id_seq"');
      t.write({ "Genre.csv": genres(1100, () => 1) });
      await t.applies();
      const keep = ["Country", "City", "Label", "Club", "Reader", "Desk", "Librarian", "Fee", "Notice", "Specimen"];
      const report = await t.reset({ keep }, (await roleIn(t)).client);
      expect([places(report), places(report, "warning")]).toEqual([[], ["missing-index"]]);
    },
    "postgresql",
  );

  it("a batch of several blocks keeps each cell with its row, and is bounded in bytes", async (t) => {
    // Only the last row tells that 1,001 has a decimal comma, so every block is decoded again.
    const size = 6000;
    const text = (i) => `row ${i} `.padEnd(300, "x");
    const float = (i) => (i === size - 1 ? "0,5" : `${1 + (i % 900)},001`);
    t.write({
      "Specimen.csv": csv(
        "id,text,float",
        numbered(size, (i) => `${i + 1},${text(i)},"${float(i)}"`),
      ),
    });
    const log = await logOf(t.seed);
    const batches = [...log.matchAll(/INSERT INTO.*\(([\d,]+) rows\)/g)].map(([, rows]) =>
      Number(rows.replace(",", "")),
    );
    const rowsInABlock = (128 * 1024) / 300;
    expect(Math.max(...batches)).toBeGreaterThan(1.5 * rowsInABlock);
    expect(Math.max(...batches)).toBeLessThanOrEqual(5 * rowsInABlock);

    const stored = await t.rows("specimen", "id text float");
    const expected = Array.from({ length: size }, (_, i) => [i + 1, text(i), Number(float(i).replace(",", "."))]);
    expect(stored.toSorted(([a], [b]) => a - b)).toEqual(expected);
  });

  it(
    "a load does not keep the batches that it has sent",
    async (t) => {
      const rows = 'for (let id = 1; id <= 2400; id++) yield { id, text: `${id}`.padEnd(50_000, " lorem") };';
      t.config(`{ models: { Specimen: { *rows() { ${rows} } } } }`);
      const { status, text } = t.run("seedbed", ["apply"], { NODE_OPTIONS: "--max-old-space-size=110" });
      expect(status, text).toBe(0);
    },
    "sqlite",
  );

  it("large stored cells are planned and exported in a small heap", async (t) => {
    const text = "x".repeat(50_000);
    t.write({
      "Specimen.csv": csv(
        "id,text",
        numbered(3200, (i) => `${i + 1},short`),
      ),
    });
    await t.applies();
    if (t.provider === "mysql") await t.alter('ALTER TABLE "Specimen" MODIFY "text" LONGTEXT');
    await t.sql(`UPDATE "Specimen" SET "text" = '${text}' WHERE "id" > 200`);
    const small = { NODE_OPTIONS: "--max-old-space-size=150" };
    expect(t.run("seedbed", ["plan"], small)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("change 3,000 rows"),
    });
    expect(t.run("seedbed", ["export", "Specimen", "--out", "out"], small).status).toBe(0);
  });
});

onEachDatabase(
  (it) => {
    it("reset empties a chain that cascades deeper than the database goes", async (t) => {
      t.write({
        "Step.csv": csv(
          "id,previousId",
          numbered(1100, (i) => `${i + 1},${i || ""}`),
        ),
      });
      await t.applies();
      t.write({ "Step.csv": csv("id") });
      expect([places(await t.reset()), await t.db.step.count()]).toEqual([[], 0]);
    });
  },
  {
    models: `
model Step {
  id         Int    @id
  previousId Int?
  previous   Step?  @relation("chain", fields: [previousId], references: [id], onDelete: Cascade)
  next       Step[] @relation("chain")
}`,
  },
);
