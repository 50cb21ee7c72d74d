import { policyOf } from "../config/modes.ts";
import { isGap } from "../dataset/cell.ts";
import { cellsIn, type Part, placeOf } from "../dataset/part.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";

/** A time that is told from the clock is another on each run, so no row can be found again by it. */
export function checkClockCells(part: Part, findings: Findings): void {
  const foreign = part.references.flatMap(({ relation }) => relation.fields);
  for (const column of part.columns.filter(({ hasGaps, relation }) => hasGaps && !relation)) {
    const { field } = column;
    const inKey = part.key?.includes(field) && policyOf(part.rules).needsKey;
    if (field.type !== "DateTime" || !(inKey || foreign.includes(field))) continue;
    const cellIn = cellsIn(part, column);
    for (const row of part.rows) {
      const cell = cellIn(row);
      if (!isGap(cell) || cell.is !== "clock") continue;
      const message = `${quoted(cell.text)} changes from run to run, but ${field.name} ${inKey ? "is in the key" : "names a row"}`;
      const help = inKey ? "write the date, or set the model's key to other fields" : "write the date";
      findings.add({ code: "invalid-value", message, help }, placeOf(part, row, column));
    }
  }
}
