import type { Dataset } from "../dataset/dataset.ts";
import type { Part, Reference } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";

/** One row's reference to another row of the same group. */
export interface Edge {
  readonly reference: Reference;
  readonly to: number;
  /** The foreign key may be NULL at first, and be set once its row exists. */
  readonly postponable: boolean;
  /** The files give the foreign key's value, so it is known before its row exists. */
  readonly literal: boolean;
}

/** The rows of some tables as one graph. A node's number counts through the tables. */
export class RowGraph {
  readonly size: number;
  readonly #tables: readonly Table[];
  readonly #offsets = new Map<Table, number>();
  readonly #edges = new Map<Part, ((row: number) => Edge | undefined)[]>();

  constructor(tables: readonly Table[], dataset: Dataset) {
    this.#tables = tables;
    let size = 0;
    for (const table of tables) {
      this.#offsets.set(table, size);
      size += table.size;
    }
    this.size = size;
    for (const part of tables.flatMap(({ parts }) => parts)) {
      this.#edges.set(
        part,
        part.references.flatMap((reference) => this.#edgeOf(part, reference, dataset) ?? []),
      );
    }
  }

  nodeOf(table: Table, number: number): number {
    return this.#offsets.get(table)! + number;
  }

  rowAt(node: number): { table: Table; part: Part; row: number } {
    const table = this.#tables.findLast((each) => this.#offsets.get(each)! <= node)!;
    return { table, ...table.rowAt(node - this.#offsets.get(table)!) };
  }

  edgesFrom(node: number): Edge[] {
    const { part, row } = this.rowAt(node);
    return this.#edges.get(part)!.flatMap((edge) => edge(row) ?? []);
  }

  #edgeOf(part: Part, reference: Reference, dataset: Dataset) {
    const { relation } = reference;
    const table = dataset.table(relation.related);
    if (!table || !this.#offsets.has(table)) return undefined;
    const targets = dataset.targets(reference);
    const postponable = isPostponable(part, reference);
    const referenced = reference.direct ? [] : relation.references.map(({ name }) => dataset.values(table, name));
    return (row: number): Edge | undefined => {
      const target = targets[row]!;
      if (target < 0) return undefined;
      const literal = referenced.every((values) => values?.[target] !== undefined);
      return { reference, to: this.nodeOf(table, target), postponable, literal };
    };
  }
}

/** A row can be inserted without this foreign key, and still be found by its key. */
function isPostponable(part: Part, { relation, columns, direct }: Reference): boolean {
  const given = direct ? relation.fields.filter(({ optional }) => !optional) : columns.map(({ field }) => field);
  const open = relation.fields.filter((field) => !given.includes(field));
  return open.length > 0 && open.every((field) => field.optional && !part.key?.includes(field));
}
