// A listing shows a row's label where the row's key would be an id that means nothing to a reader.
import type { Column } from "../../dataset/column.ts";
import { labelsIn } from "../../dataset/labels.ts";
import { columnsFor, type Part } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { isLabelPath } from "../../schema/labels.ts";
import type { Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Run } from "../run.ts";
import { knownValues, type Row, type StoredRow } from "../stored-row.ts";

/** The row's label, if the row has no key of its own. */
export function labelAsKey(part: Part, row: RowRef): string | undefined {
  const { key, model, hasLabelId } = part;
  const isMadeUp = hasLabelId?.(row) && key?.every((field) => model.id.includes(field));
  const mayBeBlank = key?.some((field) => columnsFor(part, field).some(({ hasGaps }) => hasGaps));
  return !key || isMadeUp || mayBeBlank ? labelsIn(part)?.(row) : undefined;
}

/** Tells the labels of the stored rows that foreign keys and links lead to. */
export class StoredLabels {
  readonly #run: Run;
  readonly #byRelation = new Map<Relation, Map<Value, string>>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** What a reference's column would say of the row that `stored` refers to now. `key` is that row's value there. */
  oldCell(part: Part, column: Column, stored: StoredRow, key: Value | undefined): Value | undefined {
    const reference = part.references.find(({ columns }) => columns[0] === column);
    const held = reference && knownValues(reference.relation.fields, (field) => stored.known(field));
    return reference && held ? this.nameOf(reference, held, key) : key;
  }

  /** The label of the row that has these referenced values, if the column takes labels and that row has no better key. */
  nameOf({ relation, columns: [column] }: Reference, held: Row, key: Value | undefined): Value | undefined {
    const isByLabel = isLabelPath(column.path);
    const isById = this.#run.dataset.mixesLabels(column) && column.field.generated !== undefined;
    if (!isByLabel && !isById) return key;
    return held.includes(null) ? null : (this.#labelsFor(relation).get(keyOf(held)) ?? key);
  }

  #labelsFor(relation: Relation): Map<Value, string> {
    const known = this.#byRelation.get(relation);
    if (known) return known;
    const state = this.#run.states.get(relation.related);
    const fields = relation.links ? relation.related.identity : relation.references;
    const labels = new Map<Value, string>();
    for (const part of state?.table.parts ?? []) {
      const labelIn = labelsIn(part);
      for (const row of part.rows) {
        const [label, values] = [labelIn?.(row), knownValues(fields, (field) => state?.value(row, field))];
        if (label !== undefined && values) labels.set(keyOf(values), label);
      }
    }
    this.#byRelation.set(relation, labels);
    return labels;
  }
}
