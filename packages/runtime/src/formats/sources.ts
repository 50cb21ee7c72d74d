import { modelConfig, rulesFor } from "../config/rules.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { listFolder } from "../source/folder.ts";
import { inlineSheet } from "../source/inline-sheet.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { sourceFrom } from "./format.ts";
import { strayFiles, whyOverlooked } from "./overlooked.ts";
import { mayBeSeedFile, sourcesOfFile } from "./registry.ts";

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
    const problem = found ? undefined : whyOverlooked(file.path, project);
    if (problem) findings.add(problem, { origin: input });
    sources.push(...(found ?? []));
  }
  return [
    ...sources.filter(({ set }) => set === undefined),
    ...(configOrigin ? inlineSources(configOrigin, project) : []),
    ...sources.filter(({ set }) => set !== undefined),
  ];
}

function inlineSources({ file }: Origin, { schema, config, folder }: Project): Source[] {
  return [...schema.models.values()].flatMap((model) => {
    const { rows } = modelConfig(config, model);
    if (!rows) return [];
    const origin = { file, label: (index: number) => `${model.name}.rows[${index}]` };
    return sourceFrom({ model, set: undefined, file }, folder, async () =>
      inlineSheet(rows, origin, { model, rules: rulesFor(config, model), config }),
    );
  });
}
