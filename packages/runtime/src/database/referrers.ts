import { inBatches } from "../collections/lists.ts";
import { findByIdentity, findByKey } from "../reconcile/lookup.ts";
import type { Referrer, ReferrerLookup, Referrers } from "../reconcile/store.ts";
import type { Row } from "../reconcile/stored-row.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import { columnIn, type Sql } from "./access/sql.ts";
import { SqlReader } from "./access/sql-reader.ts";
import { declaredKeys, type IncomingKey, incomingKeys } from "./catalog/incoming-keys.ts";
import { linkTable } from "./catalog/link-table.ts";
import type { Hidden } from "./catalog/tables.ts";
import type { Context } from "./context.ts";
import { missingIndex, slowKeys } from "./deleting/missing-indexes.ts";
import { fromSql } from "./values/sql-values.ts";

const alias = "seedbed_referrer";

/** Finds the rows that refer to rows which are about to go or to change. See `Reader.referrers`. */
export class ReferrerSearch {
  readonly #context: Context;
  readonly #keys = new Map<Model, IncomingKey[]>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** The keys that a delete, or a change to these fields, has a bearing on. */
  async keysTo(model: Model, change: ReferrerLookup["change"]): Promise<IncomingKey[]> {
    const keys = this.#keys.get(model) ?? (await this.#readKeys(model));
    this.#keys.set(model, keys);
    if (change === "delete") return keys;
    const changes = (name: string) => change.some(({ column }) => column.toLowerCase() === name.toLowerCase());
    return keys.filter(({ columns }) => columns.some(({ reference }) => changes(reference)));
  }

  async #readKeys(model: Model): Promise<IncomingKey[]> {
    const { schema, sql } = this.#context;
    if (!sql) return declaredKeys(schema, model);
    await sql.catalog.withIncoming([model]);
    return incomingKeys(schema, sql, model);
  }

  async find(lookup: ReferrerLookup): Promise<Referrers> {
    const { model, change } = lookup;
    const keys = await this.keysTo(model, change);
    const sql = this.#context.sqlReader && this.#context.sql;
    if (change === "delete") await this.warnOfBlindSpot(model);
    if (change === "delete" && sql) await this.#warnOfMissingIndexes(sql, keys, lookup.identities.length);

    const found: Referrer[][] = [];
    const whyIncomplete = keys.length > 0 && sql ? await this.#lock(sql, lookup) : [];
    const kind = change === "delete" ? this.#context.sql?.catalog.known(model)?.kind : undefined;
    if (kind === "a view" || kind === "a table on another server") {
      const reason = `${model.name} is ${kind}, so the foreign keys to its rows cannot be seen`;
      whyIncomplete.push({ reason, help: 'map the model to the table that holds the rows, or use mode: "upsert"' });
    }
    for (const key of keys) {
      const reason = sql ? sql.catalog.known(key.from)?.hidden : this.#whyHiddenFromClient(key);
      if (reason && !isSafeUnseen(key, change)) whyIncomplete.push(reason);
      if (reason) continue;
      for (const identities of inBatches(lookup.identities)) {
        const some = { ...lookup, identities };
        if (sql) found.push(await this.#withUpdateAction(key, change, await this.#bySql(sql, key, some)));
        else if (key.relation) found.push(await this.#byClient(key, key.relation, some));
      }
    }
    return { found: found.flat(), whyIncomplete };
  }

  /** A plan cannot watch what a rename does to the referrers, so it has to be told. */
  async #withUpdateAction(
    { enforced }: IncomingKey,
    change: ReferrerLookup["change"],
    referrers: Referrer[],
  ): Promise<Referrer[]> {
    const { readOnly, sql } = this.#context;
    if (!readOnly || change === "delete" || !enforced || referrers.length === 0) return referrers;
    const overwrittenOnUpdate =
      (await sql?.dialect.catalog.overwritesOnUpdate?.(enforced)) ?? enforced.onUpdate === "overwrite";
    return referrers.map((referrer) => ({ ...referrer, overwrittenOnUpdate }));
  }

  /** To be called before rows of the model are deleted. */
  async warnOfBlindSpot(model: Model): Promise<void> {
    const blindSpot = await this.#context.sql?.dialect.catalog.blindSpot?.(model);
    if (blindSpot) this.#context.warn(blindSpot);
  }

  async #warnOfMissingIndexes(sql: Sql, keys: readonly IncomingKey[], rows: number): Promise<void> {
    const stored = keys.flatMap(({ enforced }) =>
      enforced && !sql.catalog.known(enforced.from)?.hidden ? enforced : [],
    );
    for (const key of await slowKeys(sql, stored, rows)) this.#context.warn(missingIndex(sql, key));
  }

  /** A new referrer needs a share in its row's lock, so it has to wait for the run. */
  async #lock(sql: Sql, { model, identities }: ReferrerLookup): Promise<Hidden[]> {
    const { dialect, catalog } = sql;
    const { locks } = dialect.deleting;
    if (this.#context.readOnly || !locks) return [];
    const reader = new SqlReader(sql);
    const by = model.identity;
    let locked = 0;
    for (const keys of inBatches(identities)) {
      locked += (await reader.findWith({ model, select: by, by, keys }, { tail: locks.exclusive })).length;
    }
    if (locked === identities.length || !(await catalog.table(model)).rowSecurity) return [];
    const reason = `row-level security on ${dialect.names.table(model)} keeps this role from locking them`;
    return [{ reason, help: "connect as the table's owner, or as a role with BYPASSRLS" }];
  }

  async #bySql(sql: Sql, key: IncomingKey, lookup: ReferrerLookup): Promise<Referrer[]> {
    const { names, statements, deleting } = sql.dialect;
    const reader = new SqlReader(sql);
    const { model, identities: keys } = lookup;
    const about = aboutKey(key);
    const by = model.identity;
    const theirs = (column: string) => `${alias}.${names.quote(column)}`;
    const on = key.columns.map(
      ({ own, reference }) => `${names.quote(model.table)}.${names.quote(reference)} = ${theirs(own)}`,
    );
    const join = `JOIN ${names.table(key.from)} ${alias} ON ${on.join(" AND ")}`;
    const latest = this.#context.readOnly ? "" : (deleting.locks?.latest ?? "");
    const query = { model, select: by, by, keys };

    const naming = key.relation && namingFields(key.relation, lookup);
    if (naming?.length) {
      const extras = naming.map((field) => statements.read(field, theirs(field.column)));
      const converters = naming.map(fromSql);
      return (await reader.findWith(query, { extras, join, tail: latest })).map(({ row, extras }) => {
        const from = converters.map((convert, i) => convert(extras[i]));
        return { ...about, to: row.keyAt(by), count: 1, from };
      });
    }
    const tail = `GROUP BY ${by.map((field) => columnIn(sql, model, field)).join(", ")} ${latest}`;
    const counts = await reader.findWith(query, { extras: ["COUNT(*)"], join, tail });
    return counts.map(({ row, extras: [count] }) => ({ ...about, to: row.keyAt(by), count: Number(count) }));
  }

  #whyHiddenFromClient({ name, relation }: IncomingKey): Hidden | undefined {
    if (!relation)
      return {
        reason: `only SQL could look at ${name}, and this server cannot take it`,
        help: "change the rows by hand",
      };
    if (!this.#context.access.of(relation.model).readsAreExtended) return undefined;
    const reason = `a query extension could hide rows of ${relation.model.name}`;
    return { reason, help: "give Seedbed a client without that extension" };
  }

  async #byClient(key: IncomingKey, relation: Relation, { model, identities }: ReferrerLookup): Promise<Referrer[]> {
    const client = this.#context.clientReader;
    const about = { ...aboutKey(key), count: 1 };
    const one = (to: Row, from: Row) => ({ ...about, to: keyOf(to), from });
    if (relation.links) {
      return (await client.links(relation, identities.flat())).map(({ owner, other }) => one([owner], [other]));
    }
    const { model: holder, fields, references } = relation;
    const referenced = await findByIdentity(client, model, identities, references);
    const rows = new Map(referenced.map((row) => [row.keyAt(references), row]));
    const keys = referenced.map((row) => row.pick(references)).filter((key) => !key.includes(null));
    const found = await findByKey(client, { model: holder, by: fields, select: holder.identity }, keys);
    return [...found].flatMap(([key, referrers]) => {
      // A collation may let a foreign key differ in case from the key that it names.
      const row = rows.get(key) ?? referenced[0];
      return row ? referrers.map((referrer) => one(row.pick(model.identity), referrer.pick(holder.identity))) : [];
    });
  }
}

function aboutKey({ name, relation, enforced }: IncomingKey) {
  return {
    through: name,
    relation,
    enforced: enforced !== undefined,
  };
}

/** The columns of the referring table that name a referrer, if the caller wants it named. */
function namingFields(relation: Relation, { names }: ReferrerLookup): readonly Field[] | undefined {
  if (relation.links) return names(relation.related) ? [linkTable(relation).other] : undefined;
  return names(relation.model) ? relation.model.identity : undefined;
}

/** Whether the database itself would refuse the change, or take an unseen referrer along to the same row. */
export function isSafeUnseen({ enforced }: IncomingKey, change: ReferrerLookup["change"]): boolean {
  if (!enforced) return false;
  return change === "delete" ? enforced.onDelete === "refuse" : enforced.onUpdate !== "overwrite";
}
