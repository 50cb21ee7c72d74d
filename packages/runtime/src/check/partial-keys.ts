import type { Dataset } from "../dataset/dataset.ts";
import { shown } from "../dataset/describe.ts";
import { pathsFor } from "../dataset/keys.ts";
import { mentionsOf } from "../dataset/mentions.ts";
import { type Part, placeOf } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed, withArticle } from "../diagnostics/wording.ts";

/**
 * Warns of a bare reference that holds one field of its target's key of several. It means the id or a unique field,
 * which the target's files do not give, so otherwise only the database would tell that it names no row.
 */
export function checkPartialKey(part: Part, reference: Reference, dataset: Dataset, findings: Findings): void {
  const { relation, columns, paths } = reference;
  const [column] = columns;
  const table = dataset.table(relation.related);
  const keyed = table?.parts.find(({ key = [] }) => key.length > 1);
  const keyPaths = keyed?.key && pathsFor(keyed, keyed.key);
  if (!table || !keyPaths || !column.takesLabels || column.header.includes(".") || dataset.index(table, paths)) return;

  for (const { row, values } of mentionsOf(part, reference, dataset, (referent) => referent === "elsewhere")) {
    const [value = null] = values;
    const path = keyPaths.find((each) => !each.includes(".") && dataset.index(table, [each])?.rows.has(value));
    if (path === undefined) continue;
    const isEnough = dataset.index(table, [path])?.repeats.size === 0;
    const headers = (isEnough ? [path] : keyPaths).map((each) => `${relation.name}.${each}`);
    const message = `${shown(column.field, value)} is the ${path} of ${withArticle(table.model.name)}, but ${column.header} names one by its ${paths[0]}`;
    const help = `write ${listed(headers)} in place of ${column.header}`;
    findings.add({ code: "suspicious-value", message, help }, placeOf(part, row, column));
    return;
  }
}
