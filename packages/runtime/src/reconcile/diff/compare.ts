// Decides, from a seed row and its stored row, what is to be updated. These functions are pure.
import { policyOf } from "../../config/modes.ts";
import type { Part } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field } from "../../schema/model.ts";
import { changedFields, updatableFields } from "../compared-fields.ts";
import type { Draft } from "../draft.ts";
import type { Match } from "../match/match.ts";
import type { Update } from "../operations.ts";

/** An update for each matched row that differs. `outside` has the rows whose stored rows may not be changed. */
export function updatesIn(
  part: Part,
  matches: readonly Match[],
  outside: ReadonlySet<RowRef>,
  renames?: ReadonlyMap<RowRef, Update["renamedFrom"]>,
): Update[] {
  const compared = updatableFields(part);
  const always = part.rules.forceUpdate && policyOf(part.rules).updates;
  const updates: Update[] = [];
  for (const { draft, stored } of matches) {
    if (!stored) continue;
    const renamedFrom = renames?.get(draft.row);
    const differing = changedFields(draft, stored, compared);
    if (differing[0] && outside.has(draft.row)) throw differsOutside(draft, differing[0]);
    const changed = renamedFrom ? [...new Set([...renamedFrom.keys(), ...differing])] : differing;
    if (changed.length > 0 || always) updates.push({ draft, stored, changed, renamedFrom });
  }
  return updates;
}

/** The updates of `referenced` fields alone, as far as their new values are known by now. */
export function renamesIn(part: Part, matches: readonly Match[], referenced: readonly Field[]): Update[] {
  const fields = updatableFields(part).filter((field) => referenced.includes(field));
  return matches.flatMap(({ draft, stored }) => {
    if (!stored) return [];
    const changed = changedFields(draft, stored, fields).filter((field) => draft.value(field) !== undefined);
    return changed.length > 0 ? { draft, stored, changed } : [];
  });
}

function differsOutside(draft: Draft, field: Field): Failure {
  const message = `a stored row outside the where of ${draft.part.model.name} has this row's key, but another ${field.name}`;
  const help = "widen where, so that the row is updated; or give the file that row's values";
  return new Failure({ code: "database-error", message, help }, draft.place(field));
}
