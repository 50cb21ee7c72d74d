// Makes a `Connection` of the Prisma Client of versions 6 and 7.
import type { Field } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import { isIsolated } from "../isolation/isolation.ts";
import {
  type Args,
  type Connection,
  type JsonNulls,
  type ModelApi,
  type ModelClient,
  type SqlDriver,
  usedMethods,
} from "./driver.ts";
import { keptInTransaction, type RequestSource } from "./prisma-extensions.ts";

/** A Prisma client, or a transaction's. */
export interface Prisma extends RequestSource {
  $queryRawUnsafe<T>(sql: string, ...params: unknown[]): Promise<T[]>;
  $executeRawUnsafe(sql: string, ...params: unknown[]): Promise<number>;
  $transaction?<T>(work: (transaction: Prisma) => Promise<T>, options?: Args): Promise<T>;
  $connect?(): Promise<void>;
  $disconnect?(): Promise<void>;
  /** Prisma has no public way to ask these. If a release moves them, Seedbed takes the cautious answer. */
  _extensions?: {
    isEmpty?(): boolean;
    getAllClientExtensions?(): object | undefined;
    getAllModelExtensions?(model: string): object | undefined;
    getAllComputedFields?(model: string): object | undefined;
    getAllQueryCallbacks?(model: string, method: string): unknown[];
  };
  _clientVersion?: string;
  _activeProvider?: string;
  _originalClient?: Prisma;
  _engineConfig?: { adapter?: Adapter };
}

interface Adapter {
  adapterName?: string;
  options?: { schema?: string };
  connect(): Promise<{ getConnectionInfo?(): { schemaName?: string }; dispose(): Promise<void> }>;
}

export function isPrismaClient(value: unknown): value is Prisma {
  return typeof value === "object" && value !== null && ("_clientVersion" in value || "$queryRaw" in value);
}

/** Whether this is the client that `$transaction` gives its callback. */
export function isPrismaTransaction(prisma: Prisma): boolean {
  return typeof prisma.$connect !== "function";
}

export function isExtended(prisma: Prisma): boolean {
  return prisma._extensions?.isEmpty?.() !== true;
}

export async function prismaConnection(prisma: Prisma): Promise<Connection> {
  return connectionWith(prisma, await jsonNulls(prisma));
}

function connectionWith(prisma: Prisma, nulls: JsonNulls): Connection {
  return {
    driver: driverOf(prisma),
    models: modelsOf(prisma, nulls),
    userClient: prisma,
    inTransaction: isPrismaTransaction(prisma) || isIsolated(prisma),
    pool: () => prisma._originalClient && connectionWith(prisma._originalClient, nulls),
    transaction(work, options) {
      const inside = (transaction: Prisma) => work(connectionWith(transaction, nulls));
      return prisma.$transaction?.(inside, options) ?? inSavepoint(prisma, () => inside(prisma));
    },
  };
}

let savepoints = 0;

/** Prisma 6 does not nest transactions, and a run that fails in the caller's must still undo its own work. */
async function inSavepoint<T>(prisma: Prisma, work: () => Promise<T>): Promise<T> {
  if (!/^(postgres|cockroachdb|mysql|sqlite)/.test(prisma._activeProvider ?? "")) return work();
  const savepoint = `SAVEPOINT seedbed_run_${++savepoints}`;
  const { execute } = driverOf(prisma);
  try {
    await execute(savepoint, []);
  } catch (error) {
    // MySQL, unlike MariaDB, takes no savepoint as a prepared statement, which raw SQL is.
    if (/prepared statement protocol/.test(String(error))) return work();
    throw error;
  }
  try {
    const result = await work();
    await execute(`RELEASE ${savepoint}`, []);
    return result;
  } catch (error) {
    // If this fails too, the whole transaction is gone, and the work with it.
    await execute(`ROLLBACK TO ${savepoint}`, []).catch(() => {});
    throw error;
  }
}

function driverOf(prisma: Prisma): SqlDriver {
  const call = callerOf(prisma);
  const adapterName = prisma._engineConfig?.adapter?.adapterName;
  const isD1 = /^@prisma\/adapter-d1(-http)?$/.test(adapterName ?? "");
  const isTested =
    isClassic(prisma) || /^@prisma\/adapter-(pg|mariadb|better-sqlite3|libsql|d1)$/.test(adapterName ?? "");
  return {
    adapterName,
    identity: prisma._engineConfig ?? {},
    // Some releases of D1's adapter only pretend to have transactions.
    hasTransactions: !isD1,
    whyUntrusted: isTested ? undefined : `the client connects through ${adapterName ?? "no driver adapter"}`,
    mostParams: isD1 ? 80 : undefined,
    countsEveryChange: isD1,
    query: (sql, params) => call(undefined, "$queryRawUnsafe", () => prisma.$queryRawUnsafe(sql, ...params)),
    execute: (sql, params) => call(undefined, "$executeRawUnsafe", () => prisma.$executeRawUnsafe(sql, ...params)),
  };
}

function modelsOf(prisma: Prisma, nulls: JsonNulls): ModelClient {
  const [call, hasExtensions] = [callerOf(prisma), isExtended(prisma)];
  return {
    nulls,
    defaultSchema: () => defaultSchemaOf(prisma._engineConfig?.adapter),
    apiOf({ name }) {
      const api: ModelApi | undefined = Reflect.get(prisma, propertyOf(name));
      if (!api) return undefined;
      const methods = usedMethods.map((method) => [
        method,
        (args: Args) => call<unknown>(name, method, () => api[method](args)),
      ]);
      return Object.fromEntries(methods);
    },
    intercepts: ({ name }, methods) => hasExtensions && methods.some((method) => mayIntercept(prisma, name, method)),
    masks: ({ name }, field) =>
      (hasExtensions && Object.hasOwn(prisma._extensions?.getAllComputedFields?.(name) ?? {}, field.name)) ||
      isReadShort(prisma, field),
  };
}

async function defaultSchemaOf(adapter: Adapter | undefined): ReturnType<ModelClient["defaultSchema"]> {
  const name = adapter?.options?.schema;
  if (name !== undefined || adapter?.adapterName === "@prisma/adapter-pg") return { name };
  if (adapter?.adapterName !== "@prisma/adapter-mariadb") return undefined;
  // This adapter keeps its options private, and tells them only through a pool, which is ended before it connects.
  // With disposeExternalPool it refuses to make a second pool.
  const pool = await adapter.connect().catch(() => undefined);
  await pool?.dispose();
  return pool && { name: pool.getConnectionInfo?.().schemaName };
}

/** Calls a method of a model, or with no model a method of the client. */
type Call = <T>(model: string | undefined, method: string, send: () => Promise<T>) => Promise<T>;

/** The client is a slow proxy, so it is asked only once whether an extension could take a call out of its transaction. */
function callerOf(prisma: Prisma): Call {
  const mayLeave = prisma._extensions !== undefined && isPrismaTransaction(prisma) && isExtended(prisma);
  return (model, method, send) =>
    mayLeave && mayIntercept(prisma, model, method) ? keptInTransaction(prisma, model, send) : send();
}

function mayIntercept({ _extensions: extensions }: Prisma, model: string | undefined, method: string): boolean {
  if (extensions?.isEmpty?.()) return false;
  if (!extensions?.getAllQueryCallbacks || !extensions.getAllModelExtensions || !extensions.getAllClientExtensions) {
    return true;
  }
  const replaces = (members: object | undefined, name: string) => Object.hasOwn(members ?? {}, name);
  if (model === undefined) {
    return (
      extensions.getAllQueryCallbacks("$none", method).length > 0 ||
      replaces(extensions.getAllClientExtensions(), method)
    );
  }
  return (
    extensions.getAllQueryCallbacks(propertyOf(model), method).length > 0 ||
    replaces(extensions.getAllModelExtensions(model), method) ||
    replaces(extensions.getAllClientExtensions(), propertyOf(model))
  );
}

/** What a model is called on the client, and in a query extension. */
function propertyOf(model: string): string {
  return model.charAt(0).toLowerCase() + model.slice(1);
}

let runtime: Partial<JsonNulls> | undefined;

async function jsonNulls(prisma: Prisma): Promise<JsonNulls> {
  // Prisma 6 knows its nulls by identity, in whichever copy of its runtime the client has. What it sends is the same.
  const sent = (value: string) => ({ toJSON: () => ({ $type: "Enum", value }) });
  const own = isPrisma6(prisma) ? {} : await clientRuntime();
  return { DbNull: own.DbNull ?? sent("DbNull"), JsonNull: own.JsonNull ?? sent("JsonNull") };
}

async function clientRuntime(): Promise<Partial<JsonNulls>> {
  // Not every Prisma has this module. A bundler lets an import pass that it cannot resolve, if the failure is caught.
  try {
    runtime ??= await import("@prisma/client/runtime/client");
  } catch {
    runtime = {};
  }
  return runtime;
}

function isPrisma6({ _clientVersion: version }: Prisma): boolean {
  return version?.startsWith("6.") === true;
}

function isClassic(prisma: Prisma): boolean {
  return isPrisma6(prisma) && prisma._engineConfig !== undefined && !prisma._engineConfig.adapter;
}

/** The classic engine reads only seven digits of a 32-bit float. On these databases, SQL can read the rest. */
function isReadShort(prisma: Prisma, field: Field): boolean {
  const hasSql = field.provider === "postgresql" || field.provider === "mysql";
  return field.type === "Float" && hasSql && isClassic(prisma) && limitsOf(field).single === true;
}
