// The sample workbooks have the same cells. openpyxl wrote one, and LibreOffice saved the two others.
import { readFileSync } from "node:fs";
import { writeXlsx } from "hucre/xlsx";
import { expect, test } from "vitest";
import { zipOf } from "../formats/zip.ts";
import { csv, project, sandbox } from "../support/sandbox.ts";
import { discovering } from "../tree/discovering.ts";

const sample = (name) => readFileSync(new URL(`${name}.xlsx`, import.meta.url));

/** Each sheet is its rows, or the writer's own description of it. */
const workbook = (sheets) =>
  writeXlsx({
    sheets: Object.entries<any>(sheets).map(([name, rows]) =>
      Array.isArray(rows) ? { name, rows } : { name, ...rows },
    ),
  });

const cells = ({ diagnostics }) =>
  diagnostics.map(({ code, sheet, line, column }) =>
    `${code} ${[sheet, line, column].filter(Boolean).join(":")}`.trim(),
  );

test.for(["libreoffice", "libreoffice-1904", "openpyxl-1904"])("reads each cell of %s as it is meant", async (name) => {
  const t = await sandbox(discovering);
  t.config({ timeZone: "Europe/Oslo", csv: { decimal: ",", dateFormat: "MM/dd/yyyy" } });
  t.write({ "Data.xlsx": sample(name), "~$Data.xlsx": "lock" });
  expect(cells(await t.applies())).toEqual(["skipped-lines Countries:1", "ignored-file Notes"]);
  expect((await t.rows("country", "code name")).join(" ")).toBe("JP,日本 NA,Namibia NO,Norge");
  expect((await t.rows("city", "name country.code population")).join(" ")).toBe(
    "Bodø,NO, Tromsø,NO,77000 札幌,JP,1970000",
  );
  const [first, second, ...rest] = await t.rows("specimen", "id text code float decimal flag at day json");
  const long = "Größe 日本語 👩‍🔬 ".repeat(2000);
  expect(first).toEqual([
    1,
    long,
    "001234",
    1.234,
    "0.3",
    true,
    "2024-04-03T21:59:59.000Z",
    "1960-02-28T23:00:00.000Z",
    1.5,
  ]);
  expect(second).toEqual([2, "NULL", "1.1000", 0.25, null, false, "2023-12-31T23:00:00.500Z", null, { a: 1 }]);
  expect(rest.map(([, text]) => text)).toEqual(["08:30:00", "30:00:00", " two\nlines "]);
  await t.settles();
});

test("reports each problem at its sheet and cell", async () => {
  const t = await project(discovering);
  const Specimen = {
    rows: [["id", "text", "big", "at"], [1], [2], [3, null, 2 ** 60], [4], ["Heading"], [5, null, 1.5]],
    cells: new Map<string, any>([
      ["1,1", { value: "#DIV/0!", type: "error" }],
      ["2,1", { formula: "A1" }],
      ["4,3", { value: 12, style: { numFmt: "yyyy-mm-dd" } }],
    ]),
    merges: [{ startRow: 5, endRow: 5, startCol: 0, endCol: 3 }],
  };
  const Cities = [
    ["name", "country", "size", null],
    ["Oslo", "XX", 1, "stray"],
  ];
  const Countries = [
    ["code", "name"],
    ["NO", "Norway"],
    ["NO", null],
  ];
  t.write({ "Data.xlsx": await workbook({ Specimen, Cities, Countries }) });
  expect(cells(await t.check())).toEqual([
    "unknown-column Cities:1:3",
    "unknown-column Cities:1:4",
    "unknown-reference Cities:2:2",
    "duplicate-key Countries:3:1",
    "missing-value Countries:3:2",
    ...["2:2", "3:2", "4:3", "5:4"].map((cell) => `invalid-value Specimen:${cell}`),
    "ambiguous-value Specimen:6:1",
    "invalid-value Specimen:7:3",
  ]);
  const { text } = t.seedbed("check");
  expect(text).toContain('prisma/seeds/Data.xlsx, sheet "Specimen", cell C4 error invalid-value');
  expect(text).toContain('at prisma/seeds/Data.xlsx, sheet "Countries", row 2');
});

test.for([{ transform: { text: (text) => text || null } }, { map: (row, emit) => emit({ id: row.id }) }])(
  "a formula without a result is no blank to %o",
  async (Specimen) => {
    const t = await project(discovering);
    const sheet = { rows: [["id", "text"], [1]], cells: new Map([["1,1", { formula: "A1" }]]) };
    t.write({ "Specimen.xlsx": await workbook({ Sheet1: sheet }) });
    t.config({ models: { Specimen } });
    expect(cells(await t.check())).toEqual(["invalid-value Sheet1:2:2"]);
  },
);

const labels = [["name"], ["a"]];

test.for<[string, object, object, object, string[], number]>([
  ["a lone sheet takes the file's name", { "labels.xlsx": { Sheet1: labels, Sheet2: [] } }, {}, {}, [], 1],
  ["file names it", { "x.xlsx": { Books: labels } }, {}, { Label: { file: "x.xlsx" } }, [], 1],
  ["two sheets are one model's", { "x.xlsx": { Label: labels, "Label.more": [["name"], ["b"]] } }, {}, {}, [], 2],
  ["nothing names a model", { "x.xlsx": { Sheet1: labels } }, {}, {}, ["ignored-file Sheet1"], 0],
  [
    "a CSV file has the model's rows",
    { "x.xlsx": { Label: labels } },
    { "Label.csv": csv("name") },
    {},
    ["ignored-file Label"],
    0,
  ],
  ["it is damaged", {}, { "Label.xlsx": "PK" }, {}, ["unreadable-file"], 0],
  ["it is too large", {}, { "x.xlsx": zipOf({ "xl/a.xml": "a" }, { size: 2 ** 26 }) }, {}, ["limit-exceeded"], 0],
])("a workbook is loaded or reported when %s", async ([, workbooks, files, models, problems, rows]) => {
  const t = await sandbox(discovering);
  for (const [name, sheets] of Object.entries(workbooks)) t.write({ [name]: await workbook(sheets) });
  t.write(files);
  t.config({ models });
  expect(cells(await t.seed())).toEqual(problems);
  expect(await t.db.label.count()).toBe(rows);
});

test("a sheet without its header shows no password", async () => {
  const t = await project(discovering);
  t.write({ "Reader.xlsx": await workbook({ Sheet1: [["a@example.com", "hunter2"]] }) });
  const report = await t.check();
  expect(cells(report)).toEqual(["unknown-column Sheet1:1"]);
  expect(JSON.stringify(report)).not.toContain("hunter2");
});
