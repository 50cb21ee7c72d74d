import type { Place } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";
import { type Part, placeOf } from "./part.ts";
import type { RowRef } from "./row-ref.ts";

/** All the seed rows of one model. */
export class Table {
  readonly model: Model;
  readonly parts: readonly [Part, ...Part[]];
  readonly size: number;
  /** How many more rows the files have, which `skipDuplicates` has left out. */
  readonly duplicates: number;

  constructor(parts: readonly [Part, ...Part[]], duplicates = 0) {
    this.duplicates = duplicates;
    this.model = parts[0].model;
    this.parts = parts;
    this.size = parts.reduce((total, { rows }) => total + rows.size, 0);
  }

  rows(): RowRef[] {
    return ([] as RowRef[]).concat(...this.parts.map(({ rows }) => rows.slice()));
  }

  partOf(row: RowRef): Part {
    const part = this.parts.find(({ rows }) => rows.has(row));
    if (!part) throw new RangeError(`the row is not one of ${this.model.name}`);
    return part;
  }

  /** The place of a row, at the column for `path` if there is one. */
  placeOf(row: RowRef, path?: string): Place {
    const part = this.partOf(row);
    const member = path?.split(".")[0];
    const column =
      part.columns.find((each) => each.path === path) ??
      part.columns.find(
        ({ relation }) => relation && [relation, ...relation.fields].some(({ name }) => name === member),
      );
    return placeOf(part, row, column);
  }
}
