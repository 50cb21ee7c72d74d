// Makes a `Connection` of Prisma 8's client for PostgreSQL. It has a SQL driver, and no model client.
import { isIsolated } from "../isolation/isolation.ts";
import type { Args, Connection, SqlDriver } from "./driver.ts";

/** What `postgres(…)` returns, or what its `transaction` gives a callback. */
export interface Prisma8 {
  /** The same object for a client and its transactions. */
  readonly raw: { sql(parts: readonly string[]): { affectedCount(): { build(): object } } };
  query(plan: object): AsyncIterable<Args>;
  execute(plan: object): Promise<{ affectedRows: number }>;
  transaction<T>(work: (transaction: Prisma8) => Promise<T>, options?: Args): Promise<T>;
  /** A transaction has neither of these. */
  runtime?(): object;
  close?(): Promise<void>;
}

export function isPrisma8(value: unknown): value is Prisma8 {
  // Prisma 7's client has a property for each model, which may have any of these names but is never a function.
  const { raw, query, transaction }: Partial<Prisma8> = Object(value);
  return typeof query === "function" && typeof transaction === "function" && typeof raw?.sql === "function";
}

export function isPrisma8Transaction(client: Prisma8): boolean {
  return typeof client.runtime !== "function";
}

/** `pool` is the client that a transaction comes from, if that is known. */
export function prisma8Connection(
  client: Prisma8,
  pool = isPrisma8Transaction(client) ? undefined : client,
): Connection {
  const isTransaction = isPrisma8Transaction(client);
  return {
    driver: driverOf(client),
    models: undefined,
    userClient: client,
    inTransaction: isTransaction || isIsolated(client),
    pool: () => pool && prisma8Connection(pool),
    transaction(work, { isolationLevel }) {
      const inside = (transaction: Prisma8) => work(prisma8Connection(transaction, pool));
      // A savepoint takes no options. The client's own default timeout is for the app's transactions.
      const ended = isTransaction
        ? inTurn(client, () => client.transaction(inside))
        : client.transaction(inside, { timeout: null, ...(isolationLevel !== undefined && { isolationLevel }) });
      return ended.catch((error) => Promise.reject(causeOfEnding(error)));
    },
  };
}

function driverOf(client: Prisma8): SqlDriver {
  // A plan that has its `sql` is sent as it is, and its parameters go to the driver without a codec.
  const plan = (sql: string, params: readonly unknown[]) => ({
    ...client.raw.sql([sql]).affectedCount().build(),
    sql,
    params,
  });
  return {
    adapterName: "@prisma/orm-postgres",
    identity: client.raw,
    hasTransactions: true,
    whyUntrusted: undefined,
    mostParams: undefined,
    countsEveryChange: false,
    // The client gives each column as the server's text unless it is told the types. JSON brings them along.
    async query<T>(sql: string, params: readonly unknown[]) {
      const asJson = `WITH seedbed_result AS (${sql}\n) SELECT row_to_json(seedbed_result)::text AS json FROM seedbed_result`;
      const rows: T[] = [];
      for await (const { json } of client.query(plan(asJson, params))) rows.push(JSON.parse(String(json)));
      return rows;
    },
    execute: async (sql, params) => (await client.execute(plan(sql, params))).affectedRows,
  };
}

const lastSavepoints = new WeakMap<Prisma8, Promise<unknown>>();

/** A transaction refuses a second savepoint while one is open, and a test may make several rows at once. */
function inTurn<T>(transaction: Prisma8, work: () => Promise<T>): Promise<T> {
  const result = (lastSavepoints.get(transaction) ?? Promise.resolve()).then(work, work);
  lastSavepoints.set(transaction, result);
  return result;
}

/** The client wraps the error of a failed commit, and the work's own error if the rollback fails too. */
function causeOfEnding(error: unknown): unknown {
  const { code, cause } = Object(error);
  return /^RUNTIME\.TRANSACTION_(COMMIT|ROLLBACK)_FAILED$/.test(code) ? (cause ?? error) : error;
}
