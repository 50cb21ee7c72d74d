import { policyOf } from "../config/modes.ts";
import type { Counts } from "../config/options.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { isSupplement } from "../dataset/marks.ts";
import type { Part } from "../dataset/part.ts";
import { Halt } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Group } from "../order/schedule.ts";
import type { Model, Relation } from "../schema/model.ts";
import { CarryOut } from "./apply/apply.ts";
import { reportCutTimes } from "./cut-times.ts";
import { reconcileGroup } from "./diff/group.ts";
import { findLeftovers } from "./diff/leftovers.ts";
import { Linker } from "./diff/links.ts";
import { confirm } from "./diff/verify.ts";
import type { GeneratedValues } from "./generated.ts";
import { Drafter } from "./match/drafter.ts";
import type { Executor } from "./operations.ts";
import { AsIfWritten } from "./plan/as-if-written/reader.ts";
import type { Change } from "./plan/change.ts";
import { Listing } from "./plan/listing.ts";
import { StoredReferents } from "./references/stored-referents.ts";
import type { Run } from "./run.ts";
import type { Reader, Writer } from "./store.ts";
import { TableState } from "./table-state.ts";

export interface ReconcileRequest {
  readonly dataset: Dataset;
  readonly groups: readonly Group[];
  /** The models whose rows are only matched, to tell which rows the references to them mean. */
  readonly context: ReadonlySet<Model>;
  /** The written models' foreign keys that only the database has. */
  readonly undeclared: readonly Relation[];
  readonly findings: Findings;
  readonly reader: Reader;
  /** Hears of each batch of rows that is dealt with. */
  onRows(model: Model, count: number): void;
}

export interface Reconciled {
  readonly models: Counts[];
  /** In a plan. */
  readonly changes?: Change[];
}

/** Says what it would take to make the database agree with the seed rows. It writes nothing, and calls no hook. */
export async function plan(request: ReconcileRequest): Promise<Reconciled> {
  const reader = new AsIfWritten(request.reader, request.undeclared);
  const run = runOf({ ...request, reader }, false);
  const listing = new Listing(run, reader);
  await reconcile(request, run, new Drafter(run), listing);
  return { models: countsOf(run), changes: listing.changes };
}

/** Makes the database agree with the seed rows. */
export async function apply(
  request: ReconcileRequest,
  how: { writer: Writer; generated: GeneratedValues; acceptDataLoss: boolean },
): Promise<Reconciled> {
  const run = runOf(request, true);
  const drafter = new Drafter(run);
  const applying = { ...run, ...how };
  await reconcile(request, run, drafter, new CarryOut(applying));
  await confirm(applying, request.groups, drafter);
  await how.writer.flush();
  return { models: countsOf(run) };
}

function runOf({ dataset, groups, context, findings, reader }: ReconcileRequest, writes: boolean): Run {
  const states = groups.flatMap((group) =>
    group.tables.map((table) => new TableState(table, group, dataset, context.has(table.model))),
  );
  return {
    dataset,
    findings,
    reader,
    states: new Map(states.map((state) => [state.table.model, state])),
    storedReferents: new StoredReferents(reader, dataset, findings, writes),
  };
}

function countsOf({ states }: Run): Counts[] {
  return [...states.values()].filter(({ isContext }) => !isContext).map((state) => state.counts());
}

async function reconcile({ groups, onRows }: ReconcileRequest, run: Run, drafter: Drafter, executor: Executor) {
  const taking: Part[] = [];
  for (const state of run.states.values()) taking.push(...(await passOver(run, state)));
  for (const part of taking) reportCutTimes(run, part);
  await run.storedReferents.resolveAll(taking);

  const linker = new Linker(run, executor);
  const toCome = new Set(run.states.keys());
  let unlinked: TableState[] = [];
  for (const group of groups) {
    const states = group.tables.flatMap(({ model }) => run.states.get(model) ?? []);
    for (const state of states) await start(run, executor, state);
    await reconcileGroup({ run, group, states, drafter, executor, onRows });
    for (const { model } of group.tables) toCome.delete(model);

    // Links wait for the rows at both of their ends.
    const mustWait = ({ table }: TableState) =>
      table.parts.flatMap(({ links }) => links).some(({ relation }) => toCome.has(relation.related));
    const open = [...unlinked, ...states.filter(({ isContext }) => !isContext)];
    unlinked = open.filter(mustWait);
    for (const state of open.filter((each) => !mustWait(each))) {
      await linker.link(state);
      if (!state.unclaimed) await executor.end(state);
    }
  }

  await executor.delete(await findLeftovers(run));
  if (run.findings.failed) throw new Halt();
  for (const state of run.states.values()) if (state.unclaimed) await executor.end(state);
}

/** Notes the parts that are neither matched nor written. Gives those that may be written. */
async function passOver({ reader }: Run, state: TableState): Promise<Part[]> {
  const { model, parts } = state.table;
  const taking: Part[] = [];
  for (const part of parts) {
    const { needsKey, needsEmptyTable } = policyOf(part.rules);
    const lookup = { model, select: model.identity, filters: part.rules.scope.emptiness, limit: 1 };
    // Whether a nested row without a key is left alone depends on the row that encloses it.
    const isUnmatched = !needsKey && part.rules.nesting?.kind !== "keyless";
    const isPassed = state.isContext ? isUnmatched : needsEmptyTable && (await reader.find(lookup)).length > 0;
    if (isPassed) for (const row of part.rows) state.note(row, "passed over");
    else if (!state.isContext) taking.push(part);
  }
  return taking;
}

async function start({ reader }: Run, executor: Executor, state: TableState): Promise<void> {
  const { model, parts } = state.table;
  const { identity } = model;
  if (!state.isContext) await executor.start(state);
  state.wasEmpty = await reader.isEmpty(model);
  if (state.isContext || !parts.every(({ rules }) => policyOf(rules).deletes) || parts.every(isSupplement)) return;
  const stored = await reader.find({ model, select: identity, filters: parts[0].rules.scope.matching });
  state.unclaimed = new Map(stored.map((row) => [row.keyAt(identity), row.pick(identity)]));
}
