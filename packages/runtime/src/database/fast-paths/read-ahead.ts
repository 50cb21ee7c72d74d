import { grouped } from "../../collections/lists.ts";
import { fastPaths } from "../../config/fast-paths.ts";
import type { ExpectedRows, Link, Lookup } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnique, isUnsupported, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf, sameValue } from "../../values/codecs.ts";
import type { AccessByModel } from "../access/access.ts";
import type { RowReader } from "../access/rows.ts";
import { columnIn, type Sql } from "../access/sql.ts";
import { rowsOf, SqlReader } from "../access/sql-reader.ts";
import { fromSql } from "../values/sql-values.ts";
import type { Store } from "./store.ts";

const mostBytes = 16 * 2 ** 20;

/** How far the lookups of one table have come. */
interface Cursor {
  lastId: number;
  readonly guesses: BackOff;
  readonly comparisons: BackOff;
}

/** Skips twice as many tries after each failure in a row. */
class BackOff {
  #failures = 0;
  #left = 0;

  get isPaused(): boolean {
    return this.#left > 0;
  }

  skips(): boolean {
    return this.#left-- > 0;
  }

  note(hasWorked: boolean): void {
    this.#left = hasWorked ? 0 : 2 ** this.#failures;
    this.#failures = hasWorked ? 0 : this.#failures + 1;
  }
}

/**
 * Rows that were loaded from a file mostly have their ids in its order. So the rows for a batch of keys are first looked
 * for right after the last batch's, which takes one pass over a range of ids, and no search for each key.
 */
export class ReadAhead implements RowReader {
  readonly #sql: Sql;
  readonly #plain: SqlReader;
  readonly #cursors = new Map<Model, Cursor>();
  readonly #indexes = new Map<Model, string[][]>();

  constructor(sql: Sql) {
    this.#sql = sql;
    this.#plain = new SqlReader(sql);
  }

  /** Adds the comparison of whole columns to a reader. */
  wrap(store: Store, access: AccessByModel): Store {
    const areUnchanged = async (rows: ExpectedRows) =>
      access.of(rows.model).reads === "sql" && this.#areUnchanged(rows);
    return { ...store, reader: { ...store.reader, areUnchanged } };
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    return this.#plain.links(relation, owners);
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    const { model, select, by = [], keys = [], nulls = [], filters = [], limit } = lookup;
    const id = nulls.length + filters.length === 0 && limit === undefined && idToFollow(model, by, keys.length);
    if (!id || ![id, ...by].every((field) => select.includes(field))) return this.#plain.find(lookup);
    const known = this.#cursors.has(model);
    const cursor = this.#cursorOf(model);

    const guesses = known && !cursor.guesses.skips() && (await this.#isEnforced(model, by));
    const rows = (guesses && (await this.#guess(lookup, id, cursor))) || (await this.#plain.find(lookup));
    // The last key's row, rather than the highest id: a row that was added to the file later has one far ahead.
    const last = keyOf(keys.at(-1) ?? []);
    const lastId = rows.findLast((row) => row.keyAt(by) === last)?.get(id);
    if (Number.isSafeInteger(lastId)) cursor.lastId = Number(lastId);
    return rows;
  }

  #cursorOf(model: Model): Cursor {
    const cursor = this.#cursors.get(model) ?? { lastId: 0, guesses: new BackOff(), comparisons: new BackOff() };
    this.#cursors.set(model, cursor);
    return cursor;
  }

  /** See `Reader.areUnchanged`. Unless the rows' ids are given, a lookup must first have found where the rows are. */
  async #areUnchanged({ model, key, compared, size, valuesOf }: ExpectedRows): Promise<boolean> {
    const [id, select] = [idToFollow(model, key, size), [...key, ...compared]];
    const firstId = id && select.includes(id) ? valuesOf(id)[0] : undefined;
    if (Number.isSafeInteger(firstId)) this.#cursorOf(model).lastId = Number(firstId) - 1;
    const cursor = this.#cursors.get(model);
    if (!cursor || !id || cursor.guesses.isPaused || cursor.comparisons.skips()) return false;
    const columns = (await this.#isEnforced(model, key)) ? await this.#next({ model, select }, id, cursor, size) : [];
    const areSame = select.every(
      (field, at) => columns[at]?.length === size && isStored(field, valuesOf(field), columns[at]),
    );
    if (areSame) cursor.lastId += size;
    cursor.comparisons.note(areSame);
    return areSame;
  }

  #next({ model, select }: Lookup, id: Field, { lastId }: Cursor, size: number): Promise<unknown[][]> {
    const sql = `${columnIn(this.#sql, model, id)} BETWEEN ${lastId + 1} AND ${lastId + size}`;
    // Rows with large cells are left out, and so take the usual lookup, which is bounded in bytes.
    const bytes = this.#plain.rowSize({ model, select });
    const small = bytes ? [{ sql: `${bytes} <= ${Math.ceil(mostBytes / size)}` }] : [];
    return this.#plain.findColumns({ model, select, filters: [{ sql }, ...small] });
  }

  /** Gives undefined on a collation clash, so that the plain lookup reports it. */
  async #guess(lookup: Lookup, id: Field, cursor: Cursor): Promise<StoredRow[] | undefined> {
    const { by = [], keys = [] } = lookup;
    const near = rowsOf(lookup, await this.#next(lookup, id, cursor, keys.length));
    if (near.length === keys.length && near.every((row, i) => row.keyAt(by) === keyOf(keys[i]!))) {
      cursor.guesses.note(true);
      return near;
    }

    const open = new Map(keys.map((key) => [keyOf(key), key]));
    if (open.size < keys.length) return undefined;
    const hits = near.filter((row) => open.delete(row.keyAt(by)));
    cursor.guesses.note(hits.length * 2 >= keys.length);
    const rest = await this.#plain.find({ ...lookup, keys: [...open.values()] });
    return rest.every((row) => open.has(row.keyAt(by))) ? [...hits, ...rest] : undefined;
  }

  /** Without an index to rule it out, a second row with the key may be anywhere. The schema's word is not enough. */
  async #isEnforced(model: Model, by: readonly Field[]): Promise<boolean> {
    if (!this.#indexes.has(model)) {
      const hasHeirs = (await this.#sql.catalog.table(model)).partitions?.length;
      const columns = hasHeirs ? [] : await this.#sql.dialect.catalog.uniqueIndexes(model);
      const indexes = [...grouped(columns, ({ index }) => index).values()];
      this.#indexes.set(
        model,
        indexes.map((each) => each.map(({ column }) => column)),
      );
    }
    const isInKey = (column: string) => by.some((field) => field.column === column);
    return this.#indexes.get(model)?.some((columns) => columns.every(isInKey)) === true;
  }
}

/** The id field by which to read ahead, if there are many keys that are unique and have one spelling each. */
function idToFollow(model: Model, key: readonly Field[], count: number): Field | undefined {
  const [id, second] = model.identity;
  const isExact = (field: Field) => ["String", "Int", "BigInt", "Enum"].includes(field.type) && !isUnsupported(field);
  return count >= fastPaths().readAheadKeys &&
    id?.type === "Int" &&
    !second &&
    isUnique(model, key) &&
    key.every(isExact)
    ? id
    : undefined;
}

function isStored(field: Field, values: readonly Value[], column: readonly unknown[]): boolean {
  const convert = fromSql(field);
  // A number that is printed as the files' own value needs no reading.
  const isNumber = ["Int", "BigInt", "Decimal"].includes(field.type) && !field.list;
  return values.every((value, i) => {
    const raw = column[i];
    const isAsPrinted = isNumber && value !== null && raw !== null && (raw === value || `${raw}` === `${value}`);
    return isAsPrinted || sameValue(field, value, convert(raw));
  });
}
