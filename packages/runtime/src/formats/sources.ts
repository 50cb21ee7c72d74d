import { modelConfig } from "../config/rules.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { listFolder } from "../source/folder.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { codeRows } from "../source/tree/code-rows.ts";
import { givesWay } from "./config-imports.ts";
import { strayFiles, whyOverlooked } from "./overlooked.ts";
import { mayBeSeedFile, sourcesOfFile } from "./registry.ts";
import { treeSource } from "./tree.ts";

export interface SourceOptions {
  /** Whether a set's files are wanted. The base's always are. */
  includes(set: string): boolean;
  /** For an editor, whose text may not be saved yet. */
  inputOf?(file: string): Input;
}

/** What there is to read, in order: the base files, the config's rows, then each set's files. */
export async function sourcesOf(project: Project, options: SourceOptions, findings: Findings): Promise<Source[]> {
  const { folder, schema, config, configFile } = project;
  const configOrigin = configFile === undefined ? undefined : { file: displayPath(configFile) };
  const { files, missing } = listFolder(folder, schema, config);
  for (const { path, model } of missing) {
    const message = `models.${model.name}.file names ${quoted(displayPath(path))}, which is not there`;
    const help = "give the file's path from the seed folder";
    findings.add({ code: "invalid-config", message, help }, configOrigin && { origin: configOrigin });
  }
  for (const [stray, problem] of strayFiles(project, options.includes)) {
    if (!files.some(({ path }) => path === stray)) findings.add(problem, { origin: { file: displayPath(stray) } });
  }

  const sources: Source[] = [];
  for (const file of files.filter(({ set }) => set === undefined || options.includes(set))) {
    const input = (options.inputOf ?? fileInput)(file.path);
    const named = file.model !== undefined;
    const offered = { ...file, input, named, earlier: sources, adjust: (sheet: Sheet) => sheet };
    const found = named || mayBeSeedFile(file.path) ? await sourcesOfFile(offered, project, findings) : undefined;
    const problem = found?.length ? undefined : whyOverlooked(file.path, project);
    if (problem) findings.add(problem, { origin: input });
    sources.push(...(found ?? []));
  }
  const all = [
    ...sources.filter(({ set }) => set === undefined),
    ...inlineSources(project),
    ...sources.filter(({ set }) => set !== undefined),
  ];
  return all.filter((source) => !givesWay(source, all, project, findings));
}

function inlineSources(project: Project): Source[] {
  const { schema, config, configFile: path } = project;
  if (path === undefined) return [];
  const file = displayPath(path);
  return [...schema.models.values()].flatMap((model) => {
    const { rows } = modelConfig(config, model);
    if (!rows) return [];
    const place = { path, file, steps: ["models", model.name, "rows"], name: `${model.name}.rows` };
    return treeSource({ model, set: undefined, file }, project, () => codeRows(rows, place));
  });
}
