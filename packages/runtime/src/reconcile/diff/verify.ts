// After the writes, matches the rows again as the next run will, wherever that might give another result: because of
// a scope, a key that no constraint enforces, a trigger, a policy or a client extension.
import { policyOf } from "../../config/modes.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Group } from "../../order/schedule.ts";
import type { Field } from "../../schema/model.ts";
import { changedFields, comparableFields } from "../compared-fields.ts";
import { Draft } from "../draft.ts";
import type { Drafter } from "../match/drafter.ts";
import type { Match } from "../match/match.ts";
import { Matcher, mayRepeatKey, notFoundAgain } from "../match/matcher.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

type RowTest = (row: RowRef) => boolean;

export async function verifyWrittenRows(run: Run, drafter: Drafter): Promise<void> {
  const written = [...run.states.values()].filter(({ hasChanged, deleted }) => hasChanged || deleted > 0);
  if (written.length === 0) return;
  for (const state of written) await verifyScopeFilled(run, state);
  let triggersRan = false;
  if (run.writes) for (const { table } of written) triggersRan ||= await run.reader.hasTriggers(table.model);

  for (const group of run.groups) {
    let matcher: Matcher | undefined;
    for (const batch of batchesIn(group)) {
      const { part } = batch;
      const state = run.states.get(part.model);
      if (!state || state.isMatchOnly || !policyOf(part.rules).needsKey) continue;
      // The next run finds a recorded row by its entry, which is read back anyway.
      if (isRecorded(part)) continue;
      const suspects = await suspectsIn(run, part, triggersRan);
      // A trigger may have changed any row, even a row that the run found unchanged.
      const isCompared = (row: RowRef) => state.isStored(row) && state.outcome(row) !== "not compared";
      const doubtful = doubtfulRows(state, part, suspects !== undefined);
      const wanted = triggersRan && suspects ? (row: RowRef) => isCompared(row) || !!doubtful?.(row) : doubtful;
      if (!wanted) continue;
      const drafts = await drafter.draft(state, batch, "compare", wanted);
      matcher ??= new Matcher(run, group.tables);
      for await (const matches of matcher.match(part, drafts, suspects ? comparableFields(part) : [])) {
        for (const match of matches) verifyMatch(run, match, suspects);
      }
    }
    if (!matcher) continue;
    for await (const { part, matches } of matcher.matchRest()) {
      const suspects = await suspectsIn(run, part, triggersRan);
      for (const match of matches) verifyMatch(run, match, suspects);
    }
  }
}

function* batchesIn(group: Group): Generator<RowBatch> {
  for (const { batches } of group.steps()) yield* batches;
}

/** Rows that are written only into an empty scope must leave a row in that scope, or every run would write them. */
async function verifyScopeFilled({ reader }: Run, state: TableState): Promise<void> {
  for (const part of state.table.parts) {
    const { model, rules } = part;
    const filters = rules.scope.emptiness;
    if (!policyOf(rules).needsEmptyTable || filters.length === 0) continue;
    const [row] = part.rows;
    if (row === undefined || state.outcome(row) !== "inserted") continue;
    const found = await reader.find({ model, select: model.identity, filters, limit: 1 });
    if (found.length === 0) throw outOfScope(new Draft(part, row));
  }
}

/** Names what may have changed the part's rows behind the run's back, such as "a trigger". */
async function suspectsIn({ states, reader, writes }: Run, { model, rules }: Part, triggersRan: boolean) {
  // What a hook does to a row is the user's own doing, and `onInsert` has a warning of its own.
  if (!writes || (rules.onInsert ?? rules.onUpdate)) return undefined;
  const own = states.get(model)?.hasChanged ? await reader.whatMayAlterWrites(model) : undefined;
  return own ?? (triggersRan ? "a trigger" : undefined);
}

/** Picks the rows to match again. Returns undefined if there are none. */
function doubtfulRows(state: TableState, part: Part, hasSuspects: boolean): RowTest | undefined {
  const { model, rules, key } = part;
  const { matching, mentions } = rules.scope;
  // Through a relation, a write to any table may take a row out of the scope.
  if (mentions.some((name) => model.relations.has(name))) return (row) => state.isStored(row);
  const mayRepeat = mayRepeatKey(state.table, part) && !rules.onInsert;
  if (!state.hasChanged || !(hasSuspects || matching.length > 0 || mayRepeat)) return undefined;
  // A row that is matched on another key may have been given the key of a row that did not change.
  if (mayRepeat && state.table.parts.some((other) => other.key !== key)) return (row) => state.isStored(row);
  return (row) => state.isWritten(row);
}

function verifyMatch({ findings }: Run, { draft, stored }: Match, suspects: string | undefined): void {
  const { part } = draft;
  if (!stored) {
    throw part.rules.scope.matching.length > 0 ? outOfScope(draft) : notFoundAgain(draft, part.key ?? [], suspects);
  }
  if (!suspects) return;
  for (const field of changedFields(draft, stored, comparableFields(part))) {
    if (isSetReference(draft, field)) {
      const message = `${field.name} does not refer to the row that the file names: ${suspects} has changed it`;
      const help = "leave the column out of the file, or let it stay as it is written";
      throw new Failure({ code: "database-error", message, help }, draft.place(field));
    }
    if (!policyOf(part.rules).updates || draft.refreshed?.includes(field)) continue;
    const message = `${suspects} has changed ${field.name}, so the next run will write it again`;
    const help = `write it in the file as it gets stored, or add insertOnly: ["${field.name}"]`;
    findings.add({ code: "suspicious-value", message, help }, draft.place(field));
  }
}

function isSetReference(draft: Draft, field: Field): boolean {
  return draft.value(field) !== null && draft.part.references.some(({ relation }) => relation.fields.includes(field));
}

function outOfScope(draft: Draft): Failure {
  const { model, rules } = draft.part;
  const names = [...new Set(rules.scope.mentions)].join(" and ") || "its fields";
  const message = `once it is written, this row lies outside the where of ${model.name}, so the next run would insert it again`;
  const help = `make the row fit, by a column or insertValues for ${names}; or widen where`;
  return new Failure({ code: "database-error", message, help }, draft.place());
}
