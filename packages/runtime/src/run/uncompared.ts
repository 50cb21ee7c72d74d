import { policyOf } from "../config/modes.ts";
import { insertOnlyFields } from "../config/rules.ts";
import { isGap, isOmitted } from "../dataset/cell.ts";
import type { Column } from "../dataset/column.ts";
import { batchesIn, type Part } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";

/** The columns with cells that are written on insert and never compared, each as `User.password`. */
export function uncomparedIn(tables: readonly Table[]): string[] {
  const parts = tables.flatMap((table) => table.parts).filter(({ rules }) => policyOf(rules).updates);
  const names = parts.flatMap((part) =>
    part.columns
      .filter((column) => isInsertOnly(part, column) || isComputed(part, column))
      .map(({ relation, field }) => `${part.model.name}.${(relation ?? field).name}`),
  );
  return [...new Set(names)];
}

function isInsertOnly({ model, rules, key = [] }: Part, { relation, field }: Column): boolean {
  if (relation?.links) return rules.insertOnly?.includes(relation.name) === true;
  const fixed = insertOnlyFields(model, rules);
  return (relation?.fields ?? [field]).some((each) => fixed.includes(each) && !key.includes(each));
}

/** Whether a cell of the column is a time from the clock, or SQL. */
function isComputed(part: Part, column: Column): boolean {
  if (!column.hasGaps || part.rules.refresh?.includes(column.path)) return false;
  for (const { cells } of batchesIn(part))
    if (cells(column).some((cell) => isGap(cell) && !isOmitted(cell))) return true;
  return false;
}
