import { judge } from "../check/judge.ts";
import { isInBuild } from "../config/sets.ts";
import { assemble } from "../dataset/assemble.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { labelColumnOf } from "../dataset/labels.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import type { Table } from "../dataset/table.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { didYouMean, noModels, useOneOf } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import { sourcesOf } from "../formats/sources.ts";
import { type Group, schedule } from "../order/schedule.ts";
import { isFolder } from "../project/modules.ts";
import type { Project } from "../project/project.ts";
import { ignoredModel } from "../schema/ignored.ts";
import type { Model, Schema } from "../schema/model.ts";
import { modelsNamed } from "../schema/names.ts";
import { setsOf } from "../source/folder.ts";
import { displayPath } from "../source/input.ts";
import type { Source } from "../source/sheet.ts";
import type { ResetOptions } from "./options.ts";
import { SourceReader } from "./reader.ts";
import type { Work } from "./work.ts";

/** Checked rows, and the order in which to write them. */
export interface Prepared {
  readonly dataset: Dataset;
  readonly groups: readonly Group[];
  /** The models that `--only` leaves out, but whose files say which rows the references to them mean. */
  readonly matchOnly: ReadonlySet<Model>;
}

/** In the order of writing. */
export function writtenTables({ groups, matchOnly }: Prepared): Table[] {
  return groups.flatMap(({ tables }) => tables).filter(({ model }) => !matchOnly.has(model));
}

export function modelNamed(schema: Schema, name: string): Model {
  const ignored = ignoredModel(schema, name);
  if (ignored) throw new Failure(ignored);
  const [model, other] = modelsNamed(schema, name);
  if (model && !other) return model;
  const { help } = didYouMean(name, schema.models.keys(), useOneOf([...schema.models.keys()], noModels));
  throw new Failure({ code: "unknown-model", message: `the schema has no model ${quoted(name)}`, help });
}

/** `a,b` and `["a", "b"]` alike. */
export function namesIn(option: string | readonly string[] = []): string[] {
  return [option].flat().flatMap((each) => each.split(",").map((name) => name.trim()));
}

/** The models whose tables a reset empties. */
export function modelsToEmpty(schema: Schema, { keep }: ResetOptions): Model[] {
  const kept = modelsIn(keep, schema);
  const links = kept.find(({ linksOf }) => linksOf);
  if (links) {
    const message = `${links.name} is a table of links, which go with either of their rows`;
    throw new Failure({ code: "unknown-model", message, help: "keep the models at both of its ends" });
  }
  return [...schema.models.values()].filter((model) => !model.view && !kept.includes(model));
}

export function modelsIn(option: string | readonly string[] | undefined, schema: Schema): Model[] {
  return namesIn(option).map((name) => modelNamed(schema, name));
}

/** What `only` leaves out: sources that are not read yet, and rows that had to be read to find the nested ones. */
export interface LeftOut {
  readonly sources: readonly Source[];
  readonly reads: readonly ReadSource[];
  /** The models among them that have labels, as far as a selected row's references depend on that. */
  readonly labelled: ReadonlySet<Model>;
  /** The place of a source's file in the order of loading. */
  rankOf(source: Source): number;
}

/** Fails unless the seed folder is there, and has these sets. */
export function requireSets({ folder, config }: Project, sets: readonly string[]): void {
  if (!isFolder(folder)) {
    const help = "make it, or point the generator's dir, or --dir, at the seed files";
    throw new Failure({ code: "missing-folder", message: `there is no seed folder at ${displayPath(folder)}`, help });
  }
  const known = setsOf(folder, config);
  for (const set of sets.filter((name) => !known.includes(name))) {
    const { help } = didYouMean(
      set,
      known,
      `a set is a folder inside ${displayPath(folder)}, or one of the config's sets`,
    );
    throw new Failure({ code: "missing-folder", message: `there is no set ${quoted(set)}`, help });
  }
}

/** Reads the rows that the options select. With `everySet`, no named set means all. */
export async function readSelected(
  project: Project,
  work: Work,
  everySet = false,
): Promise<{ selected: ReadSource[]; others: LeftOut }> {
  const { findings, options } = work;
  const { schema } = project;
  const sets = namesIn(options.set);
  requireSets(project, sets);
  const only = modelsIn(options.only, schema);
  const includes = (set: string) =>
    sets.includes(set) || (everySet && sets.length === 0 && (!work.isBuild || isInBuild(project.config, set)));
  const sources = await sourcesOf(project, { includes, inputOf: work.inputOf }, findings);
  const isSelected = ({ model }: Source) => only.length === 0 || only.includes(model);
  const isRead = (source: Source) => isSelected(source) || source.branches === true;
  const reader = new SourceReader(sources, project, work);
  const all = await reader.read(sources.filter(isRead));
  for (const [own, ...branches] of all) {
    const selected = branches.filter(({ source }) => isSelected(source));
    // Rows that could not be read may have had selected ones nested in them.
    const matters = isSelected(own.source) || selected.length > 0 || !own.complete || own.damaged.length > 0;
    for (const read of matters ? [own, ...selected] : []) findings.absorb(read.findings);
  }
  const reads = all.flat();
  for (const { name } of only.filter((model) => !reads.some(({ source }) => source.model === model))) {
    const help = "if its files are in a set, name the set too";
    findings.add({ code: "ignored-file", message: `this run has no seed file of ${name}`, help });
  }
  const selected = reads.filter(({ source }) => isSelected(source));
  const mayBeLabelled = ({ model }: Source) => selected.some(({ unlessLabelled }) => unlessLabelled?.has(model));
  const referred = await reader.read(sources.filter((each) => !isRead(each) && mayBeLabelled(each)));
  const labelled = [...reads, ...referred.flat()].flatMap(({ source, part }) =>
    part && labelColumnOf(part) && !isSelected(source) ? part.model : [],
  );
  return {
    selected,
    others: {
      labelled: new Set(labelled),
      sources: sources.filter((each) => !isRead(each)),
      reads: reads.filter(({ source }) => !isSelected(source)),
      rankOf: ({ file, set }) => sources.findIndex((each) => each.file === file && each.set === set),
    },
  };
}

export async function readAll(
  sources: readonly Source[],
  project: Pick<Project, "schema" | "config">,
  work: Work,
): Promise<ReadSource[]> {
  const reads = (await new SourceReader(sources, project, work).read(sources)).flat();
  for (const read of reads) work.findings.absorb(read.findings);
  return reads;
}

/** Checks the sources as one run. `labelled` is that of `LeftOut`. */
export function prepare(
  reads: readonly ReadSource[],
  { findings, spool }: Pick<Work, "findings" | "spool">,
  labelled: ReadonlySet<Model> = new Set(),
): Prepared {
  const own = new Findings();
  const dataset = assemble(reads, spool, own);
  judge(dataset, labelled, own);
  const groups = schedule(dataset, own);
  findings.absorb(own);
  return { dataset, groups, matchOnly: new Set() };
}

/**
 * Checks the base alone, and then with each set. `runs` has each by its set's name; the base's has none.
 * `combined` adds sets that may have no rows of their own, each with the sets that it loads.
 */
export function prepareEach(
  reads: readonly ReadSource[],
  work: Pick<Work, "findings" | "spool">,
  labelled?: ReadonlySet<Model>,
  combined: ReadonlyMap<string, readonly string[]> = new Map(),
): { base: Prepared; runs: Map<string | undefined, Prepared> } {
  const runOf = (sets: readonly (string | undefined)[]) =>
    prepare(
      [undefined, ...sets].flatMap((set) => reads.filter(({ source }) => source.set === set)),
      work,
      labelled,
    );
  const base = runOf([]);
  const runs = new Map<string | undefined, Prepared>([[undefined, base]]);
  for (const { source } of reads) {
    if (!runs.has(source.set)) runs.set(source.set, runOf(source.loadedWith ?? [source.set]));
  }
  for (const [set, sets] of combined) if (!runs.has(set)) runs.set(set, runOf(sets));
  return { base, runs };
}
