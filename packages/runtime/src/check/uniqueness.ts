import { policyOf } from "../config/modes.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { describeKey } from "../dataset/describe.ts";
import { claimsNothing, pathsFor } from "../dataset/keys.ts";
import type { Part } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { type Field, fieldAt, type Model } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { surelyDistinct } from "./distinct.ts";

/** Reports each row that repeats another's key, or its values in a unique constraint; once, however many it repeats. */
export function checkUniqueness(table: Table, dataset: Dataset, findings: Findings): void {
  const { model } = table;
  const reported = new Set<RowRef>();
  const keyOf = (part: Part) => (policyOf(part.rules).keepsRepeats ? undefined : part.key);
  const constraints = table.parts.flatMap((part) =>
    [keyOf(part) ?? [], ...model.uniques].map((fields) => ({ part, fields })),
  );
  const seen = new Set<string>();

  for (const { part, fields } of constraints) {
    const paths = pathsFor(part, fields);
    if (!paths?.length || seen.has(`${names(fields)} ${paths}`)) continue;
    seen.add(`${names(fields)} ${paths}`);
    const mixesLabels = table.parts.some(({ columns }) => columns.some((column) => dataset.mixesLabels(column)));
    if (!mixesLabels && surelyDistinct(table.parts, paths)) continue;
    const repeats = dataset.index(table, paths)?.repeats;
    if (!repeats?.size) continue;

    const columns = paths.map((path) => dataset.values(table, path));
    const isConstraint = model.uniques.some((unique) => names(unique) === names(fields));
    for (const [row, first] of repeats) {
      const values = columns.map((valueIn) => valueIn?.(row));
      const [own, other] = [table.partOf(row), table.partOf(first)];
      // Two rows may agree on a field of the rows that they name, and yet name two. Their own spellings will tell.
      if (![own, other].some((each) => String(pathsFor(each, fields)) === String(paths))) continue;
      const isKey = [own, other].every((each) => names(keyOf(each) ?? []) === names(fields));
      const sameKey = isKey && own.rules.scope.name === other.rules.scope.name && !claimsNothing(own, values);
      // Databases let any number of rows have NULL in a unique constraint. In a key, NULL matches NULL.
      const violates = isConstraint && !values.includes(null);
      // The same label twice is reported as such.
      if (own.hasLabelId?.(row) && other.hasLabelId?.(first) && fields.every((field) => model.id.includes(field)))
        continue;
      if (reported.has(row) || !(sameKey || violates) || isReportedBlank(model, paths, values)) continue;
      reported.add(row);
      findings.add({ code: "duplicate-key", message: "" }, table.placeOf(row, paths[0]), () => ({
        message: `another ${model.name} has ${describeKey(model, paths, values)}, at ${mention(table.placeOf(first, paths[0]))}`,
        help:
          (sameKey
            ? "remove one of the rows, or change its key"
            : `change one of them: ${names(fields)} must be unique`) +
          (own.rules.skipDuplicates || model.linksOf
            ? ""
            : `; to keep the first, set skipDuplicates: true for ${model.name}`),
      }));
    }
  }
}

function names(fields: readonly Field[]): string {
  return fields.map(({ name }) => name).join(" with ");
}

/** A blank where a reference is required is a mistake of its own. */
function isReportedBlank(model: Model, paths: readonly string[], values: readonly (Value | undefined)[]): boolean {
  return paths.some((path, i) => values[i] === null && !fieldAt(model, path).nullable);
}
