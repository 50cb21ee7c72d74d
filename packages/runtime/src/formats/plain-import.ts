import path from "node:path";
import type { Mode } from "../config/options.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { isFolder } from "../project/modules.ts";
import type { Project } from "../project/project.ts";
import { listFolder, seedExtension } from "../source/folder.ts";
import type { Input } from "../source/input.ts";
import type { Block, Sheet, Source } from "../source/sheet.ts";
import { dbSeederSource } from "./dbseeder/detect.ts";
import { ordinarySource } from "./sources.ts";

/** What the command line says, over any config. */
export interface Overrides {
  readonly mode?: Mode | undefined;
  /** The most rows to read of each file; 0 for all. */
  readonly limit?: number | undefined;
  readonly batchSize?: number | undefined;
}

/** Files from anywhere, read as they would be in the seed folder. Of several, only those that look like seed files. */
export async function plainSources(
  inputs: readonly Input[],
  { mode, limit, batchSize }: Overrides,
  project: Project,
  findings: Findings,
): Promise<Source[]> {
  const { folder, schema, config } = project;
  function adjust(sheet: Sheet): Sheet {
    // These files are not all that the table should hold: nothing is deleted, and references may name stored rows.
    const own = sheet.rules.mode === "sync" ? "upsert" : sheet.rules.mode;
    const rules = { ...sheet.rules, mode: mode ?? own, batchSize, external: true };
    return { ...sheet, rules, blocks: limit ? firstRows(sheet.blocks, limit) : sheet.blocks };
  }
  const seedFiles = isFolder(folder) ? listFolder(folder, schema, config).entries : [];
  const sources: Source[] = [];
  for (const input of inputs) {
    const file = path.resolve(input.file);
    const entry = { ...seedFiles.find((each) => each.path === file), path: file, set: undefined };
    const foreign = await dbSeederSource(entry, input, project, findings, adjust);
    const isWanted = inputs.length === 1 || entry.model || seedExtension.test(file);
    const source = foreign === false ? isWanted && ordinarySource(entry, input, project, findings, adjust) : foreign;
    if (source) sources.push(source);
  }
  return sources;
}

async function* firstRows(blocks: AsyncIterable<Block>, count: number): AsyncGenerator<Block> {
  let left = count;
  for await (const block of blocks) {
    const lines = block.addresses.slice(0, left);
    yield "rows" in block
      ? { rows: block.rows.slice(0, left), addresses: lines }
      : { ...block, texts: block.texts.slice(0, left), addresses: lines };
    left -= lines.length;
    if (left === 0) return;
  }
}
