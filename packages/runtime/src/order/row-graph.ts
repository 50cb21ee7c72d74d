import type { Dataset } from "../dataset/dataset.ts";
import type { Part } from "../dataset/part.ts";
import { isSeedRow, type Reference } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";

/** One row's reference to another row of the same group. */
export interface Edge {
  readonly part: Part;
  readonly reference: Reference;
  readonly from: RowRef;
  readonly to: RowRef;
  /** The foreign key may be NULL at first, and be set once its row exists. */
  readonly postponable: boolean;
  /** The files give the foreign key's value, so it is known before its row exists. */
  readonly literal: boolean;
  /** The row's key holds this foreign key, whose value may differ from the files' until its row is matched. */
  readonly inKey: boolean;
}

/** The rows of some tables, and the references among them. */
export class RowGraph {
  readonly tables: readonly Table[];
  readonly #parts: readonly { part: Part; edges: readonly ((row: RowRef) => Edge | undefined)[] }[];

  constructor(tables: readonly Table[], dataset: Dataset) {
    this.tables = tables;
    this.#parts = tables
      .flatMap(({ parts }) => parts)
      .map((part) => ({ part, edges: part.references.flatMap((each) => this.#edgeOf(part, each, dataset) ?? []) }));
  }

  rows(): RowRef[] {
    return this.tables.flatMap((table) => table.rows());
  }

  edgesFrom(row: RowRef): Edge[] {
    return this.#parts.find(({ part }) => part.rows.has(row))?.edges.flatMap((edge) => edge(row) ?? []) ?? [];
  }

  #edgeOf(part: Part, reference: Reference, dataset: Dataset) {
    const { relation } = reference;
    const table = this.tables.find(({ model }) => model === relation.related);
    if (!table) return undefined;
    const referentOf = dataset.referents(part, reference);
    const postponable = isPostponable(part, reference);
    const referenced = reference.direct ? [] : relation.references.map(({ name }) => dataset.values(table, name));
    const inKey =
      relation.fields.some((field) => part.key?.includes(field)) &&
      !table.parts.every(({ key }) => relation.references.every((field) => key?.includes(field)));
    return (from: RowRef): Edge | undefined => {
      const to = referentOf(from);
      if (!isSeedRow(to)) return undefined;
      const literal = referenced.every((valueIn) => valueIn?.(to) !== undefined);
      return { part, reference, from, to, postponable, literal, inKey };
    };
  }
}

/** A row can be inserted without this foreign key, and still be found by its key. */
function isPostponable(part: Part, { relation, columns, direct }: Reference): boolean {
  const given = direct ? relation.fields.filter(({ optional }) => !optional) : columns.map(({ field }) => field);
  const open = relation.fields.filter((field) => !given.includes(field));
  return open.length > 0 && open.every((field) => field.optional && !part.key?.includes(field));
}
