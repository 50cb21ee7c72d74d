import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { GeneratorOptions } from "@prisma/generator-helper";
import { renderDiagnostics, renderTotals } from "@seedbed/runtime/diagnostics/render.ts";
import { type Manifest, manifestFile } from "@seedbed/runtime/project/manifest.ts";
import { isFile, isFolder } from "@seedbed/runtime/project/modules.ts";
import { openProject } from "@seedbed/runtime/project/project.ts";
import { blocksOf, fingerprintOf, readSchemaFiles } from "@seedbed/runtime/project/schema-files.ts";
import { checkProject } from "@seedbed/runtime/run/commands.ts";
import { reporting } from "@seedbed/runtime/run/outcome.ts";
import type { Provider } from "@seedbed/runtime/schema/data.ts";
import { resolveSchema } from "@seedbed/runtime/schema/model.ts";
import { displayPath } from "@seedbed/runtime/source/input.ts";
import { modelDocs, toSeedSchema } from "./dmmf.ts";
import { emitModule } from "./emit.ts";
import { keyTypeOf } from "./seed-keys.ts";
import { settingsOf, unsupportedPrisma } from "./settings.ts";

/** Emits the maps, then checks the seed files. Prisma shows a thrown error's message, and standard output. */
export async function generate(options: GeneratorOptions): Promise<void> {
  const unsupported = unsupportedPrisma(path.dirname(options.schemaPath));
  if (unsupported) throw new Error(unsupported);
  const [datasource] = options.datasources;
  if (!datasource)
    throw new Error("prisma-seedbed needs a datasource block, to know which database the seed files are for.");

  const { output, check, paths, clientTypes } = settingsOf(options);
  const files = readSchemaFiles(options.schemaPath);
  const provider = datasource.activeProvider.replace(/^(prisma\+)?postgres$/, "postgresql") as Provider;
  const manifest: Manifest = {
    ...toSeedSchema(options.dmmf.datamodel, provider, blocksOf(files)),
    fingerprint: fingerprintOf(files),
    paths,
  };
  const emission = { manifest, docs: modelDocs(options.dmmf.datamodel), clientTypes };

  // The config imports the module, and a broken seed file must not leave the editor without types.
  const index = path.join(output, "index.ts");
  write(path.join(output, manifestFile), `${JSON.stringify(manifest)}\n`);
  write(
    index,
    emitModule({ ...emission, schema: resolveSchema(manifest), keyTypeOf: (model) => keyTypeOf(model, {}) }),
  );
  if (check === "off") return;
  const folder = path.resolve(output, paths.seeds);
  if (!isFolder(folder)) {
    console.log(`note missing-folder: there is no seed folder at ${displayPath(folder)}, so there is nothing to check`);
    return;
  }

  const { ok, diagnostics } = await reporting({}, async (work) => {
    const project = await openProject({ manifest, output }, undefined, work.findings);
    const { report, prepared } = await checkProject(project, work);
    const { schema, config } = project;
    write(index, emitModule({ ...emission, schema, keyTypeOf: (model) => keyTypeOf(model, config, prepared.dataset) }));
    return report;
  });
  if (diagnostics.length === 0) return;
  const text = `\n${renderDiagnostics(diagnostics)}\n\nThe seed files have ${renderTotals(diagnostics)}.`;
  if (!ok && check === "error") throw new Error(text);
  console.log(text);
}

/** Leaves a file alone if it is right already, so that nothing that watches it starts over. */
function write(file: string, text: string): void {
  if (isFile(file) && readFileSync(file, "utf8") === text) return;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
