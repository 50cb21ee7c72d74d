// Finds rows by whichever route gives them as they are stored.
import { Failure } from "../diagnostics/diagnostic.ts";
import { findByIdentity } from "../reconcile/lookup.ts";
import type { Link, Lookup } from "../reconcile/store.ts";
import type { StoredRow } from "../reconcile/stored-row.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { BulkWriter } from "./bulk-writer.ts";
import type { Routes } from "./routes.ts";

export async function findRows(routes: Routes, lookup: Lookup): Promise<StoredRow[]> {
  const { model, select, by = [], filters = [] } = lookup;
  const { identity } = model;
  const hasWhere = filters.some((filter) => "where" in filter);
  const hasSql = filters.some((filter) => "sql" in filter);
  if (!hasSql && !(await routes.hasOddSpellings(model, by))) {
    const access = hasWhere ? routes.client : routes.forFields(model, [...select, ...by]);
    return access === routes.client ? findUnmasked(routes, lookup) : access.find(lookup);
  }

  // Only SQL can find these rows, and only the client can tell which of them `where` and the extensions let through.
  const { bulk } = routes.needSql("an SQL condition");
  if (!hasWhere && (hasSql || !routes.session.client.intercepts(model, ["findMany"]))) return bulk.find(lookup);
  const found = await bulk.find({ ...lookup, select: identity, limit: undefined });
  const identities = new Set(found.map((row) => row.keyAt(identity)));
  const narrowed = (await routes.hasOddSpellings(model, by)) ? { by: [] } : {};
  const fields = [...new Set([...select, ...identity])];
  const rows = await findUnmasked(routes, { ...lookup, ...narrowed, select: fields, limit: undefined });
  return rows.filter((row) => identities.has(row.keyAt(identity)));
}

/** Through the client, but with SQL's values in place of those that a result extension computes. */
async function findUnmasked(routes: Routes, lookup: Lookup): Promise<StoredRow[]> {
  const { model, select, filters = [] } = lookup;
  const { client } = routes.session;
  const [masked] = select.filter((field) => client.masks(model, field));
  if (!masked) return routes.client.find(lookup);

  const maskedId = model.identity.find((field) => client.masks(model, field));
  if (maskedId) {
    const isFiltered = filters.some((filter) => "where" in filter) || client.intercepts(model, ["findMany"]);
    if (isFiltered) throw cannotReadPast(model, maskedId);
    return pastMask(routes, model, maskedId).find(lookup);
  }
  const rows = await routes.client.find({ ...lookup, select: [...new Set([...select, ...model.identity])] });
  await unmask(routes, model, select, rows);
  return rows;
}

/** Puts the stored values into rows that the client gave, and that have their identity. */
export async function unmask(routes: Routes, model: Model, fields: readonly Field[], rows: readonly StoredRow[]) {
  const { identity } = model;
  const isMasked = (field: Field) => routes.session.client.masks(model, field);
  const masked = fields.filter(isMasked);
  const [first] = masked;
  if (!first) return;
  const maskedId = identity.find(isMasked);
  if (maskedId) throw cannotReadPast(model, maskedId);

  const byIdentity = new Map(rows.map((row) => [row.keyAt(identity), row]));
  const identities = rows.map((row) => row.pick(identity));
  const stored = await findByIdentity(pastMask(routes, model, first), model, identities, masked);
  if (stored.length < byIdentity.size) throw cannotReadPast(model, first);
  for (const row of stored) for (const field of masked) byIdentity.get(row.keyAt(identity))?.set(field, row.get(field));
}

export function findLinks(routes: Routes, relation: Relation, owners: readonly Value[]): Promise<Link[]> {
  for (const model of [relation.model, relation.related]) {
    const masked = model.identity.find((field) => routes.session.client.masks(model, field));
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
  return new Failure({
    code: "setup-error",
    message: `a result extension replaces ${model.name}.${field.name}, and its stored value cannot be read here`,
    help: "give Seedbed a client without that extension",
  });
}
