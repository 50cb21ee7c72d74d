import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checked, csv, places, sandbox } from "../support/sandbox.ts";
import { blog } from "./blog.ts";

test("transform sees an object or a list as its JSON text, under any field", async () => {
  const t = await sandbox();
  t.write({
    "Specimen.json": '[{ "id": 1, "at": { "$date": "2024-01-31T10:00:00Z" }, "text": ["a", 1.50], "big": null }]',
    "Book.yaml": '- { isbn: 1, title: T, price: 1, labels: ["a|b", null] }',
    "Label.csv": csv("name", "a|b"),
  });
  const Specimen = { transform: { at: (text) => JSON.parse(text).$date, text: (text) => `${text}!` } };
  const labels = (text) => JSON.stringify(JSON.parse(text).filter(Boolean));
  t.config({ models: { Specimen, Book: { transform: { labels } } } });
  await t.applies();
  expect(await t.rows("specimen", "at text")).toEqual([["2024-01-31T10:00:00.000Z", '["a",1.50]!']]);
  expect(await t.rows("book", "labels.name")).toEqual([[["a|b"]]]);
});

test("an object that a transform leaves as it is stays an error", async () => {
  const config = { models: { Specimen: { transform: { int: (text) => text } } } };
  const report = await checked({ "Specimen.json": '[{ "id": 1, "int": { "a": 1 } }]' }, config);
  expect(places(report)).toEqual(["invalid-value Specimen.json:1:20"]);
});

test.for([{ transform: { text: (text) => text || null } }, { map: (row, emit) => emit({ id: row.id }) }])(
  "an unset variable is no blank to %o",
  async (options) => {
    const t = await sandbox();
    const { env } = await import(path.join(t.root, "generated/seeds/index.ts"));
    vi.stubEnv("SEEDBED_UNSET", undefined);
    onTestFinished(() => void vi.unstubAllEnvs());
    t.config({ models: { Specimen: { ...options, rows: [{ id: 1, text: env("SEEDBED_UNSET") }] } } });
    expect((await t.seed()).diagnostics.map(({ code }) => code)).toEqual(["missing-env"]);
  },
);

test("map passes nested rows on, under any name, and makes new ones", async () => {
  const t = await sandbox();
  t.write({
    "Country.json": JSON.stringify([
      { code: "NO", name: "Norway", cities: [{ name: "Oslo" }] },
      { code: "SE", name: "Sweden", towns: [{ name: "Lund" }] },
      { code: "DK", name: "Denmark", capital: "Copenhagen" },
      { code: "XX", name: "Nowhere", cities: [{ name: "Dropped" }] },
    ]),
  });
  function map({ towns, capital, ...row }, emit) {
    if (row.code !== "XX") emit({ ...row, cities: capital.trim() ? [{ name: capital }] : towns || row.cities });
  }
  t.config({ models: { Country: { map } } });
  await t.applies();
  expect((await t.rows("city", "name country.code")).join(" ")).toBe("Copenhagen,DK Lund,SE Oslo,NO");
  await t.settles();
});

test("rows without a key that map makes of one row each keep their own nested rows", async () => {
  const t = await sandbox({ models: blog });
  t.write({ "Address.json": '[{ "names": "a b" }]' });
  const map = (row, emit) => row.names.split(" ").map((street) => emit({ street, user: { email: street, name: "N" } }));
  t.config({ models: { Address: { map, mode: "if-empty" } } });
  await t.applies();
  expect((await t.rows("user", "email address.street")).join(" ")).toBe("a,a b,b");
});

test("YAML's own numbers are numbers, whatever the decimal mark of CSV files is", async () => {
  const t = await sandbox();
  t.config({ csv: { decimal: "," } });
  t.write({
    "Specimen.yaml": "- { id: 1, float: .125, json: [.5, -.5, +1, 1., 1.e2, 0x1F, 0o17, 007, '+1', 1_0, .] }",
  });
  expect((await t.applies()).diagnostics).toEqual([]);
  expect(await t.rows("specimen", "float json")).toEqual([
    [0.125, [0.5, -0.5, 1, 1, 100, 31, 15, "007", "+1", "1_0", "."]],
  ]);
});

test("values that were probably meant otherwise are read as written, with a warning", async () => {
  const t = await sandbox();
  t.write({
    "Specimen.yaml": csv(
      "- id: 1",
      "  text: #ff0000",
      "- id: 2",
      "  text: Issue #42",
      "  int: 5 #five",
      "- id: 3",
      "  text: https://${HOST}/back",
      "  json: '[1]'",
      "- id: 4",
      "  text: Dear ${name} # a template",
      "  json:",
      "    color: #fff",
      "    most: .inf",
    ),
    "Label.csv": csv("name", "${LABEL}", '"${QUOTED}"', "$5"),
    "Club.csv": csv("name", "c"),
    "Reader.csv": csv(
      "email,club,password",
      `a,c,$2b$10$${"a".repeat(53)}`,
      'b,c,"$argon2id$v=19$m=1,t=1$x$y"',
      "c,c,$2b",
    ),
  });
  t.config({ models: { Reader: { hash: { password: (text) => text } } } });
  const report = await t.applies();
  expect(places(report, "warning").map((place) => place.replace(/^suspicious-value |:\d+$/g, ""))).toEqual([
    "Label.csv:2",
    ...[2, 3].map((line) => `Reader.csv:${line}`),
    ...[2, 4, 7, 8, 12, 13].map((line) => `Specimen.yaml:${line}`),
  ]);
  expect(JSON.stringify(report)).not.toMatch(/aaaa|argon2id/);
  expect(await t.rows("specimen", "id text json")).toEqual([
    [1, null, null],
    [2, "Issue", null],
    [3, "https://${HOST}/back", "[1]"],
    [4, "Dear ${name}", { color: null, most: ".inf" }],
  ]);
});

test("one cell that can only be base64 decides its column, wherever it is", async () => {
  const t = await sandbox();
  t.config({ csv: { decimal: "." } });
  t.write({ "Specimen.csv": csv("id,bytes", "1,AAAAAAAAAAAA", "2,0x00ff", "3,+/8=", "4,deadbeef") });
  await t.applies();
  expect((await t.rows("specimen", "id bytes")).join(" ")).toBe(`1,${"00".repeat(9)} 2,00ff 3,fbff 4,75e69d6de79f`);
  t.write({ "Specimen.csv": csv("id,bytes", "1,AAAAAAAAAAAA", "2,0x00ff", "3,abcd") });
  expect(places(await t.check())).toEqual(["ambiguous-value Specimen.csv:2:3"]);
});

test("a relation's transform sees an object that is no row and no key", async () => {
  const t = await sandbox();
  t.write({
    "Genre.json":
      '[{ "slug": "a" }, { "slug": "b", "parent": { "$oid": "a" } }, { "slug": "c", "parent": { "slug": "b" } }]',
    "Label.csv": csv("name", "x"),
    "Book.json": '[{ "isbn": "1", "title": "T", "price": 1, "labels": [{ "$oid": "x" }] }]',
  });
  const parent = (text) => text && JSON.parse(text).$oid;
  const labels = (text) => JSON.parse(text).map(({ $oid }) => $oid);
  t.config({ models: { Genre: { transform: { parent } }, Book: { transform: { labels } } } });
  await t.applies();
  expect((await t.rows("genre", "slug parent.slug")).join(" ")).toBe("a, b,a c,b");
  expect(await t.rows("book", "labels.name")).toEqual([[["x"]]]);
});

test("a variable inside a CSV cell, and what Rails would fill in, get a warning", async () => {
  const report = await checked({
    "Label.csv": csv("name", "https://${HOST}/a", "${name}"),
    "Genre.yml": csv("- slug: $LABEL", "- slug: a<%= 1 %>", "- slug: '<%= 2 %>'"),
  });
  expect(places(report, "warning")).toEqual(
    ["Genre.yml:1:9", "Genre.yml:2:9", "Label.csv:2:1"].map((at) => `suspicious-value ${at}`),
  );
});
