import { counted } from "../../diagnostics/wording.ts";
import {
  type Batch,
  byField,
  type FieldValues,
  type Link,
  type LinkWrite,
  type Lookup,
  type RowWrite,
} from "../../reconcile/store.ts";
import { type Row, StoredRow } from "../../reconcile/stored-row.ts";
import { autoIncrementField, type Field, isUnique, type Model, type Relation } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import type { Value } from "../../values/codec.ts";
import type { Catalog } from "../catalog/catalog.ts";
import { linkTable } from "../catalog/link-table.ts";
import type { Args, Client } from "../connection/prisma.ts";
import { type RowStatement, raw } from "../connection/session.ts";
import type { Dialect, RowSource, SourceColumn } from "../dialects/dialect.ts";
import { fromSql } from "../values/sql-values.ts";
import { type RowAccess, sliceOf } from "./rows.ts";

/** A stored row, and what some further expressions gave for it. */
export interface Selected {
  readonly row: StoredRow;
  readonly extras: readonly unknown[];
}

/** What a query may have besides the table, its conditions and its fields. */
export interface Clauses {
  readonly extras?: readonly string[];
  readonly join?: string;
  /** GROUP BY, and locking. */
  readonly tail?: string;
}

/** Rows as a table in SQL, and how its first columns are held against a model's. */
interface KeyedSource extends RowSource {
  readonly pairs: readonly { readonly column: string; readonly value: string }[];
}

/** Reads and writes a batch a statement, with the rows in parameters. */
export class BulkWriter implements RowAccess {
  readonly #dialect: Dialect;
  readonly #catalog: Catalog;
  /** Takes a row that is too large for a statement here, where bytes go as hex. */
  readonly #fallback: RowAccess;

  constructor(dialect: Dialect, catalog: Catalog, fallback: RowAccess) {
    this.#dialect = dialect;
    this.#catalog = catalog;
    this.#fallback = fallback;
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    return rowsOf(lookup, await this.#select(lookup, {}));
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
    const sizes = select.filter(mayBeLarge).map((field) => this.#dialect.size(field, this.column(model, field)));
    return sizes.map((size) => `COALESCE(${size}, 0)`).join(" + ") || undefined;
  }

  /** For a lookup whose filters leave about a batch of rows: each field's values, for `fromSql`. */
  findColumns(lookup: Lookup): Promise<unknown[][]> {
    return this.#select(lookup, {}, true);
  }

  async findWith(lookup: Lookup, clauses: Clauses): Promise<Selected[]> {
    const columns = await this.#select(lookup, clauses);
    const extras = columns.slice(lookup.select.length);
    return rowsOf(lookup, columns).map((row, at) => ({ row, extras: extras.map((values) => values[at]) }));
  }

  /** The values of the lookup's fields and then of the extras, column by column. */
  async #select(lookup: Lookup, clauses: Clauses, isBatch = false): Promise<unknown[][]> {
    const { model, select, filters = [], by = [], keys = [], nulls = [], limit } = lookup;
    const { extras = [], join = "", tail = "" } = clauses;
    const dialect = this.#dialect;
    const table = dialect.table(model);
    const expressions = [...select.map((field) => dialect.read(field, this.column(model, field))), ...extras];
    const conditions = [
      ...nulls.map((field) => `${this.column(model, field)} IS NULL`),
      ...filters.flatMap((filter) => ("sql" in filter ? `(${filter.sql}\n)` : [])),
    ];
    if (by.length === 0) {
      const rest = `FROM ${table} WHERE ${conditions.join(" AND ") || "1 = 1"}${limit ? ` LIMIT ${limit}` : ""}`;
      return dialect.select(expressions, rest, [], isBatch);
    }
    if (keys.length === 0) return expressions.map(() => []);

    const source = (await this.#sourceMaker(model, by))({ size: keys.length, where: byField(by, keys), set: [] });
    const isLoose = dialect.rereadsForEachKey && by.length > 1 && !isUnique(model, by);
    const isJoined = isLoose && dialect.rereadsForEachKey === "join";
    const narrowing = isLoose ? (await this.#eachColumn(model, by, keys)).slice(0, isJoined ? 1 : undefined) : [];
    const sources = isJoined ? [source, ...narrowing] : [...narrowing, source];
    if (sources.reduce((sum, { bytes }) => sum + bytes, 0) > dialect.mostBytes && keys.length > 1) {
      const some = (each: readonly Row[]) => this.#select({ ...lookup, keys: each }, clauses);
      const half = keys.length >>> 1;
      const [first, second] = [await some(keys.slice(0, half)), await some(keys.slice(half))];
      return first.map((values, at) => values.concat(second[at]));
    }
    // With IS TRUE the whole key is a test of each row, and no longer a way to find rows.
    const whole = isLoose ? `(${among(source)}) IS TRUE` : among(source);
    const picked = [...narrowing.map(among), ...(isJoined ? [] : [whole])];
    const from = isJoined ? `${table} ${joinedAfter(source)}` : table;
    const rest =
      dialect.probe && isUnique(model, by) && !join && !tail
        ? dialect.probe(table, dialect.quote(model.table), source, [on(source), ...conditions].join(" AND "))
        : `FROM ${from} ${join} WHERE ${[...picked, ...conditions].join(" AND ")} ${tail}`;
    const params = sources.flatMap((each) => each.params);
    return dialect.select(expressions, rest, params, !tail && extras.length === 0);
  }

  /** For each field of the keys, the values that it has among them. The field with the most comes first. */
  async #eachColumn(model: Model, by: readonly Field[], keys: readonly Row[]): Promise<KeyedSource[]> {
    const sources: KeyedSource[] = [];
    const columns = byField(by, keys).map(({ field, values }) => ({ field, values: [...new Set(values)] }));
    for (const { field, values } of columns.sort((a, b) => b.values.length - a.values.length)) {
      const sourceOf = await this.#sourceMaker(model, [field]);
      sources.push(sourceOf({ size: values.length, where: [{ field, values }], set: [] }));
    }
    return sources;
  }

  async links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    const { model, owner, other } = linkTable(relation);
    const rows = await this.find({ model, select: [owner, other], by: [owner], keys: owners.map((id) => [id]) });
    return rows.map((row) => ({ owner: row.get(owner), other: row.get(other) }));
  }

  async forRows(write: RowWrite): Promise<RowStatement[]> {
    const { action, model, size, where, set, placeOf } = write;
    if (action === "insert" && set.length === 0) return this.#fallback.forRows(write);
    const sourceOf = await this.#sourceMaker(
      model,
      where.map(({ field }) => field),
    );
    const whole = sourceOf(write);
    if (whole.bytes > this.#dialect.mostBytes) {
      if (size === 1) return this.#fallback.forRows(write);
      const half = size >>> 1;
      return [...(await this.forRows(sliceOf(write, 0, half))), ...(await this.forRows(sliceOf(write, half, size)))];
    }
    const sqlFor = await this.#sqlMaker(write);
    const statement = (from: number, to: number) => {
      const source = to - from === size ? whole : sourceOf(sliceOf(write, from, to));
      const { label, run } = raw(sqlFor(source), ...source.params);
      return { label: `${label} (${counted(to - from, "row")})`, run };
    };
    return [{ size, statement, placeOf }];
  }

  /** Inserts one row, and hands its identity to `receive`. Nothing if the database has no way to tell that. */
  async forOne(batch: Batch, receive: (identity: Row) => void): Promise<RowStatement | undefined> {
    const { model, set, placeOf } = batch;
    const { identity } = model;
    const dialect = this.#dialect;
    const given = (field: Field) => set.find((each) => each.field === field)?.values[0];
    const isKnown = (field: Field) =>
      given(field) !== undefined || (field === autoIncrementField(model) && dialect.tellsLastId);
    if (set.length === 0 || !(dialect.returning || identity.every(isKnown))) return undefined;

    const source = (await this.#sourceMaker(model, []))(batch);
    const insert = (await this.#sqlMaker({ ...batch, action: "insert" }))(source);
    const texts = identity.map((field) => dialect.asText(field, dialect.quote(field.column)));
    const sql = dialect.returning?.(insert, texts) ?? insert;
    const run = async (client: Client) => {
      if (!dialect.returning && (await client.execute(sql, source.params)) === 0) return 0;
      const [row] = await (dialect.returning
        ? client.query<Args>(sql, source.params)
        : client.query<Args>("SELECT CAST(LAST_INSERT_ID() AS CHAR) AS c0", []));
      if (!row) return 0;
      receive(
        identity.map((field, i) =>
          dialect.returning ? fromSql(field)(row[`c${i}`]) : (given(field) ?? fromSql(field)(row.c0)),
        ),
      );
      return 1;
    };
    return { size: 1, placeOf, statement: () => ({ label: sql, run }) };
  }

  forLinks({ action, relation, links }: LinkWrite): Promise<RowStatement[]> {
    const { model, owner, other } = linkTable(relation);
    const columns = [
      { field: owner, values: links.map((link) => link.owner) },
      { field: other, values: links.map((link) => link.other) },
    ];
    const batch = { model, size: links.length, placeOf: (index: number) => links[index]?.place() };
    return action === "link"
      ? this.forRows({ ...batch, action: "insert", where: [], set: columns })
      : this.forRows({ ...batch, action: "delete", where: columns, set: [] });
  }

  /** Several inserts as one statement. `together` is the dialect's. */
  async forTogether(batches: readonly Batch[], together: (inserts: string[]) => string): Promise<RowStatement> {
    const inserts: { start: number; batch: Batch; sql(count: number, params: unknown[]): string }[] = [];
    let size = 0;
    for (const batch of batches) {
      const sourceOf = await this.#sourceMaker(batch.model, []);
      const sqlFor = await this.#sqlMaker({ ...batch, action: "insert" });
      const sql = (count: number, params: unknown[]) => {
        const source = sourceOf(sliceOf(batch, 0, Math.max(0, count)), params.length);
        params.push(...source.params);
        return sqlFor(source);
      };
      inserts.push({ start: size, batch, sql });
      size += batch.size;
    }
    const statement = (_: number, to: number) => {
      const params: unknown[] = [];
      return raw(together(inserts.map(({ start, sql }) => sql(to - start, params))), ...params);
    };
    const placeOf = (index: number) => {
      const insert = inserts.findLast(({ start }) => start <= index);
      return insert?.batch.placeOf(index - insert.start);
    };
    return { size, statement, placeOf, indivisible: true };
  }

  column({ table }: Model, { column }: Field): string {
    return `${this.#dialect.quote(table)}.${this.#dialect.quote(column)}`;
  }

  async #sqlMaker({ action, model, where, set }: RowWrite): Promise<(source: KeyedSource) => string> {
    const dialect = this.#dialect;
    const table = dialect.table(model);
    const names = set.map(({ field }) => dialect.quote(field.column));
    if (action === "delete") return (source) => dialect.delete(table, source, on(source), among(source));
    if (action === "update") {
      return (source) => {
        const assignments = names.map((name, i) => `${name} = ${source.values[where.length + i]}`);
        return dialect.update(table, source, on(source), assignments);
      };
    }
    const storedColumn = await this.#catalog.columns(model);
    const overriding = set.some(({ field }) => storedColumn(field).alwaysCounted) ? " OVERRIDING SYSTEM VALUE" : "";
    const written = set.map(({ field }) => storedColumn(field));
    const open = (await this.#catalog.table(model)).columns.filter(
      (each) => each.awaitsTrigger && !written.includes(each),
    );
    const all = [...names, ...open.map(({ name }) => dialect.quote(name))].join(", ");
    return ({ values, from }) =>
      `INSERT INTO ${table} (${all})${overriding} SELECT ${[...values, ...open.map(() => "NULL")].join(", ")} FROM ${from}`;
  }

  /** `by` are the fields of the `where` that the function will be given. */
  async #sourceMaker(model: Model, by: readonly Field[]) {
    const storedColumn = await this.#catalog.columns(model);
    const sides: { column: string; comparable(expression: string): string }[] = [];
    for (const field of by) {
      const comparable = (await this.#dialect.oneSpelling?.(model, field)) ?? String;
      sides.push({ column: comparable(this.column(model, field)), comparable });
    }
    const described = (columns: readonly FieldValues[], compared: boolean) =>
      columns.map((column): SourceColumn => ({ ...column, stored: storedColumn(column.field), compared }));

    return ({ size, where, set }: Pick<Batch, "size" | "where" | "set">, used = 0): KeyedSource => {
      const source = this.#dialect.source([...described(where, true), ...described(set, false)], size, used);
      const pairs = sides.map(({ column, comparable }, i) => ({ column, value: comparable(source.values[i]!) }));
      return { ...source, pairs };
    };
  }
}

function mayBeLarge(field: Field): boolean {
  const { length = Number.POSITIVE_INFINITY, shape } = limitsOf(field);
  const isOpenEnded = ["String", "Json", "Bytes"].includes(field.type) && length > 1000 && shape !== "uuid";
  return field.list === true || isOpenEnded;
}

function on({ pairs }: KeyedSource): string {
  return pairs.map(({ column, value }) => `${column} = ${value}`).join(" AND ");
}

function among({ pairs, from }: KeyedSource): string {
  const [columns, values] = [pairs.map(({ column }) => column), pairs.map(({ value }) => value)];
  return `(${columns.join(", ")}) IN (SELECT ${values.join(", ")} FROM ${from})`;
}

/** MySQL's way to read the table first, and to look each of its rows up among the keys. */
function joinedAfter({ pairs, from }: KeyedSource): string {
  const keys = `SELECT DISTINCT ${pairs.map(({ value }, i) => `${value} AS k${i}`).join(", ")} FROM ${from}`;
  const same = pairs.map(({ column }, i) => `${column} = seedbed_keys.k${i}`);
  return `STRAIGHT_JOIN (${keys}) seedbed_keys ON ${same.join(" AND ")}`;
}

/** `columns` starts with one for each field. */
export function rowsOf({ model, select }: Lookup, columns: readonly (readonly unknown[])[]): StoredRow[] {
  const converted = select.map((field, at) => ({ field, values: columns[at]!.map(fromSql(field)) }));
  return StoredRow.allOf(model, columns[0]?.length ?? 0, converted);
}
