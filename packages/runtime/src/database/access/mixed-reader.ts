import { grouped } from "../../collections/lists.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { findByIdentity } from "../../reconcile/lookup.ts";
import type { Link, Lookup } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnsupported, type Model, type Relation, type Schema } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { inMilliseconds, keepsMicroseconds } from "../../values/microseconds.ts";
import type { ModelClient } from "../connection/driver.ts";
import type { AccessByModel } from "./access.ts";
import type { RowReader } from "./rows.ts";
import { hasOtherSpellings, needsDialect, type Sql, unsupportedOn } from "./sql.ts";

interface Parts {
  readonly schema: Schema;
  readonly access: AccessByModel;
  readonly models: ModelClient | undefined;
  readonly sql: Sql | undefined;
  readonly byClient: RowReader;
  /** Undefined where the database cannot take batches in SQL. */
  readonly bySql: RowReader | undefined;
}

/**
 * Reads a model by its route, and asks the other route for what that one cannot tell. Only the client knows which rows
 * a `where` or an extension lets through. Only SQL knows SQL filters, `Unsupported` values, microseconds, and the
 * values that a result extension masks. For a client without a model API, the dialect makes SQL of a `where`.
 */
export class MixedReader implements RowReader {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    const { model, select, by = [], nulls = [], filters = [] } = lookup;
    const { access, models, sql, bySql } = this.#parts;
    const { identity } = model;
    const condition = sql?.dialect.statements.condition;
    if (!models && condition) {
      const inSql = filters.map((filter) => ("where" in filter ? { sql: condition(model, filter.where) } : filter));
      return this.#needSql("a lookup").find({ ...lookup, filters: inSql });
    }
    if (model.linksOf) return this.#needSql("a seed file of a link table").find(lookup);
    const { reads, readsAreExtended } = access.of(model);
    const hasWhere = filters.some((filter) => "where" in filter);
    if (reads === "sql" && !hasWhere) return this.#needSql("a lookup").find(lookup);

    const hasSqlFilter = filters.some((filter) => "sql" in filter);
    const clientCannotCompare = (await hasOtherSpellings(sql, model, by)) || [...by, ...nulls].some(isUnsupported);
    const hasMicroseconds = bySql !== undefined && [...by, ...identity].some(keepsMicroseconds);
    if (!hasSqlFilter && !clientCannotCompare && !hasMicroseconds) return this.#findUnmasked(lookup);

    const reader = this.#needSql("an SQL condition");
    const clientFilters = hasWhere || (readsAreExtended && !hasSqlFilter);
    if (!clientFilters) return reader.find(lookup);
    const whole = { ...lookup, select: [...new Set([...select, ...identity])], limit: undefined };
    if (hasMicroseconds) return this.#shownByClient(lookup, await reader.find(whole));
    const found = new Set((await reader.find({ ...whole, select: identity })).map((row) => row.keyAt(identity)));
    const shown = await this.#findUnmasked(clientCannotCompare ? { ...whole, by: [], nulls: [] } : whole);
    return shown.filter((row) => found.has(row.keyAt(identity)));
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    const { access, models, byClient, bySql } = this.#parts;
    for (const model of [relation.model, relation.related]) {
      const masked = model.identity.find((field) => models?.masks(model, field) || (bySql && keepsMicroseconds(field)));
      if (masked) return this.#pastMask(model, masked).links(relation, owners);
    }
    return (access.ofLinks(relation) === "sql" ? this.#needSql("a lookup") : byClient).links(relation, owners);
  }

  /** Puts the stored values into rows that the client gave. The rows must have their identity. */
  async unmask(model: Model, fields: readonly Field[], rows: readonly StoredRow[]): Promise<void> {
    const { identity } = model;
    const masked = fields.filter((field) => this.#isMasked(model, field));
    const [first] = masked;
    if (!first) return;
    const maskedId = identity.find((field) => this.#isMasked(model, field));
    if (maskedId) throw cannotReadPast(model, maskedId);

    const byIdentity = new Map(rows.map((row) => [row.keyAt(identity), row]));
    const identities = rows.map((row) => row.pick(identity));
    const stored = await findByIdentity(this.#pastMask(model, first), model, identities, masked);
    if (stored.length < byIdentity.size) throw cannotReadPast(model, first);
    for (const row of stored)
      for (const field of masked) byIdentity.get(row.keyAt(identity))?.set(field, row.get(field));
  }

  /** Reads through the client, with SQL's values in place of those that the client does not give as they are stored. */
  async #findUnmasked(lookup: Lookup): Promise<StoredRow[]> {
    const { model, select, filters = [] } = lookup;
    const { access, models, byClient } = this.#parts;
    if (!select.some((field) => this.#isMasked(model, field))) return byClient.find(lookup);

    const maskedId = model.identity.find((field) => models?.masks(model, field));
    if (maskedId) {
      const clientFilters = filters.some((filter) => "where" in filter) || access.of(model).readsAreExtended;
      if (clientFilters) throw cannotReadPast(model, maskedId);
      return this.#pastMask(model, maskedId).find(lookup);
    }
    const known = [...new Set([...select, ...model.identity])].filter((field) => !this.#isMasked(model, field));
    const rows = await byClient.find({ ...lookup, select: known });
    await this.unmask(model, select, rows);
    return rows;
  }

  /** Keeps the rows that the client shows under the lookup's filters. The client knows no microseconds of an id. */
  async #shownByClient({ model, filters }: Lookup, rows: readonly StoredRow[]): Promise<StoredRow[]> {
    const { models, byClient } = this.#parts;
    const { identity } = model;
    const maskedId = identity.find((field) => models?.masks(model, field));
    if (maskedId) throw cannotReadPast(model, maskedId);
    const coarse = (row: StoredRow) => keyOf(identity.map((field) => inMilliseconds(field, row.get(field))));
    const query = { model, select: identity, filters };
    if (rows.every((row) => coarse(row) === row.keyAt(identity))) {
      const shown = await byClient.find({ ...query, by: identity, keys: rows.map((row) => row.pick(identity)) });
      const identities = new Set(shown.map(coarse));
      return rows.filter((row) => identities.has(coarse(row)));
    }

    const shown = grouped(await byClient.find(query), coarse);
    const stored = grouped(await this.#needSql("a lookup").find({ model, select: identity }), coarse);
    const passing = rows.filter((row) => shown.has(coarse(row)));
    if (passing.every((row) => shown.get(coarse(row))?.length === stored.get(coarse(row))?.length)) return passing;
    throw new Failure({
      code: "ambiguous-key",
      message: `the ids of some rows of ${model.name} differ only in microseconds, so Prisma Client cannot say which of them a filter lets through`,
      help: "do without where and query extensions for this model, or let the filter take all such rows or none",
    });
  }

  /** Whether the client gives this field otherwise than it is stored, or not at all. */
  #isMasked(model: Model, field: Field): boolean {
    const { access, models, sql, bySql } = this.#parts;
    // The client has its own ideas of a column that the schema describes wrongly, such as a SET.
    const isAltered = sql?.catalog.storedForm(model, field) !== undefined && !access.of(model).readsAreExtended;
    const isInexact = (keepsMicroseconds(field) || isAltered) && !model.identity.includes(field) && bySql !== undefined;
    return isInexact || isUnsupported(field) || models?.masks(model, field) === true;
  }

  #pastMask(model: Model, field: Field): RowReader {
    if (!this.#parts.bySql) throw cannotReadPast(model, field);
    return this.#parts.bySql;
  }

  #needSql(feature: string): RowReader {
    if (!this.#parts.bySql) throw unsupportedOn(this.#parts.schema, feature);
    return this.#parts.bySql;
  }
}

function cannotReadPast(model: Model, field: Field): Failure {
  if (isUnsupported(field)) {
    const message = `${model.name}.${field.name} is Unsupported, and this database cannot run the SQL that reads it`;
    return new Failure({ code: "setup-error", message, help: `${needsDialect}; or give the field @ignore` });
  }
  return new Failure({
    code: "setup-error",
    message: `a result extension replaces ${model.name}.${field.name}, and its stored value cannot be read here`,
    help: "give Seedbed a client without that extension",
  });
}
