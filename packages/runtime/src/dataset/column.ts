import type { Origin } from "../diagnostics/diagnostic.ts";
import type { Field, Relation } from "../schema/model.ts";
import type { Cell } from "./cell.ts";
import { type Chunk, joined } from "./spool.ts";

/** What a header stands for. */
export interface ColumnHead {
  readonly header: string;
  /** From the row's model to the field that the cells hold: `name`, `city.country.code`. */
  readonly path: string;
  readonly field: Field;
  /** The first step of the path, if it leaves the model. */
  readonly relation: Relation | undefined;
  /** The column refers by the natural key, so a cell may hold a label in its place. Such a cell may be text in any field. */
  readonly takesLabels?: boolean;
}

/** The checked cells under one header. */
export interface Column extends ColumnHead {
  readonly origin: Origin;
  readonly cell: number | undefined;
  /** Where each row is in the origin. If a later file overrides a row, its columns differ in this from the rest. */
  readonly addresses: readonly number[];
  /** One for each batch of the part. */
  readonly chunks: readonly Chunk[];
  /** Whether any cell may be omitted or SQL, and whether any may be NULL. */
  readonly hasGaps: boolean;
  readonly hasNulls: boolean;
}

/** Whether the column gives a value to a field of the row itself. A reference, `$label` and `$was` do not. */
export function isOwnField({ relation, field }: ColumnHead): boolean {
  return !relation && field.position >= 0;
}

export function allCells(column: Column): Cell[] {
  return joined(column.chunks)();
}

export function batchOfCells(column: Column, batch: number): Cell[] {
  return column.chunks[batch]!();
}
