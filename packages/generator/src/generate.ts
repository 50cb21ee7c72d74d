import path from "node:path";
import type { GeneratorOptions } from "@prisma/generator-helper";
import {
  configuredExternalTables,
  fingerprintOf,
  type Manifest,
  readSchemaBlocks,
  unsupportedPrisma,
} from "@seedbed/runtime/for-generator.ts";
import { readDatamodel } from "./dmmf.ts";
import { ledgerMistake } from "./ledger.ts";
import { writeOutput } from "./output.ts";
import { settingsOf } from "./settings.ts";

/** Emits the maps, then checks the seed files. Prisma shows a thrown error's message, and standard output. */
export async function generate(options: GeneratorOptions): Promise<void> {
  const unsupported = unsupportedPrisma(path.dirname(options.schemaPath));
  if (unsupported) {
    const { check } = options.generator.config;
    if (check !== "warn" && check !== "off") throw new Error(`${unsupported}.`);
    console.log(`warning setup-error: ${unsupported}. Nothing was generated for the seed files.`);
    return;
  }

  const blocks = readSchemaBlocks(options.schemaPath);
  const { data, docs } = readDatamodel(options, blocks);
  const { output, check, ledger, discover, paths, clientTypes } = settingsOf(options, blocks);
  const mistake = ledger === undefined ? undefined : ledgerMistake(data, ledger, false);
  if (mistake) throw new Error(mistake);
  const external = await configuredExternalTables(options.schemaPath);
  const externalTables = external?.length ? external : undefined;
  const manifest: Manifest = { ...data, ledger, discover, externalTables, fingerprint: fingerprintOf(blocks), paths };
  const checked = await writeOutput({ manifest, docs, clientTypes }, output, check);

  if (checked?.ok === false && check === "error") throw new Error(checked.text);
  if (checked?.text) console.log(checked.text);
}
