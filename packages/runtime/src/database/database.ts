// Puts the parts of this folder together for one transaction.
import { fastPaths } from "../config/fast-paths.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Batch, Reader, Writer } from "../reconcile/store.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import { AccessByModel, noClientWriter } from "./access/access.ts";
import { ClientReader } from "./access/client-reader.ts";
import { ClientWriter } from "./access/client-writer.ts";
import { CountedWrites } from "./access/counted-writes.ts";
import { MixedReader } from "./access/mixed-reader.ts";
import { MixedWriter } from "./access/mixed-writer.ts";
import { ModelCalls } from "./access/model-calls.ts";
import { SqlReader } from "./access/sql-reader.ts";
import { SqlWriter } from "./access/sql-writer.ts";
import { Catalog } from "./catalog/catalog.ts";
import { relationsTo } from "./catalog/incoming-keys.ts";
import { StoredRelations } from "./catalog/stored-relations.ts";
import type { Transaction } from "./connection/attempt.ts";
import type { TransactionRequest } from "./connection/request.ts";
import { inTransaction } from "./connection/transaction.ts";
import type { Context } from "./context.ts";
import { rememberingEmptyTables } from "./fast-paths/empty-tables.ts";
import { ReadAhead } from "./fast-paths/read-ahead.ts";
import type { Store } from "./fast-paths/store.ts";
import { WriteQueue } from "./fast-paths/write-queue.ts";
import { readerOf } from "./reader.ts";
import { ReferrerSearch } from "./referrers.ts";
import { writerOf } from "./writer.ts";

/** One transaction, as the rest of the runtime sees it. */
export interface Database extends Reader {
  /** Undefined in a transaction that only reads. */
  readonly writer: Writer | undefined;
  /** The schema, or on MySQL the database, of the models that name none. */
  readonly defaultSchema: string | undefined;
  /** Fails with a plain message if the table, or a column for one of these fields, is missing. */
  expect(model: Model, fields: readonly Field[]): Promise<void>;
  /** Expects these fields, which a seed file gives, and decides how the model is written. */
  prepareFor(model: Model, fields: readonly Field[]): Promise<void>;
  /** The fields whose columns are `GENERATED ALWAYS AS` an expression, which a Prisma schema cannot say. */
  computedFields(model: Model): Promise<Field[]>;
  /** The foreign keys of these models that the database has and the schema has not. */
  undeclaredRelations(models: Iterable<Model>): Promise<Relation[]>;
  /** Deletes rows that need each other in one statement, which even `RESTRICT` allows. False if the database has none. */
  deleteTogether(batches: readonly Batch[]): Promise<boolean>;
}

/** Runs `work` in one transaction, as `inTransaction` describes. */
export function transact<T>(request: TransactionRequest, work: (database: Database) => Promise<T>): Promise<T> {
  return inTransaction(request, async (transaction) => {
    const database = databaseOf(transaction, request);
    const result = await work(database);
    await database.writer?.flush();
    return result;
  });
}

/** Whether the database has these columns. A model that a run has no other use for may not have been migrated yet. */
export async function isStored(database: Database, model: Model, fields: readonly Field[]): Promise<boolean> {
  try {
    await database.expect(model, [...model.identity, ...fields]);
    return true;
  } catch (error) {
    if (error instanceof Failure && error.problem.code === "database-error") return false;
    throw error;
  }
}

function databaseOf(transaction: Transaction, request: TransactionRequest): Database {
  const { context, store, sqlWriter, writes } = assemble(transaction, request);
  const { sql, access } = context;
  async function expect(model: Model, fields: readonly Field[]): Promise<void> {
    const columnOf = await sql?.catalog.columns(model);
    for (const field of fields) columnOf?.(field);
  }
  return {
    ...store.reader,
    writer: store.writer,
    expect,
    async prepareFor(model, fields) {
      await expect(model, fields);
      if (context.session.inTransaction) sql?.catalog.requireRollback(model);
      access.decide(model, [...access.of(model).given, ...fields]);
    },
    computedFields: async (model) => (await sql?.catalog.fieldsWhere(model, ({ computed }) => computed)) ?? [],
    defaultSchema: context.sql?.dialect.defaultSchema,
    undeclaredRelations: async (models) => (await sql?.relations.undeclared([...models])) ?? [],
    async deleteTogether(batches) {
      const [first, combine] = [batches[0], sql?.dialect.statements.insertTogether];
      if (!first || !combine || !sqlWriter) return false;
      await store.writer?.flush();
      await writes.send(first.model, "delete", await sqlWriter.combined(batches, combine, "delete"));
      return true;
    },
  };
}

function assemble({ session, dialect, sender, isExtended }: Transaction, request: TransactionRequest) {
  const { schema, config, models, rows = Number.POSITIVE_INFINITY, readOnly, warn, trace } = request;
  const { driver, models: client } = session.connection;
  if (!client && config.writer === "client") throw new Failure({ code: "invalid-config", ...noClientWriter });
  const fast = fastPaths();

  const catalog = dialect && new Catalog(dialect, models);
  const sql = catalog && { session, dialect, catalog, relations: new StoredRelations(schema, dialect.names, catalog) };
  const whyNoSql = dialect ? dialect.statements.whyUnavailable : `there is no bulk writer for ${schema.provider}`;
  const whyClient = config.writer === "client" ? 'the config says writer: "client"' : driver.whyUntrusted;
  const access = new AccessByModel({ client, whyNoSql, whyClient });
  const batchSql = whyNoSql === undefined ? sql : undefined;

  // Reading.
  const calls = new ModelCalls(session);
  const clientReader = new ClientReader(calls);
  const sqlReader = batchSql && new SqlReader(batchSql);
  const readAhead = fast.readAhead ? batchSql && new ReadAhead(batchSql) : undefined;
  const reader = new MixedReader({
    schema,
    access,
    models: client,
    sql,
    byClient: clientReader,
    bySql: readAhead ?? sqlReader,
  });
  const context: Context = { session, schema, readOnly, access, rowReader: reader, clientReader, sqlReader, sql, warn };
  const referrers = new ReferrerSearch(context);

  // Writing.
  const writes = new CountedWrites(sender, catalog, access);
  const byClient = new ClientWriter({ calls, writes, reader, access, warn });
  const sqlWriter = batchSql && new SqlWriter(batchSql, writes, client && byClient);
  async function emulatedKeyTo(model: Model, fields: readonly Field[]): Promise<string | undefined> {
    const isReferenced = relationsTo(schema, model).some(({ references }) =>
      fields.some((field) => references.includes(field)),
    );
    return isReferenced ? (await referrers.keysTo(model, fields)).find(({ enforced }) => !enforced)?.name : undefined;
  }
  const mixed = new MixedWriter({ access, sql, byClient, bySql: sqlWriter, emulatedKeyTo, trace });
  const queue = fast.writeQueue ? batchSql && sqlWriter && new WriteQueue(batchSql, access, sqlWriter) : undefined;
  const counters = queue?.counters ?? dialect?.counters;
  let store: Store = {
    reader: readerOf(context, referrers, writes),
    writer: readOnly ? undefined : writerOf(context, { rows: mixed, sqlWriter, writes, counters, referrers }),
  };

  // The fast paths.
  if (readAhead) store = readAhead.wrap(store, access);
  if (queue) store = queue.wrap(store);
  if (fast.emptyTables && batchSql && rows <= fast.smallRunRows && !isExtended)
    store = rememberingEmptyTables(store, batchSql, access, models);
  return { context, store, sqlWriter, writes };
}
