// Each sample workbook is named after the program that saved it. All but XlsxWriter's have the same cells.
import { readFileSync } from "node:fs";
import { withZeros } from "@seedbed/runtime/source/workbook/number-format.ts";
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
  expect(cells(await t.applies())).toEqual([
    "skipped-lines Countries:1",
    "ignored-file Notes",
    "suspicious-value Specimens:2:2",
    "suspicious-value Specimens:6:2",
  ]);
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

test.for<[number, string, string | undefined]>([
  [1234, "[$-409]00000;@", "01234"],
  [1234, "0#####", "01234"],
  [123456, "000", "123456"],
  [-5, "000", "-005"],
  [12, '"A-"000', "A-012"],
  [1234567, "000\\.000\\.000\\-00", "000.012.345-67"],
  [1234, "[<=99999]00000;00000\\-0000", "01234"],
  [12345678, "[<=99999]00000;00000\\-0000", "01234-5678"],
  [1.1, "00.00", "01.10"],
  [1.125, "0.00", undefined],
  [1.5, "00000", undefined],
  [12, '0 "days"', undefined],
  [1234, "#,##0.00", undefined],
])("%d in the format %s is the text %s", ([value, format, text]) => {
  expect(withZeros(value, format)).toBe(text);
});

test("a text that a spreadsheet has probably changed gets a warning", async () => {
  const t = await project(discovering);
  const typed = [
    [0.15, "0%"],
    [45385, "d-mmm"],
    [4111111111111110, "0"],
    [`\${KEY}`, "@"],
    ["Oslo ", "@"],
    [45385, "yyyy-mm-dd"],
  ];
  const formatted = typed.flatMap(([value, numFmt], at) => [[`${at + 1},1`, { value, style: { numFmt } }]]);
  const rows = [["id", "text"], ...typed.map((_, at) => [at])];
  t.write({ "Data.xlsx": await workbook({ Specimen: { rows, cells: new Map<any, any>(formatted as any) } }) });
  expect(cells(await t.check())).toEqual([2, 3, 4, 5, 6].map((row) => `suspicious-value Specimen:${row}:2`));
  t.config({ models: { Specimen: { transform: { text: (text) => text } } } });
  expect(cells(await t.check())).toEqual([]);
});

test("XlsxWriter's tab with a chart is passed over, and the 0 that it stores for a formula is no result", async () => {
  const t = await project(discovering);
  t.write({ "Data.xlsx": sample("xlsxwriter") });
  expect(cells(await t.check())).toEqual(["invalid-value Specimen:3:2"]);
});

test("a sheet that names no model is offered to the model that has its columns", async () => {
  const t = await project(discovering);
  t.write({
    "x.xlsx": await workbook({ Sheet1: [["A title"], ["code", "name"], ["NO", "Norway"]], Sheet2: [["Notes"]] }),
  });
  expect((await t.check()).diagnostics[0].help).toContain('add file: "x.xlsx" to models.Country');
  t.config({ models: { Country: { file: "x.xlsx" } } });
  expect(cells(await t.check())).toEqual(["skipped-lines Sheet1:1", "ignored-file Sheet2"]);
});

test("a plan names the sheet of each change", async () => {
  const t = await sandbox(discovering);
  t.write({ "x.xlsx": await workbook({ Label: labels, "Label.more": [["name"], ["b"]] }) });
  expect((await t.plan()).changes).toMatchObject([
    { sheet: "Label", line: 2 },
    { sheet: "Label.more", line: 2 },
  ]);
});
