import { describe, expect, test } from "vitest";
import { exported, roundTrip } from "../export/exporting.ts";
import { checked, csv, numbered, places, project, sandbox } from "../support/sandbox.ts";

/** Loads one file into empty tables. Gives its warnings, and the named fields of its rows. */
async function load(t, file, content, fields, options = {}) {
  await t.empty();
  t.write({ [file]: content });
  t.config({ csv: options });
  const report = await t.applies();
  return [places(report, "warning"), await t.rows(file.split(".")[0].toLowerCase(), fields)];
}

const texts = async (t, lines, options = {}) => {
  const [warnings, rows] = await load(t, "Specimen.csv", csv(...lines), "id text", options);
  return [warnings.map((each) => each.replace("suspicious-value Specimen.csv:", "")), rows.map(([, text]) => text)];
};

describe("a cell that may stand for something else is read as written, with a warning whose remedy works", () => {
  test.for<[string, string[], unknown[], string[], object, unknown[]]>([
    [
      "two stray quotes",
      ["id\ttext", '1\t"Open', "2\tmid", '3\t12"'],
      ["Open\n2\tmid\n3\t12"],
      ["2:3"],
      { quote: "" },
      ['"Open', "mid", '12"'],
    ],
    ["ditto marks", ["text,id", '",1', '",2'], [",1\n"], ["2:1"], { quote: "" }, ['"', '"']],
    ["lines that are meant as one cell", ["id,text", '1,"a', '2,b"'], ["a\n2,b"], ["2:3"], { quote: '"' }, ["a\n2,b"]],
    ["null", ["id,text", "1,null", '2,"null"'], ["null", "null"], ["2:3"], { nullString: "null" }, [null, "null"]],
    ["[NULL]", ["id,text", "1,[NULL]"], ["[NULL]"], ["2:3"], { nullString: "[NULL]" }, [null]],
    [
      "a text formula",
      ["id,text", '1,="007"', '2,"=""08"""'],
      ['="007"', '="08"'],
      ["2:3", "3:3"],
      { escapeFormulas: false },
      ['="007"', '="08"'],
    ],
    [
      "escapes before \\N",
      ["id\ttext", "1\ta\\nb", "2\t\\N"],
      ["a\\nb", null],
      ["2:3"],
      { preset: "copy" },
      ["a\nb", null],
    ],
    [
      "escapes beside NULL and tabs",
      ["id\ttext", "1\tNULL", "2\ta\\\\b"],
      [null, "a\\\\b"],
      ["3:3"],
      { preset: "mysql" },
      [null, "a\\b"],
    ],
    [
      "backslashes that are text",
      ["id,text", "1,\\N", "2,C:\\new"],
      [null, "C:\\new"],
      ["3:3"],
      { escape: "" },
      [null, "C:\\new"],
    ],
    [
      '"" where another column has bare blanks',
      ['"id","text","int"', '"1","","5"', '"2","a",'],
      [null, "a"],
      ["2:5"],
      { preset: "h2" },
      ["", "a"],
    ],
  ])("%s", async ([, lines, asWritten, warnings, remedy, meant]) => {
    const t = await sandbox();
    expect(await texts(t, lines)).toEqual([warnings, asWritten]);
    const [option] = Object.keys(remedy);
    expect((await t.check()).diagnostics[0].help).toContain(option);
    expect(await texts(t, lines, remedy)).toEqual([[], meant]);
  });

  test("a text formula is unwrapped by the transform that the help gives", async () => {
    const t = await sandbox();
    t.write({ "Specimen.csv": csv("id,text,int", '1,="007",="8"') });
    const helps = (await t.check()).diagnostics.map(({ help }) => /\(text\) => [^;]+/.exec(help)[0]);
    t.config(`{ models: { Specimen: { transform: { text: ${helps[0]}, int: ${helps[1]} } } } }`);
    expect([(await t.applies()).diagnostics, await t.rows("specimen", "text int")]).toEqual([[], [["007", 8]]]);
  });
});

test("ordinary files get none of these warnings", async () => {
  const { diagnostics } = await checked({
    "Notice.csv": csv(
      "id,message",
      '1,"12 Main St',
      'Springfield, IL"',
      '2,"a',
      'b,c"',
      "3,C:\\new",
      "4,Null",
      "5,=A1",
      "6,None",
      "7,---",
    ),
    "Country.csv": csv("code,name", '--,"Dear Ann', 'thanks, Bob"', "NA,(2 rows)"),
    "Label.csv": csv("name", '"two', 'lines"', "(2 rows)", "nullable"),
    "Specimen.csv": csv("id,json,text,bytes", "1,null,NULL,aGk=", "2,[null],C:\\temp,3q2+7w=="),
  });
  expect(diagnostics).toEqual([]);
});

test('"" is empty text in a column of an all-quoted file that has a bare blank, however far down', async () => {
  const t = await sandbox();
  const lines = ['"id","text"', '"0",""', numbered(30_000, (i) => `"${i + 1}","some text"`), '"30001",'];
  const [warnings, all] = await texts(t, lines);
  expect([warnings, all[0], all.at(-1)]).toEqual([[], "", null]);
  expect(await texts(t, ['"id","text"', '"1",""', ","])).toEqual([[], [null]]);
});

test.for<[string, string[], number[]]>([
  [
    "sqlcmd",
    ["id,name", "--,----", "1,red", "2,blue", "", "(2 rows affected)", "", "Completion time: 2024-01-31T10:00:00"],
    [2, 6],
  ],
  ["an older sqlcmd", ["name", "----", "red", "blue", "", "(2 row(s) affected)"], [2, 6]],
  ["psql", [" id | name ", "----+------", "  1 | red", "  2 | blue", "(2 rows)", ""], [2, 5]],
  ["psql, unaligned", ["name", "red", "blue", "(2 rows)"], [4]],
  [
    "mysql",
    [
      "+----+------+",
      "| id | name |",
      "+----+------+",
      "|  1 | red  |",
      "|  2 | blue |",
      "+----+------+",
      "2 rows in set (0.00 sec)",
    ],
    [1, 3, 7],
  ],
  ["SQL*Plus", ['"NAME"', '"red"', '"blue"', "", "2 rows selected."], [5]],
  ["H2", ["ID | NAME", "1 | red", "2 | blue", "(2 rows, 3 ms)"], [4]],
  ["Markdown", ["| name |", "| :--- |", "| red |", "| blue |"], [2]],
  ["a spreadsheet, after sqlcmd", ["id;name", "--;----", "1;red", "2;blue", ";", "(2 rows affected);"], [2, 6]],
])("the rule and the row count of %s are skipped, with a warning", async ([, lines, skipped]) => {
  const [warnings, rows] = await load(await sandbox(), "Label.csv", csv(...lines), "name");
  expect([warnings.map((each) => each.replace(/(:\d+):\d+$/, "$1")), rows]).toEqual([
    skipped.map((line) => `skipped-lines Label.csv:${line}`),
    [["blue"], ["red"]],
  ]);
});

test("a row count is held against all the rows of a long file", async () => {
  const rows = numbered(40_000, (i) => `label ${i}`);
  const warnings = async (count) =>
    places(await checked({ "Label.csv": csv("name", rows, "", `(${count} rows)`) }), "warning");
  expect([await warnings(40_000), await warnings(40_001)]).toEqual([
    ["skipped-lines Label.csv:40003:1"],
    ["suspicious-value Label.csv:40003:1"],
  ]);
});

test("what an earlier release could have exported is read as it was, with a warning", async () => {
  const t = await sandbox();
  expect(await load(t, "Label.csv", csv("name", "!", "(1 row)"), "name")).toEqual([
    ["suspicious-value Label.csv:3:1"],
    [["!"], ["(1 row)"]],
  ]);
  expect(await load(t, "Label.csv", csv("name", "----", "a"), "name", { escapeFormulas: false })).toEqual([
    ["suspicious-value Label.csv:2:1"],
    [["----"], ["a"]],
  ]);
  expect(await load(await sandbox(), "Genre.csv", csv("slug,parent", "a,", "(1 row),"), "slug")).toEqual([
    ["suspicious-value Genre.csv:3:1"],
    [["(1 row)"], ["a"]],
  ]);
});

test("an export of such texts loads without a warning", async () => {
  const t = await sandbox();
  const messages = ["null", "a\n2,b,c\n3,d", '="007"', "C:\\new", "(null)"];
  await t.db.notice.createMany({ data: messages.map((message) => ({ message })) });
  await t.db.label.createMany({ data: [{ name: "!" }, { name: "(1 row)" }] });
  await roundTrip(t, { ids: false });
  for (const options of [{ nullString: "\\N" }, { nullString: "NULL", delimiter: "\t" }, { nullString: "nil" }]) {
    await exported(t, { models: ["Notice"], out: t.dir, force: true, csv: options });
    t.config({ csv: options });
    expect(await t.plan()).toMatchObject({ diagnostics: [], changes: [] });
  }
});

test("a name may have a schema or a namespace before it", async () => {
  const t = await project();
  const [label, country] = [csv("name", "a"), csv("code,name", "FR,France")];
  t.write({
    "org.example.shop-Label.csv": label,
    "01_public.countries.tsv": country,
    "Genre.Label.csv": csv("slug", "a"),
  });
  expect(await t.check()).toMatchObject({ diagnostics: [] });
  t.write({ "old-Label.csv": label, "public.contries.csv": country });
  expect((await t.check()).diagnostics).toMatchObject([
    { code: "unknown-model" },
    {
      code: "unknown-model",
      help: 'did you mean "countries"? Rename the file, or add file: "public.contries.csv" to models.Country',
    },
  ]);
});

test("a database schema before a table's name picks the model", async () => {
  const model = (name, schema) =>
    `model ${name} {\n  ${schema} Int @id\n\n  @@map("users")\n  @@schema("${schema}")\n}\n`;
  const source = 'datasource db {\n  provider = "postgresql"\n  schemas = ["auth", "shop"]\n}\n';
  const t = await project({ provider: "postgresql", models: source + model("Login", "auth") + model("Buyer", "shop") });
  t.write({ "auth.users.csv": csv("auth", "1"), "shop.users.csv": csv("shop", "1") });
  expect((await t.check()).diagnostics).toEqual([]);
});
