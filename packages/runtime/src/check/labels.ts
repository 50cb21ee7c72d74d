// Checks `$label`, `$was`, and the cells that name rows by their labels.
import type { Dataset } from "../dataset/dataset.ts";
import { shown } from "../dataset/describe.ts";
import { formerColumnsOf, formerTextsIn, keyColumnFor } from "../dataset/former-names.ts";
import { cellsFor, isKeyOf, labelsIn } from "../dataset/labels.ts";
import { mentionsOf } from "../dataset/mentions.ts";
import { type Part, placeOf } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { Table } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { formerField, formerStep, labelPath } from "../schema/labels.ts";
import type { Model } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";

/** Reports the references that were read as labels of a model which has none. `labelled` has models outside the dataset. */
export function checkUnlabelled(dataset: Dataset, labelled: ReadonlySet<Model>, findings: Findings): void {
  for (const [model, held] of dataset.sources.flatMap(({ unlessLabelled = [] }) => [...unlessLabelled])) {
    if (!dataset.isLabelled(model) && !labelled.has(model)) findings.absorb(held);
  }
}

export function checkLabelsDiffer(table: Table, dataset: Dataset, findings: Findings): void {
  const labelIn = dataset.values(table, labelPath);
  for (const [row, first] of (labelIn && dataset.index(table, [labelPath])?.repeats) ?? []) {
    const where = mention(table.placeOf(first, labelPath));
    const message = `another ${table.model.name} has the label ${quoted(labelIn?.(row) ?? null)}, at ${where}`;
    const help = "remove one of the rows, or change its label";
    findings.add({ code: "duplicate-key", message, help }, table.placeOf(row, labelPath));
  }
}

/** Reports each cell whose text is one row's label and another row's key. */
export function checkLabelOrKey(part: Part, reference: Reference, dataset: Dataset, findings: Findings): void {
  const { relation, paths, columns } = reference;
  const [table, labels] = [dataset.table(relation.related), dataset.labelledBy(reference)];
  const keys = table && labels && dataset.index(table, paths);
  if (!table || !labels || !keys) return;
  const clashes = [...labels.rows].filter(([cells, row]) => (keys.rows.get(cells) ?? row) !== row);
  const doubtful = new Set<unknown>(clashes.map(([, row]) => row));
  if (doubtful.size === 0) return;
  for (const { row, values } of mentionsOf(part, reference, dataset, (referent) => doubtful.has(referent))) {
    const [byLabel, byKey] = [labels.rows.get(keyOf(values)), keys.rows.get(keyOf(values))];
    if (byLabel === undefined || byKey === undefined || byLabel === byKey) continue;
    const [labelled, keyed] = [table.placeOf(byLabel, labelPath), table.placeOf(byKey, paths[0])].map(mention);
    const text = shown(columns[0].field, values[0] ?? null);
    const message = `${text} is the label of the ${table.model.name} at ${labelled}, and the ${paths[0]} of the one at ${keyed}`;
    const help = `change that label, or name the row by another column, such as ${relation.name}.${labelPath}`;
    findings.add({ code: "ambiguous-reference", message, help }, placeOf(part, row, columns[0]));
  }
}

/** Reports each former name that is neither a label nor a value of the key. */
export function checkFormerNames(part: Part, findings: Findings): void {
  const key = listed((part.key ?? []).map(({ name }) => name));
  const labelIn = labelsIn(part);
  for (const former of formerColumnsOf(part)) {
    const column = keyColumnFor(part, former);
    const isBare = former.field === formerField();
    const [textsIn, cellFor] = [formerTextsIn(part, former), column && cellsFor(column.field)];
    const isKey = column && !column.relation ? isKeyOf(column.field) : () => true;
    const help = part.naturalKey
      ? "write the ids in the file in place of idsByPosition; a row with an id is renamed without $was"
      : isBare && (part.key?.length ?? 0) > 1
        ? `give each renamed field a column of its own, such as ${part.key?.at(-1)?.name}.${formerStep}`
        : `give the key that the row had before, or set the key of ${part.model.name} to the field that is renamed`;
    for (const row of part.rows) {
      if (isBare && labelIn?.(row) !== undefined) continue;
      const text = textsIn(row).find((each) => !cellFor || !isKey(cellFor(each)));
      if (text === undefined || !part.key) continue;
      const message = `${former.header} does not hold a former key: these rows are matched on ${key}`;
      findings.add({ code: "invalid-value", message, help }, placeOf(part, row, former));
    }
  }
}
