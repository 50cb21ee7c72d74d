// Reading and checking files.
import path from "node:path";
import { copyOf, schemaFor, templateFor, testFolder, writeFiles } from "../test/support/projects.ts";
import measureEditor from "./editor.mjs";
import { bin, expectRows, projectFor, seedbed, timed } from "./stage.ts";
import { asJsonLines, lookups, models, workloads } from "./workloads.ts";

/** The same rows as CSV and as JSON Lines, checked and then loaded into SQLite, where reading weighs most. */
export async function formats({ servers: [sqlite], rows, rounds }) {
  const text = workloads.flat.file(rows);
  const projects = [{ "Place.csv": text }, { "Place.jsonl": asJsonLines(text) }].map((files) => {
    const project = projectFor(sqlite, models);
    writeFiles(path.join(project.root, "prisma/seeds"), files);
    return project;
  });
  console.log(`\n| ${rows.toLocaleString("en")} rows, JSON Lines ÷ CSV | Time | Peak memory |\n|---|---|---|`);
  for (const command of ["check", "apply"]) {
    const runs = projects.map(() => []);
    for (let round = 0; round < rounds; round++) {
      for (const [i, { root, withDatabase }] of projects.entries()) {
        await withDatabase(lookups, async (database) => {
          runs[i].push(timed(root, seedbed(command), database.url));
          await expectRows(database, "Place", command === "apply" ? rows : 0);
        });
      }
    }
    const [csvTime, time] = runs.map((each) => Math.min(...each.map(({ seconds }) => seconds)));
    const [csvPeak, peak] = runs.map((each) => Math.max(...each.map(({ megabytes }) => megabytes)));
    console.log(
      `| \`${command}\` | ${(time / csvTime).toFixed(2)} (${time.toFixed(1)} s) | ${(peak / csvPeak).toFixed(2)} (${peak} MB) |`,
    );
  }
}

export async function checks({ rows }) {
  const root = copyOf(templateFor(schemaFor("sqlite", models)));
  const check = (count, spoil = (text) => text) => {
    writeFiles(root, { "prisma/seeds/Place.csv": spoil(workloads.flat.file(count)) });
    return timed(root, ["sh", "-c", '"$@"; [ $? -le 1 ]', "-", ...seedbed("check")]);
  };
  const best = (run) => Math.min(...[1, 2, 3].map(() => run().seconds));
  const validate = best(() =>
    timed(root, [process.execPath, path.join(testFolder, "node_modules/prisma/build/index.js"), "validate"]),
  );
  const small = best(() => check(100));
  const [tenth, whole] = [check(rows / 10), check(rows)];
  const [clean, broken] = [check(rows / 5), check(rows / 5, (text) => text.replaceAll(" 00:00:00", " noon"))];
  const editor = await measureEditor(copyOf(templateFor(schemaFor("sqlite"))), bin);
  console.log(`
| Check | |
|---|---|
| 100 rows ÷ \`prisma validate\` | ${(small / validate).toFixed(2)} (${small.toFixed(2)} s) |
| ${rows.toLocaleString("en")} rows | ${whole.seconds.toFixed(1)} s, ${whole.megabytes} MB |
| that ÷ a tenth of the rows | ${(whole.seconds / tenth.seconds).toFixed(1)} |
| an error on each of ${(rows / 5).toLocaleString("en")} rows ÷ none | ${(broken.seconds / clean.seconds).toFixed(2)} |
| language server, edit to diagnostics, ${editor.rows.toLocaleString("en")} rows | median ${Math.round(editor.medianMs)} ms, worst ${Math.round(editor.worstMs)} ms |`);
}
