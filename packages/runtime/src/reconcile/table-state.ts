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
import type { Field, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { mayChangeKey } from "./compared-fields.ts";
import { knownValues, type Row, type StoredRow } from "./stored-row.ts";

/** What has become of a seed row. A row that has not been matched yet has none. */
export type Outcome =
  /** The row has no stored row, and is still to be inserted. */
  | "new"
  /** The row is neither matched nor written, so only its values can tell which stored row is meant. */
  | "not matched"
  | "inserted"
  | "updated"
  /** The row is updated, but only in what `refresh` writes on every run. */
  | "refreshed"
  | "unchanged"
  /** The row is not written, and differs from the file by an edit that stays. */
  | "kept"
  /** The app has deleted the row, and it stays deleted. */
  | "deleted"
  /** The row has a stored row, which the mode does not compare. */
  | "not compared";

/** What a run knows about one table's rows so far. Of their values, only those that other rows need are kept. */
export class TableState {
  readonly table: Table;
  /** The table is matched, to tell which rows references mean, but is not written. */
  readonly isMatchOnly: boolean;
  /** The fields that references, links or a later pass will ask for. */
  readonly kept: readonly Field[];
  /** Whether the table had no rows at all when its turn came. */
  wasEmpty = false;
  /** Whether no row needs matching, because the table was empty and the ledger remembers no deletions. */
  isAllNew = false;
  /** If the mode deletes: the identities of the stored rows that no seed row has claimed so far, by `keyOf`. */
  leftovers: Map<Value, Row> | undefined;
  /**
   * The leftovers that `onRemove` deletes, each with the relations in which its links are its own. They need no
   * consent, and stay if they are in use.
   */
  readonly removed = new Map<Value, readonly Relation[]>();
  /** What the leftovers that now have a temporary value were before, by their present identity. */
  readonly originals = new Map<Value, StoredRow>();
  /** The seed rows whose stored rows lie outside the scope. */
  readonly outside = new Set<RowRef>();
  /** The identities, by `keyOf`, of the stored rows that were found otherwise than by key. No key may match those. */
  readonly reserved = new Set<Value>();
  /** The identities of the stored rows that seed rows without entries have matched, by `keyOf`. */
  readonly named = new Set<Value>();
  /** The seed rows whose key another stored row has, and will keep. */
  readonly keyIsTaken = new Set<RowRef>();
  deleted = 0;
  /** How many rows `onRemove` has given other values. */
  #retired = 0;
  /** Whether a row has been inserted or updated. */
  hasChanged = false;
  hasUnmatchedRows = false;
  readonly #outcomes = new RowMap<Outcome>();
  readonly #located = new RowMap<Row>();
  readonly #doubtful = new Set<RowRef>();
  readonly #values: readonly { readonly field: Field; readonly values: RowMap<Value> }[];

  constructor(table: Table, group: Group, dataset: Dataset, isMatchOnly: boolean) {
    const { model } = table;
    const parts = dataset.tables.flatMap(({ parts }) => parts);
    const incoming = parts.flatMap(({ references }) => references).filter(({ relation }) => relation.related === model);
    // A foreign key that the files give as it is needs no help, unless its row may be stored with other values.
    const referenced = incoming.flatMap(({ relation: { references, model: holder }, direct }) => {
      const inGroup = group.tables.some((each) => each.model === holder);
      const needed = !direct || inGroup || isMatchOnly || table.parts.some((part) => mayDeviate(part, references));
      return needed ? references : [];
    });
    const linked = parts
      .flatMap(({ links }) => links)
      .some(({ relation }) => relation.model === model || relation.related === model);
    this.table = table;
    this.isMatchOnly = isMatchOnly;
    const needsIdentity = linked || group.cyclic || table.parts.some(mayChangeKey);
    this.kept = [...new Set([...referenced, ...(needsIdentity ? model.identity : [])])];
    this.#values = this.kept.map((field) => ({ field, values: new RowMap() }));
  }

  outcome(row: RowRef): Outcome | undefined {
    return this.#outcomes.get(row) ?? (this.isAllNew ? "new" : undefined);
  }

  /** Whether the row is in the database; in a plan, whether it would be by now. */
  isStored(row: RowRef): boolean {
    const outcome = this.#outcomes.get(row);
    return outcome !== undefined && outcome !== "new" && outcome !== "not matched" && outcome !== "deleted";
  }

  /** Notes which stored row a seed row means, whatever key that stored row has. A doubtful one is left for any key to match. */
  locate(row: RowRef, identity: Row, { isDoubtful = false } = {}): void {
    this.#located.set(row, identity);
    if (isDoubtful) this.#doubtful.add(row);
    else this.reserved.add(keyOf(identity));
  }

  /** Whether the row's stored row may be another that has got its id. */
  isDoubtful(row: RowRef): boolean {
    return this.#doubtful.has(row);
  }

  addRemoved(identity: Row, ownLinks: readonly Relation[]): void {
    this.leftovers ??= new Map();
    this.leftovers.set(keyOf(identity), identity);
    this.removed.set(keyOf(identity), ownLinks);
  }

  noteRetired(count: number): void {
    this.#retired += count;
    this.hasChanged = true;
  }

  /** The identity by which to find a seed row's stored row. Returns undefined for a row that its key must find. */
  locatedAt({ hasLabelId }: Part, row: RowRef): Row | undefined {
    const located = this.#located.get(row);
    return located || hasLabelId?.(row) ? (this.identity(row) ?? located) : undefined;
  }

  /** Whether this run has inserted or updated the row. */
  isWritten(row: RowRef): boolean {
    return isWrite(this.#outcomes.get(row));
  }

  /** In a table that is only matched, fails for a row that is not stored, since this run will not insert it. */
  expectStored(referent: RowRef, part: Part, { columns }: Reference, row: RowRef): void {
    if (!this.isMatchOnly || this.isStored(referent)) return;
    const { name } = this.table.model;
    const where = mention(this.table.placeOf(referent));
    const message = `this cell names the ${name} at ${where}, which is not in the database yet`;
    const help = `add ${name} to --only, or run without it`;
    throw new Failure({ code: "unknown-reference", message, help }, placeOf(part, row, columns[0]));
  }

  /** Records a row's outcome. A kept field for which `values` returns undefined keeps its earlier value. */
  note(row: RowRef, outcome: Outcome, values?: (field: Field) => Value | undefined): void {
    this.#outcomes.set(row, outcome);
    this.hasChanged ||= isWrite(outcome);
    this.hasUnmatchedRows ||= outcome === "not matched";
    if (!values) return;
    for (const kept of this.#values) {
      const value = values(kept.field);
      if (value !== undefined) kept.values.set(row, value);
    }
  }

  /** Notes that a leftover has got a temporary value, which may be in its identity. */
  noteTemporary(before: StoredRow, after: StoredRow): void {
    const key = before.keyAt(this.table.model.identity);
    if (!this.originals.has(key)) this.originals.set(key, before);
    this.moveLeftovers(new Map([[key, after]]));
  }

  /** Follows leftovers to their new identities. `moved` has each row by its old identity; rows may swap. */
  moveLeftovers(moved: ReadonlyMap<Value, StoredRow>): void {
    const { identity } = this.table.model;
    const rows = [...moved]
      .filter(([key]) => this.leftovers?.has(key))
      .map(([key, row]) => ({ key, row, original: this.originals.get(key), ownLinks: this.removed.get(key) }));
    for (const { key } of rows) {
      this.leftovers?.delete(key);
      this.originals.delete(key);
      this.removed.delete(key);
    }
    for (const { row, original, ownLinks } of rows) {
      this.leftovers?.set(row.keyAt(identity), row.pick(identity));
      if (original) this.originals.set(row.keyAt(identity), original);
      if (ownLinks) this.removed.set(row.keyAt(identity), ownLinks);
    }
  }

  /** One of the `kept` fields of a seed row, as stored. Returns undefined for a row that is not stored. */
  value(row: RowRef, field: Field): Value | undefined {
    return this.#values.find((kept) => kept.field === field)?.values.get(row);
  }

  identity(row: RowRef): Row | undefined {
    return knownValues(this.table.model.identity, (field) => this.value(row, field));
  }

  counts(): Counts {
    const tally = new Map<Outcome | undefined, number>();
    for (const part of this.table.parts) {
      for (const row of part.rows) {
        const outcome = this.#outcomes.get(row);
        tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
      }
    }
    const rows = (...outcomes: Outcome[]) => outcomes.reduce((total, outcome) => total + (tally.get(outcome) ?? 0), 0);
    return {
      model: this.table.model.name,
      inserted: rows("inserted"),
      updated: rows("updated", "refreshed") + this.#retired,
      unchanged: rows("unchanged"),
      skipped: rows("not matched", "not compared") + this.table.duplicates,
      deleted: this.deleted,
      ...(this.table.model.hasLedger && { kept: rows("kept", "deleted") }),
      ...(tally.has("refreshed") && { refreshed: rows("refreshed") }),
    };
  }
}

function isWrite(outcome: Outcome | undefined): boolean {
  return outcome === "inserted" || outcome === "updated" || outcome === "refreshed";
}

/** Whether a row of this part may end up stored with other values in these fields than the file gives it. */
function mayDeviate(part: Part, fields: readonly Field[]): boolean {
  const { model, rules, key = [] } = part;
  const { needsKey, updates } = policyOf(rules);
  if (rules.onInsert || rules.onUpdate || !needsKey || mayChangeKey(part)) return true;
  const insertOnly = insertOnlyFields(model, rules);
  return fields.some((field) => !key.includes(field) && (!updates || insertOnly.includes(field)));
}
