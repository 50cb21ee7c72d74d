// A small run asks once which of its tables are empty, and not once for each table.
import type { Reader, Write, Writer } from "../../reconcile/store.ts";
import type { Model } from "../../schema/model.ts";
import type { AccessByModel } from "../access/access.ts";
import type { Sql } from "../access/sql.ts";
import { rowCounts } from "../catalog/row-counts.ts";
import { type Members, type Store, withStepBefore } from "./store.ts";

/** The calls after which any table may have rows. A write is looked at by itself. */
const readerMayFill: Members<Reader> = {
  evaluate: true,
  alteredJson: false,
  cascadesWhileDeferred: false,
  mayAlterJson: false,
  areUnchanged: false,
  equatesLoosely: false,
  equatesNulls: false,
  find: false,
  findLocked: false,
  isEmpty: false,
  hasTriggers: false,
  stampedFields: false,
  whatMayAlterWrites: false,
  links: false,
  lockInScope: false,
  referrers: false,
  respell: false,
  sizeOf: false,
  storedForm: false,
  whyCutsTimes: false,
};

const writerMayFill: Members<Writer> = {
  runUserCode: true,
  empty: true,
  advanceIds: false,
  counterFields: false,
  deferringForeignKeys: false,
  flush: false,
  inTransaction: false,
  reserveIds: false,
  write: false,
};

/** To take an empty table for a filled one only costs a lookup, so a table that has had rows is never asked again. */
export function rememberingEmptyTables(store: Store, sql: Sql, access: AccessByModel, models: readonly Model[]): Store {
  const [empty, filled] = [new Set<Model>(), new Set<Model>()];
  const forget = () => empty.clear();

  async function isEmpty(model: Model): Promise<boolean> {
    if (!empty.has(model) && !filled.has(model)) {
      const unknown = [...new Set([model, ...models])].filter((each) => !empty.has(each) && !filled.has(each));
      for (const [each, rows] of await rowCounts(sql, unknown, 1)) (rows > 0 ? filled : empty).add(each);
    }
    return !filled.has(model);
  }

  async function noteWrite(write: Write): Promise<void> {
    if (write.action === "insert" && (await sql.catalog.table(write.model)).isPlain) filled.add(write.model);
    // Even a plain table's other writes may cascade to a table that has a trigger.
    else forget();
  }

  const reader = withStepBefore(store.reader, readerMayFill, forget);
  const writer = store.writer && withStepBefore(store.writer, writerMayFill, forget);
  return {
    reader: {
      ...reader,
      isEmpty: (model) => (access.of(model).reads === "sql" ? isEmpty(model) : reader.isEmpty(model)),
    },
    writer: writer && {
      ...writer,
      async write(write) {
        await noteWrite(write);
        await writer.write(write);
      },
      async empty(...request) {
        const emptied = await writer.empty(...request);
        filled.clear();
        for (const model of emptied) empty.add(model);
        return emptied;
      },
    },
  };
}
