import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { GeneratorOptions } from "@prisma/generator-helper";
import {
  checkSeeds,
  configuredExternalTables,
  fingerprintOf,
  type Manifest,
  manifestFile,
  readSchemaBlocks,
  resolveSchema,
  type Schema,
  seedKeysIn,
  unsupportedPrisma,
} from "@seedbed/runtime/for-generator.ts";
import { readDatamodel } from "./dmmf.ts";
import { emitKeys, emitModule } from "./emit.ts";
import { jsonSchemaOf, schemaSuffix, signature } from "./json-schema.ts";
import { checkLedgerModel } from "./ledger.ts";
import { keyTypesOf } from "./seed-keys.ts";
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
  if (ledger !== undefined) checkLedgerModel(data, ledger);
  const external = await configuredExternalTables(options.schemaPath);
  const externalTables = external?.length ? external : undefined;
  const manifest: Manifest = { ...data, ledger, discover, externalTables, fingerprint: fingerprintOf(blocks), paths };
  const schema = resolveSchema(manifest);
  const body = emitModule({ manifest, schema, docs, clientTypes });
  const index = path.join(output, "index.ts");
  let keys = keyTypesOf(seedKeysIn(schema, {}));

  // The module comes first, since the config imports it. Its keys are known only after the check.
  write(path.join(output, manifestFile), `${JSON.stringify(manifest)}\n`);
  writeJsonSchemas(output, schema, docs);
  if (!read(index)?.startsWith(body)) write(index, body + emitKeys(keys));
  const checked =
    check === "off"
      ? undefined
      : await checkSeeds({ manifest, output }, ({ schema, config }, runs) => {
          const keysOf = (set: string | undefined) => seedKeysIn(schema, config, runs.get(set)?.dataset);
          const sets = [...runs.keys()].filter((set) => set !== undefined);
          keys = keyTypesOf(keysOf(undefined), new Map(sets.map((set) => [set, keysOf(set)])));
        });
  write(index, body + emitKeys(keys));

  if (checked?.ok === false && check === "error") throw new Error(checked.text);
  if (checked?.text) console.log(checked.text);
}

function writeJsonSchemas(output: string, { models }: Schema, docs: ReadonlyMap<string, string | undefined>): void {
  const isStale = (name: string) => name.endsWith(schemaSuffix) && !models.has(name.slice(0, -schemaSuffix.length));
  for (const file of readdirSync(output)
    .filter(isStale)
    .map((name) => path.join(output, name))) {
    if (read(file)?.includes(signature)) rmSync(file);
  }
  for (const [name, model] of models)
    write(path.join(output, name + schemaSuffix), jsonSchemaOf(model, docs.get(name)));
}

function read(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, "utf8") : undefined;
}

/** Leaves a file alone if it is right already, so that nothing that watches it starts over. */
function write(file: string, text: string): void {
  if (read(file) === text) return;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
