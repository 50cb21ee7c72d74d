import { Failure } from "../../diagnostics/diagnostic.ts";
import { printable } from "../../diagnostics/wording.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { reporting, reportOf } from "../../run/outcome.ts";
import { addLedger } from "../../tools/add-ledger.ts";
import { findLayout } from "../../tools/layout.ts";
import { startFiles } from "../../tools/starter-files.ts";
import { defineCommand } from "../command.ts";
import { prismaFlags } from "../flags.ts";
import { printReport } from "../print.ts";

export const init = defineCommand({
  arguments: "[Model…]",
  flags: { ...prismaFlags, ledger: { help: "add the ledger, by which edits to seeded rows stay" } },
  example: "seedbed init Country City",
  async run(flags, models, terminal) {
    const here = process.cwd();
    const say = (notes: readonly string[]) => terminal.print(notes.map(printable).join("\n"));
    const report = await reporting({}, async ({ findings }) => {
      if ((models.length === 0 && !flags.ledger) || !(await findLayout(here, flags)).seeds) {
        // It brings the TypeScript parser, which is slow to load.
        const { setUp } = await import("../../tools/init.ts");
        const { notes, next } = await setUp(here, flags);
        await say(notes.length > 0 ? notes : ["This project is set up already."]);
        if (next && models.length === 0 && !flags.ledger)
          await say([`Next: run ${next}, then seedbed init with the models to seed.`]);
      }
      if (flags.ledger) {
        const notes = await addLedger(here, flags);
        await say(notes.length > 0 ? notes : ["This project has a ledger already."]);
      }
      if (models.length > 0) {
        const generated = await findGenerated(here, flags).catch(needsMaps);
        await say(await startFiles(await openProject(generated, undefined, findings), models));
      }
      return reportOf(findings);
    });
    return printReport(terminal, report);
  },
});

function needsMaps(error: unknown): never {
  if (!(error instanceof Failure) || error.problem.code !== "stale-output") throw error;
  const help = `headers come from the generated maps: ${error.problem.help}, and then this command again`;
  throw new Failure({ ...error.problem, help }, error.place);
}
