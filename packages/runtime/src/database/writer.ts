import { listed } from "../diagnostics/wording.ts";
import { type Batch, byRow, type RowWrite, type Writer } from "../reconcile/store.ts";
import type { Model } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import type { CountedWrites } from "./access/counted-writes.ts";
import { fieldsOf, type RowWriter } from "./access/rows.ts";
import type { SqlWriter } from "./access/sql-writer.ts";
import { needsTransaction } from "./connection/no-transaction.ts";
import { type Context, needSql } from "./context.ts";
import { emptyTables } from "./deleting/emptying.ts";
import type { ReferrerSearch } from "./deleting/referrers.ts";
import type { Counters } from "./dialects/dialect.ts";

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

  function needTransaction(what: string, otherwise?: string): void {
    if (!session.inTransaction) throw needsTransaction(what, otherwise);
  }

  function deferringForeignKeys(models: readonly Model[], work: () => Promise<void>): Promise<void> {
    needTransaction(`putting off the foreign keys of ${listed(models.map(({ name }) => name))}`);
    return sql ? sql.dialect.constraints.deferForeignKeys(models, work) : work();
  }

  async function insertTogether(batches: readonly Batch[]): Promise<void> {
    const combine = needSql(context, "a cycle of required relations").dialect.statements.insertTogether;
    const models = [...new Set(batches.map(({ model }) => model))];
    if (models[0] && sqlWriter && combine && models.every((model) => access.of(model).writes === "sql")) {
      return writes.send(models[0], "insert", await sqlWriter.combined(batches, combine));
    }
    await deferringForeignKeys(models, async () => {
      for (const batch of batches) await rows.write({ ...batch, action: "insert" });
    });
  }

  /** The count of a delete says little, so the rows are looked for afterwards. */
  async function deleteRows(write: RowWrite): Promise<void> {
    const { model, where, size, placeOf } = write;
    await rows.write(write);
    const [by, keys] = [fieldsOf(where), byRow(where, size)];
    const [left] = await context.reader.find({ model, select: by, by, keys });
    if (!left) return;
    const index = keys.findIndex((key) => keyOf(key) === left.keyAt(by));
    throw await writes.swallowed(model, `a row of ${model.name} is still there after its delete`, placeOf(index));
  }

  return {
    inTransaction: session.inTransaction,
    needTransaction,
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
          return rows.link(write);
        case "insert together":
          return insertTogether(write.batches);
        case "insert one": {
          const select = [...new Set([...write.select, ...write.model.identity])];
          for (const row of await rows.insertOne(write, select)) write.receive(row);
        }
      }
    },

    async empty(models) {
      const restart = await emptyTables(context, referrers, models);
      await counters?.move({ restart });
    },

    async counters(model) {
      const counted = (await sql?.catalog.fieldsWhere(model, ({ counted }) => counted)) ?? [];
      return [...model.fields.values()].filter(
        (field) => field.generated?.[0] === "autoincrement" || (counted.includes(field) && /Int$/.test(field.type)),
      );
    },
    reserveIds: async (model, field, highest, isEmpty) => counters?.reserve(model, field, highest, isEmpty),
    advanceIds: async (model, field) => counters?.move({ advance: [{ model, field }] }),
  };
}
