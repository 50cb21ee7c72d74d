// Holds rows to what their variant needs. See schema/variants.ts.
import { own } from "../collections/records.ts";
import { isOmitted } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { cellsIn, columnsFor, type Part, placeOf } from "../dataset/part.ts";
import { isSeedRow } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted, withArticle } from "../diagnostics/wording.ts";
import { foreignKeys, needsValue } from "../schema/model.ts";
import { describeRows, isAmong } from "../schema/variants.ts";

/** Reports each row that lacks a field which its variant requires. */
export function checkVariantFields(part: Part, dataset: Dataset, findings: Findings): void {
  const { model, rules, suspected } = part;
  if (rules.nesting?.kind === "connect") return;
  for (const field of model.fields.values()) {
    const { requiredFor } = field;
    const variantIn = requiredFor && dataset.valuesIn(part, requiredFor.discriminator);
    if (!variantIn || suspected.has(field.name)) continue;
    const columns = columnsFor(part, field);
    const shown = columns[0] ?? part.columns.find(({ path }) => path === requiredFor.discriminator);
    const cellsOf = columns.map((column) => cellsIn(part, column));
    const isSupplied = !needsValue({ ...field, optional: false }) || own(rules.insertValues, field.name) !== undefined;
    const help = `give it a value${isSupplied ? ", since a blank is NULL in a column that other variants lack" : ""}`;
    for (const row of part.rows) {
      if (!isAmong(requiredFor, variantIn(row))) continue;
      const given = cellsOf.map((cellIn) => cellIn(row)).filter((cell) => !isOmitted(cell));
      if (given.length > 0 ? given.some((cell) => cell !== null) : isSupplied) continue;
      const message = `${field.name} is required where ${requiredFor.discriminator} is ${quoted(String(variantIn(row)))}`;
      findings.add({ code: "missing-value", message, help }, placeOf(part, row, shown));
    }
  }
}

/** For a variant with a table of its own: its rows must refer to the base's rows of that variant, and to each of them. */
export function checkVariantTable({ model, parts }: Table, dataset: Dataset, findings: Findings): void {
  const relation = foreignKeys(model).find(({ variant }) => variant);
  const base = relation && dataset.table(relation.related);
  const rows = relation?.variant;
  const variantIn = rows && base && dataset.values(base, rows.discriminator);
  if (!variantIn) return;

  const referred = new Set<RowRef>();
  let isComplete = true;
  for (const part of parts) {
    const reference = part.references.find((each) => each.relation === relation);
    const referentOf = reference && dataset.referents(part, reference);
    for (const row of part.rows) {
      const referent = referentOf?.(row);
      if (referent === undefined || !isSeedRow(referent)) {
        isComplete = false;
        continue;
      }
      referred.add(referent);
      if (variantIn(referent) === undefined || isAmong(rows, variantIn(referent))) continue;
      const message = `${withArticle(model.name)} needs ${withArticle(base.model.name)} whose ${describeRows(rows)}`;
      const help = `name another, or change the one at ${mention(base.placeOf(referent, rows.discriminator))}`;
      findings.add({ code: "invalid-value", message, help }, placeOf(part, row, reference?.columns[0]));
    }
  }

  // A reference that names no seed row as it is written may still mean one.
  if (!isComplete) return;
  const message = `this row's ${describeRows(rows)}, but no row of ${model.name} refers to it`;
  const help = `add one, with this row as its ${relation.name}`;
  for (const row of base.parts.flatMap((part) => [...part.rows])) {
    if (!isAmong(rows, variantIn(row)) || referred.has(row)) continue;
    findings.add({ code: "suspicious-value", message, help }, base.placeOf(row, rows.discriminator));
  }
}
