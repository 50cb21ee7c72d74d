// One test's transaction. Each query and each of the app's own transactions is a savepoint in it, and they take turns.
import { randomUUID } from "node:crypto";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Savepoints } from "./savepoints.ts";

/** The test itself, or one of the app's transactions in it. */
export class Scope {
  readonly id = randomUUID();
  readonly test: TestTransaction;
  readonly parent: Scope | undefined;
  isOpen = true;
  #last: Promise<unknown> = Promise.resolve();

  constructor(test: TestTransaction, parent?: Scope) {
    this.test = test;
    this.parent = parent;
  }

  /** Runs `work` once all that came before it in this scope is done. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }

  isWithin(other: Scope): boolean {
    return this === other || this.parent?.isWithin(other) === true;
  }
}

// App code gets these two errors as they are, so each has its remedy in the message.

export function outlivedTest(): Failure {
  const message =
    "this query comes from a test that has been rolled back, so it was not sent; await all that a test starts, or stop it";
  return new Failure({ code: "setup-error", message });
}

function transactionLost(cause: unknown): Failure {
  const message =
    "the test's transaction has ended before its rollback, so some of its rows may be stored; use reset in place of isolate for a test that sends COMMIT, or on MySQL any DDL or TRUNCATE";
  return new Failure({ code: "database-error", message }, undefined, cause);
}

export class TestTransaction {
  readonly root = new Scope(this);
  readonly #savepoints: Savepoints;
  #inFlight: Promise<unknown> = Promise.resolve();
  #refusal: Failure | undefined;

  constructor(savepoints: Savepoints) {
    this.#savepoints = savepoints;
  }

  /** Sends one request, unless the transaction is over. Then the request would be stored for good. */
  send<T>(request: () => Promise<T>): Promise<T> {
    if (this.#refusal) return Promise.reject(this.#refusal);
    const result = request();
    this.#inFlight = result.catch(() => {});
    return result;
  }

  /** Undoes `work` if it throws, or if `hasFailed` says so of its result. The caller must have its turn. */
  async withSavepoint<T>(work: () => Promise<T>, hasFailed?: (result: T) => boolean): Promise<T> {
    await this.send(() => this.#savepoints.set());
    let result: T;
    try {
      result = await work();
    } catch (error) {
      await this.#endSavepoint(false);
      throw error;
    }
    await this.#endSavepoint(!hasFailed?.(result));
    return result;
  }

  /** After an error that the app's transaction has caught, a database may refuse the release. Its COMMIT would roll back too. */
  async #endSavepoint(keep: boolean): Promise<void> {
    try {
      await this.send(async () => (keep && (await this.#savepoints.release())) || this.#savepoints.undo());
    } catch (error) {
      this.#refusal ??= transactionLost(error);
      throw this.#refusal;
    }
  }

  /** Refuses all further requests, and waits for the one that is under way. */
  async close(): Promise<void> {
    this.#refusal = outlivedTest();
    await this.#inFlight;
    await this.#savepoints.unwind();
  }
}
