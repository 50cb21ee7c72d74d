// On Prisma 8 a `where` becomes SQL. It has to mean what it does to Prisma 7's client, which is asked here.
import { whereSql } from "@seedbed/runtime/database/dialects/postgresql/where.ts";
import { resolveSchema } from "@seedbed/runtime/schema/model.ts";
import { expect } from "vitest";
import { csv, onEachDatabase } from "../support/sandbox.ts";

const files = {
  "Genre.csv": csv("slug,parent", "fiction,", "novel,fiction", "empty,"),
  "Label.csv": csv("name", "new", "Old", "unused"),
  "Book.csv": csv(
    "isbn,title,price,format,note,genre,labels",
    "1,Emma,9.99,PRINT,it's 5%,novel,new|Old",
    "2,emma,10,EBOOK,,fiction,new",
    "3,Dune,0.5,AUDIO,a\\b,,",
  ),
  "Specimen.csv": csv(
    "id,code,big,flag,at,day,clock,instant,bytes,json,uuid,texts,formats",
    `1,ab,9007199254740993,true,2024-02-29T10:00:00Z,2024-02-29,09:30,2024-02-29T10:00:00Z,0x00ff,"{""a"":1}",${"a".repeat(32)},a|b,EBOOK`,
    "2,abcdef,1,false,2020-01-01T00:00:00Z,2020-01-01,23:00,2020-01-01T00:00:00Z,0x01,[1],,b,PRINT|AUDIO",
    "3,,,,,,,,,,,,",
  ),
};

const filters = {
  Book: [
    {},
    { title: "Emma" },
    { title: { equals: "EMMA", mode: "insensitive" } },
    { title: { in: ["EMMA"], mode: "insensitive" } },
    { title: { not: { startsWith: "E" }, mode: "insensitive" } },
    { title: { in: [] } },
    { note: { notIn: [] } },
    { note: { notIn: ["a\\b"] } },
    { note: null },
    { note: { not: null } },
    { note: { not: "a\\b" } },
    { note: { contains: "'s" } },
    { note: { endsWith: "%" } },
    { price: { gt: 9.985, lte: "10" } },
    { format: "EBOOK" },
    { format: { in: ["PRINT", "AUDIO"] } },
    { OR: [] },
    { OR: [{}] },
    { OR: [{}, { isbn: "1" }] },
    { NOT: {} },
    { NOT: [{ isbn: "1" }, { isbn: "2" }] },
    { NOT: { isbn: "1", title: "Dune" } },
    { NOT: { note: "a\\b" } },
    { AND: [{ title: { contains: "mm" } }, { OR: [{ price: 10 }, { note: null }] }] },
    { genre: null },
    { genre: { isNot: null } },
    { genre: { slug: "novel" } },
    { genre: { isNot: { slug: "novel" } } },
    { genre: { is: { parent: { slug: "fiction" } } } },
    { labels: { some: { name: "Old" } } },
    { labels: { every: { name: "new" } } },
    { labels: { none: {} } },
  ],
  Genre: [{ children: { some: {} } }, { books: { none: { price: { lt: 10 } } } }, { books: { every: { note: "x" } } }],
  Label: [{ books: { some: { labels: { some: { name: "Old" } } } } }],
  Specimen: [
    { code: "ab" },
    { big: { gt: 9007199254740992n } },
    { flag: { not: true } },
    { at: { gte: new Date("2024-02-29T10:00:00Z") } },
    { instant: { lt: "2024-02-29T11:00:00+01:00" } },
    { day: new Date("2024-02-29") },
    { clock: { gt: new Date("1970-01-01T12:00:00Z") } },
    { bytes: new Uint8Array([0, 255]) },
    { json: { equals: { a: 1 } } },
    { json: { not: { a: 1 } } },
    { uuid: "aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa" },
    { texts: { has: "a" } },
    { texts: { hasEvery: ["b"] } },
    { texts: { equals: ["b"] } },
    { texts: { isEmpty: true } },
    { formats: { hasSome: ["EBOOK", "AUDIO"] } },
  ],
};

onEachDatabase(
  (it) =>
    it("a where as SQL finds the rows that Prisma Client does", async (t) => {
      t.write(files);
      await t.applies();
      const { models } = resolveSchema(JSON.parse(t.read("generated/seeds/seedbed.json")));
      for (const [name, wheres] of Object.entries(filters)) {
        for (const where of wheres) {
          const condition = whereSql(models.get(name), where, ({ table }) => `"${table}"`);
          const bySql = await t.sql(`SELECT id FROM "${name}" WHERE ${condition} ORDER BY id`);
          const byClient = await t.db[name.toLowerCase()].findMany({ where, orderBy: { id: "asc" } });
          expect.soft(bySql.flat(), condition).toEqual(byClient.map(({ id }) => id));
        }
      }
    }),
  { only: "postgresql" },
);
