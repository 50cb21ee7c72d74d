import path from "node:path";
import { expect, test } from "vitest";
import { openJob } from "../../packages/runtime/src/formats/csv2db/job.ts";
import { inputsAt } from "../../packages/runtime/src/formats/import-inputs.ts";
import { findGenerated, openProject } from "../../packages/runtime/src/project/project.ts";
import { load } from "../../packages/runtime/src/run/commands.ts";
import { reporting } from "../../packages/runtime/src/run/outcome.ts";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { zipOf } from "./zip.ts";

const countries = { targetTable: "COUNTRIES", primaryKeys: ["code"], columnMappings: { 0: "code", 1: "name" } };
const texts = { targetTable: "Specimen", operationMode: "INSERT", columnMappings: { 0: "id", 1: "text" } };

/** Runs a job in this process. The first of `files` says what the input is. */
function run(t, job, files, script?) {
  const all = typeof files === "string" ? { "in.csv": files } : files;
  const config = typeof job === "string" ? job : JSON.stringify({ scripting: script && ["job.js"], ...job }, null, 1);
  t.writeProject({ "job.json": config, "job.js": script ?? "", ...all });
  return reporting({}, async (work) => {
    const project = await openProject(await findGenerated(t.root), t.dir, work.findings);
    const { sourceOf } = openJob(path.join(t.root, "job.json"), {}, project, work.findings);
    const inputs = await inputsAt(path.join(t.root, Object.keys(all)[0].split("/")[0]), {});
    return load("apply", project, [{ url: "", use: (body) => body(t.db) }], work, inputs.map(sourceOf));
  });
}

async function counts(running) {
  const { diagnostics, models } = await running;
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return models[0];
}

onEachDatabase((it) => {
  it("merges, inserts what is missing, or inserts all", async (t) => {
    await t.db.notice.create({ data: { message: "a", topic: "old" } });
    const job = { targetTable: "Notice", primaryKeys: ["message"], columnMappings: { 2: "message", 0: "topic" } };
    const inMode = (operationMode, more?) =>
      counts(run(t, { ...job, operationMode, ...more }, csv("new,x,a,x", ",x,b")));
    expect(await inMode("INSERTONLY")).toMatchObject({ inserted: 1, skipped: 1 });
    expect(await inMode("MERGE")).toMatchObject({ updated: 1, unchanged: 1 });
    expect(await inMode("MERGE", { forceUpdate: true })).toMatchObject({ updated: 2 });
    expect(await inMode("INSERT", { limit: 1, batchSize: "1" })).toMatchObject({ inserted: 1 });
    expect(await t.rows("notice", "message topic")).toEqual([
      ["a", "new"],
      ["a", "new"],
      ["b", ""],
    ]);
  });

  it("supplies constants, SQL and functions of the whole row, on insert and on update", async (t) => {
    const job = {
      targetTable: "Specimen",
      primaryKeys: ["id"],
      columnMappings: { 0: "id", 1: "int", 2: "size" },
      transientColumns: ["size"],
      map: { function: "twice" },
      insertValues: { flag: true, big: "BIG", small: { sql: "1 + 1" }, text: { function: "label" }, json: '{"a":1}' },
      updateValues: { small: { sql: "small * 10" }, text: { function: "label" }, json: { sql: "'[2]'" } },
    };
    const script = `function label(column, row) { return column + " " + row.get("size") + row.size(); }
      function twice(row, emit) { emit(row); row.put("id", +row.get("id") + 1); row.put("size", "x" + row.get("size")); emit(row); }`;
    const config = JSON.stringify({ ...job, scripting: ["job.js"] }).replace('"BIG"', "9007199254740993");
    const stored = () => t.rows("specimen", "id flag big small text json");
    await counts(run(t, config, csv("1,5,s"), script));
    expect(await counts(run(t, config, csv("1,5,m"), script))).toMatchObject({ unchanged: 2 });
    expect(await stored()).toEqual([
      [1, true, "9007199254740993", 2, "text s3", { a: 1 }],
      [2, true, "9007199254740993", 2, "text xs3", { a: 1 }],
    ]);
    expect(await counts(run(t, config, csv("1,6,l"), script))).toMatchObject({ updated: 2 });
    expect(await stored()).toEqual([
      [1, true, "9007199254740993", 20, "text l3", [2]],
      [2, true, "9007199254740993", 20, "text xl3", [2]],
    ]);
  });

  it("transforms keys before matching, and writes synthetic columns", async (t) => {
    await t.db.country.create({ data: { code: "DE", name: "old" } });
    const job = {
      ...countries,
      columnMappings: { 0: "code", 1: "words" },
      transientColumns: ["words"],
      syntheticColumns: ["name"],
      transform: { code: { function: "upper" } },
      map: { function: "named" },
      limit: 3,
    };
    const script = String.raw`"use strict"; load("nashorn:mozilla_compat.js");
      const upper = (column, row) => row.get(column).toUpperCase();
      function named(row, emit) { if (!row.words.isEmpty()) emit({ code: row["code"], name: row.words.replaceAll("\\s+", " "), x: 1 }); }`;
    const rows = csv("de,West   Germany", "xx,", "fr,France", 'it,"never read');
    expect(await counts(run(t, job, rows, script))).toMatchObject({ inserted: 1, updated: 1 });
    expect(await t.rows("country", "code name")).toEqual([
      ["DE", "West Germany"],
      ["FR", "France"],
    ]);
  });

  it("passes over null and repeated keys when the switches say so", async (t) => {
    const job = { ...countries, operationMode: "INSERTONLY", transform: { code: { function: "orNull" } } };
    const script = "function orNull(column, row) { return row.get(column) || null }";
    const rows = csv("DE,first", ",none", "DE,second");
    expect(places(await run(t, job, rows, script))).toEqual(["missing-value in.csv:2:1", "duplicate-key in.csv:3:1"]);
    await counts(run(t, { ...job, ignoreNullPK: true, ignoreDuplicatePK: true }, rows, script));
    await counts(run(t, { ...countries, operationMode: "INSERT", ignoreDuplicatePK: true }, csv("FR,one", "FR,two")));
    expect(await t.rows("country", "name")).toEqual([["first"], ["one"]]);
  });

  it("lets a row find one of an earlier batch or file", async (t) => {
    const rowsOf = (code, other) => ({
      "in/a.csv": csv(`${code},1`, `${code},2`, `${other},3`),
      "in/b.csv": `${other},4`,
    });
    await counts(run(t, { ...countries, batchSize: 1 }, rowsOf("AA", "BB")));
    await counts(run(t, { ...countries, batchSize: 1, operationMode: "INSERTONLY" }, rowsOf("CC", "DD")));
    expect((await t.rows("country", "code name")).join(" ")).toBe("AA,2 BB,4 CC,1 DD,3");
  });

  it("lets a foreign key name a stored row of the same table, and rolls back if there is none", async (t) => {
    await t.db.genre.create({ data: { id: 9, slug: "root" } });
    const job = { targetTable: "Genre", primaryKeys: ["id"], columnMappings: { 0: "id", 1: "slug", 2: "parentId" } };
    expect(places(await run(t, job, csv("1,a,9", "2,b,8")))).toEqual(["unknown-reference in.csv:2:5"]);
    expect(await counts(run(t, job, csv("1,a,9", "2,b,1", "3,c,")))).toMatchObject({ inserted: 3 });
  });
});

test.each([
  [{}, String.raw`"a \"b\" ""c"" \\ C:\new"`, String.raw`a "b" "c" \ C:\new`],
  [{}, String.raw` a\\b\"c `, String.raw` a\b"c `],
  [{}, '  "a,\nb" ', "a,\nb"],
  [{}, "NULL", "NULL"],
  [{}, "'=1", "'=1"],
  [{}, '5" nail', '5" nail'],
  [{ ignoreLeadingWhiteSpace: false }, ' "a"', " a"],
  [{ escapeChar: "\b" }, '"C:\\\\"', "C:\\\\"],
  [{ quoteChar: "'" }, `'a,"b'`, 'a,"b'],
  [{ strictQuotes: true }, "bare", ""],
  [{ strictQuotes: true }, 'x"a,b"y', "a,b"],
  [{ strictQuotes: true }, '"a"y', "a"],
])("with the csvOptions %j, the cell %j is %j", async (csvOptions, cell, text) => {
  const t = await sandbox();
  const quote = csvOptions.quoteChar ?? '"';
  await counts(
    run(t, { ...texts, csvOptions: { ...csvOptions, skipLines: 1 } }, csv("title", `${quote}1${quote},${cell}`)),
  );
  expect(await t.rows("specimen", "text")).toEqual([[text]]);
});

test("extend merges objects and replaces arrays, with paths from the first config", async () => {
  const t = await sandbox();
  const base = { ...countries, primaryKeys: ["name"], scripting: ["job.js"], transform: { name: "fixed", code: "XX" } };
  const job = `/* the child */ { "extend": "shared/base.json", "primaryKeys": ["code"], // replaced
    "transform": { "code": null }, "csvOptions": { "separatorChar": ";" }, }`;
  const files = {
    "in.csv": csv("head", "DE;a", "FR;b"),
    "shared/base.json": JSON.stringify({ ...base, csvOptions: { skipLines: 1 } }),
  };
  await counts(run(t, job, files));
  expect((await t.rows("country", "code name")).join(" ")).toBe("DE,fixed FR,fixed");
});

const shouting = { ...countries, transform: { name: { function: "shout" } } };

test.each([
  ["an unknown key", { ...countries, primaryKey: [] }, "", /invalid-config job.json:\d+.*did you mean "primaryKeys"/],
  ["an unknown table", { ...countries, targetTable: "nations" }, "", /invalid-config job.json:2.*no table/],
  ["an unknown column", { ...countries, syntheticColumns: ["nme"] }, "", /invalid-config .*did you mean "name"/],
  ["no primaryKeys", { ...countries, primaryKeys: undefined }, "", /invalid-config .*needs primaryKeys/],
  ["a key that no row gives", { ...countries, primaryKeys: ["id"] }, "", /invalid-config .*no row gives it/],
  ["a constant of the wrong type", { ...countries, insertValues: { id: "x" } }, "", /invalid-config .*insertValues.id/],
  ["SQL as a transform", { ...countries, transform: { name: { sql: "1" } } }, "", /invalid-config .*transform.name/],
  ["an extend loop", { extend: "job.json" }, "", /invalid-config job.json:2.*job.json -> job.json/],
  ["a missing parent", { extend: "none.json" }, "", /invalid-config job.json:2.*not there/],
  ["broken JSON", '{\n"a" 1 }', "", /invalid-config job.json:2:5 .*colon expected/],
  ["a missing function", shouting, "function shoot() {}", /invalid-config .*no script declares.*"shoot"/],
  ["a syntax error", shouting, "\nfunction shout( {", /invalid-config job.js:2 .*SyntaxError/],
  ["Java at the top of a script", shouting, "\nimportPackage(org.apache);", /invalid-config job.js:2 .*Java classes/],
  ["Java in a function", shouting, "function shout() {\nreturn java.lang.Math.PI }", /invalid-config job.js:2 .*Java/],
  [
    "a function that throws",
    shouting,
    "function shout(_, row) { return row.get('x').y }",
    /hook-error in.csv:1:1 shout threw.*job.js:1/,
  ],
  ["a function that gives an object", shouting, "function shout(_, row) { return row }", /invalid-value in.csv:1:4/],
  ["a short row", { ...countries, columnMappings: { 0: "code", 2: "name" } }, "", /malformed-csv in.csv:1/],
])("%s is one clear error, and nothing is written", async (_, job, script, wording) => {
  const t = await sandbox();
  const report = await run(t, job, csv("DE,Germany"), script || undefined);
  const [{ message, help }] = report.diagnostics;
  expect(places(report)).toHaveLength(1);
  expect(`${places(report)} ${message} ${help}`).toMatch(wording);
  expect(await t.db.country.count()).toBe(0);
});

test("a mistake in a ZIP's file is reported at its cell", async () => {
  const t = await sandbox();
  const report = await run(t, texts, { "in.zip": zipOf({ "dir/a.csv": csv("1,a", "x,b") }) });
  expect(report.diagnostics).toMatchObject([
    { file: expect.stringMatching(/in.zip\/dir\/a.csv$/), line: 2, column: 1 },
  ]);
});

const packed = { "a.csv": "DE,Germany", "b.csv": "FR,France", "c.csv": "IT,Italy" };

test.each([
  ["is cut short", zipOf(packed).subarray(0, 150), "unreadable-file"],
  ["fails its checksums", zipOf(packed, { checksum: 1 }), "unreadable-file"],
  ["holds more than it says", zipOf(packed, { size: 2 }), "unreadable-file"],
  ["is encrypted", zipOf(packed, { flags: 1 }), "unreadable-file"],
  ["would unpack to more than 8 GiB", zipOf(packed, { size: 3 * 2 ** 30 }), "limit-exceeded"],
])("a ZIP that %s is refused", async (_, archive, code) => {
  const t = await sandbox();
  const { diagnostics } = await run(t, countries, { "in.zip": archive });
  expect([...new Set(diagnostics.map((each) => each.code))]).toEqual([code]);
  expect(await t.db.country.count()).toBe(0);
});
