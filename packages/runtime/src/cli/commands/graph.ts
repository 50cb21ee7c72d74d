import { findGenerated, openProject } from "../../project/project.ts";
import { reporting } from "../../run/outcome.ts";
import { prepare, readSelected } from "../../run/prepare.ts";
import { renderGraph } from "../../tools/graph.ts";
import { defineCommand } from "../command.ts";
import { projectFlags, selectionFlags } from "../flags.ts";
import { printReport } from "../print.ts";

export const graph = defineCommand({
  flags: { ...projectFlags, ...selectionFlags },
  example: "seedbed graph > seeds.mmd",
  async run(flags, _, terminal) {
    terminal.reserveOutput();
    let chart = "";
    const report = await reporting({ ...flags, progress: terminal.progress }, async (work) => {
      const project = await openProject(await findGenerated(process.cwd(), flags), flags.dir, work.findings);
      const { selected } = await readSelected(project, work);
      chart = renderGraph(prepare(selected, work));
      // A picture helps most when something is wrong, such as a cycle.
      if (work.findings.failed)
        terminal.note("The seed files have errors, so parts may be missing: see seedbed check.");
      return { ok: true, diagnostics: [], models: [] };
    });
    return printReport(terminal, report, chart);
  },
});
