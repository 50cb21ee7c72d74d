import { extendedBy, isInBuild, withExtended } from "../config/sets.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { listFolder, setsOf } from "../source/folder.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";
import type { Sheet, Source } from "../source/sheet.ts";
import { givesWay, usageOf } from "./config-imports.ts";
import { configSources } from "./config-rows.ts";
import { strayFiles, whyOverlooked } from "./overlooked.ts";
import { mayBeSeedFile, sourcesOfFile } from "./registry.ts";

export interface SourceOptions {
  /** Whether a set's files are wanted. The base's always are, and so are those of the sets that a wanted one extends. */
  includes(set: string): boolean;
  /** For an editor, whose text may not be saved yet. */
  inputOf?(file: string): Input;
}

/** What there is to read, in order: the base's files and then its rows in the config, and the same for each set. */
export async function sourcesOf(project: Project, options: SourceOptions, findings: Findings): Promise<Source[]> {
  const { folder, schema, config, configFile } = project;
  const configOrigin = configFile === undefined ? undefined : { file: displayPath(configFile) };
  const { files, missing } = listFolder(folder, schema, config);
  const known = setsOf(folder, config);
  const sets = withExtended(config, known.filter(options.includes));
  const includes = (set: string) => sets.includes(set);
  for (const set of sets) {
    for (const name of extendedBy(config, set).filter((each) => !known.includes(each))) {
      const message = `sets.${set}.extends names ${quoted(name)}, which is no set`;
      const { help } = didYouMean(name, known, "name a folder inside the seed folder, or one of the config's sets");
      findings.add({ code: "invalid-config", message, help }, configOrigin && { origin: configOrigin });
    }
  }
  // A set that stays out of the build may have files that only some machines have.
  for (const { path, option } of missing.filter(({ set }) => !set || includes(set) || isInBuild(config, set))) {
    const message = `${option} names ${quoted(displayPath(path))}, which is not there`;
    const help = "give the file's path from the seed folder";
    findings.add({ code: "invalid-config", message, help }, configOrigin && { origin: configOrigin });
  }
  const isUsed = usageOf(
    project,
    files.flatMap(({ path, model }) => (model || mayBeSeedFile(path) ? path : [])),
  );
  for (const [stray, problem] of strayFiles(project, includes)) {
    if (!files.some(({ path }) => path === stray) && !isUsed(stray))
      findings.add(problem, { origin: { file: displayPath(stray) } });
  }

  const sources: Source[] = [];
  for (const file of files.filter(({ set }) => set === undefined || includes(set))) {
    const input = (options.inputOf ?? fileInput)(file.path);
    const named = file.model !== undefined;
    const namedBy = files.flatMap(({ path, set, model }) => (path === file.path && set === file.set && model) || []);
    const offered = {
      ...file,
      input,
      named,
      namedBy,
      earlier: sources,
      isUsed: () => isUsed(file.path),
      adjust: (sheet: Sheet) => sheet,
    };
    const found = named || mayBeSeedFile(file.path) ? await sourcesOfFile(offered, project, findings) : undefined;
    const problem = found?.length ? undefined : whyOverlooked(file, project);
    if (problem && !isUsed(file.path)) findings.add(problem, { origin: input });
    sources.push(...(found ?? []));
  }
  const all = [undefined, ...sets].flatMap((set) => {
    const own = [...sources.filter((source) => source.set === set), ...configSources(project, set)];
    if (set === undefined || extendedBy(config, set).length === 0) return own;
    return own.map((source) => ({ ...source, loadedWith: withExtended(config, [set]) }));
  });
  return all.filter((source) => !givesWay(source, all, project, findings));
}
