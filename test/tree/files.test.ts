import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { checked, csv, numbered, onEachDatabase, places, project } from "../support/sandbox.ts";

onEachDatabase((it) => {
  it("reads each value from its text, by its field's type", async (t) => {
    t.config({ csv: { decimal: ",", encoding: "windows-1252" } });
    t.write({
      "Specimen.json": '[{ "id": 1, "text": 1.10, "big": 9007199254740993, "decimal": 1.234, "json": "é" }, // why\n]',
      "specimens.jsonl":
        '{"id":2,"text":true,"float":1.5,"flag":"no","json":{"a":[1.0,null]}}\r\n\r\n{"id":"3","text":""}',
      "02_specimen.more.yaml": csv(
        "- &a { id: 4, text: NO, code: 007, flag: NO, at: 2024-01-31, format: e-book, bytes: !!binary aGk= }",
        "- <<: *a",
        "  id: 5",
        "  text: |",
        "    two",
        "    lines",
        "  json: { a: 007, b: 7, c: NO, d: True, e: ~, f: '1' }",
        "---",
        "- { id: 6, text: 'null', code: null }",
      ),
      "Specimen.ndjson.gz": gzipSync('{"id":7,"text":"packed"}'),
    });
    expect((await t.applies()).diagnostics).toEqual([]);
    expect(await t.rows("specimen", "id text big decimal float flag json")).toEqual([
      [1, "1.10", "9007199254740993", "1.234", null, null, "é"],
      [2, "true", null, null, 1.5, false, { a: [1, null] }],
      [3, "", null, null, null, null, null],
      [4, "NO", null, null, null, false, null],
      [5, "two\nlines\n", null, null, null, false, { a: "007", b: 7, c: "NO", d: true, e: null, f: "1" }],
      [6, "null", null, null, null, null, null],
      [7, "packed", null, null, null, null, null],
    ]);
    const [code, ...rest] = (await t.rows("specimen", "id code at format bytes"))[4].slice(1);
    expect([code.trim(), ...rest]).toEqual(["007", "2024-01-31T00:00:00.000Z", "EBOOK", "6869"]);
    await t.settles();
  });

  it("leaves an absent field alone, and clears one that is null", async (t) => {
    const labels = { connectOrCreate: { where: { name: "a" }, create: { name: "a" } } };
    for (const isbn of ["1", "2"]) await t.db.book.create({ data: { isbn, title: "T", price: 1, note: "n", labels } });
    t.write({
      "Book.yaml": csv("- { isbn: 1, title: T, price: 1 }", "- { isbn: 2, title: T, price: 1, note: ~, labels: [] }"),
    });
    await t.applies({ Book: { updated: 1, unchanged: 1 } });
    expect(await t.rows("book", "isbn note labels.name")).toEqual([
      ["1", "n", ["a"]],
      ["2", null, []],
    ]);
  });

  it("nests under compound keys, and rows of a model in each other", async (t) => {
    t.write({
      "Country.yaml": csv(
        "- code: FR",
        "  name: France",
        "  cities:",
        "    - { name: Paris, branches: [{ slug: p }] }",
      ),
      "Branch.json": '[{ "slug": "q", "city": { "name": "Paris", "country": "FR" } }]',
      "Shelf.json": '[{ "room": "a", "number": 1, "copies": [{ "barcode": "x" }] }]',
      "Genre.json": '[{ "slug": "a", "children": [{ "slug": "b", "children": [{ "slug": "c" }] }] }]',
      "Club.json":
        '[{ "name": "c", "host": "r", "readers": [{ "email": "r", "follows": [{ "email": "s", "club": "c" }] }] }]',
    });
    expect((await t.applies({ City: { inserted: 1 } })).diagnostics).toEqual([]);
    expect(await t.rows("city", "name country.code branches.slug")).toEqual([["Paris", "FR", ["p", "q"]]]);
    expect(await t.rows("copy", "barcode room number")).toEqual([["x", "a", 1]]);
    expect((await t.rows("genre", "slug parent.slug")).join(" ")).toBe("a, b,a c,b");
    expect((await t.rows("reader", "email club.name hosts.name follows.email")).join(" ")).toBe("r,c,c,s s,c,,");
    await t.settles();
  });

  it(
    "streams nested rows across blocks, with names that first come late",
    async (t) => {
      const row = (i) => ({
        slug: `g${i}`,
        ...(i > 8500 && { parent: "g1" }),
        books: [{ isbn: i, title: "T", price: 1 }],
      });
      t.write({ "Genre.jsonl": numbered(9000, (i) => JSON.stringify(row(i))) });
      t.config({ models: { Genre: { transform: { slug: (text) => text } } } });
      await t.applies({ Genre: { inserted: 9000 }, Book: { inserted: 9000 } });
      expect(await t.db.book.count({ where: { genre: { parent: { slug: "g1" } } } })).toBe(499);
    },
    "sqlite",
  );

  it(
    "gives map, transform, columns and externalFiles what a CSV file gives them",
    async (t) => {
      t.write({
        "Label.json": '[{ "info": { "names": ["a", "b"] } }]',
        "Book.yaml": csv("- { Code: x, Spare: [1], title: '@@title.txt', price: 1, labels: [a] }"),
        "title.txt": "Emma",
      });
      const map = (row, emit) => JSON.parse(row.info).names.map((name) => emit({ name }));
      const Book = {
        columns: { Code: "isbn", Spare: false },
        transform: { isbn: (text, row) => text + row.Spare },
        externalFiles: true,
      };
      t.config({ models: { Label: { map }, Book } });
      await t.applies({ Label: { inserted: 2 } });
      expect(await t.rows("book", "isbn title labels.name")).toEqual([["x[1]", "Emma", ["a"]]]);
    },
    "sqlite",
  );
});

test("reports every mistake at its line and column", async () => {
  const report = await checked({
    "Country.json": csv(
      "[",
      '  { "code": "DE", "name": "Germany", "cities": [',
      '    { "name": "Bonn", "population": "many" }, { "name": "Bonn" }] },',
      '  { "code": "FR", "name": null, "name": "France", "flag": 1 },',
      '  { "code": "IT" }, 7',
      "]",
    ),
    "City.jsonl": csv(
      '{"name":"😀","country":{"connect":{"code":"XX"}}}',
      '{"name":"a",',
      '{"name":[],"country":"DE"}',
    ),
    "Book.yml": csv("- isbn: a", "  title: A", "  price: 1.99", "  format: papyrus"),
    "Notice.yaml": csv("# no key", "- message: a"),
    "Fee.yaml": csv("- kind: a", "   cents: [1"),
  });
  expect(places(report)).toEqual([
    "invalid-value Book.yml:4:11",
    "unknown-reference City.jsonl:1:42",
    "malformed-file City.jsonl:2:13",
    "invalid-value City.jsonl:3:9",
    "invalid-value Country.json:3:37",
    "duplicate-key Country.json:3:47",
    "missing-value Country.json:4:27",
    "duplicate-column Country.json:4:41",
    "unknown-column Country.json:4:51",
    "missing-value Country.json:5:3",
    "invalid-value Country.json:5:21",
    "malformed-file Fee.yaml:1:9",
    "no-key Notice.yaml:2:3",
  ]);
  expect(report.diagnostics.find(({ code }) => code === "duplicate-key").message).toMatch(/Country\.json:3$/);
  expect(report.diagnostics.filter(({ help }) => !help)).toEqual([]);
});

const bomb = ["- &a0 [x, x]", ...Array.from({ length: 40 }, (_, i) => `- &a${i + 1} [*a${i}, *a${i}]`)];
const chain = ["- &a0 [x]", ...Array.from({ length: 500 }, (_, i) => `- &a${i + 1} [*a${i}]`)];

test.for<[string, string, () => string | Buffer, RegExp]>([
  ["a large JSON file", "Label.json", () => `[${" ".repeat(64 * 2 ** 20)}]`, /JSON Lines/],
  ["a large YAML file", "Label.yaml", () => `- name: ${"a".repeat(4 * 2 ** 20)}`, /JSON Lines/],
  ["one that is large once unpacked", "Label.yaml.gz", () => gzipSync(`- name: ${"a".repeat(2 ** 23)}`), /JSON Lines/],
  ["a long line", "Label.jsonl", () => `{"name":"${"a".repeat(64 * 2 ** 20)}"}`, /line of its own/],
  ["deep JSON", "Label.json", () => `[{"name":${"[".repeat(100_000)}`, /keys/],
  ["deep YAML", "Label.yaml", () => `- name: ${"[".repeat(100_000)}`, /keys/],
  ["deep rows", "Genre.json", () => `[${'{"slug":"a","parent":'.repeat(150)}null${"}".repeat(150)}]`, /keys/],
  ["aliases that multiply", "Label.yaml", () => csv(...bomb), /aliases/],
  ["aliases that nest", "Label.yaml", () => csv(...chain), /keys/],
  ["too many names", "Label.jsonl", () => numbered(3000, (i) => `{"name":"${i}","a${i}":1}`), /field/],
])("refuses %s", async ([, file, content, help]) => {
  const { diagnostics } = await checked({ [file]: content() });
  expect(diagnostics.filter(({ code }) => code === "limit-exceeded").map((each) => each.help)).toEqual([
    expect.stringMatching(help),
  ]);
});

test.for(["Label.json", "Label.jsonl", "Label.yaml"])(
  "gives the place of bytes that are not UTF-8 in %s",
  async (file) => {
    const text = file.endsWith("jsonl") ? '\n {"name":"café"}\n' : '[\n {"name":"café"}]';
    expect(places(await checked({ [file]: Buffer.from(text, "latin1") }))).toEqual([`invalid-encoding ${file}:2:14`]);
  },
);

const labels = '[{ "name": "a" }]';
const imported = 'import labels from "./labels.json";\nexport default ';

test.for<[string, object, string[], number]>([
  ["it stands alone", {}, [], 1],
  [
    "the config imports it as rows",
    { "seed.config.ts": `${imported}{ models: { Label: { mode: "append", rows: labels } } };` },
    [],
    1,
  ],
  ["the config imports it for something else", { "seed.config.ts": `${imported}{};` }, ["labels.json"], 0],
  ["a CSV file has the model's rows", { "Label.csv": csv("name", "b", "c") }, ["labels.json"], 2],
  [
    "file names it beside that",
    {
      "Label.csv": csv("name", "b"),
      "seed.config.ts": 'export default { models: { Label: { file: "labels.json" } } };',
    },
    [],
    2,
  ],
  ["only a set has other rows", { "dev/Label.csv": csv("name", "b") }, [], 1],
  [
    "other JSON lies beside it",
    { "tsconfig.json": "{}", "books.json": '["a"]', "lable.yaml": "- name: b" },
    ["books.json", "lable.yaml"],
    1,
  ],
])("loads a JSON file once at most when %s", async ([, files, ignored, rows]) => {
  const t = await project();
  const { db } = await t.database();
  t.write({ "labels.json": labels, ...files });
  const report = await t.generated.seed(db, { dir: t.dir });
  expect(places(report, "warning")).toEqual(ignored.map((file) => `ignored-file ${file}`));
  expect(await db.label.count()).toBe(rows);
});

test("says how to load a workbook that the project has not asked for", async () => {
  const { diagnostics } = await checked({ "Label.xlsx": "PK" });
  expect(diagnostics).toMatchObject([
    { code: "ignored-file", help: expect.stringMatching(/discover.*"Label.xlsx" to models.Label/) },
  ]);
});
