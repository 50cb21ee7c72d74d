// Where the database may not hold what it was given, the written rows are matched once more, as the next run will.
import { policyOf } from "../../config/modes.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Group } from "../../order/schedule.ts";
import { type Field, isUnique } from "../../schema/model.ts";
import type { Applying } from "../apply/applying.ts";
import { notFoundAgain } from "../apply/insert.ts";
import { Draft } from "../draft.ts";
import type { Drafter } from "../match/drafter.ts";
import { type Match, Matcher, mayCollide } from "../match/matcher.ts";
import type { TableState } from "../table-state.ts";
import { changedFields, comparableFields } from "./fields.ts";

export async function confirm(run: Applying, groups: readonly Group[], drafter: Drafter): Promise<void> {
  const written = [...run.states.values()].filter(({ hasChanged, deleted }) => hasChanged || deleted > 0);
  for (const state of written) await confirmFilled(run, state);
  let triggered = false;
  for (const { table } of written) triggered ||= await run.reader.hasTriggers(table.model);
  for (const group of written.length > 0 ? groups : []) {
    let matcher: Matcher | undefined;
    for (const batch of batchesIn(group)) {
      const { part } = batch;
      const state = run.states.get(part.model);
      if (!state || state.isContext || !policyOf(part.rules).needsKey) continue;
      const suspects = await suspectsIn(run, part, triggered);
      // A trigger may have changed any row, also one that the run has found as it should be.
      const isCompared = (row: RowRef) => state.isStored(row) && state.outcome(row) !== "skipped";
      const doubtful = doubtfulRows(state, part, suspects !== undefined);
      const wanted = triggered && suspects ? (row: RowRef) => isCompared(row) || !!doubtful?.(row) : doubtful;
      if (!wanted) continue;
      const drafts = await drafter.draft(state, batch, "update", wanted);
      matcher ??= new Matcher(run.reader, group.tables);
      for await (const matches of matcher.match(part, drafts, suspects ? comparableFields(part) : [])) {
        for (const match of matches) judge(run, match, suspects);
      }
    }
    if (!matcher) continue;
    for await (const { part, matches } of matcher.matchRest()) {
      for (const match of matches) judge(run, match, await suspectsIn(run, part, triggered));
    }
  }
}

function* batchesIn(group: Group): Generator<RowBatch> {
  for (const { batches } of group.steps()) yield* batches;
}

/** Rows that are written only into an empty scope must leave one in it, or every run would write them. */
async function confirmFilled({ reader }: Applying, state: TableState): Promise<void> {
  for (const part of state.table.parts) {
    const { model, rules } = part;
    const filters = rules.scope.emptiness;
    const [row] = policyOf(rules).needsEmptyTable && filters.length > 0 ? part.rows : [];
    if (row === undefined || state.outcome(row) !== "inserted") continue;
    const found = await reader.find({ model, select: model.identity, filters, limit: 1 });
    if (found.length === 0) throw outOfScope(new Draft(part, row));
  }
}

async function suspectsIn({ states, reader }: Applying, { model, rules }: Part, triggered: boolean) {
  // What a hook does to a row is the user's own doing, and `onInsert` has a warning of its own.
  if (rules.onInsert ?? rules.onUpdate) return undefined;
  const own = states.get(model)?.hasChanged ? await reader.suspects(model) : undefined;
  return own ?? (triggered ? "a trigger" : undefined);
}

function doubtfulRows(state: TableState, part: Part, hasSuspects: boolean): ((row: RowRef) => boolean) | undefined {
  const { model, rules, key = [] } = part;
  const { matching, mentions } = rules.scope;
  // Through a relation, a write to any table may take a row out of the scope.
  if (mentions.some((name) => model.relations.has(name))) return (row) => state.isStored(row);
  const isEnforced = isUnique(model, key) && key.every(({ optional }) => !optional);
  const mayRepeat = !isEnforced && mayCollide(state.table) && !rules.onInsert;
  if (!state.hasChanged || !(hasSuspects || matching.length > 0 || mayRepeat)) return undefined;
  // A row that is matched on another key may have been given the key of one that did not change.
  if (mayRepeat && state.table.parts.some((other) => other.key !== key)) return (row) => state.isStored(row);
  return (row) => state.outcome(row) === "inserted" || state.outcome(row) === "updated";
}

function judge({ findings }: Applying, { draft, stored }: Match, suspects: string | undefined): void {
  const { part } = draft;
  if (!stored)
    throw part.rules.scope.matching.length > 0 ? outOfScope(draft) : notFoundAgain(draft, part.key ?? [], suspects);
  if (!suspects) return;
  for (const field of changedFields(draft, stored, comparableFields(part))) {
    if (namesRow(draft, field)) {
      const message = `${field.name} does not refer to the row that the file names: ${suspects} has changed it`;
      const help = "leave the column out of the file, or let it stay as it is written";
      throw new Failure({ code: "database-error", message, help }, draft.place(field));
    }
    if (!policyOf(part.rules).updates) continue;
    const message = `${suspects} has changed ${field.name}, so the next run will write it again`;
    const help = `write it in the file as it gets stored, or add insertOnly: ["${field.name}"]`;
    findings.add({ code: "suspicious-value", message, help }, draft.place(field));
  }
}

function namesRow(draft: Draft, field: Field): boolean {
  return draft.value(field) !== null && draft.part.references.some(({ relation }) => relation.fields.includes(field));
}

function outOfScope(draft: Draft): Failure {
  const { model, rules } = draft.part;
  const names = [...new Set(rules.scope.mentions)].join(" and ") || "its fields";
  const message = `once it is written, this row lies outside the where of ${model.name}, so the next run would insert it again`;
  const help = `make the row fit, by a column or insertValues for ${names}; or widen where`;
  return new Failure({ code: "database-error", message, help }, draft.place());
}
