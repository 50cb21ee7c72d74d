// The file that `plan --out` writes and `apply --plan` reads.
import { createHash } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { inBatches } from "../collections/lists.ts";
import { isPlainObject } from "../config/expectations.ts";
import { messageOf, setupError } from "../diagnostics/diagnostic.ts";
import { startOf } from "../diagnostics/wording.ts";
import type { Change, ChangeSink } from "../reconcile/plan/change.ts";
import { displayPath } from "../source/input.ts";

const format = 1;

/** A change without its place in the files, so that moving a row leaves a plan valid. */
export type SavedChange = Pick<Change, "model" | "action" | "key" | "fields">;

export interface SavedPlan {
  readonly set: readonly string[];
  readonly only: readonly string[];
  /** With a ledger: the flags that have a say in which edits stay, and in which rows are removed. */
  readonly ledger?:
    | { readonly restore: readonly string[]; readonly overwriteEdits: boolean; readonly acceptDataLoss: boolean }
    | undefined;
  /** `database` says where the rows are, and has no login. */
  readonly targets: readonly { readonly database: string; readonly changes: readonly SavedChange[] }[];
}

/** The plan for one database, with each change as a line of the file. */
export interface RecordedPlan {
  readonly database: string;
  readonly lines: readonly string[];
}

/** A longer text is saved as its start and a digest, so that the file stays small. */
const longestText = 200;

/** The change as it is saved and compared. Its `env()` values must have been replaced already. */
export function savedForm({ model, action, key, fields }: SavedChange): SavedChange {
  const shortened = (text: string | null) => {
    if (text === null || text.length <= longestText) return text;
    return `${startOf(text, 80).toWellFormed()}… sha256:${createHash("sha256").update(text, "utf16le").digest("hex")}`;
  };
  const mapValues = <A, B>(record: Record<string, A>, map: (value: A) => B) =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
  return {
    model,
    action,
    key: mapValues(key, shortened),
    fields: mapValues(fields, (sides) => mapValues(sides, shortened)),
  };
}

/** Collects every change on one database, each as a line of JSON. */
export class PlanRecorder implements ChangeSink {
  readonly isForComparison = true;
  readonly lines: string[] = [];
  readonly #hide: (change: Change) => Change;

  constructor(hideEnvValues: (change: Change) => Change) {
    this.#hide = hideEnvValues;
  }

  offer(_model: string, _action: Change["action"], count: number): number {
    return count;
  }

  add(change: Change): void {
    this.lines.push(JSON.stringify(savedForm(this.#hide(change))));
  }
}

/** Writes one change a line, so that plans can be read and compared as text. The file appears only once it is whole. */
export async function writePlan(
  file: string,
  selection: Omit<SavedPlan, "targets">,
  targets: readonly RecordedPlan[],
): Promise<void> {
  function* chunks(): Generator<string> {
    yield `${JSON.stringify({ format, ...selection }).slice(0, -1)},"targets":[\n`;
    for (const [i, { database, lines }] of targets.entries()) {
      yield `${i > 0 ? ",\n" : ""}{"database":${JSON.stringify(database)},"changes":[\n`;
      for (const [at, some] of [...inBatches(lines)].entries()) yield `${at > 0 ? ",\n" : ""}${some.join(",\n")}`;
      yield "\n]}";
    }
    yield "\n]}\n";
  }
  const partial = `${file}.${process.pid}.tmp`;
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(partial, chunks());
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    const message = `the plan cannot be saved as ${displayPath(path.resolve(file))}: ${messageOf(error)}`;
    throw setupError(message, "give --out the path of a file that may be written");
  }
}

export async function readPlan(file: string): Promise<SavedPlan> {
  const name = displayPath(path.resolve(file));
  const help = "give --plan a file that seedbed plan --out has written";
  const text = await readFile(file, "utf8").catch((error) => {
    throw setupError(`the plan ${name} cannot be read: ${messageOf(error)}`, help);
  });
  const plan = parsed(text);
  if (isPlainObject(plan) && typeof plan.format === "number" && plan.format > format) {
    throw setupError(
      `the plan ${name} is from a later release of Seedbed`,
      "apply it with that release, or plan again",
    );
  }
  if (!isSavedPlan(plan)) throw setupError(`${name} is not a saved plan`, help);
  return plan;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isSavedPlan(plan: unknown): plan is SavedPlan {
  const isListOf = (list: unknown, test: (item: unknown) => boolean) => Array.isArray(list) && list.every(test);
  const isRecordOf = (record: unknown, test: (item: unknown) => boolean) =>
    isPlainObject(record) && Object.values(record).every(test);
  const isName = (name: unknown) => typeof name === "string";
  const isText = (text: unknown) => text === null || typeof text === "string";
  const isChange = (change: unknown) =>
    isPlainObject(change) &&
    isName(change.model) &&
    isName(change.action) &&
    isRecordOf(change.key, isText) &&
    isRecordOf(change.fields, (sides) => isRecordOf(sides, isText));
  const isTarget = (target: unknown) =>
    isPlainObject(target) && isName(target.database) && isListOf(target.changes, isChange);
  return (
    isPlainObject(plan) &&
    plan.format === format &&
    isListOf(plan.set, isName) &&
    isListOf(plan.only, isName) &&
    (plan.ledger === undefined || (isPlainObject(plan.ledger) && isListOf(plan.ledger.restore, isName))) &&
    isListOf(plan.targets, isTarget)
  );
}
