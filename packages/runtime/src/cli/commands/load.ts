import { findGenerated, openProject } from "../../project/project.ts";
import { load } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { changedRows, printReport, summarize } from "../print.ts";
import { targetsOf } from "../targets.ts";
import type { Terminal } from "../terminal.ts";
import type { FlagsOf } from "../usage.ts";

/** `plan` and `apply`. */
export function command(action: "plan" | "apply") {
  return async (flags: FlagsOf<"plan">, _: string[], terminal: Terminal): Promise<number> => {
    const options = { ...flags, acceptDataLoss: flags["accept-data-loss"], ...terminal.observe(flags.verbose) };
    const report = await reporting(options, async (work) => {
      const generated = await findGenerated(process.cwd(), flags.schema);
      const project = await openProject(generated, flags.dir, work.findings);
      return load(action, project, targetsOf(project, generated.prisma, flags.url), work);
    });
    const status = await printReport(terminal, report, summarize(action, report, terminal.paint, flags.verbose));
    return status === 0 && flags["exit-code"] && changedRows(report.models) > 0 ? 2 : status;
  };
}
