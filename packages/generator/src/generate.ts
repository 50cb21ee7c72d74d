import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { GeneratorOptions } from "@prisma/generator-helper";
import { renderDiagnostics, renderTotals } from "@seedbed/runtime/diagnostics/render.ts";
import { type Manifest, manifestFile } from "@seedbed/runtime/project/manifest.ts";
import { isFile, isFolder } from "@seedbed/runtime/project/modules.ts";
import { unsupportedPrisma } from "@seedbed/runtime/project/prisma-version.ts";
import { openProject } from "@seedbed/runtime/project/project.ts";
import { readSchemaBlocks } from "@seedbed/runtime/project/schema-files.ts";
import { fingerprintOf } from "@seedbed/runtime/project/schema-text.ts";
import { checkProject } from "@seedbed/runtime/run/commands.ts";
import { reporting } from "@seedbed/runtime/run/outcome.ts";
import type { Report } from "@seedbed/runtime/run/report.ts";
import type { Provider } from "@seedbed/runtime/schema/data.ts";
import { resolveSchema } from "@seedbed/runtime/schema/model.ts";
import { displayPath } from "@seedbed/runtime/source/input.ts";
import { modelDocs, toSeedSchema } from "./dmmf.ts";
import { emitKeys, emitModule } from "./emit.ts";
import { keyTypesOf } from "./seed-keys.ts";
import { settingsOf } from "./settings.ts";

/** Emits the maps, then checks the seed files. Prisma shows a thrown error's message, and standard output. */
export async function generate(options: GeneratorOptions): Promise<void> {
  const unsupported = unsupportedPrisma(path.dirname(options.schemaPath));
  if (unsupported) throw new Error(`${unsupported}.`);
  const [datasource] = options.datasources;
  if (!datasource)
    throw new Error("prisma-seedbed needs a datasource block, to know which database the seed files are for.");

  const blocks = readSchemaBlocks(options.schemaPath);
  const { output, check, paths, clientTypes } = settingsOf(options, blocks);
  const provider = datasource.activeProvider.replace(/^(prisma\+)?postgres$/, "postgresql") as Provider;
  const manifest: Manifest = {
    ...toSeedSchema(options.dmmf.datamodel, provider, blocks),
    fingerprint: fingerprintOf(blocks),
    paths,
  };
  const schema = resolveSchema(manifest);
  const body = emitModule({ manifest, schema, docs: modelDocs(options.dmmf.datamodel), clientTypes });
  const index = path.join(output, "index.ts");
  let keys = keyTypesOf(schema, {});

  // The module comes first, since the config imports it. Its keys are known only after the check.
  write(path.join(output, manifestFile), `${JSON.stringify(manifest)}\n`);
  if (!read(index)?.startsWith(body)) write(index, body + emitKeys(keys));
  const folder = path.resolve(output, paths.seeds);
  let report: Report | undefined;
  if (check !== "off" && isFolder(folder)) {
    report = await reporting({}, async (work) => {
      const project = await openProject({ manifest, output }, undefined, work.findings);
      const { report, prepared } = await checkProject(project, work);
      keys = keyTypesOf(project.schema, project.config, prepared.dataset);
      return report;
    });
  } else if (check !== "off") {
    console.log(`note missing-folder: there is no seed folder at ${displayPath(folder)}, so there is nothing to check`);
  }
  write(index, body + emitKeys(keys));

  if (!report?.diagnostics.length) return;
  const text = `\n${renderDiagnostics(report.diagnostics)}\n\nThe seed files have ${renderTotals(report.diagnostics)}.`;
  if (!report.ok && check === "error") throw new Error(text);
  console.log(text);
}

function read(file: string): string | undefined {
  return isFile(file) ? readFileSync(file, "utf8") : undefined;
}

/** Leaves a file alone if it is right already, so that nothing that watches it starts over. */
function write(file: string, text: string): void {
  if (read(file) === text) return;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
