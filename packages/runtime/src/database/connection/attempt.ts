// One try at a transaction, from its start to a true account of how it ended.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { fastPaths } from "../../config/fast-paths.ts";
import type { TransactionOptions } from "../../config/options.ts";
import { Failure, setupError } from "../../diagnostics/diagnostic.ts";
import type { Dialect, DialectFactory } from "../dialects/dialect.ts";
import { dialects } from "../dialects/registry.ts";
import { BatchSender } from "./batches.ts";
import { cancelWaitingStatement } from "./cancel.ts";
import { type Connection, usedMethods } from "./driver.ts";
import { classify, DatabaseFailure } from "./errors.ts";
import { hasNoTransactions, partlyWritten } from "./no-transaction.ts";
import type { Stage, TransactionRequest } from "./request.ts";
import { Session } from "./session.ts";

/** The longest that a timer can run, about 25 days. Prisma takes no "never". */
const forever = 2 ** 31 - 1;

/** How long an interrupted run waits for a connection that does not answer, before and during the commit. */
const graceMs = { working: 2000, committing: 30_000 };

/** How long a commit waits for readers, unless the config has a `lockTimeout`. */
const readersMs = 30_000;

export interface Transaction {
  readonly session: Session;
  /** Undefined for a provider that has none. */
  readonly dialect: Dialect | undefined;
  readonly sender: BatchSender;
  /** The client has extensions that see its calls. They are the user's code, which any call may then run. */
  readonly isExtended: boolean;
}

/** Another try may succeed. */
export class Retry extends Error {
  readonly failure: Failure | undefined;

  /** Without a failure, another run has the lock. */
  constructor(failure?: Failure) {
    super();
    this.failure = failure;
  }
}

export class Attempt {
  readonly #request: TransactionRequest;
  readonly #client: Connection;
  readonly #withSavepoints: boolean;
  readonly #factory: DialectFactory | undefined;
  readonly #options: TransactionOptions;
  /** The config says `transaction: false`, and the client is no transaction of the caller's. */
  readonly #isBare: boolean;
  /** Aborted by the caller's signal, or by the timeout. */
  readonly #interruption = new AbortController();
  /** Keeps the work from sending anything more, once it is interrupted or has failed. */
  readonly #stop = new AbortController();
  readonly #timers: NodeJS.Timeout[] = [];
  #stage: Stage = "opening";
  #transaction: Transaction | undefined;
  /** What the work has thrown. Any other error comes from Prisma's own start or end of the transaction. */
  #thrown: { error: unknown } | undefined;

  constructor(request: TransactionRequest, client: Connection, withSavepoints: boolean) {
    this.#request = request;
    this.#client = client;
    this.#withSavepoints = withSavepoints;
    this.#factory = dialects[request.schema.provider];
    this.#options = request.config.transaction || {};
    this.#isBare = request.config.transaction === false && !client.inTransaction;
  }

  async run<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { signal } = this.#request;
    const { driver } = this.#client;
    if (!driver.hasTransactions && !this.#isBare)
      throw hasNoTransactions(`${driver.adapterName} takes one statement at a time`);
    signal?.throwIfAborted();
    const interrupt = () => this.#interruption.abort(signal?.reason);
    signal?.addEventListener("abort", interrupt);
    this.#enter("opening");
    let result: T | undefined;
    try {
      const ended = this.#begin((connection) =>
        this.#inside(connection, async (transaction) => {
          result = await work(transaction);
        }),
      );
      await Promise.race([ended, this.#abandoned()]);
      this.#enter("committed");
    } catch (error) {
      // Nothing that goes wrong after the commit changes what is stored.
      if (this.#stage !== "committed") throw this.#failureFor(error);
    } finally {
      for (const timer of this.#timers) clearTimeout(timer);
      signal?.removeEventListener("abort", interrupt);
    }
    return result as T;
  }

  #enter(stage: Stage): void {
    this.#stage = stage;
    this.#request.onStage?.(stage);
  }

  #begin(inside: (connection: Connection) => Promise<void>): Promise<void> {
    const client = this.#client;
    if (this.#isBare || (client.inTransaction && this.#request.schema.provider === "mongodb")) return inside(client);
    if (client.inTransaction) return client.transaction(inside, {});
    const isolationLevel = this.#isolationLevel();
    return client.transaction(inside, {
      maxWait: forever,
      timeout: forever,
      ...(isolationLevel && { isolationLevel }),
    });
  }

  #isolationLevel(): string | undefined {
    const { readOnly, empties } = this.#request;
    if (!this.#factory) return this.#options.isolationLevel;
    const { levels } = this.#factory;
    if (!levels) return undefined;
    if (readOnly) return levels.reading;
    return empties ? levels.emptying : this.#options.isolationLevel;
  }

  /** Rejects a while after an interruption. The rollback then goes on without the caller, once the connection answers. */
  #abandoned(): Promise<never> {
    const { signal } = this.#interruption;
    return new Promise((_, reject) => {
      signal.addEventListener("abort", () => {
        const isTooLate = this.#stage === "committing" || this.#stage === "committed";
        if (!isTooLate) this.#stop.abort(signal.reason);
        this.#timers.push(setTimeout(() => reject(signal.reason), isTooLate ? graceMs.committing : graceMs.working));
      });
    });
  }

  async #inside(connection: Connection, work: (transaction: Transaction) => Promise<void>): Promise<void> {
    const { schema } = this.#request;
    const [factory, isBare, joined] = [this.#factory, this.#isBare, this.#client.inTransaction];
    const { noSavepoints, overlap } = fastPaths();
    const isExtended = [...schema.models.values()].some((model) => connection.models?.intercepts(model, usedMethods));
    const session = new Session(connection, {
      inTransaction: !isBare,
      recovery: factory ? (isBare ? "statement" : factory.recovery) : "none",
      mayRestart: noSavepoints && !this.#withSavepoints && !joined && !isBare,
      signal: this.#stop.signal,
      trace: this.#request.trace,
    });
    const sender = new BatchSender(session, overlap ? (factory?.overlapsFrom ?? 0) : Number.POSITIVE_INFINITY);
    let dialect: Dialect | undefined;
    try {
      if (!isBare && !connection.inTransaction) throw noRealTransaction();
      // An extension is the user's code, and any call may run it.
      if (isExtended) await session.runUserCode(() => {});
      dialect = await factory?.open(session, { ...this.#options, ...this.#request, joined });
      if (factory && !dialect) throw new Retry();
      this.#transaction = { session, dialect, sender, isExtended };
      this.#enter("working");
      const { timeout } = this.#options;
      if (timeout !== undefined)
        this.#timers.push(setTimeout(() => this.#interruption.abort(timedOut(timeout)), timeout));
      await unlessAborted(work(this.#transaction), this.#stop.signal);
      await this.#commit(this.#transaction);
    } catch (error) {
      this.#stop.abort(error);
      this.#thrown = { error };
      if (this.#interruption.signal.aborted && dialect && !isBare) await cancelWaitingStatement(session, dialect);
      throw error;
    } finally {
      await session.close();
    }
  }

  /** Prisma commits once `#inside` returns, unless the dialect has had to do so itself. */
  async #commit({ session, dialect }: Transaction): Promise<void> {
    const { readOnly, signal } = this.#request;
    const { lockTimeout = readersMs } = this.#options;
    const ending = dialect?.ending;
    await ending?.beforeEnd?.();
    await session.checkUsable();
    const commit = readOnly || this.#isBare || this.#client.inTransaction ? undefined : ending?.commit;
    for (const start = performance.now(); ; await sleep(25)) {
      // Node hears of a signal only while it polls, and it takes two immediates to be sure that it has polled.
      if (signal || this.#timers.length > 0) await setImmediate().then(() => setImmediate());
      this.#interruption.signal.throwIfAborted();
      this.#enter("committing");
      if (!commit) return;
      if (await commit()) break;
      this.#enter("working");
      if (performance.now() - start >= lockTimeout) throw new DatabaseFailure(new Error("database is locked"));
    }
    this.#enter("committed");
    await ending?.afterCommit?.();
  }

  /** Decides between trying again, giving up, and not knowing. */
  #failureFor(thrown: unknown): unknown {
    const { readOnly, warn } = this.#request;
    const { signal } = this.#interruption;
    const isInterruption = signal.aborted && thrown === signal.reason;
    const error = isInterruption || this.#thrown?.error === thrown ? thrown : new DatabaseFailure(thrown);
    if (this.#isBare) {
      const { sender, session } = this.#transaction ?? {};
      if (sender && !readOnly) warn(partlyWritten(sender.written, session?.isWaiting === true));
      return isInterruption ? new Failure({ code: "interrupted", message: "the run was interrupted" }) : error;
    }

    const joined = this.#client.inTransaction;
    // A hook's own query may lose a conflict too.
    const cause = error instanceof Failure && error.cause ? classify(error.cause).kind : undefined;
    const kind = error instanceof DatabaseFailure ? error.kind : cause;
    if (this.#stage === "committing" && !readOnly && !joined && (isInterruption || kind === "connection")) {
      return unknownOutcome(
        isInterruption ? "the database did not answer the commit" : "the connection was lost during the commit",
      );
    }
    if (isInterruption || !(error instanceof Failure)) return error;
    if (error instanceof DatabaseFailure && kind === "no transactions") return hasNoTransactions(error.said);
    if (kind === "timeout" && this.#options.timeout !== undefined) return timedOut(this.#options.timeout);
    // Prisma 6's classic engine words a locked file as a socket's timeout.
    const isFile = this.#request.schema.provider === "sqlite";
    const isLocked = isFile && error instanceof DatabaseFailure && error.said.startsWith("Socket timeout");
    if ((kind === "busy" || isLocked) && this.#stage === "opening") return new Retry();
    const isRace = error instanceof DatabaseFailure && this.#transaction?.dialect?.ending.mayBeRace?.(error);
    // A conflict ends the caller's whole transaction, which only the caller can start again.
    return (kind === "conflict" || isRace) && !joined ? new Retry(error) : error;
  }
}

function unknownOutcome(cause: string): Failure {
  return new Failure({
    code: "unknown-outcome",
    message: `${cause}, so either all of this run is stored or none of it`,
    help: "seedbed plan will tell which; applying again is safe, except in append mode",
  });
}

function noRealTransaction(): Failure {
  const help = "give Seedbed a client without the extension that replaces $transaction, or set transaction: false";
  return setupError("the $transaction of this client does not start a transaction", help);
}

function timedOut(timeout: number): Failure {
  const message = `the run took longer than ${timeout} ms, and was undone`;
  return new Failure({
    code: "database-error",
    message,
    help: "raise transaction.timeout, or leave it out for no limit",
  });
}

/** A hook may never return, so giving up cannot wait for the work. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
    work.then(resolve, reject);
  });
}
