import { Failure } from "../../diagnostics/diagnostic.ts";
import { counted, printable } from "../../diagnostics/wording.ts";
import { externalTables } from "../../project/external-tables.ts";
import { findGenerated, openProject } from "../../project/project.ts";
import { load } from "../../run/commands.ts";
import { reporting } from "../../run/outcome.ts";
import { modelsToEmpty } from "../../run/prepare.ts";
import { defineCommand } from "../command.ts";
import { databaseFlags, formatFlag, projectFlags, selectionFlags } from "../flags.ts";
import { printRun } from "../print.ts";
import { targetsOf } from "../targets.ts";

export const reset = defineCommand({
  flags: {
    ...projectFlags,
    set: selectionFlags.set,
    keep: { value: "MODEL", multiple: true, help: "do not empty this model; may be repeated" },
    ...databaseFlags,
    "accept-data-loss": { help: "do not ask; needed where there is no terminal" },
    ...formatFlag,
  },
  example: "seedbed reset --set dev --keep Country",
  async run(flags, _, terminal) {
    const acceptDataLoss = flags["accept-data-loss"];
    const options = { ...flags, acceptDataLoss, ...terminal.observe(flags.verbose) };
    const report = await reporting(options, async (work) => {
      const generated = await findGenerated(process.cwd(), flags);
      const project = await openProject(generated, flags.dir, work.findings);
      const loss = `delete every row of ${counted(modelsToEmpty(project.schema, flags).length, "model")}`;
      async function getConsent(database: string): Promise<void> {
        if (acceptDataLoss) return;
        const answer = await terminal.ask(`This will ${loss} in ${printable(database)}. Go on? [y/N] `, options.signal);
        if (/^\s*y(es)?\s*$/i.test(answer ?? "")) return;
        const help = answer === undefined ? "pass --accept-data-loss, or run it in a terminal" : "answer y to go on";
        throw new Failure({ code: "data-loss", message: `reset would ${loss}, and has no consent`, help });
      }
      const targets = targetsOf(project, generated.prisma, terminal, work.findings, flags.url, getConsent);
      return load("reset", project, targets, { ...work, externalTables: await externalTables(generated) });
    });
    return printRun(terminal, "reset", report);
  },
});
