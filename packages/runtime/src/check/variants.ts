import { own } from "../collections/records.ts";
import { isOmitted } from "../dataset/cell.ts";
import { cellsIn, columnsFor, type Part, placeOf, valuesInColumn } from "../dataset/part.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import { needsValue } from "../schema/model.ts";
import { discriminatorOf, variantRequires } from "../schema/variants.ts";

/** Reports each row that lacks a field which its variant requires. */
export function checkVariants(part: Part, findings: Findings): void {
  const { model, rules, suspected } = part;
  if (rules.nesting?.kind === "connect") return;
  for (const field of model.fields.values()) {
    const discriminator = discriminatorOf(model, field);
    const [variants] = discriminator ? columnsFor(part, discriminator) : [];
    if (!variants || suspected.has(field.name)) continue;
    const variantIn = valuesInColumn(part, variants);
    const columns = columnsFor(part, field);
    const cellsOf = columns.map((column) => cellsIn(part, column));
    const isSupplied = !needsValue({ ...field, optional: false }) || own(rules.insertValues, field.name) !== undefined;
    for (const row of part.rows) {
      if (!variantRequires(field, variantIn(row))) continue;
      const given = cellsOf.map((cellIn) => cellIn(row)).filter((cell) => !isOmitted(cell));
      if (given.length > 0 ? given.some((cell) => cell !== null) : isSupplied) continue;
      const message = `${field.name} is required where ${variants.field.name} is ${quoted(String(variantIn(row)))}`;
      findings.add(
        { code: "missing-value", message, help: "give it a value" },
        placeOf(part, row, columns[0] ?? variants),
      );
    }
  }
}
