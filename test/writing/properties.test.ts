import fc from "fast-check";
import { expect } from "vitest";
import { prismaMajor } from "../support/prisma-major.ts";
import { csv, onEachDatabase, withEachWriter } from "../support/sandbox.ts";
import { cellOf, specimens } from "../support/specimens.ts";

const slugs = ["a", "b", "c", "d", "e", "f"];
const labels = ["x", "y", "z"];

/** Genres in any graph, cycles included, and books that refer and link to them. */
const catalogue = fc.uniqueArray(fc.constantFrom(...slugs), { minLength: 1 }).chain((present) => {
  const genre = fc.option(fc.constantFrom(...present));
  const book = fc.tuple(
    fc.constantFrom("1", "2", "3", "4"),
    fc.constantFrom("Emma", "Kim"),
    genre,
    fc.subarray(labels),
  );
  return fc.record({
    genres: fc.tuple(...present.map((slug) => fc.tuple(fc.constant(slug), genre))),
    books: fc.uniqueArray(book, { selector: ([isbn]) => isbn }),
  });
});

withEachWriter(
  (it) => {
    it("makes the database equal to the files, spares other rows, does what plan said, and then rests", async (t) => {
      const ours = { mode: "sync", where: { slug: { in: slugs } } };
      t.config({ models: { Genre: ours, Book: { mode: "sync", where: { note: null } } } });
      const property = fc.asyncProperty(fc.array(catalogue, { minLength: 2, maxLength: 3 }), async (edits) => {
        await t.empty();
        const theirs = await t.db.book.create({
          data: { isbn: "9", title: "Own", price: 1, note: "theirs", genre: { create: { slug: "own" } } },
        });
        for (const { genres, books } of edits) {
          t.write({
            "Label.csv": csv("name", ...labels),
            "Genre.csv": csv("slug,parent", ...genres.map((row) => row.join())),
            "Book.csv": csv(
              "isbn,title,genre,labels,price",
              ...books.map(([isbn, title, genre, names]) => [isbn, title, genre, names.join("|"), 1].join()),
            ),
          });
          const planned = await t.plan();
          expect((await t.applies({}, { acceptDataLoss: true })).models).toEqual(planned.models);
          expect(await t.rows("genre", "slug parent.slug")).toEqual([...genres.toSorted(), ["own", null]]);
          expect(await t.rows("book", "isbn title genre.slug labels.name")).toEqual([
            ...books.toSorted(),
            ["9", "Own", "own", []],
          ]);
          expect(await t.db.book.findUnique({ where: { isbn: "9" } })).toEqual(theirs);
          expect((await t.plan()).changes).toEqual([]);
        }
      });
      await fc.assert(property, { seed: 4, numRuns: 8, endOnFailure: true });
    });
  },
  { only: "sqlite" },
);

/** Prisma 8 has no client writer, and is compared with Prisma 7. Prisma 6's model API keeps only 16 digits of a float. */
const otherWriter = prismaMajor === 7 ? "client" : "auto";

onEachDatabase((it, { provider }) => {
  it("stores the same under both writers, on insert and on update, as raw SQL sees it", async (t) => {
    const other = await t.database();
    const fields = Object.keys(specimens[provider]);
    const stored = {
      postgresql: 'SELECT s::text FROM "Specimen" s ORDER BY id',
      mysql: `SELECT ${fields.map((field) => `HEX(CONCAT("${field}"))`)}, "single" * 1e0 FROM "Specimen" ORDER BY id`,
      sqlite: `SELECT ${fields.map((field) => `typeof("${field}"), iif(typeof("${field}") = 'text', hex("${field}"), "${field}")`)} FROM "Specimen" ORDER BY id`,
    }[provider];
    const row = fc.tuple(...fields.map((field) => fc.option(specimens[provider][field], { freq: 6 })));
    const rounds = [
      [1, 40],
      [2, 40],
      [3, 3],
      [4, 3],
      [5, 1],
      [6, 1],
      [7, 2],
      [8, 200],
    ];

    for (const [seed, size] of rounds) {
      const rows = fc.sample(row, { seed, numRuns: size });
      t.write({
        "Specimen.csv": csv(`id,${fields}`, ...rows.map((cells, i) => `${seed * 2 + i * 3},${cells.map(cellOf)}`)),
      });
      for (const [writer, db] of [
        ["auto", t.seeder],
        [otherWriter, other.db],
      ]) {
        t.config({ writer, csv: { decimal: ".", escapeFormulas: false } });
        expect((await t.seed({}, db)).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
        expect(await t.plan({}, db)).toMatchObject({ ok: true, changes: [] });
      }
      expect(await t.sql(stored)).toEqual(await other.sql(stored));
    }
    expect(await t.db.specimen.count()).toBeGreaterThan(200);
  });
});
