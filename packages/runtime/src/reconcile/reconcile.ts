import type { Counts } from "../config/options.ts";
import { isGap } from "../dataset/cell.ts";
import { headerOf, type Part } from "../dataset/part.ts";
import type { Group, Stage } from "../order/schedule.ts";
import { autoIncrementField } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import { type Change, ChangeLog } from "./changes.ts";
import { type Diff, diff, findStored } from "./diff.ts";
import { Drafter } from "./draft.ts";
import { callHook } from "./hooks.ts";
import { insertRows } from "./insert.ts";
import { Linker } from "./links.ts";
import { prune } from "./prune.ts";
import type { ReconcileRequest, Run } from "./run.ts";
import { StoredTargets } from "./stored-targets.ts";
import { Outcome, TableRun } from "./table-run.ts";
import { Postponed, updateRows } from "./update.ts";

export interface Reconciled {
  readonly models: Counts[];
  /** In a plan. */
  readonly changes: Change[] | undefined;
}

/** Makes the database agree with the seed rows; or, without a writer, says what that would take. */
export async function reconcile(groups: readonly Group[], options: ReconcileRequest): Promise<Reconciled> {
  const { dataset, reader, writer, findings } = options;
  const states = groups.flatMap(({ tables, cyclic }) => tables.map((table) => new TableRun(table, dataset, cyclic)));
  const run: Run = {
    ...options,
    tables: new Map(states.map((state) => [state.table.model, state])),
    storedTargets: new StoredTargets(reader, dataset, findings),
    changes: writer ? undefined : new ChangeLog(reader, dataset),
  };
  const skipped = await skipFilledTables(run, states);
  await run.storedTargets.resolveAll(states.flatMap(({ table }) => table.parts).filter((part) => !skipped.has(part)));

  const linker = new Linker(run);
  const written = new Set<TableRun>();
  let unlinked: TableRun[] = [];
  for (const group of groups) {
    const own = group.tables.map(({ model }) => run.tables.get(model)!);
    for (const state of own) await start(run, state);
    await reconcileGroup(run, group, skipped);
    for (const state of own) written.add(state);

    // Links wait for the rows at both of their ends.
    const isReady = ({ table }: TableRun) =>
      table.parts
        .flatMap(({ links }) => links)
        .every(({ relation }) => written.has(run.tables.get(relation.related) ?? own[0]!));
    const waiting = [...unlinked, ...own];
    unlinked = waiting.filter((state) => !isReady(state));
    for (const state of waiting.filter(isReady)) {
      await linker.link(state);
      if (!state.unclaimed) await end(run, state);
    }
  }
  await prune(run, states);
  for (const state of states.filter(({ unclaimed }) => unclaimed)) await end(run, state);
  await writer?.settle();
  return { models: states.map((state) => state.counts()), changes: run.changes?.changes };
}

/** The `if-empty` parts whose table has rows. */
async function skipFilledTables({ reader }: Run, states: readonly TableRun[]): Promise<Set<Part>> {
  const skipped = new Set<Part>();
  for (const { table, outcomes } of states) {
    const { model } = table;
    for (const part of table.parts.filter(({ rules }) => rules.mode === "if-empty")) {
      // A condition narrows matching and references, but not what counts as empty.
      const scope = { ...part.rules, condition: undefined };
      if ((await reader.find({ model, select: model.identity, scope, limit: 1 })).length === 0) continue;
      skipped.add(part);
      outcomes.fill(Outcome.skipped, table.offsetOf(part), table.offsetOf(part) + part.addresses.length);
    }
  }
  return skipped;
}

async function start({ reader, writer, dataset }: Run, state: TableRun): Promise<void> {
  const { table } = state;
  const { model } = table;
  const part = table.parts[0]!;
  const { onStart } = part.rules;
  if (writer && onStart) await callHook(writer, "onStart", headerOf(part), onStart);

  state.wasEmpty = (await reader.find({ model, select: model.identity, limit: 1 })).length === 0;
  if (table.parts.every(({ rules }) => rules.mode === "sync")) {
    const stored = await reader.find({ model, select: model.identity, scope: part.rules });
    state.unclaimed = new Map(stored.map((identity) => [keyOf(identity), identity]));
  }

  const counter = autoIncrementField(model);
  if (!writer || !counter) return;
  const hasAll = ({ columns }: Part) => columns.some(({ path, hasGaps }) => path === counter.name && !hasGaps);
  if (table.parts.every(hasAll)) return;
  let highest: bigint | undefined;
  for (const id of dataset.values(table, counter.name) ?? []) {
    if (id !== undefined && id !== null && (highest === undefined || BigInt(id) > highest)) highest = BigInt(id);
  }
  // A hook may insert rows of its own, whose ids would not be among those handed out here.
  const hooked = table.parts.some(
    ({ rules }) => rules.onInsert ?? rules.onAfterInsert ?? rules.insertValues?.[counter.name],
  );
  state.nextId = await writer.reserveIds(model, counter, highest, state.wasEmpty && !hooked);
}

async function end({ writer }: Run, state: TableRun): Promise<void> {
  const part = state.table.parts[0]!;
  const { onEnd } = part.rules;
  if (writer && onEnd)
    await callHook(writer, "onEnd", headerOf(part), (context) => onEnd({ ...context, counts: state.counts() }));
}

async function reconcileGroup(run: Run, group: Group, skipped: ReadonlySet<Part>): Promise<void> {
  const { reader, writer } = run;
  const drafter = new Drafter(run, group.cyclic);
  const stepsOf = (stage: Stage) => stage.steps.filter(({ part }) => !skipped.has(part));
  const states = group.tables.map(({ model }) => run.tables.get(model)!);

  // Once it is known which rows are stored, only references to new rows have to wait.
  if (group.cyclic && states.some(({ wasEmpty }) => !wasEmpty)) {
    for (const stage of group.stages())
      for (const step of stepsOf(stage)) await findStored(reader, await drafter.draft(step));
  }

  const applying = writer && { ...run, writer };
  const postponed = applying && new Postponed(applying);
  for (const stage of group.stages()) {
    const drafts = [];
    for (const step of stepsOf(stage)) drafts.push(await drafter.draft(step, stage));
    const diffs: Diff[] = [];
    for (const draft of drafts) diffs.push(await diff(reader, draft));

    if (applying) {
      // An update may free a unique value for a new row. But in a cycle it may need the new row, which matters more.
      for (const each of group.cyclic ? [] : diffs) await updateRows(applying, each);
      await insertRows(applying, diffs, { entangled: stage.entangled, inOrder: group.cyclic });
      for (const each of group.cyclic ? diffs : []) await updateRows(applying, each);
      for (const draft of drafts) postponed!.add(draft);
    } else for (const each of diffs) await pretend(run, each);
    for (const { table, rows } of stage.steps) run.onRows?.(table.model, rows.length);
  }
  await postponed?.write();
  for (const { table, wroteIds } of states) {
    if (wroteIds) await writer?.advanceIds(table.model, autoIncrementField(table.model)!);
  }
}

/** Notes a diff as if it had been written. */
async function pretend(run: Run, each: Diff): Promise<void> {
  const { state, offset, step, values } = each.draft;
  await run.changes?.addDiff(each);
  const note = (index: number, isWritten: (field: object) => boolean) =>
    state.store(offset + step.rows[index]!, (field) => {
      const cell = isWritten(field) ? values.get(field)?.[index] : undefined;
      return cell === undefined || isGap(cell) ? undefined : cell;
    });
  for (const index of each.inserts) note(index, () => true);
  for (const { index, changed } of each.updates) note(index, (field) => changed.some((other) => other === field));
}
