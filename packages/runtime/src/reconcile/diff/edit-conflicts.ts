// What a run says of an edit that stands in the way of the files.
import { describeFields } from "../../dataset/describe.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import { restoreCommand } from "../../dataset/row-names.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure, mention } from "../../diagnostics/diagnostic.ts";
import type { Member } from "../ledger/members.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import type { Verdict } from "./merge.ts";

/** Why a change of the files cannot be written, though nobody has edited that value. */
export type Obstacle = "doubtful row" | "outside where" | "deleted referent" | "key is taken";

interface Edit {
  readonly part: Part;
  readonly row: RowRef;
  readonly member: Member;
  /** Undefined for the links of a many-to-many relation. */
  readonly stored?: StoredRow;
  readonly reason: Obstacle | Verdict | "app's row";
  /** The config says `onEdit: "fail"`. */
  readonly isRefused: boolean;
}

export function reportEdit({ findings, dataset }: Run, { part, row, member, stored, reason, isRefused }: Edit): void {
  const { name } = part.model;
  const details = () => {
    const value = stored && !member.reference ? describeFields(member.fields, stored) : `another ${member.name}`;
    const has = `the stored ${name} has ${stored ? value : `other ${member.name}`}`;
    const restore = `to keep the edit, write it in the file; to undo it, run ${restoreCommand(dataset, part, row)}`;
    const texts: Partial<Record<Edit["reason"], readonly [string, string]>> = {
      keep: [`${has}, because it was edited in the database`, restore],
      "app's row": [`${has}, and was made by the app, so it stays as it is`, restore],
      "outside where": [
        `${has}, and lies outside the where of ${name}, so it stays as it is`,
        "widen where, or write the stored value in the file",
      ],
      "deleted referent": [
        `${has}, because the row that this cell names has been deleted from the database`,
        `name another row, or bring that one back with seedbed apply --restore ${member.reference?.relation.related.name ?? "MODEL"}:KEY`,
      ],
      "key is taken": [
        `${has}, because another row has this one's new key`,
        "rename or delete that row in the database, or choose another key",
      ],
      "doubtful row": [
        `${has}, and stays so: it has been edited so much that it may be another row with the same id`,
        `if it is this row, write all its stored values in the file and apply once; otherwise ${restoreCommand(dataset, part, row)} inserts this one anew, and moves the seed rows that refer to it`,
      ],
    };
    const [message, help] = texts[reason] ?? [
      `${has}, which was edited in the database, so the file's change is not made`,
      restore,
    ];
    return { message, help };
  };
  findings.add(
    { code: isRefused ? "edited-row" : "edit-conflict", message: "" },
    placeOf(part, row, member.column),
    details,
  );
}

/** A new row refers to a seed row that the app has deleted. */
export function deletedReferent(
  { dataset }: Run,
  part: Part,
  row: RowRef,
  { relation, columns }: Reference,
  referent: RowRef,
): Failure {
  const theirs = dataset.table(relation.related)!.partOf(referent);
  const message = `this cell names the ${relation.related.name} at ${mention(placeOf(theirs, referent))}, which is not in the database`;
  const help = `that row was deleted there, and the ledger keeps it deleted; name another, or run ${restoreCommand(dataset, theirs, referent)}`;
  return new Failure({ code: "unknown-reference", message, help }, placeOf(part, row, columns[0]));
}
