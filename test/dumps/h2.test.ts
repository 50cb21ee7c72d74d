import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exported } from "../export/exporting.ts";
import { csv, places, sandbox } from "../support/sandbox.ts";
import { h2, lacking, loaded, randomRows, storeNotes, textModels } from "./tools.ts";

const skipped = lacking("h2");
const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const value = (text) => (text === null ? "NULL" : `utf8tostring(X'${Buffer.from(text).toString("hex")}')`);

/** Has H2 read a file, and write what it found in hex, which no quoting can disturb. */
function reading(file, options) {
  const hex = (column) => `coalesce('x' || rawtohex(stringtoutf8(${column})), 'NULL')`;
  const query = `select id || ' ' || ${hex("body")} || ' ' || ${hex("extra")} from csvread(${literal(file)}, null, ${literal(`charset=UTF-8 ${options}`)})`;
  return `call csvwrite('${file}.read', ${literal(query)}, 'writeColumnHeader=false escape=')`;
}

function found(file) {
  const text = (hex) => (hex === "NULL" ? null : Buffer.from(hex.slice(1), "hex").toString());
  const lines = readFileSync(`${file}.read`, "utf8").trim().split(/\r?\n/);
  return lines.map((line) => line.split(" ")).map(([id, ...texts]) => [Number(id), ...texts.map(text)]);
}

describe.skipIf(skipped)(`H2${skipped}`, () => {
  test.for<[string, object]>([
    ["", {}],
    ["fieldDelimiter='", { quote: "'" }],
    ["escape=\\\\ fieldSeparator=; null=nil", { escape: "\\", delimiter: ";", nullString: "nil" }],
    [
      "fieldSeparator=\t lineComment=# preserveWhitespace=true",
      { delimiter: "\t", comment: "#", preserveWhitespace: true },
    ],
  ])("random text passes through CSVWRITE and CSVREAD with the options %j", async ([options, own]) => {
    const t = await sandbox({ models: textModels });
    const dialect = { preset: "h2", ...own };
    const rows = randomRows(options.length);
    await storeNotes(t, rows);
    const { dir, files } = await exported(t, { models: ["Note"], csv: dialect });
    const [ours, theirs] = [path.join(dir, path.basename(files[0].file)), path.join(t.root, "theirs.csv")];
    h2(t.root, [
      'create table note("id" int, "body" varchar, "extra" varchar)',
      `insert into note values ${rows.map(([id, ...texts]) => `(${id}, ${texts.map(value)})`)}`,
      `call csvwrite('${theirs}', 'select * from note', ${literal(`charset=UTF-8 lineSeparator=\n ${options}`)})`,
      reading(ours, options),
    ]);
    expect(found(ours)).toEqual(rows);
    expect(readFileSync(ours, "utf8")).toBe(readFileSync(theirs, "utf8"));
    expect(await loaded(t, readFileSync(theirs), dialect)).toEqual([[], rows]);
  });

  test.for<[string, object]>([
    ["lineComment=#", { comment: "#" }],
    ["lineComment=# preserveWhitespace=true null=nil", { comment: "#", preserveWhitespace: true, nullString: "nil" }],
    ["fieldDelimiter=' lineComment=#", { quote: "'", comment: "#" }],
    ["escape=\\\\", { escape: "\\" }],
  ])("random files by hand are read as CSVREAD reads them with %j", async ([options, own]) => {
    const t = await sandbox({ models: textModels.replace("body  String ", "body  String?") });
    const { quote = '"', escape: escaper = '"' } = own as any;
    const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((all) => all.join(""));
    const padding = joined(" ", "\t");
    const inner = joined(
      "a",
      " ",
      ",",
      "#",
      "\n",
      "nil",
      escaper + quote,
      escaper + escaper,
      ...(escaper === quote ? [] : [`${escaper}n`]),
    );
    const bare = fc.oneof(
      fc.constantFrom("", "nil", "NULL", "\\N", `# a${"comment" in own ? ", b" : ""}`, "\x01a\x01"),
      joined("a", " ", "#", "\\").map((rest) => `b${rest}${quote}`),
    );
    const cell = fc
      .tuple(
        padding,
        fc.oneof(
          bare,
          inner.map((text) => quote + text + quote),
        ),
        padding,
      )
      .map((all) => all.join(""));
    const line = fc.tuple(fc.array(cell, { maxLength: 2 }), fc.constantFrom("\n", "\r\n", "\r", "\n \n"));
    const lines = fc
      .sample(line, { seed: 8, numRuns: 400 })
      // What follows a comment is on its line, or it would be a row.
      .filter(([cells]) => !(/^\s*#/.test(cells[0]) && cells[1]?.includes("\n")))
      .map(([cells, end], id) => [id, ...cells].join() + end);
    const file = path.join(t.root, "hand.csv");
    t.writeProject({ "hand.csv": `id, ${quote}body${quote} ,extra\n${lines.join("")}` });
    h2(t.root, [reading(file, options)]);
    expect(found(file).length).toBe(lines.length);
    expect(await loaded(t, readFileSync(file), { preset: "h2", ...own })).toEqual([[], found(file)]);
  });

  test("values of every type that it writes are read, and it reads those of an export", async () => {
    const t = await sandbox();
    const [theirs, again] = [path.join(t.dir, "Specimen.csv"), path.join(t.root, "again.csv")];
    const table = `create table s(id int, big bigint, "float" double, "decimal" decimal(15, 10), flag boolean, at timestamp(3), bytes varbinary)`;
    h2(t.root, [
      table,
      "insert into s values (1, 9007199254740993, 1e21, 1.234, true, '2024-01-31 10:00:00.5', X'68c3a9'), (2, null, 1.234, 0.00000001, false, null, X'')",
      `call csvwrite('${theirs}', 'select * from s', 'charset=UTF-8')`,
    ]);
    t.config({ csv: { preset: "h2" } });
    await t.applies();
    expect(await t.rows("specimen", "id big float decimal flag at bytes")).toEqual([
      [1, "9007199254740993", 1e21, "1.234", true, "2024-01-31T10:00:00.500Z", "68c3a9"],
      [2, null, 1.234, "0.00000001", false, null, ""],
    ]);
    const { dir } = await exported(t, { models: ["Specimen"], compact: true, csv: { preset: "h2" } });
    h2(t.root, [
      table,
      `insert into s select * from csvread('${path.join(dir, "Specimen.csv")}', null, 'charset=UTF-8')`,
      `call csvwrite('${again}', 'select * from s', 'charset=UTF-8')`,
    ]);
    expect(readFileSync(again, "utf8")).toBe(readFileSync(theirs, "utf8"));
  });
});

test("under h2, a row of separators is a row of NULLs, and what H2 would drop or shift is an error", async () => {
  const t = await sandbox();
  t.config({ csv: { preset: "h2" }, models: { Notice: { mode: "append", insertValues: { message: "m" } } } });
  t.write({ "Notice.csv": csv("message,topic", ",", "", "a") });
  await t.applies();
  expect(await t.rows("notice", "id message topic")).toEqual([
    [1, "m", null],
    [2, "a", null],
  ]);
  t.write({ "Notice.csv": csv("message,topic", "a,b,c", '"a"b,c', 'a,"b') });
  expect(places(await t.check())).toEqual([
    "malformed-csv Notice.csv:2:5",
    "malformed-csv Notice.csv:3:1",
    "malformed-csv Notice.csv:4:3",
  ]);
});
