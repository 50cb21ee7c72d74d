// Begins a test's transaction on a client, and rolls it back.
import { setImmediate } from "node:timers/promises";
import { setupError } from "../../diagnostics/diagnostic.ts";
import { type EngineOwner, type OpenTest, redirect, type TransactionInfo } from "./engine.ts";
import { trackTest } from "./late-work.ts";
import { type DriverOwner, isDriverOwner, redirectDriver } from "./prisma-8.ts";
import { savepointsByNesting, savepointsInSql } from "./savepoints.ts";
import { TestTransaction } from "./test-transaction.ts";

interface Client extends EngineOwner {
  readonly _originalClient?: Client;
  readonly _activeProvider?: string;
  $connect?: unknown;
  $transaction(work: (transaction: TransactionClient) => Promise<void>, options: object): Promise<void>;
}

interface TransactionClient {
  /** Only the versions of Prisma that nest transactions have this. */
  $transaction?: unknown;
  $executeRawUnsafe(sql: string): Promise<number>;
  _createPrismaPromise<T>(callback: (transaction: TransactionInfo) => Promise<T>): Promise<T>;
}

/** Begins a test's transaction, and gives the function that rolls it back. */
type Start = () => Promise<() => Promise<void>>;

interface State {
  readonly start: Start;
  /** Set from the call of `begin` to the end of `rollback`. It gives the function that rolls back. */
  begun?: Promise<() => Promise<void>> | undefined;
  isOpen: boolean;
}

/** The longest that a timer can run. Prisma takes no "never". */
const forever = 2 ** 31 - 1;

/** By the client without its extensions. */
const states = new WeakMap<object, State>();

export function isIsolated(client: object): boolean {
  const { _originalClient: original = client }: { _originalClient?: object } = client;
  return states.get(original)?.isOpen === true;
}

export async function begin(given: object): Promise<void> {
  const state = stateOf(originalOf(given));
  if (state.begun) {
    const help = "call rollback after each test; tests that run at the same time need a client each";
    throw setupError("begin was called again before rollback", help);
  }
  const endTracking = trackTest();
  const finish = () => {
    state.begun = undefined;
    state.isOpen = false;
    endTracking();
  };
  state.begun = state.start().then((end) => {
    state.isOpen = true;
    let ending: Promise<void> | undefined;
    return () => (ending ??= end().then(finish));
  });
  await state.begun.catch((error) => {
    finish();
    throw error;
  });
}

/** Does nothing if no test has begun, so that a failed `begin` is reported only once. */
export async function rollback(given: object): Promise<void> {
  const end = await states.get(originalOf(given))?.begun?.catch(() => undefined);
  await end?.();
}

function originalOf(given: object): Client | DriverOwner {
  const { _originalClient: client, $connect }: Partial<Client> = Object(given);
  if (typeof $connect === "function" && client?._engine && typeof client._transactionWithCallback === "function")
    return client;
  if (isDriverOwner(Object(given))) return given as DriverOwner;
  const help =
    "give it what new PrismaClient(), $extends or postgres() returns, and not a transaction's client or a mock";
  throw setupError("isolate cannot follow the queries of this client", help);
}

function stateOf(client: Client | DriverOwner): State {
  const state = states.get(client) ?? {
    start: "_engine" in client ? redirectEngine(client) : redirectDriver(client),
    isOpen: false,
  };
  states.set(client, state);
  return state;
}

function redirectEngine(client: Client): Start {
  const current: { open?: OpenTest | undefined } = {};
  redirect(client, () => current.open);
  return () => start(client, current);
}

async function start(client: Client, current: { open?: OpenTest | undefined }): ReturnType<Start> {
  const signal = new Error("roll back");
  let abort = () => {};
  let ended: Promise<void> | undefined;
  const real = await new Promise<{ client: TransactionClient }>((resolve, reject) => {
    const hold = (client: TransactionClient) =>
      new Promise<void>((_, fail) => {
        abort = () => fail(signal);
        resolve({ client });
      });
    ended = client.$transaction(hold, { maxWait: forever, timeout: forever }).catch(reject);
  });
  const isMysql = client._activeProvider === "mysql";
  const takes = (sql: string) =>
    real.client.$executeRawUnsafe(sql).then(
      () => true,
      () => false,
    );
  // Prisma 6 can send a savepoint only as a prepared statement. MariaDB takes that, and MySQL does not.
  if (isMysql && !real.client.$transaction && !(await takes("SAVEPOINT seedbed_test"))) {
    abort();
    await ended;
    throw setupError(
      "isolate needs savepoints, which Prisma 6 cannot set on MySQL",
      "use reset or fx.cleanup(), or upgrade to Prisma 7",
    );
  }
  const info = await real.client._createPrismaPromise(async (info) => info);
  const nesting = { id: info.id, newTxId: info.id, maxWait: forever, timeout: forever };
  const transaction = new TestTransaction(
    isMysql && real.client.$transaction
      ? savepointsByNesting((action) => client._engine.transaction(action, {}, nesting))
      : savepointsInSql((sql) => real.client.$executeRawUnsafe(sql)),
  );
  current.open = { transaction, info };

  return async () => {
    await transaction.close();
    // A query that is on its way to the engine must get there while it can still be refused.
    await setImmediate();
    abort();
    await ended;
    current.open = undefined;
  };
}
