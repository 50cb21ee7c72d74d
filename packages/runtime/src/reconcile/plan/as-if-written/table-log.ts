import { grouped } from "../../../collections/lists.ts";
import type { Field, Relation } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { keyOf } from "../../../values/codecs.ts";
import type { Row, StoredRow } from "../../stored-row.ts";

/** One write: each row whose `by` fields are a change's `key` gets that change's `values` in `set`, or is deleted. */
export interface LoggedWrite {
  readonly by: readonly Field[];
  readonly set: readonly Field[] | "delete";
  /** By `keyOf` each key. */
  readonly changes: Map<Value, { readonly key: Row; readonly values: Row }>;
  /** The relation along which the database would cascade this write. */
  readonly cascadeOf?: Relation;
}

export interface Query {
  readonly by: readonly Field[];
  readonly keys: readonly Row[];
}

/** A new row as it was inserted, and the position in the log from which writes apply to it. */
export interface InsertedRow {
  readonly row: StoredRow;
  readonly since: number;
}

/** The writes that a plan would have made to one table so far, in order. */
export class TableLog {
  readonly #writes: LoggedWrite[] = [];
  /** Most inserted rows are never read again, so they are unpacked only on demand. */
  #packed: { unpack(): StoredRow[]; since: number }[] = [];
  readonly #inserted: InsertedRow[] = [];
  /** The inserted rows by their values, for each list of fields that has been asked for. */
  readonly #indexes = new Map<string, { size: number; rows: Map<Value, InsertedRow[]> }>();
  #lastWasInsert = false;

  get hasInserts(): boolean {
    return this.#packed.length + this.#inserted.length > 0;
  }

  /** The fields that a row must have for `replay`. */
  get matchedFields(): Field[] {
    return [...new Set(this.#writes.flatMap(({ by }) => by))];
  }

  insert(unpack: () => StoredRow[]): void {
    this.#packed.push({ unpack, since: this.#writes.length });
    this.#lastWasInsert = true;
  }

  add(write: LoggedWrite): void {
    const last = this.#writes.at(-1);
    if (last && !this.#lastWasInsert && mayMerge(last, write)) {
      for (const [key, change] of write.changes) last.changes.set(key, change);
    } else this.#writes.push(write);
    this.#lastWasInsert = false;
  }

  /** Whether a row was inserted or deleted, or one of these fields written. The cascades of `except` do not count. */
  affects(fields: readonly Field[], except?: Relation): boolean {
    const isAffecting = ({ set, cascadeOf }: LoggedWrite) =>
      set === "delete" || (set.some((field) => fields.includes(field)) && !(except && cascadeOf === except));
    return this.hasInserts || this.#writes.some(isAffecting);
  }

  /** A copy of the row after the writes from `since` on. Returns undefined if the row is deleted by then. */
  replay(original: StoredRow, since = 0): StoredRow | undefined {
    const row = original.copy();
    for (const { by, set, changes } of this.#writes.slice(since)) {
      const change = changes.get(row.keyAt(by));
      if (!change) continue;
      if (set === "delete") return undefined;
      for (const [i, field] of set.entries()) row.set(field, change.values[i]);
    }
    return row;
  }

  /** Further queries, which find the rows that would answer this query only because of the writes. They may find more. */
  earlierQueries(query: Query): Query[] {
    const earlier = new Map<string, { by: readonly Field[]; keys: Map<Value, Row> }>();
    for (const write of this.#writes.toReversed()) {
      const known = [...earlier.values()].map(({ by, keys }) => ({ by, keys: [...keys.values()] }));
      for (const { by, keys } of [query, ...known].flatMap((each) => queryBefore(write, each) ?? [])) {
        const merged = earlier.get(nameOf(by)) ?? { by, keys: new Map() };
        for (const key of keys) merged.keys.set(keyOf(key), key);
        earlier.set(nameOf(by), merged);
      }
    }
    return [...earlier.values()].map(({ by, keys }) => ({ by, keys: [...keys.values()] }));
  }

  /** The inserted rows that had one of these keys when they were inserted. Without a query, all inserted rows. */
  insertedRows(query?: Query): readonly InsertedRow[] {
    for (const { unpack, since } of this.#packed) for (const row of unpack()) this.#inserted.push({ row, since });
    this.#packed = [];
    if (!query) return this.#inserted;

    const index = this.#indexes.get(nameOf(query.by)) ?? { size: 0, rows: new Map<Value, InsertedRow[]>() };
    this.#indexes.set(nameOf(query.by), index);
    for (const [key, rows] of grouped(this.#inserted.slice(index.size), ({ row }) => row.keyAt(query.by))) {
      index.rows.set(key, index.rows.get(key)?.concat(rows) ?? rows);
    }
    index.size = this.#inserted.length;
    return query.keys.flatMap((key) => index.rows.get(keyOf(key)) ?? []);
  }
}

/** Two writes of the same shape can be one, unless the first changes which rows the second applies to. */
function mayMerge(first: LoggedWrite, second: LoggedWrite): boolean {
  if (nameOf(first.by) !== nameOf(second.by)) return false;
  if (first.set === "delete" || second.set === "delete") return first.set === second.set;
  return nameOf(first.set) === nameOf(second.set) && !first.set.some((field) => first.by.includes(field));
}

/** The query that finds, before a write, the rows to which the write gives one of the asked keys. */
function queryBefore({ by, set, changes, cascadeOf }: LoggedWrite, asked: Query): Query | undefined {
  if (set === "delete") return undefined;
  const written = asked.by.filter((field) => set.includes(field));
  if (written.length === 0) return undefined;
  const pick = (fields: readonly Field[], from: readonly Field[], row: Row) =>
    fields.map((field) => row[from.indexOf(field)] ?? null);
  const askedByWritten = grouped(asked.keys, (key) => keyOf(pick(written, asked.by, key)));

  // A cascade may reach very many rows, so the rest of the asked key narrows them down.
  const rest = cascadeOf ? asked.by.filter((field) => !by.includes(field)) : [];
  const keys = [...changes.values()].flatMap(({ key, values }) => {
    const wanted = askedByWritten.get(keyOf(pick(written, set, values)));
    if (!wanted) return [];
    return rest.length > 0 ? wanted.map((each) => [...key, ...pick(rest, asked.by, each)]) : [key];
  });
  return keys.length > 0 ? { by: [...by, ...rest], keys } : undefined;
}

function nameOf(fields: readonly Field[]): string {
  return fields.map(({ position }) => position).join();
}
