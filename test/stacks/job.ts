import { expect } from "vitest";
import { csv } from "../support/text.ts";

const numbered = (count, line) => Array.from({ length: count }, (_, i) => line(i));

/** Rows of library.prisma: references, a compound key, links, a self-relation, and more of each than D1 has parameters. */
export function libraryFiles(edition = 1) {
  return {
    "Country.csv": csv("code,name", `FR,France ${edition}`, "DE,Germany"),
    "City.csv": csv("name,country,population", ...numbered(150, (i) => `c${i},${i % 2 ? "FR" : "DE"},${i * edition}`)),
    "Genre.csv": csv("slug,parent", "novel,fiction", "fiction,"),
    "Label.csv": csv("name", ...numbered(120, (i) => `l${i}`)),
    "Book.csv": csv(
      "isbn,title,price,genre,labels",
      `all,All,9.99,novel,${numbered(120 / edition, (i) => `l${i}`).join("|")}`,
      ...numbered(120, (i) => `b${i},Book ${i},${i}.5,fiction,l${i}`),
    ),
    "Specimen.csv": csv(
      "id,big,float,at,json,bytes,flag",
      '1,12345678901,0.1,2024-02-29T10:00:00Z,"{""a"":1}",0x00ff,true',
    ),
  };
}

/** Loads, changes and settles those rows. `apply` gives a report, and `db` is a client that reads them back. */
export async function libraryJob(t, apply, db) {
  const changes = async () => {
    const { ok, diagnostics, models } = await apply();
    expect({ ok, diagnostics }).toMatchObject({ ok: true, diagnostics: [] });
    return ["inserted", "updated"].map((kind) => models.reduce((sum, counts) => sum + counts[kind], 0));
  };
  t.write(libraryFiles());
  expect([await changes(), await changes()]).toEqual([
    [396, 0],
    [0, 0],
  ]);
  t.write(libraryFiles(2));
  expect([await changes(), await changes()]).toEqual([
    [0, 151],
    [0, 0],
  ]);
  expect(await db.label.count({ where: { books: { some: { isbn: "all" } } } })).toBe(60);
  expect(await db.city.findFirst({ where: { name: "c149", country: { code: "FR" } } })).toMatchObject({
    population: 298,
  });
  expect(await db.genre.count({ where: { parent: { slug: "fiction" } } })).toBe(1);
  expect(await db.specimen.findFirst()).toMatchObject({
    big: 12345678901n,
    float: 0.1,
    at: new Date("2024-02-29T10:00:00Z"),
    json: { a: 1 },
    bytes: new Uint8Array([0, 255]),
    flag: true,
  });
}
