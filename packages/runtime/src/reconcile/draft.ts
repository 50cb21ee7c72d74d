import { type Cell, isGap } from "../dataset/cell.ts";
import type { Column } from "../dataset/column.ts";
import { columnsFor, type Part, placeOf } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import { Failure, type Place } from "../diagnostics/diagnostic.ts";
import type { Field } from "../schema/model.ts";
import { Objection, type Value } from "../values/codec.ts";
import { knownValues, type Row } from "./stored-row.ts";

/** A value that is not known yet: the id of a row that is still to be inserted. No stored value equals it. */
export const pending = { is: "pending" } as const;

export type DraftCell = Cell | typeof pending;

/** A reference to a seed row that is not stored yet. */
export interface Waiting {
  readonly reference: Reference;
  readonly referent: RowRef;
}

/** A seed row as values for its model's own fields, references resolved. */
export class Draft {
  readonly part: Part;
  readonly row: RowRef;
  /** The references behind the cells that are `pending`. */
  waiting: readonly Waiting[] | undefined;
  /** The references to seed rows that the app has deleted. Their cells are omitted. */
  missing: readonly Reference[] | undefined;
  /** The row's times will be written without their microseconds. */
  cutsTimes = false;
  /** The fields whose cells are SQL or a time from the clock, and so may come out differently on each run, with those cells' texts. */
  expressions: ReadonlyMap<Field, string> | undefined;
  /** Those of them that the config's `refresh` has written on every run. */
  refreshed: readonly Field[] | undefined;
  /** What the database makes of those values that it does not keep as they are. */
  storedAs: ReadonlyMap<Field, Value> | undefined;
  /** From `#first` on: a slot for each field, then a slot for each column. The slot before `#first` is for what is no field, such as a label. */
  readonly #cells: (DraftCell | undefined)[];
  readonly #first: number;

  /** The drafts of a batch share one array, which costs far less than an array each. */
  static forRows(part: Part, rows: readonly RowRef[], wanted: (row: RowRef) => boolean): (Draft | undefined)[] {
    const width = widthOf(part);
    let cells: (DraftCell | undefined)[] | undefined;
    return rows.map((row, i) => {
      if (!wanted(row)) return undefined;
      cells ??= new Array(rows.length * width);
      return new Draft(part, row, cells, i * width);
    });
  }

  constructor(part: Part, row: RowRef, cells = new Array<DraftCell | undefined>(widthOf(part)), from = 0) {
    this.part = part;
    this.row = row;
    this.#cells = cells;
    this.#first = from + 1;
  }

  /** Returns undefined if the file has no column for the field. */
  cell(field: Field): DraftCell | undefined {
    return this.#cells[this.#first + field.position];
  }

  /** Returns undefined if the row has no value for the field, for whatever reason. */
  value(field: Field): Value | undefined {
    const cell = this.#cells[this.#first + field.position];
    return typeof cell === "object" && cell !== null ? undefined : cell;
  }

  /** Returns undefined unless the row has a value for each of the fields. */
  values(fields: readonly Field[]): Row | undefined {
    return knownValues(fields, (field) => this.value(field));
  }

  /** The text of a time that is still to be told from the clock. */
  clockText(field: Field): string | undefined {
    const cell = this.#cells[this.#first + field.position];
    return cell !== undefined && isGap(cell) && cell.is === "clock" ? cell.text : undefined;
  }

  /** Puts the result of an expression in the place of its cell. */
  setResult(field: Field, expression: string, result: DraftCell | undefined): void {
    this.expressions = new Map(this.expressions).set(field, expression);
    this.set(field, result);
  }

  isPending(field: Field): boolean {
    return this.#cells[this.#first + field.position] === pending;
  }

  set(field: Field, cell: DraftCell | undefined): void {
    this.#cells[this.#first + field.position] = cell;
  }

  /** What the file says in a column: for a reference, the key that names the row. */
  written(column: Column): Value | undefined {
    const cell = this.#cells[this.#slotOf(column)] ?? null;
    if (cell !== null && !isGap(cell)) return cell;
    if (!column.relation) return this.value(column.field);
    return cell === null ? null : undefined;
  }

  setWritten(column: Column, cell: Cell | undefined): void {
    this.#cells[this.#slotOf(column)] = cell;
  }

  place(field?: Field): Place {
    return placeOf(this.part, this.row, field && columnsFor(this.part, field)[0]);
  }

  #slotOf(column: Column): number {
    return this.#first + this.part.model.fields.size + this.part.columns.indexOf(column);
  }
}

function widthOf({ model, columns }: Part): number {
  return 1 + model.fields.size + columns.length;
}

/** A value that came about during the run, and that its column must be able to hold. Rounding is taken as meant. */
export function accepted(result: Value | Objection | undefined, place: Place, from = ""): Value | undefined {
  if (!(result instanceof Objection)) return result;
  if (result.problem.code === "rounded-value") return result.value;
  throw new Failure({ ...result.problem, message: from + result.problem.message }, place);
}
