import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exported, tryExport } from "../export/exporting.ts";
import { csv, places, sandbox } from "../support/sandbox.ts";
import { cellOf, specimens } from "../support/specimens.ts";
import { lacking, loaded, mysql, notesIn, randomRows, storeNotes, textModels } from "./tools.ts";

const skipped = lacking("mysql");
const open = (models?) => sandbox({ provider: "mysql", models });
const header = ["id", "body", "extra"];
const fileOf = ({ dir, files }) => path.join(dir, path.basename(files[0].file));

const load = (t, file, table, options = "") =>
  mysql(
    t.url,
    `load data local infile '${file}' into table ${table} character set utf8mb4 ${options} ignore 1 lines; show warnings`,
  ).toString();

/** The server writes the file, and may be on another machine, so it is also asked to read it. */
async function outfile(t, options, skip) {
  const [[folder]] = await t.sql("select coalesce(nullif(@@secure_file_priv, ''), @@tmpdir)");
  if (folder === "NULL") skip("this server writes no files");
  const file = path.posix.join(folder, `seedbed-${randomUUID()}`);
  mysql(t.url, `select * from Note order by id into outfile '${file}' character set utf8mb4 ${options}`);
  const [[hex]] = await t.sql(`select hex(load_file('${file}'))`);
  try {
    rmSync(file);
  } catch {
    // It is the server's, in its folder for temporary files.
  }
  return Buffer.from(hex, "hex");
}

describe.skipIf(skipped)(`mysql${skipped}`, () => {
  test.for<[string, object]>([
    ["", {}],
    [`fields terminated by ',' optionally enclosed by '"'`, { delimiter: ",", quote: '"' }],
    [
      `fields terminated by ';' escaped by '$' lines terminated by '\\r\\n'`,
      { delimiter: ";", escape: "$", lineSeparator: "\r\n" },
    ],
  ])("random text passes through INTO OUTFILE and LOAD DATA %s", async ([options, own], { skip }) => {
    const t = await open(textModels);
    const dialect = { preset: "mysql", ...own };
    const rows = randomRows(options.length, 300, ["\0"]);
    await storeNotes(t, rows);
    const file = fileOf(await exported(t, { models: ["Note"], csv: dialect }));
    expect(await loaded(t, await outfile(t, options, skip), { ...dialect, header })).toEqual([[], rows]);

    await t.db.note.deleteMany();
    expect([load(t, file, "Note", options), await notesIn(t)]).toEqual(["", rows]);
    expect(await loaded(t, readFileSync(file), dialect)).toEqual([[], rows]);
  });

  test("random text is read from the client's batch output, where NULL is NULL if it can be", async () => {
    const t = await open(textModels);
    const rows = randomRows(7, 300, ["\0"]);
    await storeNotes(t, rows);
    const expected = rows.map(([id, body, extra]) => [id, body, extra === "NULL" ? null : extra]);
    const [withNames, without] = [[], ["-N"]].map((flags) => mysql(t.url, "select * from Note", "--batch", ...flags));
    expect(await loaded(t, withNames, { preset: "mysql" })).toEqual([[], expected]);
    expect(await loaded(t, without, { preset: "mysql", header })).toEqual([[], expected]);
  });

  test("values of every type pass both ways", async () => {
    const t = await open();
    const texts = { ...specimens.mysql, bytes: fc.constantFrom("0x", "0x00095c0ac3a9"), single: fc.constant("1.5") };
    texts.text = texts.text.filter((text) => text !== "NULL");
    const names = Object.keys(texts);
    const cells = fc.tuple(...names.map((name) => fc.option(texts[name])));
    const lines = fc.sample(cells, { seed: 6, numRuns: 60 }).map((row, id) => [id, ...row.map(cellOf)].join());
    t.write({ "Specimen.csv": csv(`id,${names}`, ...lines) });
    await t.applies();
    const dump = () => mysql(t.url, "select * from Specimen order by id", "--batch").toString();
    const before = dump();
    const file = fileOf(await exported(t, { models: ["Specimen"], csv: { preset: "mysql" } }));

    await t.empty();
    t.write({ "Specimen.csv": before });
    t.config({ csv: { preset: "mysql" } });
    await t.applies();
    expect(dump()).toBe(before);

    await t.empty();
    expect([load(t, file, "Specimen"), dump()]).toEqual(["", before]);
  });

  test("bytes that are no text go as hex", async () => {
    const t = await open();
    await t.db.specimen.create({ data: { id: 1, bytes: new Uint8Array([0, 255]) } });
    const request = { models: ["Specimen"], compact: true, csv: { preset: "mysql" } };
    expect((await tryExport(t, request)).diagnostics).toMatchObject([{ help: "export with --bytes hex" }]);
    const { texts } = await exported(t, { ...request, csv: { preset: "mysql", bytes: "hex" } });
    expect(texts()).toEqual({ "Specimen.tsv": csv("id\tbytes", "1\t00ff") });

    t.write({ "Specimen.tsv": mysql(t.url, "select id, bytes from Specimen", "--batch", "--binary-as-hex") });
    t.config({ csv: { preset: "mysql" } });
    expect(places(await t.check())).toEqual(["ambiguous-value Specimen.tsv:2:3"]);
    t.config({ csv: { preset: "mysql", bytes: "hex" } });
    await t.settles();
  });
});

test("under mysql, the word NULL gets a warning if nothing shows which program wrote it", async () => {
  const t = await sandbox({ models: textModels });
  const dialect = { preset: "mysql", header };
  const [diagnostics, rows] = await loaded(t, csv("1\tNULL\tNULL"), dialect);
  expect([places({ diagnostics }, "warning"), rows]).toEqual([["suspicious-value Note.csv:1:8"], [[1, "NULL", null]]]);
  expect(await loaded(t, csv("1\tNULL\tNULL"), { ...dialect, nullString: "NULL" })).toEqual([[], [[1, "NULL", null]]]);
  expect(await loaded(t, csv("1\tNULL\tNULL"), { ...dialect, nullString: "\\N" })).toEqual([[], [[1, "NULL", "NULL"]]]);
});

test("under mysql, a header shows that rows end in CRLF", async () => {
  const t = await sandbox({ models: textModels });
  expect(await loaded(t, "id\tbody\textra\r\n1\ta\rb\tNULL\r\n", { preset: "mysql" })).toEqual([
    [],
    [[1, "a\rb", null]],
  ]);
});
