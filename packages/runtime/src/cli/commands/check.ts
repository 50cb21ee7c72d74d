import { messageOf } from "../../diagnostics/diagnostic.ts";
import { counted, printable, withoutPasswords } from "../../diagnostics/wording.ts";
import { findGenerated, openProject, type Project } from "../../project/project.ts";
import { checkProject } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { defineCommand } from "../command.ts";
import { type FlagValues, projectFlags, reviewFormatFlag, selectionFlags } from "../flags.ts";
import { printReport } from "../print.ts";
import type { Terminal } from "../terminal.ts";

const flags = {
  ...projectFlags,
  ...selectionFlags,
  watch: { help: "check again on every save, until Ctrl-C" },
  ...reviewFormatFlag,
} as const;

async function checkAndPrint(values: FlagValues<typeof flags>, terminal: Terminal) {
  let summary = "";
  let project: Project | undefined;
  const report = await reporting({ ...values, progress: terminal.progress }, async (work) => {
    project = await openProject(await findGenerated(process.cwd(), values), values.dir, work.findings);
    const { report, rows, files } = await checkProject(project, work);
    summary = `Checked ${counted(rows, "row")} in ${counted(files, "file")}.`;
    return report;
  });
  return { status: await printReport(terminal, report, summary), project };
}

async function watch(values: FlagValues<typeof flags>, terminal: Terminal): Promise<number> {
  const { watchProject } = await import("../../tools/watch.ts");
  const complain = (error: unknown) => terminal.note(printable(withoutPasswords(messageOf(error))));
  const stopped = new Promise<number>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => resolve(0));
  });
  // A config that is half written may leave a promise behind that fails later.
  process.on("uncaughtException", complain);
  const clears = process.stdout.isTTY && process.env.TERM !== "dumb" && terminal.format === "pretty";
  const again = async () => {
    if (clears) await terminal.write("\u001b[2J\u001b[H");
    terminal.restartProgress();
    const { project } = await checkAndPrint(values, terminal);
    terminal.note(`Watching for changes since ${new Date().toTimeString().slice(0, 8)}. Ctrl-C stops.\n`);
    return project;
  };
  return Promise.race([stopped, watchProject(values, again, complain)]);
}

export const check = defineCommand({
  flags,
  example: "seedbed check --watch",
  run: async (values, _, terminal) =>
    values.watch ? watch(values, terminal) : (await checkAndPrint(values, terminal)).status,
});
