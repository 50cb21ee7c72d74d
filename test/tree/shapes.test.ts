import { expect, test } from "vitest";
import { checked, csv, places, project, sandbox } from "../support/sandbox.ts";
import { discovering } from "./discovering.ts";

const all = (report) => [...places(report), ...places(report, "warning")];
const labels = '[{ "name": "a" }]';
const shapes: [string, string][] = [
  ["data.json", `{ "labels": ${labels} }`],
  ["data.yaml", "labels:\n  first: { name: a }"],
  ["Label.json", `{ "count": 1, "page": 1, "data": ${labels} }`],
  ["Label.json", '{ "name": "a" }'],
  ["Label.json", '["a"]'],
  ["labels.yml", "DEFAULTS: &d { name: a }\nfirst: { <<: *d }"],
  ["labels.yml", "---\nname: a\n---\n"],
];

test.for(shapes)("%s with %j is loaded with discover or file, and not otherwise", async ([file, text]) => {
  const [asking, other] = [await sandbox(discovering), await sandbox()];
  for (const t of [asking, other]) t.write({ [file]: text });
  const { diagnostics, models } = await other.applies();
  expect([diagnostics.map(({ code }) => code), models]).toEqual([["ignored-file"], []]);
  expect(diagnostics[0].help).toMatch(`discover = "all"`);
  expect(diagnostics[0].help).toMatch(`file: "${file}" to models.Label`);
  other.config({ models: { Label: { file } } });
  for (const t of [asking, other]) {
    await t.applies({ Label: { inserted: 1 } });
    expect(await t.rows("label", "name")).toEqual([["a"]]);
  }
});

test("one file holds several models, and its rows refer to each other by name", async () => {
  const t = await sandbox(discovering);
  t.write({
    "seed.yaml": csv(
      "version: 3",
      "cities:",
      "  - { name: Oslo, country: home }",
      "countries:",
      "  home: { code: NO, name: Norway }",
      "labels: [red, 007]",
      "genre: { slug: alone }",
      "towns: []",
    ),
  });
  expect(all(await t.applies())).toEqual(["ignored-file seed.yaml:1:1", "ignored-file seed.yaml:8:1"]);
  expect(await t.rows("city", "name country.code")).toEqual([["Oslo", "NO"]]);
  expect(await t.rows("label", "name")).toEqual([["007"], ["red"]]);
  expect(await t.rows("genre", "slug")).toEqual([["alone"]]);
  await t.settles();
});

test("a file that several models name is loaded once, and a list with another name goes to the model that lacks one", async () => {
  const t = await sandbox();
  t.write({
    "db.json": `{ "tags": ${labels}, "genres": [{ "slug": "g" }], "notices": [{ "id": 1, "message": "m" }] }`,
  });
  t.config({ models: { Label: { file: "db.json" }, Genre: { file: "db.json" } } });
  const report = await t.applies({ Label: { inserted: 1 }, Genre: { inserted: 1 }, Notice: { inserted: 1 } });
  expect(report.diagnostics).toEqual([]);
});

test.for<[string, string, string[]]>([
  ["data.json", '{ "labels": [\n  { "name": "a" },\n  { "name": "a" }] }', ["duplicate-key data.json:3:13"]],
  [
    "countries.yml",
    "a:\n  code: NO\n  name: N\nb:\n  code: SE\n  name: S\n  nme: x",
    ["unknown-column countries.yml:7:3"],
  ],
  ["labels.yml", "a:\r  name: a\rb:\r  name: a", ["duplicate-key labels.yml:4:9"]],
  ["labels.yml", "a: { name: a }\na: { name: b }", ["duplicate-key labels.yml:2:1"]],
  [
    "Country.json",
    '{ "code": "NO", "name": "N", "nme": 1, "cities": [{ "name": "Oslo" }] }',
    ["unknown-column Country.json:1:30"],
  ],
  ["Label.json", '["a",\n "a"]', ["duplicate-key Label.json:2:2"]],
  ["Country.json", '["NO"]', ["malformed-file Country.json:1:2"]],
  ["Label.json", `\`\`\`json\n${labels}\n\`\`\``, ["malformed-file Label.json:1:1"]],
  ["Label.json", "", ["malformed-file Label.json:1:1"]],
  ["Label.json", '{"name":"a"}\n{"name":"b"}', ["malformed-file Label.json:2:1"]],
  ["Label.yaml", "just words", ["malformed-file Label.yaml:1:1"]],
  ["data.json", '{ "labels": [{ name: "a" }] }', ["malformed-file data.json:1:16"]],
  ["other.json", "{ broken", ["ignored-file other.json"]],
])("reports %s with %j at its place", async ([file, text, expected]) => {
  const t = await project(discovering);
  t.write({ [file]: text });
  expect(all(await t.check())).toEqual(expected);
});

test.for<[string, string]>([
  ["Label.json", "7"],
  ["Label.json", '{ "a": [], "b": [] }'],
  ["Label.jsonl", '[\n  { "name": "a" }\n]'],
  ["Label.jsonl", '{\n  "name": "a"\n}'],
])("does not say that %s with %j is not JSON", async ([file, text]) => {
  const report = await checked({ [file]: text }, { models: { Label: { file } } });
  expect(places(report)).toHaveLength(1);
  expect(JSON.stringify(report)).not.toContain("not JSON");
});

const backup = `{ "labels": [{ "name": "old" }] }`;

test.for<[string, object, string[]]>([
  ["its model has a CSV file", { "Label.csv": csv("name", "a") }, ["ignored-file backup.json:1:3"]],
  ["its model has a file of its own", { "Label.json": '{ "name": "a" }' }, ["ignored-file backup.json:1:3"]],
  [
    "a module of the config imports it",
    {
      "rows.ts": 'import backup from "./backup.json";\nexport const rows = backup.labels.map(() => ({ name: "a" }));',
      "seed.config.ts": 'import { rows } from "./rows.ts";\nexport default { models: { Label: { rows } } };',
    },
    [],
  ],
])("an object of lists is not loaded if %s", async ([, files, expected]) => {
  const t = await sandbox(discovering);
  t.write({ "backup.json": backup, ...files });
  expect(all(await t.applies())).toEqual(expected);
  expect(await t.rows("label", "name")).toEqual([["a"]]);
});

test("a file that a cell stands for is neither loaded nor reported", async () => {
  const t = await sandbox(discovering);
  t.write({
    "backup.json": backup,
    "dev/a/b.xml": "<b/>",
    "Specimen.csv": csv("id,json,text", "1,@@backup.json,@@dev/a/b.xml"),
  });
  t.config({ models: { Specimen: { externalFiles: true } } });
  expect(await t.applies({}, { set: "dev" })).toMatchObject({ diagnostics: [], models: [{ model: "Specimen" }] });
});

test("each data file that is not loaded is reported, with what would load it", async () => {
  const files = {
    "dev/more/still/labels.json": 'file: "more/still/labels.json" to models.Label',
    "initial-labels.json": 'file: "initial-labels.json" to models.Label',
    "labels.ods": ".xlsx",
    "labels.sql": "seedbed export",
    "labels.toml": "convert it",
    "labels.txt": 'file: "labels.txt" to models.Label',
    "world.jsonl": 'file: "world.jsonl" to models.Country',
  };
  const silent = ["README.md", "notes.txt", "package.json", "migrations/1/migration.sql"];
  const texts = [...Object.keys(files), ...silent].map((name) => [name, '[{ "code": "a", "name": "a" }]']);
  const { diagnostics } = await checked({ ...Object.fromEntries(texts), "notes.txt": "Ask Ann first." });
  expect(diagnostics).toMatchObject(
    Object.entries(files).map(([name, help]) => ({
      code: "ignored-file",
      file: expect.stringContaining(name),
      help: expect.stringContaining(help),
    })),
  );
});

test("the model that is offered for a file is that of its top rows, and not of those nested in them", async () => {
  const books = [{ isbn: "1", title: "T", price: 1, note: "n" }];
  const { diagnostics } = await checked({ "start.json": JSON.stringify({ kinds: [{ slug: "a", books }] }) });
  expect(diagnostics.map(({ help }) => help)).toEqual([expect.stringContaining('"start.json" to models.Genre')]);
});

test("a command that finds no rows at all names the folder that it has looked in", async () => {
  const t = await sandbox();
  t.writeProject({ "seeds/Label.json": labels });
  expect(t.seedbed("plan").stderr).toContain("The seed folder is prisma/seeds.");
  t.write({ "Label.json": labels });
  expect(t.seedbed("plan").text).not.toContain("seed folder");
});

test("a run without rows names the sets that have some", async () => {
  const t = await sandbox();
  t.write({ "data/Label.json": labels, "docs/README.md": "Notes" });
  expect((await t.applies()).diagnostics).toMatchObject([
    { code: "no-rows", help: expect.stringMatching(/^add --set data;/) },
  ]);
  expect((await t.applies({ Label: { inserted: 1 } }, { set: "data" })).diagnostics).toEqual([]);
});

test.for<[string, string, string, object]>([
  [
    "Django",
    "Label.yaml",
    "- model: shop.label\n  pk: 1\n  fields:\n    name: a",
    { map: (row, emit) => row.model === "shop.label" && emit({ id: row.pk, ...JSON.parse(row.fields) }) },
  ],
  [
    "phpMyAdmin",
    "Label.json",
    `[{"type":"header","version":"5.2.1","comment":"Export to JSON plugin for PHPMyAdmin"},\n{"type":"table","name":"label","data":${labels}}]`,
    { map: (row, emit) => row.type === "table" && row.name === "label" && JSON.parse(row.data).forEach(emit) },
  ],
  ["MongoDB", "Label.json", '[{"name":"a","_id":{"$oid":"65f"}}]', { columns: { _id: false } }],
  ["MongoDB", "Label.jsonl", '{"_id":{"$oid":"65f"},"name":"a"}', { columns: { _id: false } }],
])("a dump of %s is one error, whose remedy works", async ([tool, file, text, Label]) => {
  const t = await sandbox();
  t.write({ [file]: text });
  expect((await t.check()).diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining(tool) }]);
  t.config({ models: { Label } });
  await t.applies();
  expect(await t.rows("label", "name")).toEqual([["a"]]);
});

test("among several lists with other names, a model's file gives it the one that has its fields", async () => {
  const t = await sandbox(discovering);
  const lists = { $schema: "x.json", units: ["kg"], nations: [{ code: "NO", name: "Norway" }], labels: ["a"] };
  t.write({ "db.json": JSON.stringify(lists) });
  expect((await t.check()).diagnostics.map(({ help }) => help)).toEqual([
    "if it holds rows, name it after their model",
    expect.stringContaining('add file: "db.json" to models.Country'),
  ]);
  t.config({ models: { Country: { file: "db.json" } } });
  expect(all(await t.applies({ Country: { inserted: 1 }, Label: { inserted: 1 } }))).toEqual([
    "ignored-file db.json:1:21",
  ]);
});

test("a module that exports rows is reported until the config imports it", async () => {
  const files = { "labels.ts": 'export const rows = [{ name: "a" }];', "hash.ts": "export const cost = 10;" };
  expect((await checked(files)).diagnostics).toMatchObject([
    { code: "ignored-file", help: expect.stringContaining("models.Label.rows") },
  ]);
  const config = 'import { rows } from "./labels";\nexport default { models: { Label: { rows } } };';
  expect((await checked({ ...files, "seed.config.ts": config })).diagnostics).toEqual([]);
});

test("a list that the config leaves behind in a file that it imports is reported", async () => {
  const { diagnostics } = await checked({
    "db.json": `{ "labels": ${labels}, "genres": [{ "slug": "g" }] }`,
    "seed.config.ts": 'import db from "./db.json";\nexport default { models: { Label: { rows: db.labels } } };',
  });
  expect(diagnostics).toMatchObject([
    { code: "ignored-file", help: expect.stringContaining('"db.json" to models.Genre') },
  ]);
});

test("a name that shares a word with a field is offered that field", async () => {
  const { diagnostics } = await checked({ "Label.json": '[{ "id": 1, "short_name": "a" }]' });
  expect(diagnostics.at(-1).help).toContain('columns: { "short_name": "name" }');
});
