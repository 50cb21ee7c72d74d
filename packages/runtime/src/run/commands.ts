import { extendedBy, isInBuild, withExtended } from "../config/sets.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { Findings } from "../diagnostics/findings.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { sourcesOf } from "../formats/sources.ts";
import type { Project } from "../project/project.ts";
import type { Field, Model } from "../schema/model.ts";
import { withStoredSecrets } from "../schema/secret.ts";
import { Environment } from "../source/environment.ts";
import { displayPath } from "../source/input.ts";
import type { Source } from "../source/sheet.ts";
import { fieldsFilledByEnv, withoutStoredSecrets } from "./env-fields.ts";
import { checkSupplied, withoutEnvValues } from "./env-values.ts";
import type { Target } from "./execute.ts";
import { keptOrChecked } from "./kept.ts";
import { withMatchOnly } from "./match-only.ts";
import type { Action } from "./options.ts";
import { noCounts, orReport, reportOf } from "./outcome.ts";
import { namesIn, type Prepared, prepare, prepareEach, readAll, readSelected } from "./prepare.ts";
import type { Report } from "./report.ts";
import type { Work } from "./work.ts";

export interface Checked {
  readonly report: Report;
  /** The base and the named sets together; or, with no set named, the base. */
  readonly prepared: Prepared;
  /** Every run that was checked, by the name of its set. The first is `prepared`, which has no name. */
  readonly runs: ReadonlyMap<string | undefined, Prepared>;
  readonly files: number;
  readonly rows: number;
}

/** Checks the named sets as one run, or else the base and each set. It opens no database. */
export async function checkProject(project: Project, work: Work): Promise<Checked> {
  const { selected: reads, others } = await readSelected(project, { ...work, callsTwice: true }, true);
  const named = [work.options.set ?? []].flat().length > 0;
  const each = named ? undefined : prepareEach(reads, work, others.labelled, combinedSets(project, work));
  const prepared = each?.base ?? prepare(reads, work, others.labelled);
  const runs = each?.runs ?? new Map([[undefined, prepared]]);
  const rows = reads.reduce((total, { part }) => total + (part?.addresses.length ?? 0), 0);
  const files = new Set(reads.map(({ source }) => source.file)).size;
  return { report: await reportOf(work.findings, noCounts(prepared)), prepared, runs, files, rows };
}

/** The sets that extend others, each with all that it loads. */
function combinedSets({ config }: Project, { isBuild }: Work): Map<string, string[]> {
  const sets = Object.keys(config.sets ?? {}).filter((set) => extendedBy(config, set).length > 0);
  const checked = sets.filter((set) => !isBuild || isInBuild(config, set));
  return new Map(checked.map((set) => [set, withExtended(config, [set])]));
}

/** A check does without the code that writes. */
let execute: typeof import("./execute.ts").execute | undefined;

/** Checks the whole input, and goes to the targets only if it has no error. */
export async function load(
  action: Action,
  project: Project,
  targets: readonly Target[],
  given: Work,
  sources?: readonly Source[],
): Promise<Report> {
  const work = { ...given, environment: new Environment(), isImport: sources !== undefined };
  const check = (each: typeof work) => checkForLoad(project, each, sources);
  let secrets = new Set<Field>();
  const report = await orReport(work, async () => {
    const rows = work.keepsRows ? await keptOrChecked(project, work, check) : { project, prepared: await check(work) };
    if (work.findings.failed) return reportOf(work.findings, noCounts(rows.prepared));
    execute ??= (await import("./execute.ts")).execute;
    secrets = fieldsFilledByEnv(rows.project, work.environment);
    return withStoredSecrets(secrets, execute.bind(undefined, action, rows.project, rows.prepared, targets, work));
  });
  return withoutEnvValues(withoutStoredSecrets(report, project.schema, secrets), work.environment);
}

/** A folder that was meant only to tidy the files up is a set, and so is not loaded unless it is named. */
async function noteOtherSets(
  project: Project,
  loaded: readonly ReadSource[],
  { findings, options }: Work,
): Promise<void> {
  if (namesIn(options.only).length > 0) return;
  const sources = await sourcesOf(project, { includes: () => true }, new Findings());
  const sets = [...new Set(sources.flatMap(({ set }) => set ?? []))].filter(
    (set) => !loaded.some(({ source }) => source.set === set),
  );
  if (sets.length === 0) return;
  const message = `this run has no seed rows, but ${listed(sets.map(quoted))} ${sets.length > 1 ? "are sets that have" : "is a set that has"} some`;
  const help = `add --set ${sets.join(",")}; to load a folder's files in every run, move them up, or point the generator's dir at it`;
  findings.add({ code: "no-rows", message, help });
}

async function checkForLoad(
  project: Project,
  work: Work & { environment: Environment },
  sources: readonly Source[] | undefined,
): Promise<Prepared> {
  const { selected, others } = sources
    ? {
        selected: await readAll(sources, project, work),
        others: { sources: [], reads: [], labelled: new Set<Model>(), rankOf: () => 0 },
      }
    : await readSelected(project, work);
  const checked = prepare(selected, work, others.labelled);
  if (!sources && !work.findings.failed && selected.every(({ part }) => !part?.rows.size))
    await noteOtherSets(project, selected, work);
  const parts = checked.dataset.tables.flatMap((table) => table.parts);
  checkSupplied(parts, work.environment, displayPath(project.configFile ?? project.folder), work.findings);
  return work.findings.failed ? checked : withMatchOnly(checked, others, project, work);
}
