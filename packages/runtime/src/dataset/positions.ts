// Ids that are only the positions of rows, as a script gives them when it fills an empty table.
import { autoIncrementField, type Model } from "../schema/model.ts";
import { type Cell, isOmitted } from "./cell.ts";
import type { Dataset } from "./dataset.ts";
import { batchesIn, columnsFor, type Part, partOf } from "./part.ts";
import type { ReadSource } from "./read-source.ts";
import type { Reference } from "./reference.ts";
import { RowMap } from "./row-ref.ts";
import type { Spool } from "./spool.ts";
import { inWrittenOrder } from "./written-order.ts";

/** Under `idsByPosition`, the same parts with an id for each row that has none. Nested rows have no position. */
export function withPositionIds(parts: readonly Part[], sources: readonly ReadSource[], spool: Spool): readonly Part[] {
  const isNested = ({ origin }: Part) => sources.some(({ source, part }) => part?.origin === origin && source.nestedIn);
  const numbered = parts.filter((part) => part.rules.idsByPosition && !isNested(part));
  const positions = new RowMap<number>();
  for (const [index, { row }] of inWrittenOrder(numbered, sources).entries()) positions.set(row, index + 1);

  return parts.map((part) => {
    const [field] = part.model.id;
    const given = part.columns.find(({ path }) => path === field?.name);
    if (!field || !numbered.includes(part) || (given && !given.hasGaps)) return part;
    let hasGaps = false;
    const chunks = [...batchesIn(part)].map(({ rows, cells }) => {
      const own = given && cells(given);
      const ids = rows.map((row, i): Cell => {
        const [cell, position = 0] = [own?.[i], positions.get(row)];
        if (cell === undefined || isOmitted(cell)) return field.type === "BigInt" ? String(position) : position;
        hasGaps ||= typeof cell === "object";
        return cell;
      });
      return spool.keep(JSON.stringify(ids));
    });
    const { origin, addresses } = part;
    const head = { header: field.name, path: field.name, field, relation: undefined };
    const column = { ...head, origin, addresses, cell: undefined, hasNulls: false, ...given, chunks, hasGaps };
    const columns = [column, ...part.columns.filter((each) => each !== given)];
    const naturalKey = part.key?.includes(field) ? undefined : part.key;
    return partOf({ ...part, columns, key: [field], naturalKey });
  });
}

/** Whether the reference names rows by a counter's ids, which the seed rows of their model do not give. */
export function isByPosition({ relation: { related }, paths }: Reference, dataset: Dataset): boolean {
  const [id, other] = related.id;
  if (!id || other || id !== autoIncrementField(related) || String(paths) !== id.name) return false;
  return dataset.table(related)?.parts.every((part) => columnsFor(part, id).length === 0) === true;
}

/** Whether any rows name the model's rows in that way. */
export function countsOnPositions(dataset: Dataset, model: Model): boolean {
  const references = dataset.tables
    .flatMap(({ parts }) => parts)
    .flatMap((part) => [...part.references, ...part.links]);
  const mayBeLabels = ({ columns }: Reference) => columns.some((column) => dataset.mixesLabels(column));
  return references.some(
    (each) => each.relation.related === model && isByPosition(each, dataset) && !mayBeLabels(each),
  );
}
