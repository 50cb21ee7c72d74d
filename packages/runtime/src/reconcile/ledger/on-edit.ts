import { own } from "../../collections/records.ts";
import type { OnEdit } from "../../config/options.ts";
import type { Part } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Ledger } from "./ledger.ts";
import type { Member } from "./members.ts";

/** What the config and the flags say of an edit to one member of a row; or, without a member, of the row's deletion. */
export function onEditOf({ request: { restores } }: Ledger, { rules }: Part, row: RowRef, member?: Member): OnEdit {
  const { onEdit = "keep" } = rules;
  if (restores === "all" || restores.has(row)) return "overwrite";
  if (typeof onEdit === "string") return onEdit;
  const names = member ? [member, ...member.fields].map(({ name }) => name) : [];
  return names.map((name) => own(onEdit, name)).find((each) => each !== undefined) ?? "keep";
}
