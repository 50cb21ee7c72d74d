import type { Rules } from "../config/rules.ts";
import type { Origin, Place } from "../diagnostics/diagnostic.ts";
import type { Field, Model } from "../schema/model.ts";
import { type Cell, isGap } from "./cell.ts";
import { allCells, batchOfCells, type Column } from "./column.ts";
import type { Values } from "./key-index.ts";
import { type Reference, referencesIn } from "./reference.ts";
import { RowRange, type RowRef } from "./row-ref.ts";
import type { Spool } from "./spool.ts";

/** Checked rows of one model that have the same columns: a file, or some of its rows. Stored a column at a time. */
export interface Part {
  readonly model: Model;
  readonly rules: Rules;
  readonly origin: Origin;
  readonly headerAddress: number | undefined;
  readonly rows: RowRange;
  /** Where each row is in the origin. */
  readonly addresses: readonly number[];
  /** Where they are in the later files that override them. */
  readonly overriding?: readonly Pick<Part, "origin" | "addresses">[] | undefined;
  /** How many rows each batch has. */
  readonly batches: readonly number[];
  readonly columns: readonly Column[];
  readonly references: readonly Reference[];
  readonly links: readonly Reference[];
  readonly key: readonly Field[] | undefined;
  /** Under `idsByPosition`: what the rows would be matched on otherwise. A stored row with a row's id must agree on it. */
  readonly naturalKey?: readonly Field[] | undefined;
  /** Whether the row's id is made from its label. Such an id finds a row, and is never written over another. */
  readonly hasLabelId?: (row: RowRef) => boolean;
  /** Fields that a header with a mistake was probably meant to give. */
  readonly suspected: ReadonlySet<string>;
}

/** As many rows of a part as are in memory at a time. */
export interface RowBatch {
  readonly part: Part;
  readonly rows: readonly RowRef[];
  /** Unpacks a column: a cell for each of `rows`. */
  cells(column: Column): Cell[];
}

/** Completes a part with what follows from its columns. Its rows are new ones, even if their cells are not. */
export function partOf(given: Omit<Part, "rows" | "references" | "links">): Part {
  const all = referencesIn(given.model, given.columns);
  return {
    ...given,
    rows: new RowRange(given.addresses.length),
    references: all.filter(({ relation }) => !relation.links),
    links: all.filter(({ relation }) => relation.links),
  };
}

/** The columns that give a field its value: its own, or those of a reference. None if the part does not give it. */
export function columnsFor(part: Pick<Part, "columns">, field: Field): Column[] {
  const own = part.columns.filter(({ path }) => path === field.name);
  return own.length > 0 ? own : part.columns.filter(({ relation }) => relation?.fields.includes(field));
}

export function givenFields(part: Part): Field[] {
  return [...part.model.fields.values()].filter((field) => columnsFor(part, field).length > 0);
}

/** Unpacks a whole column. */
export function cellsIn(part: Part, column: Column): (row: RowRef) => Cell {
  return part.rows.over(allCells(column));
}

export function valuesInColumn(part: Part, column: Column): Values {
  const cellIn = cellsIn(part, column);
  return (row) => {
    const cell = cellIn(row);
    return isGap(cell) ? undefined : cell;
  };
}

export function* batchesIn(part: Part): Generator<RowBatch> {
  let from = 0;
  for (const [batch, size] of part.batches.entries()) {
    yield { part, rows: part.rows.slice(from, from + size), cells: (column) => batchOfCells(column, batch) };
    from += size;
  }
}

export function placeOf(part: Part, row: RowRef, column?: Column): Place & { readonly address: number } {
  const { origin, addresses } = column ?? part;
  return { origin, address: part.rows.over(addresses)(row), cell: column?.cell };
}

export function headerOf(part: Part): Place {
  return { origin: part.origin, address: part.headerAddress };
}

/** A copy of some rows of a part, in the given order, in batches of the given sizes. */
export function pick(
  part: Part,
  rows: readonly RowRef[],
  spool: Spool,
  batches = evenBatches(part, rows.length),
): Part {
  // Columns of one file share their addresses, and so do their copies.
  const picked = new Map<readonly number[], number[]>();
  const addressesOf = ({ addresses }: Pick<Part, "addresses">) => {
    const some = picked.get(addresses) ?? rows.map(part.rows.over(addresses));
    picked.set(addresses, some);
    return some;
  };
  const columns = part.columns.map((column) => {
    const cellIn = cellsIn(part, column);
    let from = 0;
    const chunks = batches.map((size) => {
      from += size;
      return spool.keep(JSON.stringify(rows.slice(from - size, from).map(cellIn)));
    });
    return { ...column, chunks, addresses: addressesOf(column) };
  });
  const overriding = part.overriding?.map((each) => ({ origin: each.origin, addresses: addressesOf(each) }));
  return partOf({ ...part, columns, batches, overriding, addresses: addressesOf(part) });
}

/** How many of this part's rows make a batch. */
export function batchRows(part: Part): number {
  return Math.max(1, Math.ceil(part.rows.size / Math.max(1, part.batches.length)));
}

export function evenBatches(part: Part, count: number): number[] {
  const size = batchRows(part);
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => Math.min(size, count - i * size));
}
