import { isOmitted } from "../dataset/cell.ts";
import { keysOf } from "../dataset/key-index.ts";
import { pathsFor } from "../dataset/keys.ts";
import { cellsIn, type Part, pick, placeOf, valuesInColumn } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Spool } from "../dataset/spool.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Value } from "../values/codec.ts";

/** Leaves one row of each key, where `onRepeat` says which. The rest are reported as duplicates later. */
export function withoutRepeats(part: Part, spool: Spool, findings: Findings): Part {
  const { onRepeat } = part.rules;
  const paths = onRepeat && part.key && pathsFor(part, part.key);
  const columns = part.columns.filter(({ path }) => paths?.includes(path));
  if (!onRepeat || columns.length !== paths?.length) return part;

  const keyIn = keysOf(columns.map((column) => valuesInColumn(part, column)));
  const gapped = part.columns.filter(({ hasGaps }) => hasGaps).map((column) => cellsIn(part, column));
  const saysLess = (row: RowRef, other: RowRef) =>
    gapped.some((cellIn) => isOmitted(cellIn(row)) && !isOmitted(cellIn(other)));
  const kept: RowRef[] = [];
  const byKey = new Map<Value, { row: RowRef; at: number }>();
  for (const row of part.rows) {
    const key = keyIn(row);
    const earlier = key === undefined ? undefined : byKey.get(key);
    const verdict = earlier && onRepeat(part.rows.indexOf(earlier.row), part.rows.indexOf(row));
    if (earlier && verdict === "replace" && !saysLess(row, earlier.row)) {
      const message = `this row overrides the one with the same key at ${mention(placeOf(part, earlier.row))}`;
      findings.add({ code: "overridden-row", message, help: "remove one of the rows" }, placeOf(part, row, columns[0]));
      kept[earlier.at] = earlier.row = row;
    } else if (verdict !== "drop") {
      if (key !== undefined && !earlier) byKey.set(key, { row, at: kept.length });
      kept.push(row);
    }
  }
  return kept.length === part.rows.size ? part : pick(part, kept, spool);
}
