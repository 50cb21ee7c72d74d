// Rules for the nested rows that are not matched by a key, or that may not be inserted.
import { unconnected } from "../../check/nested.ts";
import { columnOfKey } from "../../dataset/keys.ts";
import { ownerMarkOf } from "../../dataset/marks.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure, Halt } from "../../diagnostics/diagnostic.ts";
import { withArticle } from "../../diagnostics/wording.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

/** Passes over each row without a key whose enclosing row this run does not insert. Those rows must be matched by now. */
export function passOverKeyless(run: Run, states: readonly TableState[]): void {
  for (const state of states) {
    for (const part of state.table.parts.filter(({ rules }) => rules.nesting?.kind === "keyless")) {
      for (const row of part.rows) {
        const owner = newOwnerOf(run, part, row);
        if (!owner) state.note(row, "not matched");
        else if (owner.isMatchOnly !== state.isMatchOnly) throw parted(part, row, state, owner);
      }
    }
  }
}

/** The table of the row that encloses this row, if the enclosing row is new. */
function newOwnerOf(run: Run, part: Part, row: RowRef): TableState | undefined {
  const { nesting } = part.rules;
  const state = nesting?.kind === "keyless" ? run.states.get(nesting.owner) : undefined;
  const mark = ownerMarkOf(part, row);
  const owner = state && mark !== undefined ? run.dataset.marked(state.table.model, mark) : undefined;
  if (!state || owner === undefined) return undefined;
  const outcome = state.outcome(owner);
  const theirs = state.table.partOf(owner);
  if (outcome === "not matched") return undefined;
  if (theirs.rules.nesting?.kind === "keyless") return newOwnerOf(run, theirs, owner) && state;
  return outcome === "new" || outcome === "inserted" ? state : undefined;
}

function parted(part: Part, row: RowRef, own: TableState, owner: TableState): Failure {
  const message = `this ${part.model.name} has no key, so it can be inserted only together with the new ${owner.table.model.name} that it is nested in`;
  const help = `add ${(own.isMatchOnly ? own : owner).table.model.name} to --only, or run without it`;
  return new Failure({ code: "no-key", message, help }, placeOf(part, row));
}

/** A new row refers to a row that this run has neither matched nor inserted, and that no key can find. */
export function unreachable(part: Part, row: RowRef, { relation, columns }: Reference): Failure {
  const { name } = relation.related;
  const message = `this ${part.model.name} is new, but its ${relation.name} is ${withArticle(name)} that this run does not insert, and that has no key to be found by`;
  const help = `set the key of ${name} to the fields that tell its rows apart`;
  return new Failure({ code: "no-key", message, help }, placeOf(part, row, columns[0]));
}

/** A `connect` never inserts, so its row must have been matched. */
export function refuseUnconnected({ dataset, findings }: Run, state: TableState): void {
  for (const part of state.table.parts.filter(({ rules }) => rules.nesting?.kind === "connect")) {
    const problemOf = unconnected(part, dataset, " in the database");
    const help = "correct it, or use create or connectOrCreate";
    for (const row of part.rows.slice().filter((each) => state.outcome(each) === "new")) {
      findings.add({ ...problemOf(row), help }, placeOf(part, row, columnOfKey(part)));
    }
    if (findings.failed) throw new Halt();
  }
}
