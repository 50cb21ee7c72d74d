import { describeFields } from "../../dataset/describe.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field } from "../../schema/model.ts";
import { changedFields } from "../compared-fields.ts";
import type { Match } from "./match.ts";

/** A position is a weak id. If the stored row that has it is another by its natural key, it must not be overwritten. */
export function refuseOtherRows(matches: readonly Match[], naturalKey: readonly Field[]): void {
  for (const { draft, stored } of matches) {
    const [field] = stored ? changedFields(draft, stored, naturalKey) : [];
    if (!stored || !field) continue;
    const { name, id } = draft.part.model;
    const message = `its position gives this row ${describeFields(id, stored)}, but the stored ${name} with that id has ${describeFields(naturalKey, stored)}`;
    const help =
      "add new rows at the end, and reorder none; or take out idsByPosition, and refer to these rows by their keys";
    throw new Failure({ code: "ambiguous-key", message, help }, draft.place(field));
  }
}
