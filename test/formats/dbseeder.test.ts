import { symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checked, csv, onEachDatabase, places, project } from "../support/sandbox.ts";

const countries = csv("code;name", "table: countries; keys: code; action: modify", "DE;Germany", "FR;France");

onEachDatabase((it) => {
  it("loads a folder whose files name their tables, keys and references", async (t) => {
    t.write({
      "01--shops.csv": csv(
        "slug; CITYID",
        "table: branch; keys: slug; references: CITYID = City(name##population); action: insert",
        "",
        "  # two towns share a name",
        "seine;Paris##2102000",
        " texas ;\tParis##25000",
      ),
      "02--towns.csv": csv(
        "name;population;country_id",
        "table: public.City; keys: name, country_id; references: country_id = countries(name); action: MODIFY",
        "Paris;2102000;France",
        "Paris;25000;Germany",
        '"Quoted", too;;Germany',
      ),
      "03--lands.csv": countries,
      "package.json": '{ "name": "unrelated", "data": [1] }',
      "broken.json": '{ "data": ',
    });
    await t.applies({ Country: { inserted: 2 }, City: { inserted: 3 }, Branch: { inserted: 2 } });
    expect(await t.rows("city", "name population country.code")).toEqual([
      ['"Quoted", too', null, "DE"],
      ["Paris", 25000, "DE"],
      ["Paris", 2102000, "FR"],
    ]);
    expect(await t.rows("branch", "slug city.population")).toEqual([
      ["seine", 2102000],
      ["texas", 25000],
    ]);
    await t.settles();
  });

  it("does what each action says to a table that has rows", async (t) => {
    await t.db.country.create({ data: { code: "DE", name: "old" } });
    const withAction = (action) => t.write({ "x.csv": countries.replace("; action: modify", action) });
    for (const action of ["", "; action: ignore", "; action: ignore_not_empty"]) {
      withAction(action);
      await t.applies({ Country: { inserted: 0, updated: 0, skipped: 2 } });
    }
    withAction("; action: insert");
    await t.applies({ Country: { inserted: 1, skipped: 1 } });
    withAction("; action: modify");
    await t.applies({ Country: { updated: 1, unchanged: 1 } });
    expect(await t.rows("country", "name")).toEqual([["France"], ["Germany"]]);
  });

  it("gives empty cells, NULL, SQL, bytes and files DBSeeder's meaning", async (t) => {
    t.config({ allowSql: true });
    t.write({
      "x.csv": csv(
        "id;text;int;flag;bytes;float",
        "table: Specimen; keys: id; action: modify",
        "1;;;1;101;1.234",
        "2;NULL;!!6 * 7;false;11111111;!!null",
        "3;!!NULL;!!DEFAULT;;@@files/raw.bin;",
        "4;@@files/long.txt;;;;",
        "5;!!upper('a''b');;;;",
        "6;'=1;;;;",
      ),
      "files/long.txt": " a;\r\nb\n",
      "files/raw.bin": Buffer.from([0, 254]),
    });
    await t.applies();
    expect(await t.rows("specimen", "id text int flag bytes float")).toEqual([
      [1, "", null, true, "05", 1.234],
      [2, "NULL", 42, false, "00ff", null],
      [3, null, null, null, "00fe", null],
      [4, " a;\r\nb\n", null, null, null, null],
      [5, "A'B", null, null, null, null],
      [6, "'=1", null, null, null, null],
    ]);
    await t.settles();
  });

  it("narrows matching and references by a condition, though the schema has no relation", async (t) => {
    await t.db.notice.create({ data: { id: 50, message: "hello", topic: "retired" } });
    t.config({ allowSql: true });
    t.write({
      "a.csv": csv(
        "message;topic",
        "table: Notice; keys: message; action: modify; condition: topic = 'live'",
        "hello;live",
        "bye;retired",
      ),
      "b.csv": csv(
        "kind;cents",
        "table: Fee; keys: cents; references: cents = Notice(message); action: modify",
        "post;hello",
      ),
    });
    expect((await t.plan()).ok).toBe(true);
    await t.applies({ Notice: { inserted: 2 } });
    const live = await t.db.notice.findFirst({ where: { topic: "live" } });
    expect(await t.rows("fee", "kind cents")).toEqual([["post", live.id]]);
    await t.settles();
    t.write({
      "b.csv": csv(
        "kind;cents",
        "table: Fee; keys: kind; references: cents = Notice(message); action: insert",
        "x;bye",
      ),
    });
    expect(places(await t.seed())).toEqual(["unknown-reference b.csv:3:3"]);
  });

  it("takes a table for filled even if no row meets the condition", async (t) => {
    await t.db.notice.create({ data: { message: "old", topic: "retired" } });
    t.config({ allowSql: true });
    t.write({ "a.csv": csv("message;topic", "table: Notice; condition: topic = 'live'", "new;live") });
    await t.applies({ Notice: { inserted: 0, skipped: 1 } });
  });

  it("leaves alone the columns that a short row omits", async (t) => {
    await t.db.specimen.create({ data: { id: 1, text: "old", int: 7 } });
    t.write({
      "x.csv": csv(
        "id;text;int",
        "table: Specimen; keys: id; action: modify; ignoreOmits: true",
        "1;new",
        "2",
        "3;a;1;2",
      ),
    });
    expect(places(await t.applies(), "warning")).toEqual(["suspicious-value x.csv:5:7"]);
    expect(await t.rows("specimen", "id text int")).toEqual([
      [1, "new", 7],
      [2, null, null],
      [3, "a", 1],
    ]);
  });

  it("lets the last row of a key win under modify, and the first under insert", async (t) => {
    t.write({
      "a.csv": `${countries}DE;Deutschland\n`,
      "b.csv": csv("code;name", "table: countries; keys: code; action: insert", "FR;late", "IT;Italy", "IT;later"),
    });
    expect(places(await t.applies(), "warning")).toEqual(["overridden-row a.csv:5:1"]);
    expect(await t.rows("country", "name")).toEqual([["Deutschland"], ["France"], ["Italy"]]);
    await t.settles();
  });

  it("loads the JSON form", async (t) => {
    t.write({
      "a.csv": countries,
      "b.json": JSON.stringify({
        tableName: "City",
        action: "MODIFY",
        fields: ["name", "country_id"],
        keys: "name",
        references: [{ fieldName: "country_id", tableName: "countries", tableField: "code" }],
        data: [{ country_id: "FR", name: " Paris" }],
      }),
      "c.json": `{ "fields": ["id", "big", "json", "flag", "text"], "ignoreOmits": true, "data": [
        { "id": 1, "big": 9007199254740993, "json": [1, { "a": null }], "flag": true, "text": "" },
        { "id": 2, "json": { "b": 2 }, "text": null }], "tableName": "Specimen" }`,
    });
    await t.applies();
    expect(await t.rows("city", "name country.code")).toEqual([[" Paris", "FR"]]);
    expect(await t.rows("specimen", "id big json flag text")).toEqual([
      [1, "9007199254740993", [1, { a: null }], true, ""],
      [2, null, { b: 2 }, null, null],
    ]);
    await t.settles();
  });

  it(
    "splits lists, whose items may be files",
    async (t) => {
      t.write({
        "x.csv": csv("id;texts[];bigs[]", "table: Specimen", "1;a | @@item.txt || [c];1 | 2", "2;;"),
        "y.json": JSON.stringify({
          tableName: "Specimen",
          action: "INSERT",
          fields: ["id", "texts"],
          data: { id: 3, texts: ["x|y", "@@item.txt"] },
        }),
        "item.txt": "b|b\n",
      });
      await t.applies();
      expect(await t.rows("specimen", "id texts bigs")).toEqual([
        [1, ["a", "b|b\n", "[c]"], ["1", "2"]],
        [2, [], []],
        [3, ["x|y", "b|b\n"], []],
      ]);
    },
    "postgresql",
  );

  it("shows map the cells as written, and calls the model's hooks", async (t) => {
    const seen = [];
    t.config({
      models: {
        City: {
          map: (row, emit) => emit({ ...row, country_id: row.country_id.replace("Gaul", "France") }),
          onAfterInsert: ({ name }) => seen.push(name),
        },
      },
    });
    t.write({
      "a.csv": countries,
      "b.csv": csv("name;country_id", "table: City; references: country_id = countries(code##name)", "Lyon;FR##Gaul"),
    });
    await t.applies();
    expect(await t.rows("city", "name country.code")).toEqual([["Lyon", "FR"]]);
    expect(seen).toEqual(["Lyon"]);
  });
});

test("SQL needs allowSql, even as the condition of an ignored file, but !!NULL does not", async () => {
  const report = await checked({
    "a.csv": csv("id;text", "table: Specimen; condition: 1 = 1", "1;!!now()", "2;!!NULL"),
    "b.csv": csv("name", "table: Label; action: ignore; condition: 1 = 1"),
    "Notice.csv": csv("id,message", "1,!!text"),
  });
  expect(places(report)).toEqual([
    "sql-not-allowed a.csv:2:29",
    "sql-not-allowed a.csv:3:3",
    "sql-not-allowed b.csv:2:42",
  ]);
});

test.each([
  ["table: countrie5", "unknown-model x.csv:2:8", /did you mean "countries"/],
  ["keys: code; action: modify", "invalid-config x.csv:2:1", /no table/],
  ["table: countries; action: modfy", "invalid-config x.csv:2:27", /did you mean "modify"/],
  ["table: countries; keys: code, nme", "unknown-column x.csv:2:31", /did you mean "name"/],
  ["table: countries; modify", "invalid-config x.csv:2:19", /name: value/],
  ["table: countries; references: name", "invalid-config x.csv:2:31", /column = table/],
  ["table: countries; references: id = Label(name)", "unknown-column x.csv:2:31", /no column/],
  ["table: countries; references: name = Lable(name)", "unknown-model x.csv:2:38", /did you mean "Label"/],
  ["table: countries; references: name = Label(nam)", "unknown-column x.csv:2:44", /did you mean "name"/],
])("the settings %s are refused at their place", async (settings, place, wording) => {
  const report = await checked({ "x.csv": csv("code;name", settings, "DE;Germany") });
  expect(places(report)).toEqual([place]);
  expect(`${report.diagnostics[0].message} ${report.diagnostics[0].help}`).toMatch(wording);
});

test("an unknown setting, and a file that an earlier one keeps from loading, are warnings", async () => {
  const report = await checked({
    "a.csv": countries,
    "b.csv": csv("code;name", "table: countries; acton: insert", "IT;Italy"),
  });
  expect(report.ok).toBe(true);
  expect(places(report, "warning")).toEqual(["ignored-file b.csv", "invalid-config b.csv:2:19"]);
});

test("every bad row is reported at its cell", async () => {
  const report = await checked(
    {
      "a.csv": `${countries}IT\nES;Spain;more\nPT;!!NULL\n`,
      "b.csv": csv(
        "name;country_id",
        "table: City; references: country_id = countries(code##name)",
        "a;DE",
        "b;XX##Nowhere",
      ),
      "c.csv": csv("id;bytes;text[]", "table: Specimen", "1;0xff;a|b"),
      "d.csv": csv(
        "kind;cents",
        "table: Fee; keys: cents; action: insert; condition: 1=1; references: cents = Label(name)",
        "a;x",
        "b;x",
      ),
    },
    { allowSql: true },
  );
  expect(places(report)).toEqual([
    "malformed-csv a.csv:5:1",
    "malformed-csv a.csv:6:10",
    "missing-value a.csv:7:4",
    "invalid-value b.csv:3:3",
    "invalid-value c.csv:3:3",
    "invalid-value c.csv:3:8",
    "duplicate-key d.csv:4:3",
  ]);
});

test("a reference to no seed row is an error, where DBSeeder stores NULL", async () => {
  const report = await checked({
    "a.csv": csv("slug;parentId", "table: Genre; references: parentId = Genre(slug)", "a;", "b;a", "c;!!NULL", "d;z"),
  });
  expect(places(report)).toEqual(["unknown-reference a.csv:6:3"]);
});

test("@@ starts at the file's own folder, and cannot leave the seed folder", async () => {
  const t = await project();
  t.write({
    "old/x.csv": csv("id;text", "table: Specimen", "1;@@own.txt", "2;@@../../schema.prisma", "3;@@link", "4;@@none"),
    "old/own.txt": "text",
  });
  symlinkSync("../../schema.prisma", path.join(t.dir, "old/link"));
  expect(places(await t.check())).toEqual([4, 5, 6].map((line) => `invalid-value x.csv:${line}:3`));
});

test("mistakes in the JSON form are reported at their line and column", async () => {
  const report = await checked({
    "a.json": csv(
      '{ "tableName": "Specimen", "fields": ["id", "int"], "key": [], "data": [',
      '{ "id": 1,',
      '  "int": "many" },',
      '{ "id": 2 }, { "id": 3, "int": 1, "text": "" }, 4',
      "] }",
    ),
    "b.json": '{ "tableName": "Label",\n "fields": ["name"] "data": [] }',
  });
  expect(places(report)).toEqual([
    "invalid-config a.json:1:53",
    "invalid-value a.json:3:10",
    "missing-value a.json:4:1",
    "unknown-column a.json:4:14",
    "malformed-csv a.json:4:49",
    "malformed-csv b.json:2:21",
  ]);
});

test("an ordinary row that mentions a table is no settings line", async () => {
  const report = await checked({
    "Label.csv": csv("name", "table: oak"),
    "Notice.csv": csv("id;message", "1;table: countries"),
  });
  expect(report.diagnostics).toEqual([]);
});
