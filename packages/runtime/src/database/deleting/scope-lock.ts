import { inBatches } from "../../collections/lists.ts";
import { fieldsBehind } from "../../config/rules.ts";
import { type Scope, scopeOf } from "../../config/scope.ts";
import { distinct } from "../../reconcile/lookup.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Context } from "../context.ts";

/** See `Reader.lockInScope`. */
export async function lockInScope(context: Context, model: Model, identities: readonly Row[], scope: Scope) {
  const { identity: by } = model;
  const { matching: filters } = scope;
  // An extension of `findMany` narrows the scope too, by fields that it does not tell.
  const isExtended = context.access.of(model).readsAreExtended;
  if (filters.length === 0 && !isExtended) return identities;
  const [filter, other] = filters;
  const where = filter && "where" in filter && !other && !isExtended ? filter.where : undefined;

  const inScope: Row[] = [];
  for (const some of inBatches(identities, 500)) {
    const keys = await lockUnchanged(context, model, by, some, where);
    for (const row of await context.rowReader.find({ model, select: by, by, keys, filters }))
      inScope.push(row.pick(by));
  }
  return inScope;
}

/**
 * Locks rows, and the rows that `where` reaches through their foreign keys. Under REPEATABLE READ, a filter would still
 * see them as they were in the snapshot. So this gives only the keys of rows that are the same now, in what the filter
 * reads. Without `where`, the filter may read any field.
 */
async function lockUnchanged(
  context: Context,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  where: object | undefined,
  mode: "exclusive" | "shared" = "exclusive",
): Promise<readonly Row[]> {
  const read = where ? fieldsBehind(model, scopeOf(where).mentions) : [...model.fields.values()];
  const select = [...new Set([...by, ...read])];
  const [reader, locks] = [context.sqlReader, context.sql?.dialect.deleting.locks];
  if (!reader || !locks) return keys;
  const lookup = { model, select, by, keys };
  const latest = await reader.findWith(lookup, { tail: mode === "exclusive" ? locks.exclusive : locks.latest });
  const seen = new Set((await reader.find(lookup)).map((row) => row.keyAt(select)));
  // A policy may keep a row from being locked. The search for referrers reports that.
  const changed = latest.filter(({ row }) => !seen.has(row.keyAt(select))).map(({ row }) => row.keyAt(by));

  for (const { name, fields, related, references } of foreignKeys(model)) {
    const inner = conditionsOn(where, name);
    if (inner.length === 0) continue;
    const rows = latest.map(({ row }) => row).filter((row) => !row.pick(fields).includes(null));
    const referents = distinct(rows.map((row) => row.pick(fields)));
    const same = await lockUnchanged(context, related, references, referents, { AND: inner }, "shared");
    const unchanged = new Set(same.map(keyOf));
    for (const row of rows) if (!unchanged.has(row.keyAt(fields))) changed.push(row.keyAt(by));
  }
  const leftOut = new Set(changed);
  return keys.filter((key) => !leftOut.has(keyOf(key)));
}

/** The filters that `where` puts on the row at the other end of a relation. */
function conditionsOn(where: unknown, relation: string): unknown[] {
  if (Array.isArray(where)) return where.flatMap((each) => conditionsOn(each, relation));
  return Object.entries(Object(where)).flatMap(([name, value]): unknown[] => {
    if (["AND", "OR", "NOT"].includes(name)) return conditionsOn(value, relation);
    if (name !== relation) return [];
    const { is, isNot, ...plain } = Object(value);
    return [is, isNot, plain];
  });
}
