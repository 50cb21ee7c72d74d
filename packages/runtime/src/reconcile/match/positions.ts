import { describeFields } from "../../dataset/describe.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field } from "../../schema/model.ts";
import { changedFields } from "../compared-fields.ts";
import { isEditIn } from "../ledger/recognize.ts";
import type { Run } from "../run.ts";
import type { Match } from "./match.ts";

/** A position is a weak id. If the stored row that has it is another by its natural key, it must not be overwritten. */
export function refuseOtherRows(run: Run, matches: readonly Match[], naturalKey: readonly Field[]): void {
  for (const match of matches) {
    const { draft, stored } = match;
    const [field] = stored ? changedFields(draft, stored, naturalKey) : [];
    if (!stored || !field || isEditIn(run, match, naturalKey)) continue;
    const { name, id } = draft.part.model;
    const message = `its position gives this row ${describeFields(id, stored)}, but the stored ${name} with that id has ${describeFields(naturalKey, stored)}`;
    const help =
      "add new rows at the end, and reorder none; to rename or remove a row, write the ids in the file in place of idsByPosition";
    throw new Failure({ code: "ambiguous-key", message, help }, draft.place(field));
  }
}
