import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { checkSeeds, manifestFile, resolveSchema, type Schema, seedKeysIn } from "@seedbed/runtime/for-generator.ts";
import { emitKeys, emitModule, type ModuleContent } from "./emit.ts";
import { jsonSchemaOf, schemaSuffix, signature } from "./json-schema.ts";
import { keyTypesOf } from "./seed-keys.ts";
import type { Settings } from "./settings.ts";

/** Writes the output folder, and gives the check's result unless the check is off. */
export async function writeOutput(content: Omit<ModuleContent, "schema">, output: string, check: Settings["check"]) {
  const { manifest, docs } = content;
  const schema = resolveSchema(manifest);
  const body = emitModule({ ...content, schema });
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
  return checked;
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
