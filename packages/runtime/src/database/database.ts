import { Failure, type Place } from "../diagnostics/diagnostic.ts";
import type { Batch, Links, Lookup, Reader, Row, Writer } from "../reconcile/store.ts";
import type { Field, Model, Relation, Schema } from "../schema/model.ts";
import { Objection, standard, type Value } from "../values/codec.ts";
import { codecFor, keyOf } from "../values/codecs.ts";
import { BulkWriter } from "./bulk-writer.ts";
import { Catalog } from "./catalog.ts";
import { ClientWriter } from "./client-writer.ts";
import type { Dialect } from "./dialect.ts";
import { DatabaseFailure } from "./errors.ts";
import { bareModel, columnLike, linkTable } from "./link-table.ts";
import type { JsonNulls } from "./prisma.ts";
import type { RowAccess } from "./row-access.ts";
import type { Session } from "./session.ts";
import { fromSql } from "./stored.ts";

export interface DatabaseOptions {
  readonly schema: Schema;
  readonly nulls: JsonNulls;
  /** Why every row must go through the model API, if it must. */
  readonly whyClient: string | undefined;
  trace?(line: string): void;
}

/** One transaction, as the diff sees it. Each call goes to the bulk writer if it can, and else to the client writer. */
export class Database implements Reader, Writer {
  readonly #session: Session;
  readonly #options: DatabaseOptions;
  readonly #client: ClientWriter;
  readonly #sql: { dialect: Dialect; catalog: Catalog; bulk: BulkWriter } | undefined;
  readonly #explained = new Set<string>();

  constructor(session: Session, dialect: Dialect | undefined, options: DatabaseOptions) {
    this.#session = session;
    this.#options = options;
    this.#client = new ClientWriter(session, options.nulls);
    if (dialect) {
      const catalog = new Catalog(dialect);
      this.#sql = { dialect, catalog, bulk: new BulkWriter(session, dialect, catalog, this.#client) };
    }
  }

  get prisma(): object {
    return this.#session.prisma;
  }

  settle(): Promise<void> {
    return this.#session.settle();
  }

  /** Fails with a plain message if a table, or a column for one of these fields, is missing. */
  async expect(model: Model, fields: readonly Field[]): Promise<void> {
    await this.#sql?.catalog.columnsFor(model, fields);
  }

  /** The fields whose columns are `GENERATED ALWAYS AS` an expression, which a Prisma schema cannot say. */
  async computedFields(model: Model): Promise<Field[]> {
    const fields = [...model.fields.values()];
    const stored = await this.#sql?.catalog.columnsFor(model, fields);
    return fields.filter((_, i) => stored?.[i]?.computed);
  }

  equatesLoosely(field: Field): boolean {
    return this.#sql?.dialect.equatesLoosely(field) ?? (field.provider === "sqlserver" && field.type === "String");
  }

  async find(lookup: Lookup): Promise<Row[]> {
    const { model, select, by = [], scope } = lookup;
    const isOutside = this.#options.schema.models.get(model.name) !== model;
    if (scope?.condition === undefined && !isOutside) {
      return (scope?.where ? this.#client : this.#accessFor(model, [...select, ...by])).find(lookup);
    }
    const { bulk } = this.#needSql("an SQL condition");
    if (!scope?.where) return bulk.find(lookup);
    const allowed = new Set((await bulk.find({ ...lookup, select: model.identity, limit: undefined })).map(keyOf));
    const rows = await this.#client.find({ ...lookup, select: [...select, ...model.identity], limit: undefined });
    return rows.filter((row) => allowed.has(keyOf(row.slice(select.length)))).map((row) => row.slice(0, select.length));
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Row[]> {
    return this.#accessForLinks(relation).links(relation, owners);
  }

  async outsideReferrers(target: Model): Promise<Relation[]> {
    if (!this.#sql) return [];
    const { dialect } = this.#sql;
    const relations = [...this.#options.schema.models.values()].flatMap((model) => [...model.relations.values()]);
    const known = relations.flatMap((relation) => {
      const sides = relation.links ? [linkTable(relation)] : relation.related === target ? [relation] : [];
      return sides.map(
        ({ model, fields }) =>
          `${dialect.table(model)} ${(relation.links ? fields.slice(0, 1) : fields).map(({ column }) => column).sort()}`,
      );
    });
    return (await dialect.foreignKeysTo(target)).flatMap(({ from, columns, references: names }) => {
      const references = names.flatMap(
        (name) => [...target.fields.values()].find(({ column }) => column === name) ?? [],
      );
      if (known.includes(`${dialect.table(from)} ${columns.toSorted()}`) || references.length < names.length) return [];
      const fields = references.map((field, i) => columnLike(field, columns[i]!));
      return { name: columns.join(), model: bareModel(from, fields), related: target, fields, references };
    });
  }

  async evaluate(
    { model, field, sql, place }: { model: Model; field: Field; sql: string; place: Place },
    rows: number | readonly Row[],
  ) {
    const { dialect, bulk } = this.#needSql("an SQL value");
    const expression = dialect.asText(field, `${sql}\n`);
    const parse = (text: unknown) => {
      if (text !== null) return codecFor(field).parse(String(text), standard);
      const message = `the SQL gave NULL, but ${field.name} is required`;
      return field.optional ? null : new Objection({ code: "missing-value", message, help: "change the expression" });
    };
    await this.settle();
    try {
      if (typeof rows === "number") {
        const counter = {
          field: { ...field, type: "Int", list: false, members: undefined } as const,
          stored: { type: "integer" },
          compared: false,
        };
        const { from, params } = dialect.source(
          [counter],
          Array.from({ length: rows }, (_, i) => [i]),
        );
        const [texts = []] = await this.#session.sparing(() => dialect.select([expression], `FROM ${from}`, params));
        return texts.map(parse);
      }
      const { identity } = model;
      const ids = identity.map((each) =>
        dialect.read(each, `${dialect.quote(model.table)}.${dialect.quote(each.column)}`),
      );
      const [texts = [], ...columns] = await bulk.select({ model, by: identity, keys: rows }, [expression, ...ids]);
      const converters = identity.map(fromSql);
      const byId = new Map(
        texts.map((text, i) => [keyOf(columns.map((column, at) => converters[at]!(column[i]))), text]),
      );
      return rows.map((id) => parse(byId.get(keyOf(id)) ?? null));
    } catch (error) {
      if (!(error instanceof DatabaseFailure)) throw error;
      if (error.kind === "read-only") return undefined;
      if (error.kind !== "refusal" && error.kind !== "missing") throw error;
      throw new Failure(
        { code: "database-error", message: `this SQL failed: ${error.said}`, help: "correct the expression" },
        place,
        error,
      );
    }
  }

  insert(batch: Batch): Promise<void> {
    return this.#accessFor(batch.model, batch.fields).insert(batch);
  }

  async insertTogether(batches: readonly Batch[]): Promise<void> {
    const { dialect, bulk } = this.#needSql("a cycle of required relations");
    const allBulk = batches.every(({ model, fields }) => this.#accessFor(model, fields) === bulk);
    if (dialect.together && allBulk) return bulk.insertTogether(batches);
    await dialect.deferringForeignKeys([...new Set(batches.map(({ model }) => model))], async () => {
      for (const batch of batches) await this.insert(batch);
    });
  }

  insertReturning(batch: Batch, select: readonly Field[]): Promise<Row> {
    return this.#client.insertReturning(batch, select);
  }

  update(batch: Batch): Promise<void> {
    return this.#accessFor(batch.model, [...batch.model.identity, ...batch.fields]).update(batch);
  }

  delete(batch: Batch): Promise<void> {
    return this.#accessFor(batch.model, batch.fields).delete(batch);
  }

  link(relation: Relation, links: Links): Promise<void> {
    return this.#accessForLinks(relation).link(relation, links);
  }

  unlink(relation: Relation, links: Links): Promise<void> {
    return this.#accessForLinks(relation).unlink(relation, links);
  }

  async reserveIds(
    model: Model,
    field: Field,
    highest: bigint | undefined,
    isEmpty: boolean,
  ): Promise<bigint | undefined> {
    return this.#sql?.dialect.reserveIds(model, field, highest, isEmpty);
  }

  async advanceIds(model: Model, field: Field): Promise<void> {
    await this.#sql?.dialect.advanceIds?.(model, field);
  }

  #accessForLinks({ model, related }: Relation): RowAccess {
    return this.#accessFor(model, [...model.identity, ...related.identity]);
  }

  #accessFor(model: Model, fields: readonly Field[]): RowAccess {
    const { whyClient, trace, schema } = this.#options;
    const whyNot = (field: Field) =>
      this.#sql ? this.#sql.dialect.whyNotBulk(field) : `there is no bulk writer for ${schema.provider}`;
    const reason =
      whyClient ?? (fields.length > 0 ? fields : model.identity).map(whyNot).find((why) => why !== undefined);
    if (reason === undefined) return this.#sql!.bulk;
    const line = `${model.name} goes through the client writer: ${reason}`;
    if (!this.#explained.has(line)) trace?.(line);
    this.#explained.add(line);
    return this.#client;
  }

  #needSql(feature: string): { dialect: Dialect; bulk: BulkWriter } {
    if (this.#sql) return this.#sql;
    const message = `${feature} is not supported on ${this.#options.schema.provider}`;
    throw new Failure({ code: "database-error", message, help: "it needs PostgreSQL, MySQL, MariaDB or SQLite" });
  }
}
