// Sends a client's queries into the open test. A client, its extended clients and their transactions share one engine,
// so this also reaches app code that imports the client, and an extension that calls the outer one.
import { AsyncLocalStorage } from "node:async_hooks";
import { types } from "node:util";
import { isLateWork } from "./late-work.ts";
import { outlivedTest, Scope, type TestTransaction } from "./test-transaction.ts";

/** How the engine knows an interactive transaction. */
export interface TransactionInfo {
  readonly id: string;
}

/** The private parts of Prisma Client that are replaced. */
export interface EngineOwner {
  readonly _engine: {
    request(query: unknown, options: { interactiveTransaction?: TransactionInfo }): Promise<unknown>;
    requestBatch(
      queries: unknown,
      options: { transaction?: { kind: string; options: TransactionInfo } },
    ): Promise<unknown[]>;
    transaction(
      action: string,
      headers: unknown,
      info: { readonly id?: string; readonly [option: string]: unknown },
    ): Promise<unknown>;
  };
  _transactionWithCallback(args: unknown): Promise<unknown>;
}

export interface OpenTest {
  readonly transaction: TestTransaction;
  readonly info: TransactionInfo;
}

/** Replaces the client's methods for good. While `openTest` gives nothing, they work as before. */
export function redirect(client: EngineOwner, openTest: () => OpenTest | undefined): void {
  const engine = client._engine;
  const request = engine.request.bind(engine);
  const requestBatch = engine.requestBatch.bind(engine);
  const transaction = engine.transaction.bind(engine);
  const withCallback = client._transactionWithCallback;
  /** The app's open transactions, by the ids that their clients send. */
  const scopes = new Map<string, Scope>();
  /** The app's transaction in whose callback the code runs. */
  const callbacks = new AsyncLocalStorage<Scope>();

  /** The innermost open scope around the running code. Nothing outside a test. */
  function enclosing(): Scope | undefined {
    const test = openTest()?.transaction;
    let scope = callbacks.getStore();
    while (scope && !scope.isOpen) scope = scope.parent;
    // A pool's connection keeps the context in which it was opened, so only an open transaction says whose work this is.
    if (!scope?.parent) scope = undefined;
    if (isLateWork() || (scope && scope.test !== test)) throw outlivedTest();
    return scope ?? test?.root;
  }

  /** `send` gets the test's transaction, or nothing if the request is no part of a test. */
  async function route<T>(
    from: TransactionInfo | undefined,
    send: (into?: TransactionInfo) => Promise<T>,
    hasFailed?: (result: T) => boolean,
  ): Promise<T> {
    const named = from && scopes.get(from.id);
    // This is the test's own transaction, one that began before it, or one that has ended and that Prisma will refuse.
    if (from && !named) return send();
    const [around, open] = [enclosing(), openTest()];
    if (named && named.test !== open?.transaction) throw outlivedTest();
    if (!around || !open) return send();
    const scope = named && !around.isWithin(named) ? named : around;
    const work = () => scope.test.send(() => send(open.info));
    // Within the app's transaction, an error does just what it would do in production.
    return scope.inTurn(named ? work : () => scope.test.withSavepoint(work, hasFailed));
  }

  engine.request = (query, options) =>
    route(options.interactiveTransaction, (into) =>
      request(query, into ? { ...options, interactiveTransaction: into } : options),
    );

  engine.requestBatch = (queries, options) =>
    route(
      options.transaction?.kind === "itx" ? options.transaction.options : undefined,
      (into) => requestBatch(queries, into ? { ...options, transaction: { kind: "itx", options: into } } : options),
      (results) => results.some(types.isNativeError),
    );

  /** Prisma still makes the transaction's client, and with it the extensions. The savepoint stands in for the rest. */
  engine.transaction = async (action, headers, info) => {
    const scope = callbacks.getStore();
    if (action === "start" && scope?.isOpen && info.id === undefined) return { id: scope.id };
    return info.id !== undefined && scopes.has(info.id) ? undefined : transaction(action, headers, info);
  };

  client._transactionWithCallback = async function (args) {
    const parent = enclosing();
    if (!parent) return withCallback.call(this, args);
    const scope = new Scope(parent.test, parent);
    const run = async () => {
      scopes.set(scope.id, scope);
      try {
        return await callbacks.run(scope, () => withCallback.call(this, args));
      } finally {
        scope.isOpen = false;
        scopes.delete(scope.id);
        await scope.inTurn(async () => {});
      }
    };
    return parent.inTurn(() => scope.test.withSavepoint(run));
  };
}
