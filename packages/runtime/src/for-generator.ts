// The generator's one way into the runtime: the schema as data, its text, and the check.
import path from "node:path";
import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import { renderDiagnostics, renderTotals } from "./diagnostics/render.ts";
import { isFolder } from "./project/modules.ts";
import { type Generated, openProject, type Project } from "./project/project.ts";
import { type Checked, checkProject } from "./run/commands.ts";
import { reporting } from "./run/outcome.ts";
import { displayPath } from "./source/input.ts";

export type { GenerateFromContract } from "./cli/commands/generate.ts";
export { aText, objectOf, oneOf } from "./config/expectations.ts";
export { type SeedKeys, seedKeysIn } from "./dataset/seed-keys.ts";
export { Failure, type Problem } from "./diagnostics/diagnostic.ts";
export type { Findings } from "./diagnostics/findings.ts";
export type { Bound } from "./generated.ts";
export { type ContractProject, contractFingerprint, readContract, sourcesFingerprint } from "./project/contract.ts";
export { configuredExternalTables } from "./project/external-tables.ts";
export { defaultOutput, type Manifest, manifestFile } from "./project/manifest.ts";
export { findRoot } from "./project/prisma-config.ts";
export { unsupportedPrisma } from "./project/prisma-version.ts";
export { readSchemaBlocks } from "./project/schema-files.ts";
export {
  blocksOf,
  columnOf,
  defaultsOf,
  fieldsOf,
  fingerprintOf,
  ignoredIn,
  relationOf,
  type SchemaBlock,
  type SchemaFile,
  settingOf,
  tableOf,
  uniquesOf,
  type WrittenField,
} from "./project/schema-text.ts";
export type {
  ColumnData,
  EnumValue,
  FieldType,
  IgnoredKey,
  ModelData,
  Provider,
  ReferenceData,
  SeedSchema,
  VariantRows,
} from "./schema/data.ts";
export {
  type Field,
  foreignKeys,
  isUnsupported,
  type Model,
  needsValue,
  type Relation,
  resolveSchema,
  type Schema,
} from "./schema/model.ts";
export { headerNames } from "./schema/names.ts";
export { displayPath } from "./source/input.ts";
export { relativePath } from "./source/paths.ts";
export type { Value } from "./values/codec.ts";

/** Checks the base and each set. `text` is what to tell the user, if anything. */
export async function checkSeeds(
  generated: Generated,
  onChecked: (project: Project, runs: Checked["runs"]) => void,
): Promise<{ ok: boolean; text: string; diagnostics: Diagnostic[] }> {
  const folder = path.resolve(generated.output, generated.manifest.paths.seeds);
  if (!isFolder(folder)) {
    const text = `note missing-folder: there is no seed folder at ${displayPath(folder)}, so there is nothing to check`;
    return { ok: true, text, diagnostics: [] };
  }
  const { ok, diagnostics } = await reporting({}, async (work) => {
    const project = await openProject(generated, undefined, work.findings);
    const { report, runs } = await checkProject(project, { ...work, isBuild: true });
    onChecked(project, runs);
    return report;
  });
  if (diagnostics.length === 0) return { ok, text: "", diagnostics };
  return {
    ok,
    diagnostics,
    text: `\n${renderDiagnostics(diagnostics)}\n\nThe seed files have ${renderTotals(diagnostics)}.`,
  };
}

export async function runCommandLine(): Promise<void> {
  await import("./cli/main.ts");
}
export { ledgerBlock, usualLedger } from "./schema/ledger-block.ts";
