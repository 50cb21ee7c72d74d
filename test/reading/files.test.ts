import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { csv, numbered, places, project, sandbox } from "../support/sandbox.ts";

const clean = "code,name\nAT,Österreich €\nNA,Namibia\n";
const separatedBy = (mark) => clean.replaceAll(",", mark);

test.for<[string, any, object?, string?]>([
  ["a byte-order mark and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
  ["a byte-order mark, whatever the encoding option", `\ufeff${clean}`, { encoding: "gbk" }],
  ["UTF-16 with tabs", iconv.encode(separatedBy("\t"), "utf-16le", { addBOM: true })],
  ["big-endian UTF-16", iconv.encode(clean, "utf-16be", { addBOM: true })],
  ["UTF-16 without a mark", iconv.encode(clean, "utf-16le")],
  ["a named code page", iconv.encode(clean, "windows-1252"), { encoding: "windows-1252" }],
  ["semicolons", separatedBy(";")],
  ["bars", separatedBy("|")],
  ["a sep= line", `sep=:\r\n${separatedBy(":")}`],
  ["a separator of several characters", separatedBy("::"), { delimiter: "::" }],
  ["mixed line ends, and none at the end", "code,name\r\nAT,Österreich €\rNA,Namibia"],
  ["its own line separator", clean.replaceAll("\n", "~"), { lineSeparator: "~" }],
  ["blank and separator-only rows", "\n,\ncode,name\n\nAT,Österreich €\n \t\n,\nNA,Namibia\n,,,\n\u001a"],
  ["an empty last column", "code,name,\nAT,Österreich €,\nNA,Namibia\n"],
  ["a separator after each row but the header", "code,name\nAT,Österreich €,\nNA,Namibia,\n"],
  ["an empty first column", ",code,name\n,AT,Österreich €\n,NA,Namibia\n"],
  ["padding, loose headers and another order", ' NAME , Code\n "Österreich €" , AT\n\tNamibia , "NA"\n'],
  ["every cell quoted", '"code","name"\n"AT","Österreich €"\n"",""\n"NA","Namibia"\n'],
  ["titles above the header", `Countries; as of May\n"Final" draft\n\n${clean}`],
  ["a title that is a field's name", `Name,\n${clean}`],
  ["lines to skip", `a "b\ncode,x\n${clean}`, { skipLines: 2 }],
  [
    "no header, and comments",
    '# "list\nAT;Österreich €\n#XX;No\nNA;Namibia\n',
    { header: ["code", "name"], comment: "#" },
  ],
  ["another quote", "code,name\n'AT','Österreich €'\nNA,Namibia\n", { quote: "'" }],
  ["gzip", gzipSync(clean), {}, "Country.csv.gz"],
  ["an upper-case extension", clean, {}, "COUNTRIES.CSV"],
  ["tabs, a number and a label in the name", separatedBy("\t"), {}, "01-country.europe.tsv"],
])("reads a file with %s", async ([, content, options = {}, name = "Country.csv"]) => {
  const t = await sandbox();
  t.write({
    [name]: content,
    "~$Country.csv": "lock",
    ".~lock.Country.csv#": "lock",
    "._Country.csv": "\0",
    "README.md": "notes",
  });
  t.config({ csv: options });
  await t.applies();
  expect(await t.rows("country", "code name")).toEqual([
    ["AT", "Österreich €"],
    ["NA", "Namibia"],
  ]);
});

test.for<[string, string[], object, unknown[]]>([
  [
    "a backslash escape",
    ['"a\\"b"', '"C:\\new\\\\"', '"a""b"', "x\\y"],
    { escape: "\\" },
    ['a"b', "C:\\new\\", 'a"b', "x\\y"],
  ],
  ["no quoting", ['"a', '""'], { quote: "" }, ['"a', '""']],
  ["a null string", ["nil", '"nil"', "NULL", "\\N"], { nullString: "nil" }, [null, "nil", "NULL", "\\N"]],
  ["quoted nulls", ['"NULL"', '""'], { quotedNulls: true }, [null, ""]],
  ["preserved whitespace", ["  a ", " ", ' "b"'], { preserveWhitespace: true }, ["  a ", " ", ' "b"']],
  ["formula escapes", ["'=1", "''+1", "'a", "=1", '"\'\tb"'], {}, ["=1", "'+1", "'a", "=1", "\tb"]],
  ["no formula escapes", ["'=1"], { escapeFormulas: false }, ["'=1"]],
  [
    "no options",
    ['5" nail', '""', "", "NULL", "\\N", '"NULL"', "Null", "007", "a\u00a0", '" a\r\n""b"" "'],
    {},
    ['5" nail', "", null, null, null, "NULL", "Null", "007", "a\u00a0", ' a\r\n"b" '],
  ],
])("reads text with %s", async ([, cells, options, expected]) => {
  const t = await sandbox();
  t.write({ "Specimen.csv": csv("id,text", ...cells.map((cell, i) => `${i},${cell}`)) });
  t.config({ models: { Specimen: { csv: options } } });
  await t.applies();
  expect((await t.rows("specimen", "id text")).map(([, text]) => text)).toEqual(expected);
});

test('takes "" for blank only where the header and the row quote every cell', async () => {
  const t = await sandbox();
  t.write({ "Notice.csv": csv('"id","message","topic"', '"1","",""', '2,"",""') });
  await t.applies();
  expect(await t.rows("notice", "id message topic")).toEqual([
    [1, "", null],
    [2, "", ""],
  ]);
});

test("says which lines it skipped, and never takes a misspelt header for a title", async () => {
  const t = await project();
  t.write({ "Country.csv": `Countries\n\nMay,\n${clean}` });
  expect((await t.check()).diagnostics).toMatchObject([
    { code: "skipped-lines", message: "skipped lines 1 and 3, above the header on line 4" },
  ]);
  t.write({ "Country.csv": csv("Title", "cdoe,name", "DE,Germany"), "Label.csv": csv("nmae", "name", "x") });
  expect(places(await t.check())).toEqual(["unknown-column Country.csv:2:1", "unknown-column Label.csv:1:1"]);
});

test("takes headers exactly when told to", async () => {
  const t = await project();
  t.write({ "City.csv": csv("Name,country_id", "Bonn,1") });
  t.config({ csv: { caseSensitiveHeaders: true } });
  expect((await t.check()).diagnostics).toMatchObject([
    { code: "unknown-column", help: expect.stringContaining("upper and lower case") },
  ]);
});

test.for([
  ["windows-1252", "Côte d’Ivoire et Österreich"],
  ["windows-1251", "Российская Федерация"],
  ["gbk", "中华人民共和国"],
  ["shift_jis", "日本とドイツ"],
  ["euc-kr", "대한민국"],
  ["big5", "中華民國臺灣"],
])("suggests %s for a file in it, and reads it once told", async ([encoding, name]) => {
  const t = await sandbox();
  t.write({ "Country.csv": iconv.encode(csv("code,name", "AA,Plain", `BB,${name}`), encoding) });
  const { diagnostics } = await t.check();
  expect(diagnostics).toMatchObject([
    { code: "invalid-encoding", line: 3, help: expect.stringContaining(`"${encoding}"`) },
  ]);
  t.config({ csv: { encoding } });
  await t.applies();
  expect((await t.rows("country", "code name"))[1]).toEqual(["BB", name]);
});

test("warns when a code page is named for a file in UTF-8", async () => {
  const t = await project();
  t.write({ "Country.csv": clean });
  t.config({ csv: { encoding: "latin1" } });
  expect(places(await t.check(), "warning")).toEqual(["suspicious-value Country.csv"]);
});

test.for<[string, any, string]>([
  ["a workbook", Buffer.from("PK\u0003\u0004rest"), "invalid-encoding Country.csv"],
  [
    "UTF-16 that is cut short",
    iconv.encode(clean, "utf-16le", { addBOM: true }).subarray(0, -3),
    "invalid-encoding Country.csv:3:10",
  ],
  ["gzip that is cut short", gzipSync(clean).subarray(0, -9), "unreadable-file Country.csv"],
  ["a broken header", 'code,"name\nDE,Germany\n', "malformed-csv Country.csv:1:6"],
  [
    "a value under no header",
    `code,name,\n${numbered(40, (i) => `${i},x,`)}\nDE,Germany,oops\n`,
    "malformed-csv Country.csv:42:12",
  ],
  ["an index column with no name", ",code,name\n0,DE,Germany\n1,FR,France\n", "unknown-column Country.csv:1:1"],
])("refuses %s, once", async ([, content, expected]) => {
  const t = await project();
  t.write({ "Country.csv": content, "City.csv": csv("name,country", "Bonn,DE") });
  expect(places(await t.check())).toEqual([expected]);
});

test("reads characters, quotes and line ends that straddle its chunks, on every thread", async () => {
  const t = await sandbox();
  const textOf = (i) => `${"é👩‍🔬".repeat(i % 7)}\r\n"${i}"`;
  const rows = numbered(60_000, (i) => `${i},"${textOf(i).replaceAll('"', '""')}"\r`);
  t.write({ "Specimen.csv": csv("id,text", rows) });
  await t.applies();
  const stored = await t.sql('SELECT id, text FROM "Specimen"');
  expect([stored.length, stored.filter(([id, text]) => text !== textOf(Number(id)))]).toEqual([60_000, []]);
  t.write({ "Specimen.csv": csv("id,text", rows, "x,last") });
  expect(places(await t.check())).toEqual(["invalid-value Specimen.csv:120002:1"]);
});

test("writes what it checked, even if the file changes meanwhile", async () => {
  const t = await sandbox();
  t.write({ "Label.csv": csv("name", "checked") });
  t.config({ models: { Label: { onStart: () => t.write({ "Label.csv": csv("name", "changed") }) } } });
  await t.applies();
  expect(await t.rows("label", "name")).toEqual([["checked"]]);
});

test.for<[string, () => any, string]>([
  ["a row of more than 64 MiB", () => gzipSync(`id,text\n1,"${"x".repeat(2 ** 26 + 9)}`, { level: 1 }), "2:1"],
  ["a header of more than 2,000 columns", () => `${numbered(2001, (i) => `c${i}`).replaceAll("\n", ",")}\n`, "1:1"],
  ["a row of more than 2,000 cells", () => `id,text\n1,a\n2${",".repeat(5e6)}\n`, "3:1"],
  [
    "JSON more than 100 deep",
    () => csv("id,json", `1,${"[".repeat(100)}${"]".repeat(100)}`, `2,${"[".repeat(101)}${"]".repeat(101)}`),
    "3:3",
  ],
])("refuses %s", async ([, content, place]) => {
  const t = await project();
  t.write({ "Specimen.csv": content() });
  expect(places(await t.check())).toEqual([`limit-exceeded Specimen.csv:${place}`]);
});

test("warns of a file with nothing in it", async () => {
  const t = await project();
  t.write({ "Country.csv": "", "Label.csv": "\ufeff\r\n", "City.csv": csv("name,country") });
  expect(places(await t.check(), "warning")).toEqual(["ignored-file Country.csv", "ignored-file Label.csv"]);
});

test("warns of files that look like a config or like seed data, and are not read", async () => {
  const t = await project();
  t.write({
    "seeds.config.ts": "",
    "Label.json": "{}",
    "dev/more/City.csv": "",
    "notes.json": "",
    "dev/more/a.csv": "",
  });
  t.writeProject({ "prisma/seed.config.ts": "export default defineSeeds({});" });
  const files = ["seed.config.ts", "Label.json", "City.csv", "seeds.config.ts"];
  expect(places(await t.check(), "warning")).toEqual(files.map((file) => `ignored-file ${file}`));
});

test("refuses a merge conflict, though its markers fit a file of one column", async () => {
  const t = await project();
  t.write({ "Label.csv": csv("name", "<<<<<<< HEAD", "a", "=======", "b", ">>>>>>> main", '"<<<<<<< text"') });
  expect(places(await t.check())).toEqual(["malformed-csv Label.csv:2:1"]);
});
