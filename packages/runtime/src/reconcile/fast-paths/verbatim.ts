// Most rows of a large file are stored just as it gives them. Those are written and compared a column at a time, and
// are never drafted.
import { fastPaths } from "../../config/fast-paths.ts";
import { policyOf } from "../../config/modes.ts";
import type { Column } from "../../dataset/column.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import { type Field, isUnsupported } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { comparedFields } from "../diff/fields.ts";
import { mayCollide } from "../match/matcher.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

/** Whether a draft of each row would be its cells and no more, and the run needs to remember none of them. */
export function isVerbatim(
  { states, reader }: Run,
  state: TableState,
  { model, columns, references, rules }: Part,
): boolean {
  if (!fastPaths().enabled || state.isContext || state.hasPassedOver || state.kept.length > 0 || rules.nesting)
    return false;
  // MySQL may alter the numbers in JSON, which takes a warning.
  const isFinal = ({ field, relation, hasGaps }: Column) =>
    !relation &&
    !hasGaps &&
    !isUnsupported(field) &&
    !reader.storedForm(model, field) &&
    !(field.type === "Json" && field.provider === "mysql");
  const isAsWritten = ({ direct, relation }: Reference) =>
    direct && !relation.references.every((field) => states.get(relation.related)?.kept.includes(field));
  return columns.every(isFinal) && references.every(isAsWritten);
}

/** Notes all rows of the batch as matched and unchanged, if the reader can vouch for that at once. */
export async function settleVerbatim(run: Run, state: TableState, batch: RowBatch): Promise<boolean> {
  const { part, rows } = batch;
  const { model, key, rules, columns } = part;
  const { needsKey, updates } = policyOf(rules);
  const isSimple = needsKey && !rules.forceUpdate && rules.scope.matching.length === 0 && !state.unclaimed;
  if (!key || !isSimple || mayCollide(state.table) || !isVerbatim(run, state, part)) return false;

  const valuesOf = (field: Field) => batch.cells(columns.find((column) => column.field === field)!) as Value[];
  if (!(await run.reader.areUnchanged({ model, key, compared: comparedFields(part), size: rows.length, valuesOf }))) {
    return false;
  }
  for (const row of rows) state.note(row, updates ? "unchanged" : "skipped");
  return true;
}
