import { setTimeout as sleep } from "node:timers/promises";
import { fastPaths } from "../../config/fast-paths.ts";
import type { Config } from "../../config/options.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Model, Schema } from "../../schema/model.ts";
import type { Dialect } from "../dialects/dialect.ts";
import { dialects } from "../dialects/registry.ts";
import { BatchSender, RestartWithSavepoints } from "./batches.ts";
import { type Connection, usedMethods } from "./driver.ts";
import { classify, DatabaseFailure } from "./errors.ts";
import { hasNoTransactions, partlyWritten } from "./no-transaction.ts";
import { connectionOf, type Prisma } from "./prisma.ts";
import { Session } from "./session.ts";

/** The longest that a timer can run, about 25 days. Prisma takes no "never". */
const forever = 2 ** 31 - 1;
const mostRetries = 5;

export interface TransactionRequest {
  readonly prisma: Prisma;
  readonly schema: Schema;
  readonly config: Pick<Config, "writer" | "transaction">;
  /** The models that the work is about. */
  readonly models: readonly Model[];
  /** How many rows it is about, if that is known. */
  readonly rows?: number;
  /** One snapshot, no lock and no write. */
  readonly readOnly: boolean;
  readonly signal?: AbortSignal | undefined;
  warn(problem: Problem): void;
  trace?: ((line: string) => void) | undefined;
  /** Hears that the run has to wait for another. */
  onWaiting?(): void;
  /** Hears that it is too late to give up. */
  onCommitting?(): void;
}

export interface Transaction {
  readonly session: Session;
  /** Undefined for a provider that has none. */
  readonly dialect: Dialect | undefined;
  readonly sender: BatchSender;
  /** The client has extensions that see its calls. They are the user's code, which any call may then run. */
  readonly isExtended: boolean;
}

/** Another try may succeed. */
class Retry extends Error {
  readonly failure: Failure | undefined;

  /** Without a failure, another run has the lock. */
  constructor(failure?: Failure) {
    super();
    this.failure = failure;
  }
}

/**
 * Runs `work` in one transaction: after any other run, and again if it loses a conflict. With `transaction: false`
 * it runs once, as it is. It throws `Failure`s.
 */
export async function inTransaction<T>(
  request: TransactionRequest,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  const { lockTimeout = Number.POSITIVE_INFINITY } = request.config.transaction || {};
  const start = performance.now();
  for (let waits = 0, retries = 0, withSavepoints = false; ; ) {
    try {
      request.signal?.throwIfAborted();
      return await attempt(request, work, withSavepoints);
    } catch (error) {
      if (error instanceof RestartWithSavepoints) {
        request.trace?.("a write was refused; trying again with savepoints, to find the row");
        withSavepoints = true;
        continue;
      }
      if (!(error instanceof Retry)) throw error;
      if (error.failure && ++retries > mostRetries) throw error.failure;
      if (!error.failure && performance.now() - start >= lockTimeout) {
        const message = `another run still had the database after ${lockTimeout} ms`;
        throw new Failure({
          code: "database-error",
          message,
          help: "run again when it has ended, or raise transaction.lockTimeout",
        });
      }
      if (error.failure) request.trace?.(`try ${retries + 1}, after: ${error.failure.message}`);
      else if (waits++ === 0) request.onWaiting?.();
      await sleep((error.failure ? 50 * 2 ** retries : 100) * (0.5 + Math.random()));
    }
  }
}

async function attempt<T>(
  request: TransactionRequest,
  work: (transaction: Transaction) => Promise<T>,
  withSavepoints: boolean,
): Promise<T> {
  const { schema, config, readOnly, trace } = request;
  const client = await connectionOf(request.prisma);
  const factory = dialects[schema.provider];
  const isExtended = [...schema.models.values()].some((model) => client.models?.intercepts(model, usedMethods));
  const options = config.transaction || {};
  const joined = client.inTransaction;
  const isBare = config.transaction === false && !joined;
  if (!client.driver.hasTransactions && !isBare)
    throw hasNoTransactions(`${client.driver.adapterName} takes one statement at a time`);
  const stop = new AbortController();
  const passOn = () => stop.abort(request.signal?.reason);
  let timer: NodeJS.Timeout | undefined;
  let dialect: Dialect | undefined;
  let stage: "opening" | "working" | "committing" = "opening";
  let thrown: { error: unknown } | undefined;

  async function inside(transaction: Connection): Promise<T> {
    const { enabled } = fastPaths();
    const session = new Session(transaction, {
      inTransaction: !isBare,
      recovery: factory ? (isBare ? "statement" : factory.recovery) : "none",
      mayRestart: enabled && !withSavepoints && !joined && !isBare && !isExtended,
      signal: stop.signal,
      trace,
    });
    const sender = new BatchSender(session, enabled ? (factory?.overlapsFrom ?? 0) : Number.POSITIVE_INFINITY);
    try {
      // An extension is the user's code, and any call may run it.
      if (isExtended) await session.runUserCode(() => {});
      dialect = await factory?.open(session, { ...options, ...request, joined });
      if (factory && !dialect) throw new Retry();
      stage = "working";
      const { timeout } = options;
      if (timeout !== undefined) timer = setTimeout(() => stop.abort(timedOut(timeout)), timeout);
      const result = await unlessAborted(work({ session, dialect, sender, isExtended }), stop.signal);
      await session.checkUsable();
      clearTimeout(timer);
      request.signal?.removeEventListener("abort", passOn);
      stage = "committing";
      request.onCommitting?.();
      await dialect?.ending.finish?.();
      return result;
    } catch (error) {
      stop.abort(error);
      thrown = { error };
      throw error;
    } finally {
      await session.close();
      if (isBare && thrown && !readOnly && stage !== "opening") request.warn(partlyWritten(sender.written));
    }
  }

  request.signal?.addEventListener("abort", passOn);
  try {
    if (isBare || (joined && schema.provider === "mongodb")) return await inside(client);
    const isolationLevel = isolationFor(request);
    const limits = { maxWait: forever, timeout: forever, ...(isolationLevel && { isolationLevel }) };
    return await client.transaction(inside, joined ? {} : limits);
  } catch (error) {
    const failure = thrown?.error === error ? error : new DatabaseFailure(error);
    if (isBare) throw request.signal?.aborted && error === request.signal.reason ? interrupted() : failure;
    throw outcomeOf(failure, stage, { joined, readOnly, dialect, timeout: options.timeout });
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener("abort", passOn);
  }
}

function isolationFor({ schema, config, readOnly }: TransactionRequest): string | undefined {
  const entry = dialects[schema.provider];
  if (entry && (readOnly || !entry.snapshotLevel)) return entry.snapshotLevel;
  return config.transaction ? config.transaction.isolationLevel : undefined;
}

/** Decides between trying again, giving up, and not knowing. */
function outcomeOf(
  error: unknown,
  stage: string,
  { joined, readOnly, dialect, timeout }: { joined: boolean; readOnly: boolean; dialect?: Dialect; timeout?: number },
): unknown {
  if (!(error instanceof Failure)) return error;
  // A hook's own query may lose a conflict too.
  const ofCause = error.cause ? classify(error.cause).kind : undefined;
  const kind = error instanceof DatabaseFailure ? error.kind : ofCause;
  if (error instanceof DatabaseFailure && kind === "no transactions") return hasNoTransactions(error.said);
  if (kind === "timeout" && timeout !== undefined) return timedOut(timeout);
  if (kind === "busy" && stage === "opening") return new Retry();
  if (kind === "connection" && stage === "committing" && !readOnly && !joined) {
    const message = "the connection was lost during the commit, so either all of this run is stored or none of it";
    return new Failure({
      code: "unknown-outcome",
      message,
      help: "seedbed plan will tell which; applying again is safe, except in append mode",
    });
  }
  // A conflict ends the caller's whole transaction, which only the caller can start again.
  const lost = kind === "conflict" || (error instanceof DatabaseFailure && dialect?.ending.mayBeRace?.(error));
  return lost && !joined ? new Retry(error) : error;
}

function interrupted(): Failure {
  return new Failure({ code: "interrupted", message: "the run was interrupted" });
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
