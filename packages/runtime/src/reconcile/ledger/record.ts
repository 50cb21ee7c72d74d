// Writes the ledger. What a row holds is read back after the run's last write, so that what hooks, triggers and
// rounding have made of it does not pass for an edit.
import { batchesIn, type Part, placeOf, type RowBatch } from "../../dataset/part.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field } from "../../schema/model.ts";
import type { Draft } from "../draft.ts";
import { findByIdentity, inBatchesOfBytes } from "../lookup.ts";
import type { Operation, Operations } from "../operations.ts";
import type { Run } from "../run.ts";
import { knownValues, type StoredRow, type ValueIn } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { type Base, type Bases, basesFrom, withBases } from "./bases.ts";
import { digestOf, digestOfValue } from "./digest.ts";
import type { Entries, EntryWrite, Tracked } from "./entries.ts";
import { examine, withRows } from "./examine.ts";
import type { Ledger } from "./ledger.ts";
import { createdField, type Member, storedDigest } from "./members.ts";

function* recording(ledger: Ledger, { model }: Entries, writes: Iterable<EntryWrite>): Generator<Operation> {
  for (const write of writes) yield { kind: "record", write: ledger.writeOf(model, write) };
}

/** Without a transaction, a run may stop between a row's write and its entry's. So these entries are saved first. */
export function* recordAhead(
  { ledger, writes, inTransaction }: Run,
  entries: Entries,
  some: () => Tracked[],
): Generator<Operation> {
  if (ledger && writes && !inTransaction) yield* recording(ledger, entries, entries.savesOf(some()));
}

/** The bases that these members will have once the values are written, as far as the values are known. */
export function basesOf(members: Iterable<readonly [Member, string]>, valueIn: ValueIn): Bases {
  const bases = [...members].flatMap(([{ name, fields }, said]): [string, Base][] => {
    const values = knownValues(fields, valueIn);
    return values ? [[name, { said, stored: digestOf(fields, values) }]] : [];
  });
  return basesFrom(bases);
}

/** Announces the writes of prepared drafts, in a run without a transaction. */
export function* announce(
  run: Run,
  part: Part,
  drafts: readonly Draft[],
  action: "insert" | "update",
): Generator<Operation> {
  const { ledger } = run;
  const entries = ledger?.recording(part);
  if (!ledger || !entries) return;
  const announced = (draft: Draft) => {
    const tracked = entries.of(draft.row);
    if (!tracked) return [];
    // A reference that waits for its row is NULL meanwhile, which is not what the file says.
    const waiting = draft.waiting?.flatMap(({ reference }) => reference.relation.fields);
    const valueIn: ValueIn = (field) => (waiting?.includes(field) ? undefined : draft.value(field));
    if (action === "update")
      entries.change(tracked, { pending: basesOf(entries.rewritten.get(tracked) ?? [], valueIn) });
    else
      entries.change(tracked, {
        fields: basesOf(saidBy(ledger, part, tracked), valueIn),
        links: undefined,
        unfinished: true,
      });
    return tracked;
  };
  yield* recordAhead(run, entries, () => drafts.flatMap(announced));
}

function saidBy(ledger: Ledger, part: Part, { seedRow }: Tracked): [Member, string][] {
  const said = ledger.said(part);
  const all: [Member, string][] = [];
  for (const member of said.members) {
    const digest = seedRow === undefined ? undefined : said.digest(member, seedRow);
    if (digest !== undefined) all.push([member, digest]);
  }
  return all;
}

/** Call this once a table's rows are written or renamed, since references and links name rows by their ids. */
export function noteIdentities({ ledger }: Run, state: TableState): void {
  for (const part of state.table.parts) {
    const entries = ledger?.recording(part);
    if (!entries || !state.hasChanged) continue;
    for (const row of part.rows) {
      const tracked = state.isWritten(row) && entries.of(row);
      if (tracked) entries.bind(tracked, state.identity(row));
    }
  }
}

/** The run's last operations. */
export async function* recordRun(run: Run): Operations {
  const { ledger } = run;
  if (!ledger || !run.writes) return;
  for (const state of run.states.values()) {
    const entries = ledger.of(state.table.model);
    if (!entries || state.isMatchOnly) continue;
    for (const part of state.table.parts.filter((each) => ledger.recording(each))) {
      for (const batch of batchesIn(part)) await readBack(run, ledger, state, batch);
    }
    await dropDeleted(run, entries);
    yield* recording(ledger, entries, entries.saves(run.inTransaction));
  }
}

/** Records what the batch's written rows hold. */
async function readBack({ reader }: Run, ledger: Ledger, state: TableState, { part, rows, cells }: RowBatch) {
  const { model } = part;
  const entries = ledger.of(model)!;
  const isNew = ({ seedRow }: Tracked) => seedRow !== undefined && state.outcome(seedRow) === "inserted";
  const all = rows
    .map((row) => entries.of(row))
    .filter((tracked): tracked is Tracked => !!tracked && (isNew(tracked) || entries.rewritten.has(tracked)));
  if (all.length === 0) return;

  const created = createdField(model);
  const rewritten = all.flatMap((tracked) => [...(entries.rewritten.get(tracked)?.keys() ?? [])]);
  const members = [...new Set([...ledger.said(part).members, ...rewritten])];
  const select = [...new Set([...members.flatMap(({ fields }) => fields), ...(created ? [created] : [])])];
  const cellsOf = new Map(members.map((each) => [each, each.column && !each.reference ? cells(each.column) : []]));
  // New rows are about as large as the batch's cells. In others, the app may have left values of any size.
  const query = { model, by: model.identity, select };
  for await (const some of all.every(isNew) ? [all] : inBatchesOfBytes(reader, query, all, (each) => each.identity)) {
    const identities = some.map(({ identity }) => identity).filter((identity) => identity !== undefined);
    const found = withRows(model, some, await findByIdentity(reader, model, identities, select));
    const lost = found.length < some.length && some.find((each) => !found.some(({ tracked }) => tracked === each));
    if (lost) throw notThere(part, lost, await reader.whatMayAlterWrites(model));
    for (const { tracked, stored } of found) {
      const at = tracked.seedRow! - rows[0]!;
      const written = (!isNew(tracked) && entries.rewritten.get(tracked)) || saidBy(ledger, part, tracked);
      const bases = basesFrom(
        Array.from(written, ([member, said]) => {
          const isAsSaid = cellsOf.get(member)?.[at] === stored.get(member.fields[0]!);
          return [member.name, { said, stored: isAsSaid ? said : storedDigest(member, stored) }];
        }),
      );
      const fields = isNew(tracked) ? bases : withBases(tracked.entry.fields, bases);
      entries.change(tracked, { fields, created: createdIn(part, stored), pending: undefined, unfinished: undefined });
    }
  }
}

/** A time of creation that the file gives is no sign of which row a stored row is. */
export function createdFieldIn({ model, columns }: Part): Field | undefined {
  const field = createdField(model);
  return columns.some((column) => column.field === field) ? undefined : field;
}

export function createdIn(part: Part, stored: StoredRow): string | undefined {
  const field = createdFieldIn(part);
  return field && digestOfValue(field, stored.get(field));
}

function notThere(part: Part, { seedRow }: Tracked, suspects = "a hook"): Failure {
  const message = `this row cannot be found by its id once it is written: ${suspects} may have changed or hidden it`;
  const help = "let the row keep its id, and stay visible to the user that seeds";
  return new Failure(
    { code: "database-error", message, help },
    seedRow === undefined ? undefined : placeOf(part, seedRow),
  );
}

/** A row that Seedbed has deleted is new again if the files get it back. */
async function dropDeleted(run: Run, entries: Entries): Promise<void> {
  for (const tracked of entries.leaving) tracked.standing = undefined;
  await examine(run, entries, entries.leaving);
  for (const tracked of entries.leaving) {
    if (!tracked.identity) entries.drop(tracked);
    else if (tracked.entry.unfinished) entries.change(tracked, { unfinished: undefined });
  }
}
