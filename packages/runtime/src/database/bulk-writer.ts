import { counted } from "../diagnostics/wording.ts";
import type { Batch, Links, Lookup, Row } from "../reconcile/store.ts";
import { type Field, isUnique, type Model, type Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Catalog } from "./catalog.ts";
import type { Dialect, RowSource, SourceColumn } from "./dialect.ts";
import { linkTable } from "./link-table.ts";
import { type RowAccess, sliceOf } from "./row-access.ts";
import { raw, type Session, type Statement } from "./session.ts";
import { fromSql } from "./stored.ts";

/** Reads and writes a batch a statement, with the rows in parameters. */
export class BulkWriter implements RowAccess {
  readonly #session: Session;
  readonly #dialect: Dialect;
  readonly #catalog: Catalog;
  /** Takes a row that is too large for a statement here, where bytes go as hex. */
  readonly #fallback: RowAccess;

  constructor(session: Session, dialect: Dialect, catalog: Catalog, fallback: RowAccess) {
    this.#session = session;
    this.#dialect = dialect;
    this.#catalog = catalog;
    this.#fallback = fallback;
  }

  async find(lookup: Lookup): Promise<Row[]> {
    const { model, select } = lookup;
    const expressions = select.map((field) => this.#dialect.read(field, this.#column(model, field)));
    const columns = await this.select(lookup, expressions);
    const converters = select.map(fromSql);
    return columns[0]!.map((_, row) => converters.map((convert, at) => convert(columns[at]![row])));
  }

  /** The values of some expressions, column by column, for the rows that a lookup finds. */
  async select(lookup: Omit<Lookup, "select">, expressions: readonly string[]): Promise<unknown[][]> {
    const { model, scope, by = [], keys = [], nulls = [], limit } = lookup;
    const dialect = this.#dialect;
    const table = dialect.table(model);
    const conditions = [
      ...nulls.map((field) => `${this.#column(model, field)} IS NULL`),
      ...(scope?.condition === undefined ? [] : [`(${scope.condition}\n)`]),
    ];
    if (by.length === 0) {
      const rest = `FROM ${table} WHERE ${conditions.join(" AND ") || "1 = 1"}${limit ? ` LIMIT ${limit}` : ""}`;
      return dialect.select(expressions, rest, []);
    }
    if (keys.length === 0) return expressions.map(() => []);

    const source = dialect.source(await this.#sourceColumns(model, by, by.length), keys);
    if (source.bytes > dialect.mostBytes && keys.length > 1) {
      const half = keys.length >>> 1;
      const first = await this.select({ ...lookup, keys: keys.slice(0, half) }, expressions);
      const second = await this.select({ ...lookup, keys: keys.slice(half) }, expressions);
      return first.map((values, at) => values.concat(second[at]));
    }
    const among = `(${by.map((field) => this.#column(model, field)).join(", ")}) IN (SELECT ${source.values.join(", ")} FROM ${source.from})`;
    const rest =
      dialect.probe && isUnique(model, by)
        ? dialect.probe(
            table,
            dialect.quote(model.table),
            source,
            [this.#on(model, by, source), ...conditions].join(" AND "),
          )
        : `FROM ${table} WHERE ${[among, ...conditions].join(" AND ")}`;
    return dialect.select(expressions, rest, source.params);
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Row[]> {
    const { model, fields } = linkTable(relation);
    return this.find({ model, select: fields, by: fields.slice(0, 1), keys: owners.map((id) => [id]) });
  }

  async insert(batch: Batch): Promise<void> {
    if (batch.fields.length === 0) return this.#fallback.insert(batch);
    await this.#write("insert", batch, batch.fields, 0, (source) => this.#insertSql(batch, source));
  }

  /** Several inserts as one statement, in a dialect that has `together`. */
  async insertTogether(batches: readonly Batch[]): Promise<void> {
    const columns: SourceColumn[][] = [];
    for (const { model, fields } of batches) columns.push(await this.#sourceColumns(model, fields, 0));
    const starts = batches.map((_, i) => batches.slice(0, i).reduce((total, { rows }) => total + rows.length, 0));
    const statement = (_: number, to: number) => {
      const params: unknown[] = [];
      const inserts = batches.map((batch, i) => {
        const source = this.#dialect.source(
          columns[i]!,
          batch.rows.slice(0, Math.max(0, to - starts[i]!)),
          params.length,
        );
        params.push(...source.params);
        return this.#insertSql(batch, source);
      });
      return raw(this.#dialect.together!(inserts), ...params);
    };
    const placeOf = (index: number) => {
      const at = starts.findLastIndex((start) => start <= index);
      return batches[at]!.placeOf(index - starts[at]!);
    };
    await this.#session.write({
      size: starts.at(-1)! + batches.at(-1)!.rows.length,
      statement,
      placeOf,
      indivisible: true,
    });
  }

  update(batch: Batch): Promise<void> {
    const { model, fields } = batch;
    const { identity } = model;
    return this.#write("update", batch, [...identity, ...fields], identity.length, (source) => {
      const set = fields.map(
        ({ column }, i) => [this.#dialect.quote(column), source.values[identity.length + i]!] as const,
      );
      return this.#dialect.update(this.#dialect.table(model), source, this.#on(model, identity, source), set);
    });
  }

  delete(batch: Batch): Promise<void> {
    const { model, fields } = batch;
    const columns = fields.map((field) => this.#column(model, field));
    return this.#write("delete", batch, fields, fields.length, (source) =>
      this.#dialect.delete(this.#dialect.table(model), source, this.#on(model, fields, source), columns),
    );
  }

  link(relation: Relation, links: Links): Promise<void> {
    return this.insert({ ...linkTable(relation), ...links });
  }

  unlink(relation: Relation, links: Links): Promise<void> {
    return this.delete({ ...linkTable(relation), ...links });
  }

  /** The first `keyFields` of `fields` pick out stored rows. */
  async #write(
    operation: "insert" | "update" | "delete",
    batch: Batch,
    fields: readonly Field[],
    keyFields: number,
    sqlFor: (source: RowSource) => string,
  ): Promise<void> {
    const { rows, placeOf } = batch;
    const columns = await this.#sourceColumns(batch.model, fields, keyFields);
    const whole = this.#dialect.source(columns, rows);
    if (whole.bytes > this.#dialect.mostBytes) {
      if (rows.length === 1) return this.#fallback[operation](batch);
      const half = rows.length >>> 1;
      await this.#write(operation, sliceOf(batch, 0, half), fields, keyFields, sqlFor);
      return this.#write(operation, sliceOf(batch, half, rows.length), fields, keyFields, sqlFor);
    }
    const statement = (from: number, to: number): Statement => {
      const source = to - from === rows.length ? whole : this.#dialect.source(columns, rows.slice(from, to));
      const { label, run } = raw(sqlFor(source), ...source.params);
      return { label: `${label} (${counted(to - from, "row")})`, run };
    };
    await this.#session.write({ size: rows.length, statement, placeOf });
  }

  #insertSql({ model, fields }: Batch, { values, from }: RowSource): string {
    const columns = fields.map(({ column }) => this.#dialect.quote(column));
    return `INSERT INTO ${this.#dialect.table(model)} (${columns.join(", ")}) SELECT ${values.join(", ")} FROM ${from}`;
  }

  async #sourceColumns(model: Model, fields: readonly Field[], keyFields: number): Promise<SourceColumn[]> {
    const stored = await this.#catalog.columnsFor(model, fields);
    return fields.map((field, i) => ({ field, stored: stored[i]!, compared: i < keyFields }));
  }

  #column({ table }: Model, { column }: Field): string {
    return `${this.#dialect.quote(table)}.${this.#dialect.quote(column)}`;
  }

  #on(model: Model, by: readonly Field[], { values }: RowSource): string {
    return by.map((field, i) => `${this.#column(model, field)} = ${values[i]}`).join(" AND ");
  }
}
