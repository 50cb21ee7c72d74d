import { grouped } from "../../collections/lists.ts";
import { policyOf } from "../../config/modes.ts";
import { formerColumnsOf } from "../../dataset/former-names.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Group, Step } from "../../order/schedule.ts";
import type { Field } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import { fieldsForUpdate, mayChangeKey } from "../compared-fields.ts";
import type { Draft } from "../draft.ts";
import { skipIfUnchanged } from "../fast-paths/verbatim.ts";
import { claimEntries } from "../ledger/claims.ts";
import { createdField } from "../ledger/members.ts";
import { isOutsideAsRetired, noteMatch, noteNew } from "../ledger/recognize.ts";
import { locateUnfinished } from "../ledger/unfinished.ts";
import { findByIdentity, inBatchesOfBytes } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import type { Drafter } from "./drafter.ts";
import { locateByLabel, locateRenamed } from "./located.ts";
import type { Match } from "./match.ts";
import { Matcher } from "./matcher.ts";

/** A group of tables whose turn has come. */
export interface GroupRun {
  readonly run: Run;
  readonly group: Group;
  readonly states: readonly TableState[];
  readonly drafter: Drafter;
}

/** Seed rows of one part, each with its stored row if there is one. */
export interface Matched {
  readonly state: TableState;
  readonly part: Part;
  readonly matches: readonly Match[];
}

export function batchesOf({ states }: Run, { batches }: Step): { state: TableState; batch: RowBatch }[] {
  return batches.flatMap((batch) => {
    const state = states.get(batch.part.model);
    return state ? { state, batch } : [];
  });
}

/** The group's batches. If all of its rows are new there is nothing to match, and so there are none. */
function* batchesToMatch({ run, group, states }: GroupRun) {
  if (states.every(({ isAllNew }) => isAllNew)) return;
  for (const step of group.steps()) yield* batchesOf(run, step);
}

/** Matches the group's rows a batch at a time, and notes which of them are stored. */
export async function* matchGroup(groupRun: GroupRun): AsyncGenerator<Matched> {
  const { run, group, drafter } = groupRun;
  const matcher = new Matcher(run, group.tables, group.cyclic);
  await locateRows(groupRun);
  for (const { state, batch } of batchesToMatch(groupRun)) {
    const { part } = batch;
    if (!group.cyclic && (await skipIfUnchanged(run, state, batch))) {
      run.onRows(part.model, batch.rows.length);
      continue;
    }
    const isOpen = (row: RowRef) => state.outcome(row) === undefined;
    if (!policyOf(part.rules).needsKey) for (const row of batch.rows.filter(isOpen)) state.note(row, "new");

    // On a cycle, a key may hold a reference to a row that has only just been matched.
    if (group.cyclic) await locateRenamedIn(groupRun, [{ state, batch }]);

    const drafts = await drafter.draft(state, batch, group.cyclic ? "first match" : "compare", isOpen);
    if (drafts.length === 0) continue;
    const fields = [...state.kept, ...(state.isMatchOnly ? [] : fieldsToCompare(run, part))];
    for await (const matches of matcher.match(part, drafts, fields)) yield noted(run, { state, part, matches });
  }
  for await (const { part, matches } of matcher.matchRest()) {
    const state = run.states.get(part.model);
    if (state) yield noted(run, { state, part, matches });
  }
}

/** Finds the rows that their keys would not. That comes first, since another row may have such a stored row's key by now. */
async function locateRows(groupRun: GroupRun): Promise<void> {
  const { run, group, states } = groupRun;
  const { ledger } = run;
  if (ledger) await claimEntries(run, ledger, group);
  for (const state of states) {
    for (const part of state.table.parts.filter(mayChangeKey)) {
      const entries = ledger?.recording(part);
      if (!state.isAllNew) await locateByLabel(run, state, part);
      else if (ledger && entries) for (const row of part.rows) noteNew(ledger, entries, part, row);
    }
    await locateUnfinished(run, state);
  }
  await locateRenamedIn(groupRun, batchesToMatch(groupRun));
}

async function locateRenamedIn(
  { run, group, states, drafter }: GroupRun,
  batches: Iterable<{ state: TableState; batch: RowBatch }>,
): Promise<void> {
  if (!states.some(({ table }) => table.parts.some((part) => formerColumnsOf(part).length > 0))) return;
  const drafts: Draft[][] = [];
  for (const { state, batch } of batches) {
    const lists = formerColumnsOf(batch.part).map(batch.cells);
    const renamed = new Set(batch.rows.filter((_, i) => lists.some((cells) => typeof cells[i] === "string")));
    // Once a model has entries, only those can be renamed.
    const entries = run.ledger?.recording(batch.part);
    if (renamed.size === 0 || !mayChangeKey(batch.part) || entries?.isAdopting === false) continue;
    const isOpen = (row: RowRef) => renamed.has(row) && state.outcome(row) === undefined && !entries?.of(row)?.identity;
    drafts.push(await drafter.draft(state, batch, group.cyclic ? "first match" : "compare", isOpen));
  }
  for (const state of states) {
    const own = drafts.flat().filter(({ part }) => part.model === state.table.model);
    await locateRenamed(
      run,
      state,
      grouped(own, ({ part }) => part),
    );
  }
}

/** What must be read of a stored row to update it, and to record it. */
function fieldsToCompare({ ledger }: Run, part: Part): Field[] {
  const entries = ledger?.recording(part);
  if (!ledger || !entries) return fieldsForUpdate(part);
  const recorded = ledger.said(part).members.flatMap(({ fields }) => fields);
  return [
    ...new Set(
      [...fieldsForUpdate(part), ...recorded, ...entries.retiredFields, createdField(part.model) ?? []].flat(),
    ),
  ];
}

function noted(run: Run, matched: Matched): Matched {
  const { state, part, matches } = matched;
  const { updates } = policyOf(part.rules);
  for (const match of matches) {
    const { draft, stored, isOutside } = match;
    const isWanted = noteMatch(run, state, match);
    if (isOutside && !isOutsideAsRetired(run, match)) state.outside.add(draft.row);
    if (stored) {
      state.note(draft.row, updates ? "unchanged" : "not compared", (field) => stored.get(field));
      state.leftovers?.delete(stored.keyAt(part.model.identity));
      // A row that is not recorded, as that of a `connect`, still keeps `onRemove` from its stored row.
      if (run.ledger && !isRecorded(part)) state.named.add(stored.keyAt(part.model.identity));
    } else state.note(draft.row, isWanted ? "new" : "deleted");
  }
  return matched;
}

/** Drafts the matched rows that may be updated once more, and reads their stored rows again by identity. */
export async function* rereadGroup(groupRun: GroupRun): AsyncGenerator<Matched> {
  const { run, drafter } = groupRun;
  for (const { state, batch } of batchesToMatch(groupRun)) {
    const { part } = batch;
    const { model } = part;
    if (state.isMatchOnly || !(policyOf(part.rules).updates || isRecorded(part))) continue;
    const all = await drafter.draft(state, batch, "compare", (row) => state.isStored(row));
    const query = { model, by: model.identity, select: [...(part.key ?? []), ...fieldsToCompare(run, part)] };
    for await (const drafts of inBatchesOfBytes(run.reader, query, all, ({ row }) => state.identity(row))) {
      const identities = drafts.map(({ row }) => state.identity(row)).filter((identity) => identity !== undefined);
      const rows = await findByIdentity(run.reader, model, identities, query.select);
      const byIdentity = new Map(rows.map((row) => [row.keyAt(model.identity), row]));
      const matches = drafts.map((draft) => {
        const stored = byIdentity.get(keyOf(state.identity(draft.row) ?? []));
        if (!stored) throw lostRow(draft);
        return { draft, stored };
      });
      yield { state, part, matches };
    }
  }
}

function lostRow(draft: Draft): Failure {
  const message = "the stored row that this one has matched is no longer to be found by its id";
  const help =
    "run again if another transaction has deleted it; if this run changes its id, do that in a run of its own";
  return new Failure({ code: "database-error", message, help }, draft.place());
}
