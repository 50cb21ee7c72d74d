// Sends the queries of Prisma 8's client into the open test. Its ORM, SQL builder and transactions share one driver,
// whose three ways to the database are replaced.
import { AsyncLocalStorage } from "node:async_hooks";
import { isLateWork } from "./late-work.ts";
import { savepointsInSql } from "./savepoints.ts";
import { outlivedTest, Scope, TestTransaction } from "./test-transaction.ts";

interface Queryable {
  query(request: object): AsyncIterable<unknown>;
  execute(request: object): Promise<unknown>;
}

interface DriverTransaction extends Queryable {
  commit(): Promise<void>;
  rollback(): Promise<void>;
  savepoint(): Promise<DriverTransaction>;
}

interface DriverConnection extends Queryable {
  beginTransaction(): Promise<DriverTransaction>;
  release(): Promise<void>;
  destroy(reason?: unknown): Promise<void>;
}

interface Driver extends Queryable {
  acquireConnection(): Promise<DriverConnection>;
}

/** The parts of the client that are used. The runtime's `driver` is private. */
export interface DriverOwner {
  runtime(): { readonly driver: Driver };
  transaction(work: (transaction: unknown) => unknown, options?: unknown): Promise<unknown>;
}

export function isDriverOwner(client: object): client is DriverOwner {
  const { runtime, transaction }: Partial<DriverOwner> = client;
  if (typeof runtime !== "function" || typeof transaction !== "function") return false;
  return typeof runtime.call(client).driver?.acquireConnection === "function";
}

/** Replaces the client's methods for good. Gives a function that begins a test, which gives the one that rolls it back. */
export function redirectDriver(client: DriverOwner): () => Promise<() => Promise<void>> {
  const { driver } = client.runtime();
  const plain = { query: driver.query.bind(driver), execute: driver.execute.bind(driver) };
  const acquireConnection = driver.acquireConnection.bind(driver);
  const transaction = client.transaction.bind(client);
  /** The app's transaction in whose callback the code runs. Its scope is set once it has begun. */
  const callbacks = new AsyncLocalStorage<{ scope?: Scope; readonly around: Scope | undefined }>();
  let open: { readonly test: TestTransaction; readonly real: DriverTransaction } | undefined;

  /** The innermost open scope around the running code. Nothing outside a test. */
  function enclosing(): Scope | undefined {
    const call = callbacks.getStore();
    let scope = call?.scope ?? call?.around;
    while (scope && !scope.isOpen) scope = scope.parent;
    // A pool's connection keeps the context in which it was opened, so only an open transaction says whose work this is.
    if (!scope?.parent) scope = undefined;
    if (isLateWork() || (scope && scope.test !== open?.test)) throw outlivedTest();
    return scope ?? open?.test.root;
  }

  /** Outside the app's transactions, a refused statement is undone by itself, so that the test can go on. */
  function queryableIn(scope: Scope, real: Queryable, undoesErrors: boolean): Queryable {
    const send = <T>(request: () => Promise<T>) => {
      const work = () => scope.test.send(request);
      return scope.inTurn(undoesErrors ? () => scope.test.withSavepoint(work) : work);
    };
    return {
      execute: (request) => send(() => real.execute(request)),
      async *query(request) {
        yield* await send(() => allRows(real.query(request)));
      },
    };
  }

  /** One of the app's transactions, or a savepoint of one. It keeps its parent's turn until it ends. */
  function transactionIn(parent: Scope, real: Queryable, isSavepoint = false): Promise<DriverTransaction> {
    const scope = new Scope(parent.test, parent);
    const call = callbacks.getStore();
    return new Promise((resolve, reject) => {
      const hold = () =>
        new Promise<boolean>((finish) => {
          const end = async (keeps: boolean) => {
            scope.isOpen = false;
            await scope.inTurn(async () => finish(keeps));
            await ended;
          };
          // The ORM's own transactions, which a callback may set off, do not become that callback's scope.
          if (call && (!call.scope || isSavepoint)) call.scope = scope;
          const savepoint = () => transactionIn(scope, real, true);
          resolve({
            ...queryableIn(scope, real, false),
            commit: () => end(true),
            rollback: () => end(false),
            savepoint,
          });
        });
      const ended = parent.inTurn(() => scope.test.withSavepoint(hold, (keeps) => !keeps));
      ended.catch(reject);
    });
  }

  function pool(): Queryable {
    const scope = enclosing();
    return scope && open ? queryableIn(scope, open.real, true) : plain;
  }

  driver.query = (request) => pool().query(request);
  driver.execute = async (request) => pool().execute(request);
  driver.acquireConnection = async () => {
    const [scope, real] = [enclosing(), open?.real];
    if (!scope || !real) return acquireConnection();
    const beginTransaction = () => transactionIn(scope, real);
    return { ...queryableIn(scope, real, true), beginTransaction, async release() {}, async destroy() {} };
  };
  client.transaction = async (work, options) =>
    callbacks.run({ around: enclosing() }, () => transaction(work, options));

  return async () => {
    // The client connects on first use.
    await transaction(() => {});
    const connection = await acquireConnection();
    const real = await connection.beginTransaction().catch(async (error) => {
      await connection.destroy(error);
      throw error;
    });
    const test = new TestTransaction(savepointsInSql((sql) => real.execute({ sql, params: [] })));
    open = { test, real };
    return async () => {
      await test.close();
      await real.rollback().then(
        () => connection.release(),
        (error) => connection.destroy(error),
      );
      open = undefined;
    };
  };
}

async function allRows(rows: AsyncIterable<unknown>): Promise<unknown[]> {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}
