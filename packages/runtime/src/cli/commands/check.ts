import { counted } from "../../diagnostics/wording.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { checkProject } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { defineCommand } from "../command.ts";
import { formatFlag, projectFlags, selectionFlags } from "../flags.ts";
import { printReport } from "../print.ts";

export const check = defineCommand({
  flags: { ...projectFlags, ...selectionFlags, ...formatFlag },
  example: "seedbed check",
  async run(flags, _, terminal) {
    let summary = "";
    const report = await reporting({ ...flags, progress: terminal.progress }, async (work) => {
      const project = await openProject(await findGenerated(process.cwd(), flags.schema), flags.dir, work.findings);
      const { report, rows, files } = await checkProject(project, work);
      summary = `Checked ${counted(rows, "row")} in ${counted(files, "file")}.`;
      return report;
    });
    return printReport(terminal, report, summary);
  },
});
