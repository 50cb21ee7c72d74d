import { setupError } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { type ContractProject, findContract } from "../../project/contract.ts";
import { isFolder } from "../../project/modules.ts";
import { loadPrismaConfig } from "../../project/prisma-config.ts";
import { reporting, reportOf } from "../../run/outcome.ts";
import type { Report } from "../../run/report.ts";
import { displayPath } from "../../source/input.ts";
import { defineCommand } from "../command.ts";
import { formatFlag, prismaFlags } from "../flags.ts";
import { printReport } from "../print.ts";

/**
 * The generator's entry for Prisma 8. It gives the check's report, which under `check = "warn"` is `ok` in spite of
 * errors. If it has written nothing, it gives undefined, and the findings say why.
 */
export type GenerateFromContract = (
  contract: ContractProject,
  root: string,
  findings: Findings,
) => Promise<Report | undefined>;

/** The generator is built on the runtime, so the runtime knows it only as a file beside its own. */
const generatorFile = "./contract-generator.js";

export const generate = defineCommand({
  flags: { ...prismaFlags, ...formatFlag },
  example: "seedbed generate",
  async run(flags, _, terminal) {
    let summary = "";
    const report = await reporting({}, async ({ findings }) => {
      const prisma = await loadPrismaConfig(process.cwd(), flags.config);
      const contract = findContract(prisma, flags.schema);
      if (!contract)
        throw setupError("seedbed generate is for Prisma 8, which has no generators", "run prisma generate");
      const generator: { generate: GenerateFromContract } = await import(new URL(generatorFile, import.meta.url).href);
      const checked = await generator.generate(contract, prisma.root, findings);
      const note = isFolder(contract.seeds)
        ? ""
        : ` There is no seed folder at ${displayPath(contract.seeds)} to check.`;
      if (checked) summary = `Generated ${displayPath(contract.output)}.${note}`;
      return checked ?? reportOf(findings);
    });
    return printReport(terminal, report, summary);
  },
});
