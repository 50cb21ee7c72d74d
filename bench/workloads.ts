import { csv, numbered } from "../test/support/text.ts";

export const models = `
model Country {
  id     Int     @id @default(autoincrement())
  code   String  @unique
  places Place[]
  shops  Shop[]
}

model Place {
  id         Int       @id @default(autoincrement())
  slug       String    @unique
  name       String
  population Int
  lat        Float
  area       Decimal?  @db.Decimal(12, 2)
  founded    DateTime?
  capital    Boolean
  countryId  Int
  country    Country   @relation(fields: [countryId], references: [id])
}

model Shop {
  id        Int     @id @default(autoincrement())
  slug      String  @unique
  name      String
  countryId Int
  country   Country @relation(fields: [countryId], references: [id])
  tags      Tag[]
}

model Tag {
  id    Int    @id @default(autoincrement())
  name  String @unique
  shops Shop[]
}`;

const tag = (i) => `t${10 + (i % 50)}`;

/** In the database before any contender starts. */
export const lookups = [
  `INSERT INTO "Country" ("code") VALUES ${Array.from({ length: 200 }, (_, i) => `('c${i}')`)}`,
  `INSERT INTO "Tag" ("name") VALUES ${Array.from({ length: 50 }, (_, i) => `('${tag(i)}')`)}`,
];

const placeColumns = 'slug, name, population, lat, area, founded, capital, "countryId"';

/** Each has its file, the loader's way with it, and the two scripts that people write. The scripts get `prisma` and `rows`. */
export const workloads = {
  flat: {
    table: "Place",
    /** With `from`, it is a later stretch of a file. */
    file: (rows, word = "river", from = 0) =>
      csv(
        ...(from === 0 ? [placeColumns.replace(/[" ]/g, "")] : []),
        numbered(rows, (at) => {
          const i = from + at;
          const founded = `${1900 + (i % 120)}-${String(1 + (i % 12)).padStart(2, "0")}-${10 + (i % 19)} 00:00:00`;
          return [
            `place-${i}`,
            `"Place ${i}, by the ${word}"`,
            (i * 6007) % 4e6,
            ((i * 37) % 9000) / 100,
            ((i * 13) % 1e5) / 100,
            founded,
            +(i % 40 === 0),
            1 + (i % 200),
          ].join();
        }),
      ),
    loader: { into: "Place", columns: placeColumns, before: [], after: [] },
    prelude: `const data = rows.map((row) => ({ ...row, population: +row.population, lat: +row.lat, founded: new Date(row.founded + "Z"), capital: row.capital === "1", countryId: +row.countryId }));`,
    createMany:
      "for (let i = 0; i < data.length; i += 500) await prisma.place.createMany({ data: data.slice(i, i + 500) });",
    upsert:
      "for (const row of data) await prisma.place.upsert({ where: { slug: row.slug }, create: row, update: row });",
  },
  related: {
    table: "Shop",
    file: (rows) =>
      csv(
        "slug,name,country,tags",
        numbered(rows, (i) => `shop-${i},Shop ${i},c${i % 200},${tag(i)}|${tag(i + 7)}`),
      ),
    loader: {
      into: "staged",
      columns: "slug, name, country, tags",
      before: [
        "CREATE TEMPORARY TABLE staged (slug varchar(50), name varchar(50), country varchar(9), tags varchar(9))",
      ],
      after: [
        'INSERT INTO "Shop" (slug, name, "countryId") SELECT s.slug, s.name, c.id FROM staged s JOIN "Country" c ON c.code = s.country',
        ...[1, 5].map(
          (at) =>
            `INSERT INTO "_ShopToTag" ("A", "B") SELECT p.id, t.id FROM staged s JOIN "Shop" p ON p.slug = s.slug JOIN "Tag" t ON t.name = substr(s.tags, ${at}, 3)`,
        ),
      ],
    },
    prelude: `const tagsOf = (row) => row.tags.split("|").map((name) => ({ name }));`,
    // createMany cannot link, so the script makes the links with one update for each tag.
    createMany: `
      const ids = new Map((await prisma.country.findMany()).map(({ code, id }) => [code, id]));
      const data = rows.map(({ slug, name, country }) => ({ slug, name, countryId: ids.get(country) }));
      for (let i = 0; i < data.length; i += 500) await prisma.shop.createMany({ data: data.slice(i, i + 500) });
      for (const { name } of await prisma.tag.findMany()) {
        const connect = rows.filter((row) => row.tags.includes(name)).map(({ slug }) => ({ slug }));
        await prisma.tag.update({ where: { name }, data: { shops: { connect } } });
      }`,
    upsert: `
      for (const row of rows) {
        const shop = { slug: row.slug, name: row.name, country: { connect: { code: row.country } } };
        await prisma.shop.upsert({ where: { slug: row.slug }, create: { ...shop, tags: { connect: tagsOf(row) } }, update: { ...shop, tags: { set: tagsOf(row) } } });
      }`,
  },
};

/** The flat table's CSV as JSON Lines, with numbers and booleans as such. */
export function asJsonLines(text) {
  const [header, ...lines] = text.trimEnd().split("\n");
  const names = header.split(",");
  const typed = (cell, name) => {
    if (name === "capital") return cell === "1";
    return /^[\d.]+$/.test(cell) ? Number(cell) : cell.replaceAll('"', "");
  };
  const rowOf = (line) => line.match(/"[^"]*"|[^,]+/g).map((cell, i) => [names[i], typed(cell, names[i])]);
  return lines.map((line) => `${JSON.stringify(Object.fromEntries(rowOf(line)))}\n`).join("");
}

/** The command line of the database's own loader. Foreign keys are checked, as they are for everyone else. */
export function loaderCommand(provider, url, file, { into, columns, before, after }) {
  const { hostname, port, username, password, pathname } = new URL(url);
  if (provider === "postgresql") {
    const steps = [...before, `\\copy "${into}" (${columns}) FROM ${file} CSV HEADER`, ...after];
    return ["psql", url, "-1", "-v", "ON_ERROR_STOP=1", ...steps.flatMap((step) => ["-c", step])];
  }
  if (provider === "sqlite") {
    const copy = into === "staged" ? [] : [`INSERT INTO ${into} (${columns}) SELECT * FROM staged`];
    return [
      "sqlite3",
      "-bail",
      pathname,
      "PRAGMA foreign_keys = ON",
      "BEGIN",
      `.import --csv --schema temp ${file} staged`,
      ...copy,
      ...after,
      "COMMIT",
    ];
  }
  const load = `LOAD DATA LOCAL INFILE '${file}' INTO TABLE ${into} FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"' IGNORE 1 LINES (${columns.replaceAll('"', "")})`;
  const steps = [
    ...before.map((step) => `${step} COLLATE utf8mb4_unicode_ci`),
    "BEGIN",
    load,
    ...after.map((step) => step.replaceAll('"', "")),
    "COMMIT",
  ];
  const login = ["-h", hostname, "-P", port || "3306", "-u", username, ...(password ? [`-p${password}`] : [])];
  return ["mariadb", "--local-infile", ...login, pathname.slice(1), "-e", steps.join(";")];
}
