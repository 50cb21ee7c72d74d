import { counted } from "../../diagnostics/wording.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { checkProject } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { printReport } from "../print.ts";
import type { Terminal } from "../terminal.ts";
import type { FlagsOf } from "../usage.ts";

export async function run(flags: FlagsOf<"check">, _: string[], terminal: Terminal): Promise<number> {
  let summary = "";
  const report = await reporting({ ...flags, progress: terminal.progress }, async (work) => {
    const project = await openProject(await findGenerated(process.cwd(), flags.schema), flags.dir, work.findings);
    const { report, rows, files } = await checkProject(project, work);
    summary = `Checked ${counted(rows, "row")} in ${counted(files, "file")}.`;
    return report;
  });
  return printReport(terminal, report, summary);
}
