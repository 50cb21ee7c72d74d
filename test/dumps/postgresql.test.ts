import { readFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exported } from "../export/exporting.ts";
import { csv, places, sandbox } from "../support/sandbox.ts";
import { cellOf, specimens } from "../support/specimens.ts";
import { lacking, loaded, notesIn, psql, randomRows, storeNotes, textModels } from "./tools.ts";

const skipped = lacking("psql");
const open = (models?) => sandbox({ provider: "postgresql", models });

const dialects: [string, object][] = [
  ["format csv", { preset: "psql" }],
  ["format csv, force_quote *", { preset: "psql" }],
  ["format csv, delimiter ';', null 'nil'", { preset: "psql", delimiter: ";", nullString: "nil" }],
  ["format csv, quote '''', escape '\\'", { preset: "psql", quote: "'", escape: "\\" }],
  ["format text", { preset: "copy" }],
  ["format text, delimiter '|', null 'nil'", { preset: "copy", delimiter: "|", nullString: "nil" }],
];

describe.skipIf(skipped)(`psql${skipped}`, () => {
  test.for(dialects)("random text passes both ways through COPY with %s", async ([options, dialect]) => {
    const t = await open(textModels);
    // COPY's text format writes such a text just as it writes NULL.
    const rows = randomRows(options.length).filter((row) => !(/text.*nil/.test(options) && row.includes("nil")));
    await storeNotes(t, rows);
    const { dir, files } = await exported(t, { models: ["Note"], csv: dialect });
    const dump = psql(t.url, `copy (select * from "Note" order by id) to stdout (${options}, header)`);
    expect(await loaded(t, dump, dialect)).toEqual([[], rows]);

    await t.db.note.deleteMany();
    const file = path.join(dir, path.basename(files[0].file));
    psql(t.url, `\\copy "Note" from '${file}' (${options.replace(", force_quote *", "")}, header)`);
    expect(await notesIn(t)).toEqual(rows);
    expect([files[0].csv, await loaded(t, readFileSync(file), dialect)]).toEqual([dialect, [[], rows]]);
  });

  test.for([
    ["psql", "csv"],
    ["copy", "text"],
  ])("under %s, a blank line is a row of a single column", async ([preset, format]) => {
    const t = await open(textModels);
    const texts = ["a", null, "", "  ", "\\.", null];
    await t.db.word.createMany({ data: texts.map((text) => ({ text })) });
    t.write({
      "Word.csv": psql(t.url, `copy (select text from "Word" order by id) to stdout (format ${format}, header)`),
    });
    await t.empty();
    t.config({ csv: { preset }, models: { Word: { mode: "append" } } });
    await t.applies();
    expect((await t.rows("word", "id text")).map(([, text]) => text)).toEqual(texts);
  });

  test.for([
    ["psql", "csv", csv("id,body,extra", '1, "a" b ,x"y,""z"', '2,"",', "", "\\.")],
    ["copy", "text", csv("id\tbody\textra", "1\t\\303\\xa9\\101\\q\\\n\\\t\t\\\\N", "2\t\t\\N", "", "\\.")],
  ])("under %s, what people write by hand is read as COPY reads it", async ([preset, format, content]) => {
    const t = await open(textModels);
    t.writeProject({ dump: content.replace("\n\n", "\n") });
    psql(t.url, `\\copy "Note" from '${path.join(t.root, "dump")}' (format ${format}, header)`);
    const theirs = await notesIn(t);
    expect([theirs.length, await loaded(t, content, { preset })]).toEqual([2, [[], theirs]]);
    t.write({ "Note.csv": `${content}more\n` });
    expect(places(await t.check())).toEqual([`malformed-csv Note.csv:${content.split("\n").length}:1`]);
  });

  test.for([
    ["psql", "csv"],
    ["copy", "text"],
  ])("under %s, values of every type pass both ways", async ([preset, format]) => {
    const t = await open();
    const names = Object.keys(specimens.postgresql);
    const cells = fc.tuple(...names.map((name) => fc.option(specimens.postgresql[name])));
    const lines = fc.sample(cells, { seed: 5, numRuns: 60 }).map((row, id) => [id, ...row.map(cellOf)].join());
    t.write({ "Specimen.csv": csv(`id,${names}`, ...lines) });
    await t.applies();
    const dump = () => psql(t.url, `copy (select * from "Specimen" order by id) to stdout (format ${format}, header)`);
    const before = dump();
    const { dir, files, diagnostics } = await exported(t, { models: ["Specimen"], csv: { preset } });
    expect(diagnostics).toEqual([]);

    await t.empty();
    t.write({ "Specimen.csv": before });
    t.config({ csv: { preset } });
    await t.applies();
    expect(String(dump())).toBe(String(before));

    await t.empty();
    psql(t.url, `\\copy "Specimen" from '${path.join(dir, path.basename(files[0].file))}' (format ${format}, header)`);
    expect(String(dump())).toBe(String(before));
  });
});
