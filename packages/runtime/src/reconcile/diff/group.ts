// Takes one group of tables through the steps: match, diff, and hand the changes to the executor.

import { policyOf } from "../../config/modes.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Group } from "../../order/schedule.ts";
import { type Field, fieldAt, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import { settleVerbatim } from "../fast-paths/verbatim.ts";
import { findByIdentity, inBatchesOfBytes } from "../lookup.ts";
import type { Drafter } from "../match/drafter.ts";
import { type Match, Matcher } from "../match/matcher.ts";
import { refuseUnconnected, settleKeyless } from "../match/nested.ts";
import type { Executor, Inserts, Update } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { changedFields, comparedFields, fieldsForUpdate } from "./fields.ts";

export interface GroupWork {
  readonly run: Run;
  readonly group: Group;
  readonly states: readonly TableState[];
  readonly drafter: Drafter;
  readonly executor: Executor;
  /** Hears of rows that are dealt with. */
  onRows(model: Model, count: number): void;
}

/**
 * Every row is matched against the stored rows as they were, before any write that could change a match. Updates
 * come before inserts, since an update may free a unique value for a new row.
 */
export async function reconcileGroup(work: GroupWork): Promise<void> {
  const { run, group, executor } = work;
  const written = work.states.filter(({ isContext }) => !isContext);
  if (!group.cyclic) settleKeyless(run, work.states);
  if (group.cyclic) await updateCycle(work);
  else if (work.states.some(({ wasEmpty }) => !wasEmpty)) {
    for await (const { state, part, matches } of matchAll(work)) await update(work, state, part, matches);
  }
  for (const state of written) refuseUnconnected(run, state);
  for (const state of written) await executor.afterUpdates(state);
  if (group.cyclic) await run.storedReferents.refresh(changedModels(written));
  await insertAll(work);
  for (const state of written) await executor.afterInserts(state);
  await run.storedReferents.refresh(changedModels(written));
}

function changedModels(states: readonly TableState[]): Model[] {
  return states.filter(({ hasChanged }) => hasChanged).map(({ table }) => table.model);
}

function batchesOf({ run }: GroupWork, batches: readonly RowBatch[]): { state: TableState; batch: RowBatch }[] {
  return batches.flatMap((batch) => {
    const state = run.states.get(batch.part.model);
    return state ? { state, batch } : [];
  });
}

/** Matches a batch at a time, and notes which rows are stored. */
async function* matchAll(work: GroupWork): AsyncGenerator<{ state: TableState; part: Part; matches: Match[] }> {
  const { run, group, drafter } = work;
  const matcher = new Matcher(run.reader, group.tables, group.cyclic);
  for (const step of work.states.some(({ wasEmpty }) => !wasEmpty) ? group.steps() : []) {
    for (const { state, batch } of batchesOf(work, step.batches)) {
      const { part } = batch;
      if (!group.cyclic && (await settleVerbatim(run, state, batch))) {
        work.onRows(part.model, batch.rows.length);
        continue;
      }
      const isOpen = (row: RowRef) => state.outcome(row) === undefined;
      if (!policyOf(part.rules).needsKey) for (const row of batch.rows.filter(isOpen)) state.note(row, "new");

      const drafts = await drafter.draft(state, batch, group.cyclic ? "match" : "update", isOpen);
      if (drafts.length === 0) continue;
      const fields = [...state.kept, ...(state.isContext ? [] : fieldsForUpdate(part))];
      for await (const matches of matcher.match(part, drafts, fields)) yield noted(state, part, matches);
    }
  }
  for await (const { part, matches } of matcher.matchRest()) {
    const state = run.states.get(part.model);
    if (state) yield noted(state, part, matches);
  }
}

function noted(state: TableState, part: Part, matches: Match[]) {
  const { updates } = policyOf(part.rules);
  for (const { draft, stored, isOutside } of matches) {
    if (isOutside) state.outside.add(draft.row);
    if (!stored) state.note(draft.row, "new");
    else state.note(draft.row, updates ? "unchanged" : "skipped", (field) => stored.get(field));
    if (stored) state.unclaimed?.delete(stored.keyAt(part.model.identity));
  }
  return { state, part, matches };
}

async function update(
  { executor, onRows }: GroupWork,
  state: TableState,
  part: Part,
  matches: readonly Match[],
  renames?: ReadonlyMap<RowRef, Update["renamedFrom"]>,
): Promise<void> {
  if (state.isContext) return;
  const compared = comparedFields(part);
  const always = part.rules.forceUpdate && policyOf(part.rules).updates;
  const updates: Update[] = [];
  let count = 0;
  for (const { draft, stored } of matches) {
    if (!stored) continue;
    count++;
    const renamedFrom = renames?.get(draft.row);
    const differing = changedFields(draft, stored, compared);
    if (differing[0] && state.outside.has(draft.row)) throw differsOutside(draft, differing[0]);
    const changed = renamedFrom ? [...new Set([...renamedFrom.keys(), ...differing])] : differing;
    if (changed.length > 0 || always) updates.push({ draft, stored, changed, renamedFrom });
  }
  if (updates.length > 0) await executor.update(state, updates);
  onRows(part.model, count);
}

/**
 * Rows that refer to each other are all matched first. Then the fields that they refer to are renamed, which the
 * database passes on to other rows; only after that can a row be compared.
 */
async function updateCycle(work: GroupWork): Promise<void> {
  const { run, group, states, drafter, executor } = work;
  const referenced = group.tables
    .flatMap(({ parts }) => parts)
    .flatMap(({ references }) => references)
    .flatMap(({ relation: { related, references }, paths }) => {
      // A row that is passed over is looked up by the cells that name it, so those must be stored by then.
      const isLookedUp = run.states.get(related)?.hasPassedOver;
      return [...references, ...(isLookedUp ? paths.map((path) => fieldAt(related, path).field) : [])];
    });
  const renames = new Map(
    states.filter(({ isContext }) => !isContext).map((state): [TableState, Update[]] => [state, []]),
  );
  for await (const { state, part, matches } of matchAll(work)) {
    const fields = comparedFields(part).filter((field) => referenced.includes(field));
    for (const { draft, stored } of renames.has(state) ? matches : []) {
      const changed = stored ? changedFields(draft, stored, fields).filter((field) => draft.values([field])) : [];
      if (stored && changed.length > 0) renames.get(state)?.push({ draft, stored, changed });
    }
  }

  settleKeyless(run, states);

  const renamedFrom = new Map<RowRef, Update["renamedFrom"]>();
  for (const [state, some] of renames) {
    for (const { draft, stored, changed } of some) {
      renamedFrom.set(draft.row, new Map(changed.map((field) => [field, stored.get(field)])));
    }
    if (some.length > 0) await executor.rename(state, some);
  }
  await run.storedReferents.refresh(changedModels(states));

  for (const step of states.some(({ wasEmpty }) => !wasEmpty) ? group.steps() : []) {
    for (const { state, batch } of batchesOf(work, step.batches).filter((each) => renames.has(each.state))) {
      const { part } = batch;
      const { model } = part;
      const isCompared = (row: RowRef) => policyOf(part.rules).updates && state.isStored(row);
      const all = await drafter.draft(state, batch, "update", isCompared);
      const query = { model, by: model.identity, select: [...(part.key ?? []), ...fieldsForUpdate(part)] };
      for await (const drafts of inBatchesOfBytes(run.reader, query, all, ({ row }) => state.identity(row))) {
        const identities = drafts.map(({ row }) => state.identity(row)).filter((identity) => identity !== undefined);
        const rows = await findByIdentity(run.reader, model, identities, query.select);
        const byIdentity = new Map(rows.map((row) => [row.keyAt(model.identity), row]));
        const matches = drafts.map((draft) => {
          const stored = byIdentity.get(keyOf(state.identity(draft.row) ?? []));
          if (!stored) throw lostRow(draft);
          return { draft, stored };
        });
        await update(work, state, part, matches, renamedFrom);
      }
    }
  }
}

function differsOutside(draft: Draft, field: Field): Failure {
  const message = `a stored row outside the where of ${draft.part.model.name} has this row's key, but another ${field.name}`;
  const help = "widen where, so that the row is updated; or give the file that row's values";
  return new Failure({ code: "database-error", message, help }, draft.place(field));
}

function lostRow(draft: Draft): Failure {
  const message = "the stored row that this one has matched is no longer to be found by its id";
  const help =
    "run again if another transaction has deleted it; if this run changes its id, do that in a run of its own";
  return new Failure({ code: "database-error", message, help }, draft.place());
}

async function insertAll(work: GroupWork): Promise<void> {
  const { group, drafter, executor, onRows } = work;
  for (const step of group.steps()) {
    const inserts: Inserts[] = [];
    for (const { state, batch } of batchesOf(work, step.batches).filter(({ state }) => !state.isContext)) {
      if (!group.cyclic && (await executor.insertUndrafted?.(state, batch))) {
        onRows(batch.part.model, batch.rows.length);
        continue;
      }
      const drafts = await drafter.draft(state, batch, step, (row) => state.outcome(row) === "new");
      if (drafts.length > 0) inserts.push({ state, part: batch.part, drafts });
    }
    if (inserts.length > 0) await executor.insert(inserts, step, group.cyclic);
    for (const { part, drafts } of inserts) onRows(part.model, drafts.length);
  }
}
