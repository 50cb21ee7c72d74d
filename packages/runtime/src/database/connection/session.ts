import { setImmediate } from "node:timers/promises";
import type { Connection } from "./driver.ts";
import { DatabaseFailure } from "./errors.ts";

/** One call to the database, ready to be made. */
export interface Statement<T = unknown> {
  /** What `--verbose` shows. It never holds a value. */
  readonly label: string;
  run(): Promise<T>;
}

/** How to go on after a refused statement: undo it to a savepoint, rely on its own atomicity, or not at all. */
export type Recovery = "savepoint" | "statement" | "none";

export interface SessionOptions {
  /** Without a transaction, each statement is stored at once, and the next may go to another connection. */
  readonly inTransaction: boolean;
  readonly recovery: Recovery;
  /** The run may be rolled back and started again, as long as none of the user's code has run. */
  readonly mayRestart: boolean;
  readonly signal: AbortSignal;
  readonly trace: ((line: string) => void) | undefined;
}

/**
 * A transaction, used for one statement at a time. A statement that was still queued when the transaction was given
 * up could otherwise run after the rollback, and commit by itself.
 */
export class Session {
  readonly connection: Connection;
  readonly inTransaction: boolean;
  readonly signal: AbortSignal;
  readonly #options: SessionOptions;
  readonly #cleanUps: (() => Promise<void>)[] = [];
  #recovery: Recovery;
  #hasRunUserCode = false;
  #background: Promise<{ error: unknown } | undefined> | undefined;
  #unanswered = 0;
  #yieldedAt = performance.now();

  constructor(connection: Connection, options: SessionOptions) {
    this.connection = connection;
    this.inTransaction = options.inTransaction;
    this.signal = options.signal;
    this.#options = options;
    this.#recovery = options.recovery;
  }

  get recovery(): Recovery {
    return this.#recovery;
  }

  /** Whether a refused write can be answered by starting the run again. The user's code must not run twice. */
  get canRestart(): boolean {
    return this.#options.mayRestart && !this.#hasRunUserCode;
  }

  /** Whether a statement has been sent and not answered yet. */
  get isWaiting(): boolean {
    return this.#unanswered > 0;
  }

  /** Runs the user's code or SQL, which may do anything in the transaction. */
  async runUserCode<T>(code: (client: object) => T): Promise<Awaited<T>> {
    await this.flush();
    this.#hasRunUserCode = true;
    return await code(this.connection.userClient);
  }

  /** Waits for the write that is under way. Throws if that has failed, or if the run has been given up. */
  async flush(): Promise<void> {
    const failed = await this.#background;
    this.#background = undefined;
    if (failed) throw failed.error;
    // SQLite's drivers never return to the event loop, where Ctrl-C and the timeout are waiting.
    if (performance.now() - this.#yieldedAt > 50) {
      await setImmediate();
      this.#yieldedAt = performance.now();
    }
    this.signal.throwIfAborted();
  }

  /** Lets `work` go on while the caller does other things. It may use only `send`; its failure is the next `flush`'s. */
  inBackground(work: Promise<void>): void {
    this.#background = work.then(
      () => undefined,
      (error) => ({ error }),
    );
  }

  /**
   * Makes sure that the transaction can still commit. A hook may have caught the error of a query of its own, after
   * which PostgreSQL answers COMMIT with a silent rollback.
   */
  async checkUsable(): Promise<void> {
    const mayBeAborted = this.#hasRunUserCode && this.inTransaction && this.#recovery !== "none";
    await (mayBeAborted ? this.query("SELECT 1") : this.flush());
  }

  async run<T>(statement: Statement<T>): Promise<T> {
    await this.flush();
    return this.send(statement);
  }

  query<T = Record<string, unknown>>(sql: string, ...params: unknown[]): Promise<T[]> {
    return this.run({ label: sql, run: () => this.connection.driver.query<T>(sql, params) });
  }

  /** For a query that gives one row whatever the data, such as a count. */
  async one<T = Record<string, unknown>>(sql: string, ...params: unknown[]): Promise<T> {
    const [row] = await this.query<T>(sql, ...params);
    if (row === undefined) throw new DatabaseFailure(new Error("the database gave no answer to a query about itself"));
    return row;
  }

  execute(sql: string, ...params: unknown[]): Promise<number> {
    return this.run(this.statement(sql, params));
  }

  statement(sql: string, params: readonly unknown[] = []): Statement<number> {
    return { label: sql, run: () => this.connection.driver.execute(sql, params) };
  }

  /** Puts a setting back, even in a run that is given up. If the connection is gone, so is the setting. */
  restore(sql: string, ...params: unknown[]): Promise<void> {
    return this.#restore(this.statement(sql, params));
  }

  /** The same for a statement that answers with a row, which Prisma 6's classic engine takes only as a query. */
  restoreByQuery(sql: string): Promise<void> {
    return this.#restore({ label: sql, run: () => this.connection.driver.query(sql, []) });
  }

  async #restore(statement: Statement): Promise<void> {
    await this.#background;
    await this.send(statement).catch((error: DatabaseFailure) => {
      if (!this.signal.aborted && error.kind !== "connection") throw error;
    });
  }

  /** Registers what `close` has to undo. The connection goes back to the user's pool, and must be as it was. */
  onClose(cleanUp: () => Promise<void>): void {
    this.#cleanUps.push(cleanUp);
  }

  /** Waits until no write is under way, however that ends, and runs the clean-ups, the latest first. */
  async close(): Promise<void> {
    await this.#background;
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) await cleanUp();
  }

  /** Runs queries so that the transaction outlives their failure. */
  async withSavepoint<T>(queries: () => Promise<T>): Promise<T> {
    await this.flush();
    await this.setSavepoint();
    try {
      const result = await queries();
      await this.endSavepoint("release");
      return result;
    } catch (error) {
      await this.endSavepoint("roll back").catch(() => {});
      throw error;
    }
  }

  /** Does nothing on a database that needs no savepoint to go on after a refusal. */
  async setSavepoint(): Promise<void> {
    if (this.#recovery === "savepoint") await this.send(this.statement("SAVEPOINT seedbed"));
  }

  async endSavepoint(how: "release" | "roll back"): Promise<void> {
    if (this.#recovery !== "savepoint" || this.signal.aborted) return;
    try {
      if (how === "roll back") await this.send(this.statement("ROLLBACK TO SAVEPOINT seedbed"));
      await this.send(this.statement("RELEASE SAVEPOINT seedbed"));
    } catch (error) {
      // A failure has taken the whole transaction with it, as a trigger's RAISE(ROLLBACK) does. No retry may be sent.
      this.#recovery = "none";
      throw error;
    }
  }

  /** Sends a statement at once. Whatever the driver throws becomes a `DatabaseFailure`. */
  async send<T>({ label, run }: Statement<T>): Promise<T> {
    const start = performance.now();
    this.#unanswered++;
    try {
      return await run();
    } catch (error) {
      throw new DatabaseFailure(error);
    } finally {
      this.#unanswered--;
      this.#options.trace?.(`${(performance.now() - start).toFixed(1).padStart(7)} ms  ${label.replace(/\s+/g, " ")}`);
    }
  }
}
