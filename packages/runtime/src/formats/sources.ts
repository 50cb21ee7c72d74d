import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { listFolder, setsOf } from "../source/folder.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { givesWay } from "./config-imports.ts";
import { configSources } from "./config-rows.ts";
import { strayFiles, whyOverlooked } from "./overlooked.ts";
import { mayBeSeedFile, sourcesOfFile } from "./registry.ts";

export interface SourceOptions {
  /** Whether a set's files are wanted. The base's always are. */
  includes(set: string): boolean;
  /** For an editor, whose text may not be saved yet. */
  inputOf?(file: string): Input;
}

/** What there is to read, in order: the base's files and then its rows in the config, and the same for each set. */
export async function sourcesOf(project: Project, options: SourceOptions, findings: Findings): Promise<Source[]> {
  const { folder, schema, config, configFile } = project;
  const configOrigin = configFile === undefined ? undefined : { file: displayPath(configFile) };
  const { files, missing } = listFolder(folder, schema, config);
  for (const { path, option } of missing) {
    const message = `${option} names ${quoted(displayPath(path))}, which is not there`;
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
  const all = [undefined, ...setsOf(folder, config).filter(options.includes)].flatMap((set) => [
    ...sources.filter((source) => source.set === set),
    ...configSources(project, set),
  ]);
  return all.filter((source) => !givesWay(source, all, project, findings));
}
