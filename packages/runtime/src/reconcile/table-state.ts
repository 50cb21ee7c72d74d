import { policyOf } from "../config/modes.ts";
import type { Counts } from "../config/options.ts";
import { insertOnlyFields } from "../config/rules.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { type Part, placeOf } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import { RowMap, type RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { Failure, mention } from "../diagnostics/diagnostic.ts";
import type { Group } from "../order/schedule.ts";
import type { Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Row, StoredRow } from "./stored-row.ts";

/** What has become of a seed row. A row that has not been matched yet has none. */
export type Outcome =
  /** It has no stored row, and is still to be inserted. */
  | "new"
  /** It is neither matched nor written, so only its values can tell which stored row it means. */
  | "passed over"
  | "inserted"
  | "updated"
  | "unchanged"
  /** It has a stored row, which the mode does not compare. */
  | "skipped";

/** What a run knows about one table's rows so far. It keeps the values that other rows need, and no more. */
export class TableState {
  readonly table: Table;
  /** The table is in the run only to tell which rows the references to it mean. Nothing is written to it. */
  readonly isContext: boolean;
  /** The fields that references, links or a later pass will ask for. */
  readonly kept: readonly Field[];
  /** Whether the table had no rows at all when its turn came. */
  wasEmpty = false;
  /** If the mode deletes: the identities of the stored rows that no seed row has claimed so far, by `keyOf`. */
  unclaimed: Map<Value, Row> | undefined;
  /** The unclaimed rows that have had to give a unique value up, as they were before; by their present identity. */
  readonly parked = new Map<Value, StoredRow>();
  /** The seed rows whose stored rows lie outside the scope. */
  readonly outside = new Set<RowRef>();
  deleted = 0;
  /** Whether a row has been inserted or updated. */
  hasChanged = false;
  hasPassedOver = false;
  readonly #outcomes = new RowMap<Outcome>();
  readonly #values: readonly { readonly field: Field; readonly values: RowMap<Value> }[];

  constructor(table: Table, group: Group, dataset: Dataset, isContext: boolean) {
    const { model } = table;
    const parts = dataset.tables.flatMap(({ parts }) => parts);
    const incoming = parts.flatMap(({ references }) => references).filter(({ relation }) => relation.related === model);
    // A foreign key that the files give as it is needs no help, unless its row may be stored with other values.
    const referenced = incoming.flatMap(({ relation: { references, model: holder }, direct }) => {
      const inGroup = group.tables.some((each) => each.model === holder);
      const needed = !direct || inGroup || isContext || table.parts.some((part) => mayDeviate(part, references));
      return needed ? references : [];
    });
    const linked = parts
      .flatMap(({ links }) => links)
      .some(({ relation }) => relation.model === model || relation.related === model);
    this.table = table;
    this.isContext = isContext;
    this.kept = [...new Set([...referenced, ...(linked || group.cyclic ? model.identity : [])])];
    this.#values = this.kept.map((field) => ({ field, values: new RowMap() }));
  }

  outcome(row: RowRef): Outcome | undefined {
    return this.#outcomes.get(row) ?? (this.wasEmpty ? "new" : undefined);
  }

  /** Whether the row is in the database; in a plan, whether it would be by now. */
  isStored(row: RowRef): boolean {
    const outcome = this.#outcomes.get(row);
    return outcome !== undefined && outcome !== "new" && outcome !== "passed over";
  }

  /** Fails for a row of a context table that is not stored, since this run will not insert it. */
  expectStored(referent: RowRef, part: Part, { columns }: Reference, row: RowRef): void {
    if (!this.isContext || this.isStored(referent)) return;
    const { name } = this.table.model;
    const where = mention(this.table.placeOf(referent));
    const message = `this cell names the ${name} at ${where}, which is not in the database yet`;
    const help = `add ${name} to --only, or run without it`;
    throw new Failure({ code: "unknown-reference", message, help }, placeOf(part, row, columns[0]));
  }

  /** A field for which `values` has nothing stays as it was known. */
  note(row: RowRef, outcome: Outcome, values?: (field: Field) => Value | undefined): void {
    this.#outcomes.set(row, outcome);
    this.hasChanged ||= outcome === "inserted" || outcome === "updated";
    this.hasPassedOver ||= outcome === "passed over";
    if (!values) return;
    for (const kept of this.#values) {
      const value = values(kept.field);
      if (value !== undefined) kept.values.set(row, value);
    }
  }

  /** An unclaimed row has got a value of no meaning. If that is in its identity, it has another one now. */
  noteParked(before: StoredRow, after: StoredRow): void {
    const { identity } = this.table.model;
    this.parked.set(after.keyAt(identity), this.parked.get(before.keyAt(identity)) ?? before);
    this.unclaimed?.delete(before.keyAt(identity));
    this.unclaimed?.set(after.keyAt(identity), after.pick(identity));
  }

  /** Nothing for a row that is not stored, and in a plan for a value that the database would generate. */
  value(row: RowRef, field: Field): Value | undefined {
    return this.#values.find((kept) => kept.field === field)?.values.get(row);
  }

  identity(row: RowRef): Row | undefined {
    const values = this.table.model.identity.map((field) => this.value(row, field));
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  counts(): Counts {
    const counts = { inserted: 0, updated: 0, unchanged: 0, skipped: 0, deleted: this.deleted };
    for (const part of this.table.parts) {
      for (const row of part.rows) {
        const outcome = this.#outcomes.get(row);
        if (outcome && outcome !== "new") counts[outcome === "passed over" ? "skipped" : outcome]++;
      }
    }
    return { model: this.table.model.name, ...counts };
  }
}

/** Whether a row of this part may end up stored with other values in these fields than the file gives it. */
function mayDeviate({ model, rules, key = [] }: Part, fields: readonly Field[]): boolean {
  const { needsKey, updates } = policyOf(rules);
  if (rules.onInsert || rules.onUpdate || !needsKey) return true;
  const insertOnly = insertOnlyFields(model, rules);
  return fields.some((field) => !key.includes(field) && (!updates || insertOnly.includes(field)));
}
