import helper from "@prisma/generator-helper";
import { defaultOutput, runCommandLine } from "@seedbed/runtime/for-generator.ts";
import manifest from "../../../package.json" with { type: "json" };

if (process.env.PRISMA_GENERATOR_INVOCATION) {
  helper.generatorHandler({
    onManifest: () => ({ prettyName: "Seedbed", version: manifest.version, defaultOutput }),
    onGenerate: async (options) => (await import("./generate.ts")).generate(options),
  });
} else {
  // `npx prisma-seedbed check` picks this bin, by the package's name, but means the command line.
  await runCommandLine();
}
