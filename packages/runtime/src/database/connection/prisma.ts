// Makes a `Connection` of Prisma Client.
import type { Args, Connection, JsonNulls, ModelClient, SqlDriver } from "./driver.ts";

/** A Prisma client, or a transaction's. */
export interface Prisma {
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
  _originalClient?: Prisma;
  _engineConfig?: { adapter?: { adapterName?: string; options?: { schema?: string } } };
}

export function isTransaction(prisma: Prisma): boolean {
  return typeof prisma.$connect !== "function";
}

export async function connectionOf(prisma: Prisma): Promise<Connection> {
  return connectionWith(prisma, await jsonNulls());
}

function connectionWith(prisma: Prisma, nulls: JsonNulls): Connection {
  return {
    driver: driverOf(prisma),
    models: modelsOf(prisma, nulls),
    userClient: prisma,
    inTransaction: isTransaction(prisma),
    pool: () => prisma._originalClient && connectionWith(prisma._originalClient, nulls),
    transaction(work, options) {
      const inside = (transaction: Prisma) => work(connectionWith(transaction, nulls));
      return prisma.$transaction?.(inside, options) ?? inside(prisma);
    },
  };
}

function driverOf(prisma: Prisma): SqlDriver {
  const adapterName = prisma._engineConfig?.adapter?.adapterName;
  const isD1 = /^@prisma\/adapter-d1(-http)?$/.test(adapterName ?? "");
  const isTested = /^@prisma\/adapter-(pg|mariadb|better-sqlite3|libsql|d1)$/.test(adapterName ?? "");
  return {
    adapterName,
    identity: prisma._engineConfig ?? {},
    // Some releases of D1's adapter only pretend to have transactions.
    hasTransactions: !isD1,
    whyUntrusted: isTested ? undefined : `the client connects through ${adapterName ?? "no driver adapter"}`,
    mostParams: isD1 ? 80 : undefined,
    countsEveryChange: isD1,
    query: (sql, params) => prisma.$queryRawUnsafe(sql, ...params),
    execute: (sql, params) => prisma.$executeRawUnsafe(sql, ...params),
  };
}

function modelsOf(prisma: Prisma, nulls: JsonNulls): ModelClient {
  const { _extensions: extensions } = prisma;
  const hasExtensions = extensions?.isEmpty?.() !== true;
  return {
    nulls,
    defaultSchema: prisma._engineConfig?.adapter?.options?.schema,
    apiOf: ({ name }) => Reflect.get(prisma, propertyOf(name)),
    intercepts: ({ name }, methods) =>
      hasExtensions && methods.some((method) => mayIntercept(extensions, name, method)),
    masks: ({ name }, field) => Object.hasOwn(extensions?.getAllComputedFields?.(name) ?? {}, field.name),
  };
}

function mayIntercept(extensions: Prisma["_extensions"], model: string, method: string): boolean {
  if (!extensions?.getAllQueryCallbacks || !extensions.getAllModelExtensions || !extensions.getAllClientExtensions) {
    return true;
  }
  return (
    extensions.getAllQueryCallbacks(propertyOf(model), method).length !== 0 ||
    Object.hasOwn(extensions.getAllModelExtensions(model) ?? {}, method) ||
    Object.hasOwn(extensions.getAllClientExtensions() ?? {}, propertyOf(model))
  );
}

/** What a model is called on the client, and in a query extension. */
function propertyOf(model: string): string {
  return model.charAt(0).toLowerCase() + model.slice(1);
}

let runtime: Partial<JsonNulls> | undefined;

async function jsonNulls(): Promise<JsonNulls> {
  runtime ??= await import("@prisma/client/runtime/client");
  // Prisma 6 knows its nulls by identity, in whichever copy of its runtime the client has. What it sends is the same.
  const sent = (value: string) => ({ toJSON: () => ({ $type: "Enum", value }) });
  return { DbNull: runtime.DbNull ?? sent("DbNull"), JsonNull: runtime.JsonNull ?? sent("JsonNull") };
}
