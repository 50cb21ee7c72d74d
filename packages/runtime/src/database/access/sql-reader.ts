import { byField, type Link, type Lookup } from "../../reconcile/store.ts";
import { type Row, StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnique, type Relation } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import type { Value } from "../../values/codec.ts";
import { linkTable } from "../catalog/link-table.ts";
import { fromSql } from "../values/sql-values.ts";
import type { RowReader } from "./rows.ts";
import { columnIn, type Sql, sourceMaker } from "./sql.ts";

/** What a query may have besides the table, its conditions and its fields. */
interface Clauses {
  /** Further expressions to select. */
  readonly extras?: readonly string[];
  readonly join?: string;
  /** GROUP BY, and locking. */
  readonly tail?: string;
}

/** Reads a batch of rows in one statement. It applies a lookup's SQL filters, and ignores its Prisma filters. */
export class SqlReader implements RowReader {
  readonly #sql: Sql;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    return rowsOf(lookup, await this.#select(lookup, {}));
  }

  /** Gives each row with the values of the clauses' `extras`. */
  async findWith(lookup: Lookup, clauses: Clauses): Promise<{ row: StoredRow; extras: unknown[] }[]> {
    const columns = await this.#select(lookup, clauses);
    const extras = columns.slice(lookup.select.length);
    return rowsOf(lookup, columns).map((row, at) => ({ row, extras: extras.map((values) => values[at]) }));
  }

  /** Gives each field's values as the database does, for a lookup whose filters leave about a batch of rows. */
  findColumns(lookup: Lookup): Promise<unknown[][]> {
    return this.#select(lookup, {}, true);
  }

  async links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    const { model, owner, other } = linkTable(relation);
    const rows = await this.find({ model, select: [owner, other], by: [owner], keys: owners.map((id) => [id]) });
    return rows.map((row) => ({ owner: row.get(owner), other: row.get(other) }));
  }

  /** See `Reader.sizeOf`. */
  async sizeOf(lookup: Lookup): Promise<number> {
    const size = this.rowSize(lookup);
    if (size === undefined) return 0;
    const [sums = []] = await this.#select({ ...lookup, select: [], filters: [] }, { extras: [`SUM(${size})`] });
    return sums.reduce((total: number, sum) => total + Number(sum), 0);
  }

  /** An expression for the bytes in a row's selected fields. It is undefined if none of them can be large. */
  rowSize({ model, select }: Lookup): string | undefined {
    const sizes = select
      .filter(mayBeLarge)
      .map((field) => this.#sql.dialect.statements.size(field, columnIn(this.#sql, model, field)));
    return sizes.map((size) => `COALESCE(${size}, 0)`).join(" + ") || undefined;
  }

  /** Gives the values of the lookup's fields, and then those of the extras, column by column. */
  async #select(lookup: Lookup, clauses: Clauses, isBatch = false): Promise<unknown[][]> {
    const { model, select, filters = [], by = [], keys = [], nulls = [], limit } = lookup;
    const { extras = [], join = "", tail = "" } = clauses;
    const { names, statements } = this.#sql.dialect;
    const table = names.table(model);
    const column = (field: Field) => columnIn(this.#sql, model, field);
    const stored = await this.#sql.catalog.columns(model);
    const expressions = [...select.map((field) => statements.read(field, column(field), stored(field))), ...extras];
    const conditions = [
      ...nulls.map((field) => `${column(field)} IS NULL`),
      ...filters.flatMap((filter) => ("sql" in filter ? `(${filter.sql}\n)` : [])),
    ];
    if (by.length === 0) {
      const rest = `FROM ${table} WHERE ${conditions.join(" AND ") || "1 = 1"}${limit ? ` LIMIT ${limit}` : ""}`;
      return statements.select(expressions, rest, [], isBatch);
    }
    if (keys.length === 0) return expressions.map(() => []);

    const sourceOf = await sourceMaker(this.#sql, model, by);
    const where = byField(by, keys);
    const keyColumns = () =>
      where
        .map(({ field, values }) => ({ field, values: [...new Set(values)] }))
        .sort((a, b) => b.values.length - a.values.length)
        .map((each) => sourceOf({ size: each.values.length, where: [each], set: [] }));
    const { rest, sources } = statements.lookup({
      table,
      alias: names.quote(model.table),
      keys: sourceOf({ size: keys.length, where, set: [] }),
      isUnique: isUnique(model, by),
      keyColumns,
      conditions,
      join,
      tail,
    });
    if (keys.length > 1 && sources.reduce((sum, { bytes }) => sum + bytes, 0) > statements.mostBytes) {
      const some = (each: readonly Row[]) => this.#select({ ...lookup, keys: each }, clauses);
      const half = keys.length >>> 1;
      const [first, second] = [await some(keys.slice(0, half)), await some(keys.slice(half))];
      return first.map((values, at) => values.concat(second[at]));
    }
    const params = sources.flatMap((each) => each.params);
    return statements.select(expressions, rest, params, !tail && extras.length === 0);
  }
}

function mayBeLarge(field: Field): boolean {
  const { length = Number.POSITIVE_INFINITY, shape } = limitsOf(field);
  const isOpenEnded = ["String", "Json", "Bytes"].includes(field.type) && length > 1000 && shape !== "uuid";
  return field.list === true || isOpenEnded;
}

/** The first of `columns` are those of the lookup's fields. */
export function rowsOf({ model, select }: Lookup, columns: readonly (readonly unknown[])[]): StoredRow[] {
  const converted = select.map((field, at) => ({ field, values: columns[at]!.map(fromSql(field)) }));
  return StoredRow.allOf(model, columns[0]?.length ?? 0, converted);
}
