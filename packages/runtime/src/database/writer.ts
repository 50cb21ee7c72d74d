import { listed } from "../diagnostics/wording.ts";
import { type Batch, byRow, type LinkWrite, type RowWrite, type Writer } from "../reconcile/store.ts";
import type { Model } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import type { CountedWrites } from "./access/counted-writes.ts";
import { fieldsOf, type RowWriter } from "./access/rows.ts";
import type { SqlWriter } from "./access/sql-writer.ts";
import { linkTable } from "./catalog/link-table.ts";
import { needsTransaction } from "./connection/no-transaction.ts";
import { type Context, needSql } from "./context.ts";
import { Emptying } from "./deleting/emptying.ts";
import { withoutNewOrphans } from "./deleting/orphans.ts";
import { ownTables } from "./deleting/own-tables.ts";
import type { Counters } from "./dialects/dialect.ts";
import type { ReferrerSearch } from "./referrers.ts";

export interface WriterParts {
  readonly rows: RowWriter;
  readonly sqlWriter: SqlWriter | undefined;
  readonly writes: CountedWrites;
  readonly counters: Counters | undefined;
  readonly referrers: ReferrerSearch;
}

/** The plain `Writer`, with no fast path of its own. */
export function writerOf(context: Context, { rows, sqlWriter, writes, counters, referrers }: WriterParts): Writer {
  const { session, sql, access } = context;

  /** Inserts can break only the models' own keys. Other writes can break the keys to them too. */
  async function deferringForeignKeys(models: readonly Model[], work: () => Promise<void>, onlyInserts = false) {
    if (!session.inTransaction)
      throw needsTransaction(`putting off the foreign keys of ${listed(models.map(({ name }) => name))}`);
    if (!sql) return work();
    const { constraints } = sql.dialect;
    const deferred = () => constraints.deferForeignKeys(models, work);
    if (!constraints.skipsChecks) return deferred();
    const tables = await (onlyInserts ? sql.catalog.tables(models) : sql.catalog.withIncoming(models));
    const keys = tables.flatMap(({ keys, incoming = [] }) => (onlyInserts ? keys : [...keys, ...incoming]));
    return withoutNewOrphans(sql, [...new Set(keys)], deferred);
  }

  async function insertTogether(batches: readonly Batch[]): Promise<void> {
    const combine = needSql(context, "a cycle of required relations").dialect.statements.insertTogether;
    const models = [...new Set(batches.map(({ model }) => model))];
    if (models[0] && sqlWriter && combine && models.every((model) => access.of(model).writes === "sql")) {
      return writes.send(models[0], "insert", await sqlWriter.combined(batches, combine));
    }
    const inserts = async () => {
      for (const batch of batches) await rows.write({ ...batch, action: "insert" });
    };
    await deferringForeignKeys(models, inserts, true);
  }

  async function writeLinks(write: LinkWrite): Promise<void> {
    const { model } = linkTable(write.relation);
    await sql?.catalog.tables([model]);
    if (session.inTransaction) sql?.catalog.requireRollback(model);
    return rows.link(write);
  }

  /** The count of a delete says little, so the rows are looked for afterwards. */
  async function deleteRows(write: RowWrite): Promise<void> {
    const { model, where, size, placeOf } = write;
    await rows.write(write);
    const [by, keys] = [fieldsOf(where), byRow(where, size)];
    const [left] = await context.rowReader.find({ model, select: by, by, keys });
    if (!left) return;
    const index = keys.findIndex((key) => keyOf(key) === left.keyAt(by));
    throw await writes.swallowed(model, `a row of ${model.name} is still there after its delete`, placeOf(index));
  }

  return {
    inTransaction: session.inTransaction,
    deferringForeignKeys,
    runUserCode: (code) => session.runUserCode(code),
    flush: () => session.flush(),

    async write(write) {
      switch (write.action) {
        case "insert":
        case "update":
          return rows.write(write);
        case "delete":
          return deleteRows(write);
        case "link":
        case "unlink":
          return writeLinks(write);
        case "insert together":
          return insertTogether(write.batches);
        case "insert one": {
          const select = [...new Set([...write.select, ...write.model.identity])];
          for (const row of await rows.insertOne(write, select)) write.receive(row);
        }
      }
    },

    async empty(models, external) {
      const tables = await ownTables(context, models, external);
      if (tables.length === 0) return [];
      await new Emptying(context, referrers, tables).run();
      const emptied = models.filter((model) => tables.includes(model));
      const partitions = emptied.flatMap((model) => sql?.catalog.known(model)?.partitions ?? []);
      await counters?.move({ restart: { models: emptied, partitions } });
      return emptied;
    },

    async counterFields(model) {
      const counted = (await sql?.catalog.fieldsWhere(model, ({ counted }) => counted)) ?? [];
      return [...model.fields.values()].filter(
        (field) => field.generated?.[0] === "autoincrement" || (counted.includes(field) && /Int$/.test(field.type)),
      );
    },
    reserveIds: async (model, field, highest, isEmpty) => counters?.reserve(model, field, highest, isEmpty),
    advanceIds: async (model, field) => counters?.move({ advance: [{ model, field }] }),
  };
}
