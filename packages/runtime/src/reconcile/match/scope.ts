// Which stored rows are a run's business. A row may be deleted only if it was in scope before the run's first write,
// and still is under its lock.
import { inBatches } from "../../collections/lists.ts";
import { policyOf } from "../../config/modes.ts";
import { isSupplement } from "../../dataset/marks.ts";
import type { Part } from "../../dataset/part.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Run } from "../run.ts";
import type { Row } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";

/** Notes the parts that are neither matched nor written, and returns the parts that may be written. */
export async function passOver({ reader }: Run, state: TableState): Promise<Part[]> {
  const { model, parts } = state.table;
  const written: Part[] = [];
  for (const part of parts) {
    const { needsKey, needsEmptyTable } = policyOf(part.rules);
    const lookup = { model, select: model.identity, filters: part.rules.scope.emptiness, limit: 1 };
    // Whether a nested row without a key is left alone depends on the row that encloses it.
    const isUnmatched = !needsKey && part.rules.nesting?.kind !== "keyless";
    const isPassed = state.isMatchOnly ? isUnmatched : needsEmptyTable && (await reader.find(lookup)).length > 0;
    if (isPassed) for (const row of part.rows) state.note(row, "not matched");
    else if (!state.isMatchOnly) written.push(part);
  }
  return written;
}

/** If the table's mode deletes, notes the stored rows that are in scope. Call this before the first write. */
export async function noteLeftovers({ reader }: Run, state: TableState): Promise<void> {
  const { model, parts } = state.table;
  const { identity } = model;
  if (state.isMatchOnly || !parts.every(({ rules }) => policyOf(rules).deletes) || parts.every(isSupplement)) return;
  const stored = await reader.find({ model, select: identity, filters: parts[0].rules.scope.matching });
  state.leftovers = new Map(stored.map((row) => [row.keyAt(identity), row.pick(identity)]));
}

/**
 * When a table's turn comes, drops the leftovers that a hook, a trigger or an earlier write has deleted or taken out
 * of scope. No seed row could claim those, and a new row might get the id of a deleted row.
 */
export async function recheckLeftovers({ reader, states }: Run, { table, leftovers }: TableState): Promise<void> {
  const mayHaveWritten = (state: TableState) =>
    state.hasChanged || state.table.parts.some(({ rules }) => rules.onStart ?? rules.onEnd);
  if (!leftovers?.size || ![...states.values()].some(mayHaveWritten)) return;
  const { model, parts } = table;
  const by = model.identity;
  for (const keys of inBatches([...leftovers.values()])) {
    const rows = await reader.find({ model, select: by, by, keys, filters: parts[0].rules.scope.matching });
    const inScope = new Set(rows.map((row) => row.keyAt(by)));
    for (const key of keys.map(keyOf)) if (!inScope.has(key)) leftovers.delete(key);
  }
}

/** Locks these leftovers, and drops those that have left the scope. */
export async function lockLeftovers({ reader }: Run, state: TableState, leftovers: readonly Row[]): Promise<void> {
  const { model, parts } = state.table;
  // A temporary value may take a row out of scope. Such a row was checked before it got one, and is still locked.
  const identities = leftovers.filter((identity) => !state.originals.has(keyOf(identity)));
  const inScope = new Set((await reader.lockInScope(model, identities, parts[0].rules.scope)).map(keyOf));
  for (const key of identities.map(keyOf)) if (!inScope.has(key)) state.leftovers?.delete(key);
}
