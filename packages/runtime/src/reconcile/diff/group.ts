// The operations for one group of tables: its updates, then its inserts, then the references that had to wait.
import type { RowRef } from "../../dataset/row-ref.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import type { Step } from "../../order/schedule.ts";
import { type Field, fieldAt, type Model } from "../../schema/model.ts";
import { mayInsertVerbatim } from "../fast-paths/verbatim.ts";
import { announce, noteIdentities } from "../ledger/record.ts";
import { batchesOf, type GroupRun, type Matched, matchGroup, rereadGroup } from "../match/group.ts";
import { passOverKeyless, refuseUnconnected } from "../match/nested.ts";
import type { Inserts, Operation, Operations, Update } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { renamesIn, updatesIn } from "./compare.ts";
import { RowMerger } from "./recorded-rows.ts";
import { removeRows } from "./removals.ts";
import { pendingKeysOf, TableEdits } from "./updates.ts";

/** The group's tables that are written, each with its edits that are under way. */
type Written = ReadonlyMap<TableState, TableEdits>;

/**
 * Every row is matched against the stored rows as they were, before any write that could change a match. Updates
 * come before inserts, since an update may free a unique value for a new row.
 */
export async function* groupOperations(groupRun: GroupRun): Operations {
  const { run, group, states } = groupRun;
  const written: Written = new Map(
    states.filter(({ isMatchOnly }) => !isMatchOnly).map((state) => [state, new TableEdits(run, state)]),
  );

  if (group.cyclic) yield* updateCycle(groupRun, written);
  else {
    passOverKeyless(run, states);
    for await (const matched of matchGroup(groupRun)) {
      yield* keepDeleted(written, matched);
      yield* update(groupRun, written, matched);
    }
    for (const state of written.keys()) yield* removeRows(run, state);
  }
  if (run.findings.failed) throw new Halt();
  for (const state of written.keys()) refuseUnconnected(run, state);
  for (const edits of written.values()) yield* edits.writeHeld();
  if (group.cyclic) await run.storedReferents.refresh(changedModels(states));

  for (const step of group.steps()) yield* insert(groupRun, written, step);
  for (const [{ table }, edits] of written) {
    yield* edits.writeWaiting();
    yield { kind: "finish-rows", table };
  }
  for (const state of states) noteIdentities(run, state);
  await run.storedReferents.refresh(changedModels(states));
}

function changedModels(states: readonly TableState[]): Model[] {
  return states.filter(({ hasChanged }) => hasChanged).map(({ table }) => table.model);
}

function* keepDeleted(written: Written, { state, part, matches }: Matched): Generator<Operation> {
  const drafts = matches
    .filter(({ draft, stored }) => !stored && state.outcome(draft.row) === "deleted")
    .map(({ draft }) => draft);
  if (drafts.length > 0 && written.has(state))
    yield { kind: "keep", withheld: { kind: "prepare-insert", part, drafts } };
}

/** Returns undefined for rows that the ledger does not record. */
function mergerFor(run: Run, matched: Matched): RowMerger | undefined {
  const entries = run.ledger?.recording(matched.part);
  return run.ledger && entries && new RowMerger(run, run.ledger, entries, matched);
}

async function* update(
  { run }: GroupRun,
  written: Written,
  matched: Matched,
  renamedFrom?: ReadonlyMap<RowRef, Update["renamedFrom"]>,
): Operations {
  const { state, part, matches } = matched;
  const edits = written.get(state);
  if (!edits) return;
  const merged = await mergerFor(run, matched)?.merge(matched, renamedFrom);
  if (merged?.kept.length) yield { kind: "keep", withheld: { kind: "prepare-update", part, updates: merged.kept } };
  const updates = merged ? merged.updates() : updatesIn(part, matches, state.outside, renamedFrom);
  if (updates.length > 0) yield* edits.update(part, updates);
  run.onRows(part.model, matches.filter(({ stored }) => stored).length);
}

/**
 * Rows that refer to each other are all matched first. Then the fields that they refer to are renamed, which the
 * database passes on to other rows. Only after that can a row be compared.
 */
async function* updateCycle(groupRun: GroupRun, written: Written): Operations {
  const { run, states } = groupRun;
  const referenced = referencedFields(groupRun);
  const renames = new Map(states.map((state): [TableState, Update[]] => [state, []]));
  for await (const matched of matchGroup(groupRun)) {
    const { state, part, matches } = matched;
    yield* keepDeleted(written, matched);
    if (!written.has(state)) continue;
    renames
      .get(state)
      ?.push(
        ...((await mergerFor(run, matched)?.renames(matched, referenced)) ?? renamesIn(part, matches, referenced)),
      );
  }
  passOverKeyless(run, states);
  for (const state of written.keys()) yield* removeRows(run, state);

  const renamedFrom = new Map<RowRef, Update["renamedFrom"]>();
  for (const [state, edits] of written) {
    const some = renames.get(state) ?? [];
    for (const { draft, stored, changed } of some) {
      renamedFrom.set(draft.row, new Map(changed.map((field) => [field, stored.get(field)])));
    }
    yield* edits.rename(some);
    noteIdentities(run, state);
  }
  await run.storedReferents.refresh(changedModels(states));

  for await (const matched of rereadGroup(groupRun)) yield* update(groupRun, written, matched, renamedFrom);
}

/** The fields by which the group's rows refer to other rows. */
function referencedFields({ run, group }: GroupRun): Field[] {
  return group.tables
    .flatMap(({ parts }) => parts)
    .flatMap(({ references }) => references)
    .flatMap(({ relation: { related, references }, paths }) => {
      // A row that is passed over is looked up by the cells that name it, so those cells must be stored by then.
      const isLookedUp = run.states.get(related)?.hasUnmatchedRows;
      return [...references, ...(isLookedUp ? paths.map((path) => fieldAt(related, path).field) : [])];
    });
}

async function* insert({ run, group, drafter }: GroupRun, written: Written, step: Step): Operations {
  const all: { state: TableState; edits: TableEdits; inserts: Inserts }[] = [];
  for (const { state, batch } of batchesOf(run, step)) {
    const { part, rows } = batch;
    const edits = written.get(state);
    if (!edits || rows.length === 0) continue;
    if (!group.cyclic && mayInsertVerbatim(run, state, part)) {
      yield { kind: "insert-verbatim", batch };
      for (const row of rows) state.note(row, "inserted");
      run.onRows(part.model, rows.length);
      continue;
    }
    const drafts = await drafter.draft(state, batch, { insert: step }, (row) => state.outcome(row) === "new");
    if (drafts.length > 0) all.push({ state, edits, inserts: { part, drafts, returning: state.kept } });
  }
  if (all.length === 0) return;

  // Preparing a draft puts NULL in its pending foreign keys, so those are noted first.
  const waiting = all.flatMap(({ edits, inserts: { drafts } }) =>
    drafts.filter((draft) => draft.waiting).map((draft) => ({ edits, draft, references: pendingKeysOf(draft) })),
  );
  for (const { edits, inserts } of all) {
    yield { kind: "prepare-insert", part: inserts.part, drafts: inserts.drafts };
    yield* announce(run, inserts.part, inserts.drafts, "insert");
    yield* edits.makeRoomFor(inserts.drafts);
  }
  yield { kind: "insert", inserts: all.map(({ inserts }) => inserts), together: step.entangled, inOrder: group.cyclic };

  for (const { state, inserts } of all) {
    for (const draft of inserts.drafts) state.note(draft.row, "inserted", (field) => draft.value(field));
    run.onRows(inserts.part.model, inserts.drafts.length);
  }
  for (const { edits, draft, references } of waiting) await edits.addInserted(draft, references);
}
