import type { Counts } from "../config/options.ts";
import type { Dataset } from "../dataset/dataset.ts";
import type { Table } from "../dataset/table.ts";
import type { Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Row } from "./store.ts";

/** What has become of a seed row. */
export const Outcome = { waiting: 0, unchanged: 1, updated: 2, inserted: 3, skipped: 4 } as const;

export type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** What a run knows about one table's rows so far. It keeps the values that other rows need, and no more. */
export class TableRun {
  readonly table: Table;
  readonly outcomes: Uint8Array;
  /** The fields that references, links or a second pass will ask for. */
  readonly kept: readonly Field[];
  /** Whether the table had no rows at all before the run. */
  wasEmpty = false;
  /** The stored rows that `sync` has found in no file so far, by identity. */
  unclaimed: Map<Value, Row> | undefined;
  /** The next id to hand out, where the database is not left to do it. */
  nextId: bigint | undefined;
  /** The files gave ids that the database's counter may not know of. */
  wroteIds = false;
  deleted = 0;
  readonly #stored: Uint8Array;
  readonly #values: (Value | undefined)[][];

  constructor(table: Table, dataset: Dataset, cyclic: boolean) {
    const parts = dataset.tables.flatMap(({ parts }) => parts);
    const referenced = parts
      .flatMap(({ references }) => references)
      .flatMap(({ relation, direct }) => (relation.related === table.model && !direct ? relation.references : []));
    const linked = parts
      .flatMap(({ links }) => links)
      .some(({ relation }) => relation.model === table.model || relation.related === table.model);
    const syncs = parts.some(({ rules }) => rules.mode === "sync");
    const postpones =
      cyclic && table.parts.some(({ references }) => references.some(({ relation }) => relation.optional));
    this.table = table;
    this.outcomes = new Uint8Array(table.size);
    this.kept = [...new Set([...referenced, ...(linked || postpones || syncs ? table.model.identity : [])])];
    this.#stored = new Uint8Array(table.size);
    this.#values = this.kept.map(() => new Array(table.size));
  }

  /** Whether the row is in the database; in a plan, whether it would be by now. */
  isStored(row: number): boolean {
    return this.#stored[row] === 1;
  }

  /** Notes that the row is stored. A field for which `valueOf` gives nothing stays as it was known. */
  store(row: number, valueFor: (field: Field) => Value | undefined): void {
    this.#stored[row] = 1;
    for (let i = 0; i < this.kept.length; i++) {
      const value = valueFor(this.kept[i]!);
      if (value !== undefined) this.#values[i]![row] = value;
    }
  }

  /** Nothing for a row that is not stored, and in a plan for a value that the database would generate. */
  value(row: number, field: Field): Value | undefined {
    return this.#values[this.kept.indexOf(field)]![row];
  }

  counts(): Counts {
    const totals = [0, 0, 0, 0, 0];
    for (const outcome of this.outcomes) totals[outcome]!++;
    const [, unchanged = 0, updated = 0, inserted = 0, skipped = 0] = totals;
    return { model: this.table.model.name, inserted, updated, unchanged, skipped, deleted: this.deleted };
  }
}
