import { grouped } from "../collections/lists.ts";
import { policyOf } from "../config/modes.ts";
import type { Field } from "../schema/model.ts";
import type { Dataset } from "./dataset.ts";
import { claimsNothing, pathsFor } from "./keys.ts";
import { isSupplement, markColumnOf } from "./marks.ts";
import { mentionsOf } from "./mentions.ts";
import { type Part, pick } from "./part.ts";
import type { Referent } from "./reference.ts";
import type { RowRef } from "./row-ref.ts";
import type { Table } from "./table.ts";
import { inWrittenOrder } from "./written-order.ts";

/**
 * Under `skipDuplicates`, the table's parts without the rows that repeat an earlier row's key or unique values.
 * Each set is taken by itself, since a set is there to override the base.
 */
export function withoutDuplicates(table: Table, dataset: Dataset): readonly Part[] {
  const skipping = table.parts.filter((part) => part.rules.skipDuplicates && !isSupplement(part));
  const needed = namedByNesting(table, dataset);
  const skipped = new Set<RowRef>();
  for (const parts of grouped(skipping, (part) => dataset.setOf(part)).values()) {
    const keysIn = new Map(parts.map((part) => [part, uniqueValuesIn(part, dataset)]));
    const taken = new Set<string>();
    for (const { part, row } of inWrittenOrder(parts, dataset.sources)) {
      const keys = keysIn.get(part)?.(row) ?? [];
      if (keys.some((key) => taken.has(key)) && !needed.has(row)) skipped.add(row);
      else for (const key of keys) taken.add(key);
    }
  }
  return table.parts.flatMap((part) => {
    const kept = part.rows.slice().filter((row) => !skipped.has(row));
    if (kept.length === part.rows.size) return part;
    return kept.length > 0 ? pick(part, kept, dataset.spool) : [];
  });
}

/** For each row, a text for its key and one for each unique constraint that it fills. */
function uniqueValuesIn(part: Part, dataset: Dataset): (row: RowRef) => string[] {
  const key = policyOf(part.rules).keepsRepeats ? undefined : part.key;
  const constraints = [...new Set<readonly Field[]>([...(key ? [key] : []), ...part.model.uniques])].map((fields) => {
    const paths = pathsFor(part, fields) ?? [];
    return { isKey: fields === key, paths, columns: paths.map((path) => dataset.valuesIn(part, path)) };
  });
  return (row) =>
    constraints.flatMap(({ isKey, paths, columns }) => {
      const values = columns.map((valueIn) => valueIn?.(row));
      // In a key, NULL matches NULL. A unique constraint takes any number of them.
      const isBlank = isKey ? claimsNothing(part, values) : values.includes(null);
      return values.length === 0 || values.includes(undefined) || isBlank ? [] : JSON.stringify([paths, values]);
    });
}

/** The rows that others find only by where they are written. Skipping one would orphan those, so it stays an error. */
function namedByNesting({ model }: Table, dataset: Dataset): Set<Referent> {
  const rows = new Set<Referent>();
  for (const part of dataset.tables.flatMap(({ parts }) => parts)) {
    for (const reference of [...part.references, ...part.links].filter(({ relation }) => relation.related === model)) {
      if (!markColumnOf(reference) && !reference.relation.links) continue;
      for (const { values, referent } of mentionsOf(part, reference, dataset)) {
        if (markColumnOf(reference) || values.length === 0) rows.add(referent);
      }
    }
  }
  return rows;
}
