import { printable } from "../../diagnostics/wording.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { load } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { selectionOf } from "../../run/plan-check.ts";
import type { Report } from "../../run/report.ts";
import { readPlan } from "../../run/saved-plan.ts";
import { displayPath } from "../../source/input.ts";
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
  "accept-data-loss": { help: "let sync delete rows that no file has, and onRemove all of a file's" },
  restore: { value: "MODEL:KEY", multiple: true, help: "undo the edits or the deletion of this row; may be repeated" },
  "overwrite-edits": { help: "undo all edits and deletions that the ledger keeps" },
  ...formatFlag,
} as const;

const planFlags = {
  ...shared,
  ...reviewFormatFlag,
  "exit-code": { help: "exit with 2 if there is anything to change" },
  out: { value: "FILE", help: "save the plan, for apply --plan" },
} as const;

const applyFlags = {
  ...shared,
  plan: { value: "FILE", help: "go ahead only if the changes are exactly those of this saved plan" },
  changes: { help: "list the changes, as plan does" },
} as const;

async function loadAndPrint(
  action: "plan" | "apply",
  flags: FlagValues<typeof planFlags> & FlagValues<typeof applyFlags>,
  terminal: Terminal,
): Promise<Report> {
  const consents = { acceptDataLoss: flags["accept-data-loss"], overwriteEdits: flags["overwrite-edits"] };
  const options = { ...flags, ...consents, ...terminal.observe(flags.verbose) };
  let folder = "";
  const report = await reporting(options, async (given) => {
    const savedPlan = flags.plan === undefined ? undefined : await readPlan(flags.plan);
    const selection = savedPlan && selectionOf(savedPlan, flags);
    const work = { ...given, options: { ...options, ...selection }, savedPlan, savePlanAs: flags.out };
    const generated = await findGenerated(process.cwd(), flags);
    const project = await openProject(generated, flags.dir, work.findings);
    folder = displayPath(project.folder);
    return load(action, project, targetsOf(project, generated.prisma, terminal, work.findings, flags.url), work);
  });
  await printRun(terminal, action, report, flags.verbose);
  // Files in another folder are the likely cause, if nothing else explains a run without rows.
  const isUnexplained = report.models.length + report.diagnostics.length === 0 && !flags.only?.length;
  if (isUnexplained) terminal.note(`The seed folder is ${printable(folder)}.`);
  if (report.ok && flags.out !== undefined) terminal.note(`Saved the plan as ${printable(flags.out)}.`);
  return report;
}

export const plan = defineCommand({
  flags: planFlags,
  example: "seedbed plan --exit-code",
  async run(flags, _, terminal) {
    const { ok, models } = await loadAndPrint("plan", flags, terminal);
    if (!ok) return 1;
    const refreshed = models.reduce((total, { refreshed = 0 }) => total + refreshed, 0);
    return flags["exit-code"] && changedRows(models) > refreshed ? 2 : 0;
  },
});

export const apply = defineCommand({
  flags: applyFlags,
  example: "seedbed apply --set dev",
  run: async (flags, _, terminal) => ((await loadAndPrint("apply", flags, terminal)).ok ? 0 : 1),
});
