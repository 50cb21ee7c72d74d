import { DbNull, JsonNull } from "@prisma/client/runtime/client";
import fc from "fast-check";
import { expect } from "vitest";
import { writeFiles } from "../support/projects.ts";
import { onEachDatabase, withEachWriter } from "../support/sandbox.ts";
import { exported, roundTrip, tryExport } from "./exporting.ts";

const tricky = ["", "NULL", "\\N", "null", "n/a", " ", "'", "=1", "-", "+", "@@", "\t", "\r", "\n", "\r\n", '"', "\\"];
const pieces = [...tricky, ",", ";", "|", "::", "#", "!!", "[", "{", "}", "\ufeff", "\u001a", "\u00a0", "table: x;"];
const text = fc.oneof(
  fc.constantFrom(...tricky),
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "grapheme", maxLength: 2 })), { maxLength: 5 })
    .map((parts) => parts.join("")),
);
const moment = fc.date({ min: new Date("1000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const floor = (step) => moment.map((date) => new Date(Math.floor(+date / step) * step));
const finite = { noNaN: true, noDefaultInfinity: true };
const big = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const format = fc.constantFrom("PRINT", "EBOOK", "AUDIO");
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(1.5, -1e-7)),
    fc.array(fc.option(tie("json")), { maxLength: 3 }),
    fc.dictionary(text, fc.option(tie("json")), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

function specimens(provider) {
  const digits = provider === "sqlite" ? 10n ** 14n : 10n ** 29n;
  const scalars = {
    text,
    code: fc.stringMatching(/^[ =a-z]{0,5}[a-z]$/),
    int: fc.integer(),
    small: fc.integer({ min: -32768, max: 32767 }),
    big,
    float: fc.oneof(fc.double(finite), fc.constantFrom(1.234, -123.456, 1.234e21, 1.234e-7)).map((n) => n + 0),
    decimal: fc.oneof(
      fc.bigInt({ min: -digits, max: digits }).map((n) => `${n}e-10`),
      fc.constant("1.234"),
    ),
    flag: fc.boolean(),
    at: moment,
    day: floor(86_400_000),
    bytes: fc.uint8Array({ maxLength: 5 }),
    format,
    ...(provider !== "sqlite" && {
      single: fc.float(finite).map((n) => n + 0),
      clock: fc.nat(86_399_999).map((ms) => new Date(ms)),
      second: floor(1000),
    }),
    ...(provider === "postgresql" && { uuid: fc.uuid(), instant: floor(1).filter((date) => +date > 0) }),
  };
  const lists = Object.entries({ texts: text, bigs: big, formats: format, moments: moment });
  return fc.array(
    fc.record({
      ...Object.fromEntries(Object.entries<any>(scalars).map(([name, each]) => [name, fc.option(each, { freq: 4 })])),
      ...(provider === "postgresql" &&
        Object.fromEntries(lists.map(([name, each]) => [name, fc.array<any>(each, { maxLength: 3 })]))),
      json: fc.oneof(json, fc.constantFrom(DbNull, JsonNull)),
    }),
    { minLength: 20, maxLength: 40 },
  );
}

/** Told apart by a number, since MySQL takes many different texts for the same key. */
const names = fc
  .array(text, { minLength: 4, maxLength: 8 })
  .map((all) => all.map((each, i) => (i ? `${each}${i}x` : each)));

async function fill(t, rows, keys) {
  await t.db.specimen.createMany({ data: rows.map((row, id) => ({ ...row, id })) });
  await t.db.label.createMany({ data: keys.map((name) => ({ name })) });
  for (const [i, key] of keys.entries()) {
    const labels = { connect: keys.slice(i % 2 ? 0 : i, i + 1).map((name) => ({ name })) };
    await t.db.book.create({ data: { isbn: key, title: key, price: 1, genre: { create: { slug: key } }, labels } });
  }
}

async function stored(db) {
  const of = (name) => ({ select: { [name]: true } });
  const books = await db.book.findMany({
    omit: { id: true, genreId: true },
    include: { genre: of("slug"), labels: of("name") },
  });
  return {
    books: books.map((book) => JSON.stringify({ ...book, labels: book.labels.map(({ name }) => name).sort() })).sort(),
    specimens: await db.specimen.findMany({ orderBy: { id: "asc" } }),
    jsonNulls: await db.specimen.findMany({
      where: { json: { equals: JsonNull } },
      ...of("id"),
      orderBy: { id: "asc" },
    }),
  };
}

const models = ["Specimen", "Book", "Label", "Genre"];

/** Runs `body` on random rows, and then expects `copy` to hold the same. */
async function forRandomRows(t, numRuns, body) {
  const copy = await t.database();
  const property = fc.asyncProperty(specimens(t.provider), names, async (rows, keys) => {
    await Promise.all([t.empty(), copy.empty()]);
    await fill(t, rows, keys);
    await body(copy);
    expect(await stored(copy.db)).toEqual(await stored(t.db));
  });
  await fc.assert(property, { seed: 6, numRuns: numRuns * Number(process.env.PROPERTY_RUNS ?? 1), endOnFailure: true });
}

withEachWriter((it) => {
  it("gives the same values and the same bytes after a load into an empty database", (t) =>
    forRandomRows(t, 5, (copy) => roundTrip(t, { models }, copy)));
});

const dialects = [
  { csv: { delimiter: ";", lineSeparator: "\r\n", nullString: "n/a", encoding: "utf-16le" } },
  { csv: { delimiter: "\t", quote: "'", escape: "\\", nullString: "\\N" }, header: false },
  { csv: { delimiter: "::", lineSeparator: "<end>", nullString: "(nil)", quotedNulls: true, escapeFormulas: false } },
  { csv: { delimiter: " ", escape: "", nullString: "-", encoding: "gb18030" } },
];

onEachDatabase((it) => {
  it("reads any dialect back with the csv options that it reports", (t) => {
    let run = 0;
    return forRandomRows(t, dialects.length, async (copy) => {
      const request = { models, ...dialects[run++ % dialects.length] };
      const { dir, files, texts } = await exported(t, request);
      const bytes = texts("latin1");
      const config = { models: Object.fromEntries(files.map(({ model, csv }) => [model, { csv }])) };
      writeFiles(dir, { "seed.config.ts": `export default ${JSON.stringify(config)}` });
      expect((await t.seed({ dir }, copy.seeder)).diagnostics).toEqual([]);
      expect((await exported(t, { ...request, db: copy.seeder })).texts("latin1")).toEqual(bytes);
    });
  });

  it("spells values as the config of the seed folder reads them", (t) => {
    const csv = {
      delimiter: ";",
      decimal: ",",
      listSeparator: ",",
      comment: "#",
      skipLines: 2,
      dateFormat: "dd/MM/yyyy",
    };
    t.config({ timeZone: "Europe/Berlin", csv });
    return forRandomRows(t, 2, async (copy) => {
      await exported(t, { models, out: t.dir, force: true });
      expect((await t.seed({}, copy.seeder)).diagnostics).toEqual([]);
    });
  });

  it('tells NULL from "" from "NULL", and escapes formulas but not numbers', async (t) => {
    const texts = [null, "", "NULL", "=1+1", "'=1+1", "-5", " x", "it's"];
    await t.db.specimen.createMany({ data: texts.map((text, i) => ({ id: i - 8, text })) });
    const lines = (await exported(t, { models: ["Specimen"] })).texts()["Specimen.csv"].split("\n").slice(1, -1);
    expect(lines.map((line) => line.replace(/,+$/, ""))).toEqual([
      "-8",
      '-7,""',
      '-6,"NULL"',
      "-5,'=1+1",
      "-4,''=1+1",
      "-3,'-5",
      '-2," x"',
      "-1,it's",
    ]);
  });

  it(
    "warns of a stored value that no seed file may hold",
    async (t) => {
      await t.sql(`INSERT INTO "Specimen" (id, float, json, texts) VALUES (1, 'NaN', '[1e-400]', '{a,NULL}')`);
      const { ok, diagnostics, dir } = await tryExport(t, { models: ["Specimen"] });
      expect(ok).toBe(true);
      expect(diagnostics.map(({ message }) => message.split(" is written")[0])).toEqual(
        ["float", "json", "texts"].map((name) => `${name} of the Specimen with id 1`),
      );
      expect((await t.check({ dir })).diagnostics).toHaveLength(3);
    },
    "postgresql",
  );
});
