// Finds rows by whichever route gives them as they are stored.

import { grouped } from "../../collections/lists.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { findByIdentity } from "../../reconcile/lookup.ts";
import type { Link, Lookup } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnsupported, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { inMilliseconds, keepsMicroseconds } from "../../values/microseconds.ts";
import type { Routes } from "./access.ts";
import type { BulkWriter } from "./sql-writer.ts";

export async function findRows(routes: Routes, lookup: Lookup): Promise<StoredRow[]> {
  const { model, select, by = [], nulls = [], filters = [] } = lookup;
  if (model.linksOf) return routes.needSql("a seed file of a link table").bulk.find(lookup);
  const { identity } = model;
  const hasWhere = filters.some((filter) => "where" in filter);
  const hasSql = filters.some((filter) => "sql" in filter);
  const isOdd = (await routes.hasOddSpellings(model, by)) || [...by, ...nulls].some(isUnsupported);
  const isFiltered = hasWhere || (!hasSql && routes.session.client.intercepts(model, ["findMany"]));
  const access = hasWhere ? routes.client : routes.forReading(model, [...select, ...by]);
  const viaClient = access === routes.client;
  const isFine = [...by, ...identity].some(keepsMicroseconds) && routes.bulkFor([...select, ...by]);
  if (!hasSql && !isOdd && !(isFine && viaClient)) {
    return viaClient ? findUnmasked(routes, lookup) : routes.needSql("a lookup").ahead.find(lookup);
  }

  // Only SQL can find these rows, and only the client can tell which of them `where` and the extensions let through.
  const { bulk } = routes.needSql("an SQL condition");
  if (!isFiltered) return bulk.find(lookup);
  const fields = [...new Set([...select, ...identity])];
  if (isFine) return letThrough(routes, lookup, await bulk.find({ ...lookup, select: fields, limit: undefined }));
  const found = await bulk.find({ ...lookup, select: identity, limit: undefined });
  const identities = new Set(found.map((row) => row.keyAt(identity)));
  const narrowed = isOdd ? { by: [], nulls: [] } : {};
  const rows = await findUnmasked(routes, { ...lookup, ...narrowed, select: fields, limit: undefined });
  return rows.filter((row) => identities.has(row.keyAt(identity)));
}

/** Those of these stored rows that the client shows under the lookup's filters. It knows no microseconds of an id. */
async function letThrough(
  routes: Routes,
  { model, filters }: Lookup,
  rows: readonly StoredRow[],
): Promise<StoredRow[]> {
  const { identity } = model;
  const maskedId = identity.find((field) => routes.session.client.masks(model, field));
  if (maskedId) throw cannotReadPast(model, maskedId);
  const coarse = (row: StoredRow) => keyOf(identity.map((field) => inMilliseconds(field, row.get(field))));
  const query = { model, select: identity, filters };
  if (rows.every((row) => coarse(row) === row.keyAt(identity))) {
    const shown = await routes.client.find({ ...query, by: identity, keys: rows.map((row) => row.pick(identity)) });
    const identities = new Set(shown.map(coarse));
    return rows.filter((row) => identities.has(coarse(row)));
  }

  const shown = grouped(await routes.client.find(query), coarse);
  const stored = grouped(await routes.needSql("a lookup").bulk.find({ model, select: identity }), coarse);
  const passing = rows.filter((row) => shown.has(coarse(row)));
  if (passing.every((row) => shown.get(coarse(row))?.length === stored.get(coarse(row))?.length)) return passing;
  throw new Failure({
    code: "ambiguous-key",
    message: `the ids of some rows of ${model.name} differ only in microseconds, so Prisma Client cannot say which of them a filter lets through`,
    help: "do without where and query extensions for this model, or let the filter take all such rows or none",
  });
}

/** Whether the client gives this field otherwise than it is stored, or not at all. */
function isMasked(routes: Routes, model: Model, field: Field): boolean {
  const isCut = keepsMicroseconds(field) && !model.identity.includes(field) && routes.bulkFor([field]) !== undefined;
  return isCut || isUnsupported(field) || routes.session.client.masks(model, field);
}

/** Through the client, but with SQL's values in place of those that it does not give as they are stored. */
async function findUnmasked(routes: Routes, lookup: Lookup): Promise<StoredRow[]> {
  const { model, select, filters = [] } = lookup;
  const { client } = routes.session;
  if (!select.some((field) => isMasked(routes, model, field))) return routes.client.find(lookup);

  const maskedId = model.identity.find((field) => client.masks(model, field));
  if (maskedId) {
    const isFiltered = filters.some((filter) => "where" in filter) || client.intercepts(model, ["findMany"]);
    if (isFiltered) throw cannotReadPast(model, maskedId);
    return pastMask(routes, model, maskedId).find(lookup);
  }
  const known = [...new Set([...select, ...model.identity])].filter((field) => !isUnsupported(field));
  const rows = await routes.client.find({ ...lookup, select: known });
  await unmask(routes, model, select, rows);
  return rows;
}

/** Puts the stored values into rows that the client gave, and that have their identity. */
export async function unmask(routes: Routes, model: Model, fields: readonly Field[], rows: readonly StoredRow[]) {
  const { identity } = model;
  const masked = fields.filter((field) => isMasked(routes, model, field));
  const [first] = masked;
  if (!first) return;
  const maskedId = identity.find((field) => isMasked(routes, model, field));
  if (maskedId) throw cannotReadPast(model, maskedId);

  const byIdentity = new Map(rows.map((row) => [row.keyAt(identity), row]));
  const identities = rows.map((row) => row.pick(identity));
  const stored = await findByIdentity(pastMask(routes, model, first), model, identities, masked);
  if (stored.length < byIdentity.size) throw cannotReadPast(model, first);
  for (const row of stored) for (const field of masked) byIdentity.get(row.keyAt(identity))?.set(field, row.get(field));
}

export function findLinks(routes: Routes, relation: Relation, owners: readonly Value[]): Promise<Link[]> {
  for (const model of [relation.model, relation.related]) {
    const masked = model.identity.find(
      (field) => routes.session.client.masks(model, field) || (keepsMicroseconds(field) && routes.bulkFor([field])),
    );
    if (masked) return pastMask(routes, model, masked).links(relation, owners);
  }
  return routes.forLinks(relation).links(relation, owners);
}

function pastMask(routes: Routes, model: Model, field: Field): BulkWriter {
  const bulk = routes.bulkFor([field, ...model.identity]);
  if (!bulk) throw cannotReadPast(model, field);
  return bulk;
}

function cannotReadPast(model: Model, field: Field): Failure {
  if (isUnsupported(field)) {
    const message = `${model.name}.${field.name} is Unsupported, and this server is too old for the SQL that reads it`;
    return new Failure({ code: "setup-error", message, help: "upgrade the database, or give the field @ignore" });
  }
  return new Failure({
    code: "setup-error",
    message: `a result extension replaces ${model.name}.${field.name}, and its stored value cannot be read here`,
    help: "give Seedbed a client without that extension",
  });
}
