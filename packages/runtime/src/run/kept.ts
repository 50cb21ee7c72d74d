// A test suite seeds from the same files many times. They are read each time, and checked only when they differ.

import { readFileSync, statSync } from "node:fs";
import { types } from "node:util";
import { isPlainObject } from "../config/expectations.ts";
import { fastPaths } from "../config/fast-paths.ts";
import { Findings } from "../diagnostics/findings.ts";
import { strayFiles } from "../formats/overlooked.ts";
import { mayBeSeedFile } from "../formats/registry.ts";
import type { Manifest } from "../project/manifest.ts";
import type { Project } from "../project/project.ts";
import { externalReads } from "../source/external-file.ts";
import { listFolder, setsIn } from "../source/folder.ts";
import { bytesInput, fileInput } from "../source/input.ts";
import type { Prepared } from "./prepare.ts";
import type { Work } from "./work.ts";

/** Beyond this, the check is a small part of a run, and not worth the memory. */
const mostBytes = 2 ** 20;
const mostKept = 8;

/** All that the outcome of a check depends on. */
interface Inputs {
  /** The config, and the names of the files. */
  readonly outline: string;
  readonly contents: ReadonlyMap<string, Buffer>;
}

/** Rows belong to the project that they were checked in, since it has their models. */
export interface CheckedRows {
  readonly project: Project;
  readonly prepared: Prepared;
}

interface Kept extends CheckedRows {
  readonly inputs: Inputs;
  readonly warnings: Findings;
}

const keptFor = new WeakMap<Manifest, Map<string, Kept>>();

/** What an earlier `check` gave, if its inputs were the same to the byte; or else what it gives now. */
export async function keptOrChecked<Given extends Work>(
  project: Project,
  work: Given,
  check: (work: Given) => Promise<Prepared>,
): Promise<CheckedRows> {
  const all = keptFor.get(project.manifest) ?? new Map<string, Kept>();
  keptFor.set(project.manifest, all);
  const selection = JSON.stringify([process.cwd(), project.folder, work.options.set, work.options.only]);
  const [inputs, known] = [fastPaths().keptCheck ? inputsOf(project) : undefined, all.get(selection)];
  if (inputs && known && areSame(inputs, known.inputs)) {
    work.findings.absorb(known.warnings);
    return known;
  }
  all.delete(selection);
  if (!inputs) return { project, prepared: await check(work) };

  // The check gets the very bytes that later runs compare, even if a file is being saved.
  const inputOf = (file: string) => {
    const bytes = inputs.contents.get(file);
    return bytes ? bytesInput(file, bytes) : fileInput(file);
  };
  const reads = externalReads();
  const prepared = await check({ ...work, inputOf });
  const isWhole = externalReads() === reads && inputsOf(project)?.outline === inputs.outline;
  if (isWhole && !work.findings.failed && work.spool.stayInMemory()) {
    const warnings = new Findings();
    warnings.absorb(work.findings);
    all.set(selection, { project, prepared, inputs, warnings });
    for (const oldest of [...all.keys()].slice(0, -mostKept)) all.delete(oldest);
  }
  return { project, prepared };
}

function areSame(a: Inputs, b: Inputs): boolean {
  return a.outline === b.outline && [...a.contents].every(([file, bytes]) => b.contents.get(file)?.equals(bytes));
}

/** Nothing if they are too large, or if the config has more than data. */
function inputsOf(project: Project): Inputs | undefined {
  const { folder, schema, config, configFile } = project;
  try {
    const { files, missing } = listFolder(folder, schema, config);
    const outline = JSON.stringify([
      dataOf({ ...config, client: undefined }),
      [...files, ...missing].map(({ path, set }) => [path, set]),
      setsIn(folder),
      strayFiles(project, () => true),
    ]);
    const read = files.filter(({ path, model }) => model || path === configFile || mayBeSeedFile(path));
    if (read.reduce((bytes, { path }) => bytes + statSync(path).size, outline.length) > mostBytes) return undefined;
    return { outline, contents: new Map(read.map(({ path }) => [path, readFileSync(path)])) };
  } catch {
    // If a file is at fault, the check will say so.
    return undefined;
  }
}

/** A value as JSON that no other value has. It throws for a function or an `env()`, which may give anything next time. */
function dataOf(value: unknown): unknown {
  if (typeof value === "string" || value === null) return value;
  if (Array.isArray(value)) return value.map(dataOf);
  if (isPlainObject(value)) return { entries: Object.entries(value).map(([name, each]) => [name, dataOf(each)]) };
  if (types.isDate(value)) return { date: value.getTime() };
  if (typeof value === "object" || typeof value === "function") throw new TypeError("not data");
  return { [typeof value]: String(value) };
}
