import { expect, test } from "vitest";
import { checked, csv, numbered, places, project } from "../support/sandbox.ts";

const countries = csv("code,name", "DE,Germany", "FR,France");

test("reports every problem at once", async () => {
  const report = await checked({
    "Country.csv": csv("code,name", "DE,Germany", "DE,Again", "FR,"),
    "City.csv": csv("name,country,population", "Bonn,DE,many", "Rome,IT,1", "Oslo,,1"),
    "Book.csv": csv("isbn,title", "1,Emma"),
    "Label.csv": csv("name,colour", "new,red"),
    "Notice.csv": csv("message", "hello"),
    "Weather.csv": csv("a", "1"),
  });
  expect(places(report)).toEqual([
    "missing-column Book.csv:1:1",
    "invalid-value City.csv:2:9",
    "unknown-reference City.csv:3:6",
    "missing-value City.csv:4:6",
    "duplicate-key Country.csv:3:1",
    "missing-value Country.csv:4:4",
    "unknown-column Label.csv:1:6",
    "no-key Notice.csv:1:1",
    "unknown-model Weather.csv",
  ]);
  expect(report.diagnostics.filter(({ help }) => !help)).toEqual([]);
});

test.for<[string, string, string]>([
  ["a misspelt key column", csv("cod,name", "DE,Germany"), "unknown-column Country.csv:1:1"],
  ["a missing key column", csv("name", "Germany"), "missing-column Country.csv:1:1"],
  ["a blank key", csv("code,name", ",Germany"), "missing-value Country.csv:2:1"],
  ["a bad cell beside the key", csv("code,name,id", "DE,Germany,x"), "invalid-value Country.csv:2:12"],
  [
    "a row with too many cells",
    csv("code,name", "FR,France", "DE,Germany, Federal Republic"),
    "malformed-csv Country.csv:3:13",
  ],
  ["an unclosed quote", csv("code,name", 'FR,"France', 'DE,"Germany"'), "malformed-csv Country.csv:2:4"],
  ["text after a closing quote", csv("code,name", 'DE,"Ger\nmany"!', "FR,France"), "malformed-csv Country.csv:2:4"],
  [
    "a row that is repeated whole",
    csv("id,code,name", "1,DE,Germany", "1,DE,Germany"),
    "duplicate-key Country.csv:3:1",
  ],
])("gives one diagnostic for %s, however many rows refer to it", async ([, file, expected]) => {
  expect(places(await checked({ "Country.csv": file, "City.csv": csv("name,country", "Bonn,DE", "Ulm,DE") }))).toEqual([
    expected,
  ]);
});

test("checks every unique constraint, through references too, and lets NULL repeat outside the key", async () => {
  const report = await checked({
    "Country.csv": csv("id,code,name", "1,DE,Germany", "2,DE,Again", "3,FR,France"),
    "City.csv": csv("id,name,country", "1,Paris,FR", "2,Paris,DE", "3,Paris,FR"),
    "Fee.csv": csv("id,kind,region,cents", "1,late,,1", "2,late,,1"),
    "Club.csv": csv("name,host", "a,ann", "b,", "c,", "d,ann"),
  });
  expect(places(report)).toEqual([
    "duplicate-key City.csv:4:9",
    "duplicate-key Club.csv:5:3",
    "duplicate-key Country.csv:3:3",
  ]);
});

test("checks each form of reference against the target's files", async () => {
  const report = await checked({
    "Country.csv": csv("id,code,name", "1,CD,Congo", "2,CG,Congo"),
    "City.a.csv": csv("name,country", "Goma,CD", "A,XX"),
    "City.b.csv": csv("name,country.name", "B,Kongo", "C,Congo"),
    "City.c.csv": csv("name,countryId", "D,2", "E,3"),
    "Branch.csv": csv("slug,city.name,city.country", "a,D,CG", "b,Goma,CG", "c,Goma,"),
    "Label.csv": csv("name", "new"),
    "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new|old"),
  });
  expect(places(report)).toEqual([
    "unknown-reference Book.csv:2:10",
    "missing-value Branch.csv:4:8",
    "unknown-reference City.a.csv:3:3",
    "unknown-reference City.b.csv:2:3",
    "ambiguous-reference City.b.csv:3:3",
    "unknown-reference City.c.csv:3:3",
  ]);
});

test("checks a compound reference against rows that name their own references in another way", async () => {
  const files = { "Country.csv": countries, "City.csv": csv("name,country.name", "Bonn,Germany") };
  const report = await checked({
    ...files,
    "Branch.csv": csv("slug,city.name,city.country", "a,Bonn,DE", "b,Bonn,FR"),
  });
  expect(places(report)).toEqual(["unknown-reference Branch.csv:3:3"]);
});

test("takes file, key and columns from the config", async () => {
  const files = {
    "lands.txt": csv("Land,ISO,Remark", "Germany,DE,x"),
    "City.csv": csv("name,country", "Bonn,Germany", "Ulm,DE"),
  };
  const Country = { file: "lands.txt", key: ["name"], columns: { Land: "name", iso: "code", Remark: false } };
  expect(places(await checked(files, { models: { Country } }))).toEqual(["unknown-reference City.csv:3:5"]);
});

test("checks the base alone and with each set", async () => {
  const report = await checked({
    "Country.csv": countries,
    "City.csv": csv("name,country", "Rome,IT"),
    "dev/Country.csv": csv("code,name", "IT,Italy"),
    "dev/City.csv": csv("name,country", "Turin,IT"),
    "demo/City.csv": csv("name,country", "Pisa,IT"),
    "demo/Country.csv": csv("code", "DE", "ES"),
  });
  expect(report.diagnostics.map(({ code, file }) => `${code} ${file.split("seeds/")[1]}`)).toEqual([
    "unknown-reference City.csv",
    "unknown-reference demo/City.csv",
    "missing-column demo/Country.csv",
  ]);
});

test("checks inline rows as it checks a file, and names them by index", async () => {
  const rows = [
    { name: "Bonn", country: "DE", population: 5n },
    { name: "Rome", country: "IT" },
    { country: "FR" },
    { name: 7, country: "FR" },
  ];
  const { diagnostics } = await checked({ "Country.csv": countries }, { models: { City: { rows } } });
  expect(diagnostics.map(({ code, message }) => `${message.split(":")[0]} ${code}`).sort()).toEqual([
    "City.rows[1].country unknown-reference",
    "City.rows[2].name missing-value",
    "City.rows[3].name invalid-value",
  ]);
});

test.for([
  ["de", "upper and lower case"],
  ["DE\u00a0", "a no-break space"],
  ["D\u200bE", "an invisible character"],
  ["E\u0301", "Unicode form"],
])("names what is invisible in the reference %j", async ([cell, difference]) => {
  const { diagnostics } = await checked({
    "Country.csv": `${countries}\u00c9,Accent\n`,
    "City.csv": csv("name,country", `Bonn,${cell}`),
  });
  expect(diagnostics).toMatchObject([{ code: "unknown-reference", help: expect.stringContaining(difference) }]);
});

test("points at the cell, after quoted line breaks and wide characters, and prints no control character", async () => {
  const t = await project();
  t.write({ "Specimen.csv": 'id,text,int\r\n1,"a\r\nb\r\nc",x\r\n\r\n2,東京😀,y\u001b[2J\r\n' });
  expect(t.seedbed("check").stdout).toBe(`prisma/seeds/Specimen.csv:4:4 error invalid-value: "x" is not a whole number
  4 | c",x
    |    ^
  help: write digits, such as 1234 or -12

prisma/seeds/Specimen.csv:6:7 error invalid-value: "y\\u001b[2J" is not a whole number
  6 | 2,東京😀,y\\u001b[2J
    |          ^^^^^^^^^^
  help: write digits, such as 1234 or -12

2 errors

Checked 2 rows in 1 file.
`);
});

test("stars passwords out of excerpts", async () => {
  const report = await checked({
    "Reader.csv": csv("email,password,club", "ann,open-sesame,", 'bob,"open-sesame" x,owls'),
  });
  expect([places(report).length, report.diagnostics[0].excerpt.before]).toEqual([2, "ann,***********,"]);
  expect(JSON.stringify(report)).not.toContain("sesame");
});

test("sums up the same error on 200,000 rows", async () => {
  const t = await project();
  t.write({
    "Country.csv": countries,
    "City.csv": csv(
      "name,country,population",
      numbered(200_000, (i) => `c${i},X${i},many`),
    ),
  });
  const { diagnostics } = await t.check();
  expect([diagnostics.length, diagnostics.flatMap(({ more }) => more ?? [])]).toEqual([200, [199_900, 199_900]]);
  const { stdout } = t.seedbed("check");
  expect(stdout).toContain("and 199,990 more of invalid-value in this file, first on line 12, 13,");
  expect(stdout).toContain("400,000 errors");
  expect(stdout.split("\n").length).toBeLessThan(120);
});

test("reports every mistake in a config, with its line and a suggestion, and checks nothing against it", async () => {
  const config = `{
    timezone: "UTC",
    timeZone: "Europe/Berlim",
    csv: { encoding: "windos-1252", dateFormat: "dd/mm/yyyy", skipLines: -1 },
    models: {
      Cty: {},
      City: { key: ["nmae"], mode: "upsrt", columns: { Town: "country.cod" }, onInsert: 1 },
      Book: { insertValues: { price: "dear" }, where: { note: undefined }, file: "gone.txt" },
    },
  }`;
  const { diagnostics } = await checked({ "Weather.csv": "a" }, config);
  expect(diagnostics.map(({ code, line, help }) => `${code} ${line} ${help.split(/[,:]/)[0]}`)).toEqual([
    'invalid-config 2 did you mean "timeZone"? They differ only in upper and lower case.',
    'invalid-config 3 did you mean "Europe/Berlin"?',
    'invalid-config 4 did you mean "windows-1252"?',
    "invalid-config 4 give a format with yyyy",
    "invalid-config 4 give a whole number",
    'invalid-config 6 did you mean "City"?',
    'invalid-config 7 did you mean "name"?',
    'invalid-config 7 did you mean "upsert"?',
    'invalid-config 7 did you mean "country.code"?',
    "invalid-config 7 give a function",
    "invalid-config 8 write digits",
    "invalid-config 8 give a value",
  ]);
});

test.for(["{ oops", "null", '{ models: { City: { file: "gone.txt" } } }'])("reports the config %s", async (config) => {
  expect((await checked({}, config)).diagnostics).toMatchObject([{ code: "invalid-config" }]);
});

test("names the module in which a config's import has a syntax error", async () => {
  const t = await project();
  t.writeProject({ "src/broken.ts": "\nexport const a b;" });
  t.write({ "seed.config.ts": 'import { a } from "../../src/broken";\nexport default { a };' });
  expect((await t.check()).diagnostics).toMatchObject([{ message: expect.stringMatching(/src\/broken.ts:2\)$/) }]);
});

test("refuses an option that the API does not have, and warns of a model that the run has no file of", async () => {
  const t = await project();
  expect((await t.check({ sets: ["dev"] })).diagnostics).toMatchObject([{ help: 'did you mean "set"?' }]);
  expect(places(await t.check({ only: "City" }), "warning")).toEqual(["ignored-file"]);
});
