import path from "node:path";
import type { Mode } from "../config/modes.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { isFolder } from "../project/modules.ts";
import type { Project } from "../project/project.ts";
import { listFolder } from "../source/folder.ts";
import type { Input } from "../source/input.ts";
import type { Block, Sheet, Source } from "../source/sheet.ts";
import { sourcesOfFile } from "./registry.ts";

/** What the command line says, over any config. */
export interface ImportOptions {
  readonly mode?: Mode | undefined;
  /** The most rows to read of each file; 0 for all. */
  readonly limit?: number | undefined;
  readonly batchSize?: number | undefined;
}

/** Files from anywhere, read as they would be in the seed folder. Of several, only those that look like seed files. */
export async function plainSources(
  inputs: readonly Input[],
  { mode, limit, batchSize }: ImportOptions,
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
  const seedFiles = isFolder(folder) ? listFolder(folder, schema, config).files : [];
  const sources: Source[] = [];
  for (const input of inputs) {
    const file = path.resolve(input.file);
    const model = seedFiles.find((each) => each.path === file)?.model;
    const named = inputs.length === 1 || model !== undefined;
    const offered = { path: file, set: undefined, model, input, named, earlier: [], adjust };
    sources.push(...((await sourcesOfFile(offered, project, findings)) ?? []));
  }
  return sources;
}

async function* firstRows(blocks: AsyncIterable<Block>, count: number): AsyncGenerator<Block> {
  let left = count;
  for await (const block of blocks) {
    const { length } = "rows" in block ? block.rows : block.texts;
    yield "rows" in block
      ? { rows: block.rows.slice(0, left) }
      : { ...block, texts: block.texts.slice(0, left), addresses: block.addresses.slice(0, left) };
    left -= Math.min(length, left);
    if (left === 0) return;
  }
}
