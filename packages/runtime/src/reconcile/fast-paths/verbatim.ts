// Most rows of a large file are stored just as the file gives them. Those rows are compared and inserted a column at a
// time, and are never drafted. This file decides which rows qualify.
import { fastPaths } from "../../config/fast-paths.ts";
import { policyOf } from "../../config/modes.ts";
import type { Rules } from "../../config/rules.ts";
import { type Column, isOwnField } from "../../dataset/column.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import { type Field, isUnique, isUnsupported } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { updatableFields } from "../compared-fields.ts";
import { Draft } from "../draft.ts";
import { entriesAsRecorded } from "../ledger/as-recorded.ts";
import { noteUnchanged } from "../ledger/recognize.ts";
import { mayCollide } from "../match/matcher.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

type FastPath = "compare" | "insert";

const both = ["compare", "insert"] as const;

/** The fast paths that still give the plain result when an option is set. A new option should start with none. */
const allowedWith: Record<keyof Rules, readonly FastPath[]> = {
  // These have done their work once the files are checked.
  columns: both,
  csv: both,
  external: both,
  externalFiles: both,
  map: both,
  onRepeat: both,
  skipDuplicates: both,
  timeZone: both,
  transform: both,
  // The functions below take these into account.
  insertOnly: both,
  key: both,
  mode: both,
  scope: both,
  // These apply only to a whole table, or to a row that differs.
  onStart: both,
  onEnd: both,
  onUpdate: both,
  updateValues: both,

  batchSize: ["compare"],
  hash: ["compare"],
  insertValues: ["compare"],
  onAfterInsert: ["compare"],
  onInsert: ["compare"],
  forceUpdate: ["insert"],
  refresh: ["insert"],
  onEdit: ["compare"],
  onRemove: ["compare"],
  idsByPosition: ["insert"],
  nesting: [],
};

function rulesAllow(rules: Rules, path: FastPath): boolean {
  const options = Object.keys(allowedWith) as (keyof Rules)[];
  return options.every((option) => !rules[option] || allowedWith[option].includes(path));
}

/** Whether a draft of each row would be its cells and no more. */
function isVerbatim({ states, reader }: Run, state: TableState, part: Part, path: FastPath): boolean {
  const { model, columns, references, rules } = part;
  if (!fastPaths().verbatim || !rulesAllow(rules, path)) return false;
  if (state.isMatchOnly || state.hasUnmatchedRows) return false;
  const isFinal = ({ field, hasGaps }: Column) =>
    !hasGaps &&
    !isUnsupported(field) &&
    !reader.storedForm(model, field) &&
    !(field.type === "Json" && reader.mayAlterJson);
  const isAsWritten = ({ direct, relation }: Reference) =>
    direct && !relation.references.every((field) => states.get(relation.related)?.kept.includes(field));
  return columns.every(isOwnField) && columns.every(isFinal) && references.every(isAsWritten);
}

/** Whether every row of the part is new, and is to hold only its cells and the schema's defaults. */
export function mayInsertVerbatim(run: Run, state: TableState, part: Part): boolean {
  const { model, rules, key = [] } = part;
  const mayBeEquated =
    policyOf(rules).needsKey && !isUnique(model, key) && key.some((field) => run.reader.equatesLoosely(field));
  return state.isAllNew && state.kept.length === 0 && !mayBeEquated && isVerbatim(run, state, part, "insert");
}

/** Notes all rows of the batch as matched and unchanged, if the reader can tell that at once. Returns whether it did. */
export async function skipIfUnchanged(run: Run, state: TableState, batch: RowBatch): Promise<boolean> {
  const { part, rows } = batch;
  const { model, key, rules, columns } = part;
  const { needsKey, updates } = policyOf(rules);
  const isSimple = needsKey && rules.scope.matching.length === 0 && !state.leftovers && !mayCollide(state.table);
  if (!key || !isSimple || !isVerbatim(run, state, part, "compare")) return false;

  // The ledger knows each row's id, which is then compared too. Any other value that the run needs has to be read.
  const { ledger } = run;
  const entries = ledger?.recording(part);
  const ids = entries ? model.identity : [];
  if (state.kept.some((field) => !ids.includes(field))) return false;
  const recorded = ledger && entries ? entriesAsRecorded(ledger, entries, batch) : [];
  if (!recorded) return false;

  const valuesOf = (field: Field) =>
    ids.includes(field)
      ? recorded.map(({ identity }) => identity![ids.indexOf(field)]!)
      : (batch.cells(columns.find((column) => column.field === field)!) as Value[]);
  const compared = [...new Set([...updatableFields(part), ...ids])];
  if (!(await run.reader.areUnchanged({ model, key, compared, size: rows.length, valuesOf }))) return false;
  for (const [i, row] of rows.entries())
    state.note(row, updates ? "unchanged" : "not compared", (field) => recorded[i]?.identity?.[ids.indexOf(field)]);
  if (ledger && entries) noteUnchanged(ledger, entries, part, recorded);
  return true;
}

/** The drafts that the plain way would have made of a verbatim batch. */
export function draftsOfVerbatim({ part, rows, cells }: RowBatch): Draft[] {
  const drafts = Draft.forRows(part, rows, () => true).filter((draft) => draft !== undefined);
  for (const column of part.columns)
    for (const [i, cell] of cells(column).entries()) drafts[i]?.set(column.field, cell);
  return drafts;
}
