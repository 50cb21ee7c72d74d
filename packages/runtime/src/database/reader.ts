import type { Lookup, Reader } from "../reconcile/store.ts";
import type { StoredRow } from "../reconcile/stored-row.ts";
import { storedValue } from "../values/codecs.ts";
import { keepsMicroseconds } from "../values/microseconds.ts";
import type { CountedWrites } from "./access/counted-writes.ts";
import type { Context } from "./context.ts";
import { lockInScope } from "./deleting/scope-lock.ts";
import type { ReferrerSearch } from "./referrers.ts";
import { evaluate } from "./values/expressions.ts";
import { alteredJson } from "./values/json-numbers.ts";
import { respell } from "./values/unsupported.ts";

/** The plain `Reader`, with no fast path of its own. */
export function readerOf(context: Context, referrers: ReferrerSearch, writes: CountedWrites): Reader {
  const { sql, access, rowReader: reader } = context;
  function inStoredForms({ model, select }: Lookup, rows: StoredRow[]): StoredRow[] {
    for (const field of select) {
      const form = sql?.catalog.storedForm(model, field);
      if (!form) continue;
      for (const row of rows) {
        const value = row.get(field);
        if (value !== null) row.set(field, storedValue(form(value), value));
      }
    }
    return rows;
  }

  return {
    cascadesWhileDeferred: !sql?.dialect.constraints.skipsCascades,
    mayAlterJson: sql?.dialect.types.parseJson !== undefined,
    find: async (lookup) => inStoredForms(lookup, await reader.find(lookup)),
    async findLocked(lookup) {
      const tail = context.readOnly ? undefined : sql?.dialect.deleting.locks?.exclusive;
      const found = tail ? await context.sqlReader?.findWith(lookup, { tail }) : undefined;
      return (
        found &&
        inStoredForms(
          lookup,
          found.map(({ row }) => row),
        )
      );
    },
    areUnchanged: async () => false,
    isEmpty: async (model) => (await reader.find({ model, select: model.identity, limit: 1 })).length === 0,
    sizeOf: async (lookup) => (await context.sqlReader?.sizeOf(lookup)) ?? 0,
    links: (relation, owners) => reader.links(relation, owners),
    referrers: (lookup) => referrers.find(lookup),
    lockInScope: async (model, identities, scope) =>
      context.readOnly ? identities : lockInScope(context, model, identities, scope),

    whatMayAlterWrites: (model) => writes.whatMayAlterWrites(model),
    hasTriggers: async (model) => (await sql?.catalog.table(model))?.triggers === true,
    stampedFields: async (model) => (await sql?.catalog.fieldsWhere(model, ({ stamped }) => stamped)) ?? [],

    evaluate: (expression, rows) => evaluate(context, expression, rows),
    respell: (model, field, texts) => respell(context, model, field, texts),
    alteredJson: (texts) => alteredJson(sql?.dialect, texts),
    storedForm: (model, field) => sql?.catalog.storedForm(model, field),
    // SQL Server has no dialect, and its usual collation ignores case.
    equatesLoosely: (field) =>
      sql ? sql.dialect.types.equatesLoosely(field) : field.provider === "sqlserver" && field.type === "String",
    equatesNulls: (model, unique) =>
      (sql?.catalog.known(model)?.nullsNotDistinct ?? []).some(
        (columns) => columns.length === unique.length && unique.every(({ column }) => columns.includes(column)),
      ),
    whyCutsTimes: (model) => ([...model.fields.values()].some(keepsMicroseconds) ? access.of(model).reason : undefined),
  };
}
