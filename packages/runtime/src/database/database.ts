import type { Scope } from "../config/scope.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type {
  ExpectedRows,
  Link,
  Lookup,
  Reader,
  ReferrerLookup,
  Referrers,
  SqlValue,
  Writer,
} from "../reconcile/store.ts";
import type { Row, StoredRow } from "../reconcile/stored-row.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { storedValue } from "../values/codecs.ts";
import { keepsMicroseconds } from "../values/microseconds.ts";
import type { Routes } from "./access/access.ts";
import { findLinks, findRows } from "./access/mixed-reader.ts";
import { ReferrerSearch } from "./deleting/referrers.ts";
import { lockInScope } from "./deleting/scope-lock.ts";
import { evaluate } from "./values/expressions.ts";
import { alteredJson } from "./values/json-numbers.ts";
import { respell } from "./values/unsupported.ts";
import { CheckedWriter } from "./writer.ts";

/** One transaction, as the rest of the runtime sees it. */
export class Database implements Reader {
  /** Nothing in a transaction that only reads. */
  readonly writer: Writer | undefined;
  readonly #routes: Routes;
  readonly #referrers: ReferrerSearch;
  readonly #checked: CheckedWriter;

  constructor(routes: Routes, readOnly: boolean, warn: (problem: Problem) => void) {
    this.#routes = routes;
    this.#referrers = new ReferrerSearch(routes, readOnly, warn);
    this.#checked = new CheckedWriter(routes, this.#referrers);
    this.writer = readOnly ? undefined : this.#checked;
  }

  /** Fails with a plain message if a table, or a column for one of these fields, is missing. */
  async expect(model: Model, fields: readonly Field[]): Promise<void> {
    const columnOf = await this.#routes.sql?.catalog.columns(model);
    for (const field of fields) columnOf?.(field);
  }

  /** Expects these fields, which a seed file gives, and chooses the way to write them. */
  async prepareFor(model: Model, fields: readonly Field[]): Promise<void> {
    await this.expect(model, fields);
    this.#routes.noteGiven(model, fields);
  }

  /** The fields whose columns are `GENERATED ALWAYS AS` an expression, which a Prisma schema cannot say. */
  async computedFields(model: Model): Promise<Field[]> {
    const columnOf = await this.#routes.sql?.catalog.columns(model);
    return [...model.fields.values()].filter((field) => columnOf?.(field).computed);
  }

  /** The foreign keys of these models that the database has and the schema has not. */
  async undeclaredRelations(models: Iterable<Model>): Promise<Relation[]> {
    return (await this.#routes.sql?.relations.undeclared([...models])) ?? [];
  }

  equatesLoosely(field: Field): boolean {
    const { sql } = this.#routes;
    return sql ? sql.dialect.equatesLoosely(field) : field.provider === "sqlserver" && field.type === "String";
  }

  suspects(model: Model) {
    return this.#checked.suspects(model);
  }

  hasTriggers(model: Model) {
    return this.#checked.hasTriggers(model);
  }

  stampedFields(model: Model) {
    return this.#checked.stampedFields(model);
  }

  whyCutsTimes(model: Model): string | undefined {
    return [...model.fields.values()].some(keepsMicroseconds) ? this.#routes.whyClientWrites(model) : undefined;
  }

  respell(model: Model, field: Field, texts: readonly string[]) {
    return respell(this.#routes, model, field, texts);
  }

  alteredJson(texts: readonly string[]) {
    return alteredJson(this.#routes, texts);
  }

  storedForm(model: Model, field: Field) {
    return this.#routes.sql?.catalog.storedForm(model, field);
  }

  equatesNulls(model: Model, unique: readonly Field[]): boolean {
    const indexes = this.#routes.sql?.catalog.known(model)?.nullsNotDistinct ?? [];
    return indexes.some(
      (names) => names.length === unique.length && unique.every(({ column }) => names.includes(column)),
    );
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    const rows = await findRows(this.#routes, lookup);
    for (const field of lookup.select) {
      const form = this.storedForm(lookup.model, field);
      if (!form) continue;
      for (const row of rows.filter((each) => each.get(field) !== null))
        row.set(field, storedValue(form(row.get(field)), row.get(field)));
    }
    return rows;
  }

  async sizeOf(lookup: Lookup): Promise<number> {
    return (await this.#routes.bulkFor(lookup.select)?.sizeOf(lookup)) ?? 0;
  }

  async lockInScope(model: Model, identities: readonly Row[], scope: Scope): Promise<readonly Row[]> {
    return this.writer ? lockInScope(this.#routes, model, identities, scope) : identities;
  }

  async areUnchanged(rows: ExpectedRows): Promise<boolean> {
    const { model, key, compared } = rows;
    const { sql } = this.#routes;
    return this.#routes.forReading(model, [...key, ...compared]) === sql?.bulk && sql.ahead.areUnchanged(rows);
  }

  async isEmpty(model: Model): Promise<boolean> {
    const { sql } = this.#routes;
    if (sql && this.#routes.forReading(model, model.identity) === sql.bulk) return sql.emptiness.isEmpty(model);
    return (await this.find({ model, select: model.identity, limit: 1 })).length === 0;
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    return findLinks(this.#routes, relation, owners);
  }

  referrers(lookup: ReferrerLookup): Promise<Referrers> {
    return this.#referrers.find(lookup);
  }

  evaluate(expression: SqlValue, rows: number | readonly Row[]) {
    return evaluate(this.#routes, expression, rows);
  }
}
