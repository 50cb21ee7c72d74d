import { resolveSchema } from "@seedbed/runtime/schema/model.ts";
import { Objection, standard } from "@seedbed/runtime/values/codec.ts";
import { codecFor } from "@seedbed/runtime/values/codecs.ts";
import { expect, test } from "vitest";
import { csv, onEachDatabase, places, project, sandbox } from "../support/sandbox.ts";

const day = (date) => `${date}T00:00:00.000Z`;
const column = (field, cells, mark = ",") => ({
  "Specimen.csv": csv(`id${mark}${field}`, ...cells.map((cell, i) => `${i}${mark}${cell}`)),
});

async function reads(t, field, pairs, mark?) {
  await t.empty();
  t.write(
    column(
      field,
      pairs.map(([cell]) => cell),
      mark,
    ),
  );
  const report = await t.applies();
  expect((await t.rows("specimen", `id ${field}`)).map(([, value]) => value)).toEqual(pairs.map(([, value]) => value));
  await t.settles();
  return report;
}

onEachDatabase((it) => {
  it("stores each spelling of each type, and finds it unchanged afterwards", async (t) => {
    await reads(t, "int", [
      ["+5", 5],
      ["12.0", 12],
      ['"1,234,567"', 1234567],
      ["1 000", 1000],
      ["−3", -3],
      ["007", 7],
    ]);
    await reads(t, "big", [
      ["9007199254740993", "9007199254740993"],
      ["-9223372036854775808", "-9223372036854775808"],
    ]);
    await reads(t, "float", [
      [".5", 0.5],
      ["-1.5E3", -1500],
      ["1'000.25", 1000.25],
      ['"12,34,567.5"', 1234567.5],
    ]);
    await reads(t, "decimal", [
      ["1.50", "1.5"],
      ["-0.0", "0"],
      ["1.5e-3", "0.0015"],
    ]);
    await reads(t, "flag", [
      ["TRUE", true],
      ["f", false],
      ["Yes", true],
      ["off", false],
      ["1", true],
      ["", null],
    ]);
    await reads(t, "format", [
      ["EBOOK", "EBOOK"],
      ["e-book", "EBOOK"],
      ["Audio", "AUDIO"],
    ]);
    await reads(t, "json", [
      ['"{""b"": [1.0, null], ""a"": ""x""}"', { a: "x", b: [1, null] }],
      ['"""5"""', "5"],
      ["5", 5],
    ]);
    await reads(t, "bytes", [
      ["aGk=", "6869"],
      ["_-8", "ffef"],
      ["0x00FF", "00ff"],
      ["\\x", ""],
    ]);
    await reads(t, "at", [
      ["2024-03-31", day("2024-03-31")],
      ["2024-03-31 02:30:00.5", "2024-03-31T02:30:00.500Z"],
      ["2024-03-31t10:00+0530", "2024-03-31T04:30:00.000Z"],
      ["2024-03-31 10:00:00.0000000 -07:00", "2024-03-31T17:00:00.000Z"],
      ["2024/1/5", day("2024-01-05")],
      ["05.01.2024 13:00", "2024-01-05T13:00:00.000Z"],
      ["5-JAN-2024", day("2024-01-05")],
      ['"September 5, 2024 12:05 AM"', "2024-09-05T00:05:00.000Z"],
      ["0100-01-01", day("0100-01-01")],
    ]);
  });

  it("tells JSON null from SQL NULL, on insert and on update", async (t) => {
    for (const [cells, nulls] of [
      [["null", ""], 1],
      [["", "null"], 0],
    ] as const) {
      t.write(column("json", cells));
      await t.applies();
      expect((await t.sql('SELECT id FROM "Specimen" WHERE "json" IS NULL')).flat().map(Number)).toEqual([nulls]);
    }
  });

  it(
    "warns of what the column rounds, and compares values as it stores them",
    async (t) => {
      const rounds = async (field, pairs) =>
        expect(places(await reads(t, field, pairs), "warning")).toEqual(["rounded-value Specimen.csv:2:3"]);
      await rounds("decimal", [
        ["-0.12345678905", "-0.1234567891"],
        ["12345678901234567890.0123456789", "12345678901234567890.0123456789"],
      ]);
      await rounds("second", [["2024-01-01 00:00:00.5", "2024-01-01T00:00:01.000Z"]]);
      await rounds("day", [["2024-01-01T23:00:00-05:00", day("2024-01-01")]]);
      await rounds("at", [["2024-01-01 00:00:00.1239", "2024-01-01T00:00:00.123Z"]]);
      await reads(t, "clock", [["1:05 PM", "1970-01-01T13:05:00.000Z"]]);
      t.write({ "Specimen.csv": csv("id,single,code", '9,0.1,"ab "') });
      await t.applies();
      await t.settles();
    },
    ["postgresql", "mysql"],
  );

  it(
    "reads lists and UUIDs",
    async (t) => {
      await reads(t, "texts", [
        ["a | b", ["a", "b"]],
        ['"[""x|y"",""""]"', ["x|y", ""]],
        ['"{a,""b \\"" c""}"', ["a", 'b " c']],
        ["", []],
        ["{}", []],
      ]);
      await reads(t, "bigs", [['"[9007199254740993, 2]"', ["9007199254740993", "2"]]]);
      await reads(t, "uuid", [["{A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"]]);
    },
    "postgresql",
  );
});

test("settles the decimal mark and the day order for a column, from any of its values", async () => {
  const t = await sandbox();
  await reads(
    t,
    "float",
    [
      ["1,234", 1.234],
      ["1.234", 1234],
      ["12,5", 12.5],
    ],
    ";",
  );
  await reads(t, "float", [
    ['"1,234"', 1234],
    ["0.5", 0.5],
  ]);
  await reads(t, "float", [["1.234", 1.234]]);
  await reads(t, "int", [["1.234", 1234]], ";");
  await reads(t, "at", [
    ["03/04/2024", day("2024-04-03")],
    ["31/01/2024", day("2024-01-31")],
  ]);
  await reads(t, "at", [
    ["3/4/2024 1:00 PM", "2024-03-04T13:00:00.000Z"],
    ["1/31/2024", day("2024-01-31")],
  ]);
  await reads(t, "at", [["5/5/2024", day("2024-05-05")]]);
});

test("carries what a late value proves back to earlier batches", async () => {
  const t = await sandbox();
  t.write(column("at", [...Array(40_000).fill("01/02/2024"), "13/02/2024"]));
  await t.applies();
  expect(await t.db.specimen.count({ where: { at: new Date("2024-02-01Z") } })).toBe(40_000);
});

test.for<[string, string[], string, string, string]>([
  ["float", ['"1,234"', '"2,345"'], ",", "ambiguous-value Specimen.csv:2:3", "decimal"],
  ["decimal", ["1.234"], ";", "ambiguous-value Specimen.csv:2:3", "decimal"],
  ["int", ["1.000"], ",", "ambiguous-value Specimen.csv:2:3", "decimal"],
  ["at", ["03/04/2024", "04/03/2024"], ",", "ambiguous-value Specimen.csv:2:3", "dateFormat"],
  ["float", ["1.5", "2,5"], ";", "invalid-value Specimen.csv:3:3", "decimal"],
  ["at", ["31/01/2024", "01/31/2024"], ",", "invalid-value Specimen.csv:3:3", "dateFormat"],
])("asks once for the option that settles %s %j", async ([field, cells, mark, expected, option]) => {
  const t = await project();
  t.write(column(field, cells, mark));
  const report = await t.check();
  expect([places(report), report.diagnostics[0].help]).toEqual([[expected], expect.stringContaining(option)]);
});

test("obeys decimal, dateFormat and timeZone, and refuses times that the zone skips or repeats", async () => {
  const t = await sandbox();
  t.config({ timeZone: "Europe/Berlin", csv: { dateFormat: "MM/dd/yy", decimal: "," } });
  await reads(t, "float", [['"1,234"', 1.234]]);
  await reads(t, "at", [
    ["07/04/24 12:00", "2024-07-04T10:00:00.000Z"],
    ["2024-01-01", "2023-12-31T23:00:00.000Z"],
    ["2024-01-01T00:00Z", day("2024-01-01")],
  ]);
  t.write(column("at", ["2024-03-31 02:30", "2024-10-27 02:30", "31.01.2024"]));
  expect(places(await t.check())).toEqual([
    "invalid-value Specimen.csv:2:3",
    "ambiguous-value Specimen.csv:3:3",
    "invalid-value Specimen.csv:4:3",
  ]);
});

test("warns of a spreadsheet's damage in keys, and not in other text", async () => {
  const t = await project();
  t.write({ "Book.csv": csv("isbn,title,price", "9.78014E+12,1E+12,1", "2-Sep,#N/A,1", "#REF!,x,1") });
  expect(places(await t.check(), "warning")).toEqual([2, 3, 4].map((line) => `suspicious-value Book.csv:${line}:1`));
});

const parse = (provider, type, native, text, list = false) => {
  const columns = { f: { type, column: "f", native: native?.split(/[(), ]+/).filter(Boolean), list } };
  const schema = resolveSchema({
    format: 1,
    provider,
    enums: {},
    models: { M: { table: "M", id: [], uniques: [], columns, references: {} } },
  });
  const result = codecFor(schema.models.get("M").fields.get("f")).parse(text, standard);
  return result instanceof Objection ? result.problem.code : "ok";
};

test.for<[string, string, string | undefined, string, string]>([
  ["postgresql", "Int", undefined, "2147483647", "2147483648"],
  ["postgresql", "Int", "Oid", "4294967295", "-1"],
  ["postgresql", "String", "VarChar(2)", "👩👩", "abc"],
  ["postgresql", "String", "Char(2)", "ab   ", "abc"],
  ["postgresql", "String", "Text", "a", "a\0"],
  ["postgresql", "String", "Uuid", "a0eebc999c0b4ef8bb6d6bb9bd380a11", "a0eebc99"],
  ["postgresql", "String", "Inet", "2001:db8::1/64", "192.0.2.256"],
  ["postgresql", "String", "Bit(3)", "101", "10"],
  ["postgresql", "Decimal", "Decimal(4, 2)", "99.99", "99.995"],
  ["postgresql", "Float", "Real", "3e38", "4e38"],
  ["postgresql", "Json", undefined, '"\\\\u0000"', '"\\u0000"'],
  ["mysql", "String", undefined, "é".repeat(191), "x".repeat(192)],
  ["mysql", "String", "TinyText", "é".repeat(127), "é".repeat(128)],
  ["mysql", "Int", "UnsignedTinyInt", "255", "-1"],
  ["mysql", "Int", "MediumInt", "-8388608", "8388608"],
  ["mysql", "Int", "Year", "2155", "24"],
  ["mysql", "Bytes", "VarBinary(1)", "0x00", "0x0000"],
  ["mysql", "DateTime", "Timestamp(0)", "2038-01-19", "2038-01-20"],
  ["sqlserver", "String", "NVarChar(2)", "👩", "👩a"],
  ["sqlserver", "Int", "TinyInt", "255", "256"],
  ["sqlserver", "DateTime", "SmallDateTime", "1900-01-01", "1899-12-31"],
  ["cockroachdb", "Int", "Int2", "32767", "32768"],
  ["cockroachdb", "String", "String(1)", "a", "ab"],
  ["mongodb", "String", "ObjectId", "507F1F77BCF86CD799439011", "507f"],
  ["sqlite", "Decimal", undefined, "123456789012.345", "1234567890123456.789"],
  ["sqlite", "Int", undefined, "9007199254740991", "9007199254740992"],
  ["sqlite", "Int", undefined, "1.0", "1.5"],
  ["sqlite", "BigInt", undefined, "1230000000000000", "1.23E+15"],
  ["sqlite", "Float", undefined, "1e308", "Infinity"],
  ["sqlite", "Float", undefined, "5", "$5"],
  ["sqlite", "DateTime", undefined, "2024-02-29", "2023-02-29"],
  ["sqlite", "DateTime", undefined, "0100-01-01", "0099-12-31"],
  ["sqlite", "DateTime", undefined, "2024-01-01 23:59", "2024-01-01 24:01"],
  ["sqlite", "DateTime", undefined, "31/01/2024", "31/01/24"],
  ["sqlite", "Json", undefined, "[9007199254740992]", "[9007199254740993]"],
  ["sqlite", "Json", undefined, '{"a":1,"b":{"a":2}}', '{"a":1,"a":2}'],
  ["sqlite", "Bytes", undefined, "aGk", "hello world!"],
])("on %s, %s %s takes one value and refuses its neighbour", ([provider, type, native, good, bad]) => {
  expect(parse(provider, type, native, good)).toBe("ok");
  expect(parse(provider, type, native, bad)).toBe("invalid-value");
});

test.for(["a||b", "[a|b]", '["a",]', "[1,null]", "{a,NULL}", "{{a}}"])("refuses the list %s", (text) => {
  expect(parse("postgresql", "String", undefined, text, true)).toBe("invalid-value");
});
