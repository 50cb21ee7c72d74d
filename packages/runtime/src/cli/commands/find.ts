import { placeText } from "../../diagnostics/diagnostic.ts";
import type { Paint } from "../../diagnostics/render.ts";
import { counted, printable, quoted } from "../../diagnostics/wording.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { reporting } from "../../run/outcome.ts";
import { modelsIn, prepareEach, readSelected } from "../../run/prepare.ts";
import { type FoundRow, findRows } from "../../tools/find.ts";
import { defineCommand } from "../command.ts";
import { projectFlags, selectionFlags } from "../flags.ts";
import { printReport } from "../print.ts";

export const find = defineCommand({
  arguments: "WORDS",
  flags: {
    ...projectFlags,
    set: { ...selectionFlags.set, help: "search the base and this set, not every set; may be repeated" },
    only: selectionFlags.only,
    format: { value: "pretty|json", help: "how to print the result" },
  },
  example: "seedbed find sao paulo",
  async run({ only, ...flags }, words, terminal) {
    let rows: FoundRow[] = [];
    const report = await reporting({ ...flags, progress: terminal.progress }, async (work) => {
      const project = await openProject(await findGenerated(process.cwd(), flags), flags.dir, work.findings);
      // Rows of the other models are read all the same, since they may refer to those that are found.
      const wanted = modelsIn(only, project.schema);
      const { selected: reads } = await readSelected(project, work, true);
      const runs = [...prepareEach(reads, work).runs.values()].map(({ dataset }) => dataset);
      const parts = reads.flatMap(({ part }) =>
        part && (wanted.length === 0 || wanted.includes(part.model)) ? part : [],
      );
      rows = findRows(words.join(" "), parts, runs);
      if (work.findings.failed) terminal.note("The seed files have errors, so rows may be missing: see seedbed check.");
      return { ok: true, diagnostics: [], models: [], rows };
    });
    const lines = rows.map((row) => renderRow(row, terminal.paint));
    const total = rows.length > 0 ? `Found ${counted(rows.length, "row")}.` : `No row has ${quoted(words.join(" "))}.`;
    return printReport(terminal, report, report.ok ? [...lines, total].join("\n") : "");
  },
});

function renderRow({ model, key, file, sheet, line, matches, referrers }: FoundRow, paint: Paint): string {
  const pairs = (cells: FoundRow["key"]) =>
    Object.entries(cells)
      .map(([path, text]) => `${path} ${quoted(text)}`)
      .join(", ");
  const where = printable(placeText({ file, sheet, line }));
  const used = `${counted(referrers, "row refers", "rows refer")} to it`;
  const title = [paint("bold", `${model} ${pairs(key)}`.trim()), where, paint("dim", used)].join("  ");
  return Object.keys(matches).length > 0 ? `${title}\n    ${pairs(matches)}` : title;
}
