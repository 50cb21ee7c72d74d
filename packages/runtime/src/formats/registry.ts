import { configFor } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Source } from "../source/sheet.ts";
import { csv } from "./csv.ts";
import { dbSeederCsv, dbSeederJson } from "./dbseeder/detect.ts";
import type { OfferedFile, SeedFormat } from "./format.ts";
import { jsonFile, jsonLinesFile, yamlFile } from "./tree-files.ts";
import { workbook } from "./workbook.ts";

/** In the order in which they are asked. CSV is last, since it takes any file that is named. */
const formats: readonly SeedFormat[] = [workbook, dbSeederJson, jsonFile, jsonLinesFile, yamlFile, dbSeederCsv, csv];

/** Whether a file in a seed folder is worth offering to the formats. */
export function mayBeSeedFile(file: string): boolean {
  return formats.some(({ extension }) => extension.test(file));
}

/** Whether its name alone makes it a seed file. */
export function isSeedFile(file: string): boolean {
  return formats.some(({ extension, ownsExtension }) => ownsExtension && extension.test(file));
}

/** What the first format that knows the file makes of it; `undefined` if none does. */
export async function sourcesOfFile(
  file: OfferedFile,
  project: Project,
  findings: Findings,
): Promise<Source[] | undefined> {
  const inSet = { ...project, config: configFor(project.config, file.set) };
  for (const format of formats) {
    const sources = await format.sourcesOf(file, inSet, findings);
    if (sources) return sources;
  }
  return undefined;
}
