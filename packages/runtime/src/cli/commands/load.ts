import { findGenerated, openProject } from "../../project/project.ts";
import { load } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import type { Report } from "../../run/report.ts";
import { defineCommand } from "../command.ts";
import {
  databaseFlags,
  type FlagValues,
  formatFlag,
  projectFlags,
  reviewFormatFlag,
  selectionFlags,
} from "../flags.ts";
import { printRun } from "../print.ts";
import { changedRows } from "../render/counts.ts";
import { targetsOf } from "../targets.ts";
import type { Terminal } from "../terminal.ts";

const shared = {
  ...projectFlags,
  ...selectionFlags,
  ...databaseFlags,
  "accept-data-loss": { help: "let sync delete rows that no file has; a plan lists them either way" },
  ...formatFlag,
} as const;

async function loadAndPrint(
  action: "plan" | "apply",
  flags: FlagValues<typeof shared>,
  terminal: Terminal,
): Promise<Report> {
  const options = { ...flags, acceptDataLoss: flags["accept-data-loss"], ...terminal.observe(flags.verbose) };
  const report = await reporting(options, async (work) => {
    const generated = await findGenerated(process.cwd(), flags);
    const project = await openProject(generated, flags.dir, work.findings);
    return load(action, project, targetsOf(project, generated.prisma, terminal, work.findings, flags.url), work);
  });
  await printRun(terminal, action, report, flags.verbose);
  return report;
}

export const plan = defineCommand({
  flags: { ...shared, ...reviewFormatFlag, "exit-code": { help: "exit with 2 if there is anything to change" } },
  example: "seedbed plan --exit-code",
  async run(flags, _, terminal) {
    const { ok, models } = await loadAndPrint("plan", flags, terminal);
    if (!ok) return 1;
    return flags["exit-code"] && changedRows(models) > 0 ? 2 : 0;
  },
});

export const apply = defineCommand({
  flags: { ...shared, changes: { help: "list the changes, as plan does" } },
  example: "seedbed apply --set dev",
  run: async (flags, _, terminal) => ((await loadAndPrint("apply", flags, terminal)).ok ? 0 : 1),
});
