import { setImmediate } from "node:timers/promises";
import { Failure, type Place } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import { DatabaseFailure } from "./errors.ts";
import type { Client } from "./prisma.ts";

/** One call to Prisma Client, ready to be made. */
export interface Statement<T = unknown> {
  /** What `--verbose` shows. It never holds a value. */
  readonly label: string;
  run(client: Client): Promise<T>;
}

/** A write of several rows, any stretch of which can be sent alone. */
export interface RowStatement {
  readonly size: number;
  /** It gives the number of rows that it has affected, if it can tell. */
  statement(from: number, to: number): Statement<number | undefined>;
  placeOf(index: number): Place | undefined;
  /** The rows need each other, so a stretch fails for want of the rest. */
  readonly indivisible?: boolean;
}

/** How to go on after a refused statement: undo it to a savepoint, rely on its own atomicity, or not at all. */
export type Recovery = "savepoint" | "statement" | "none";

/** Makes the error for a statement that has affected `count` rows, though it had `size`. */
export type Miscount = (count: number, size: number) => Error;

export function raw(sql: string, ...params: unknown[]): Statement<number> {
  return { label: sql, run: (client) => client.execute(sql, params) };
}

/** A hasty run has had a write refused. It takes a careful one to tell which row is to blame. */
export class NeedsCare extends Error {}

export interface SessionOptions {
  /** The transaction can be tried again, and this is not the try that looks for a refused row. */
  readonly mayHurry: boolean;
  /** Without one, a statement is stored at once, and the next may go to another connection. */
  readonly inTransaction: boolean;
  readonly signal: AbortSignal;
  readonly trace: ((line: string) => void) | undefined;
}

/**
 * A transaction, used for one statement at a time: one that is still queued when the transaction is given up could
 * otherwise run after the rollback, and commit by itself.
 */
export class Session {
  readonly client: Client;
  readonly inTransaction: boolean;
  /** How many rows the writes have affected, by their subjects. */
  readonly written = new Map<string, number>();
  recovery: Recovery = "none";
  /** The fewest rows of a write that keep the database busy while the next are prepared. */
  overlapsFrom = 0;
  /** Sends what has been put off. */
  catchUp: (() => Promise<void>) | undefined;
  readonly #mayHurry: boolean;
  #wasLent = false;
  readonly #signal: AbortSignal;
  readonly #trace: ((line: string) => void) | undefined;
  #behind: Promise<{ error: unknown } | undefined> | undefined;
  #breathed = performance.now();

  constructor(client: Client, { inTransaction, mayHurry, signal, trace }: SessionOptions) {
    this.#mayHurry = mayHurry;
    this.client = client;
    this.inTransaction = inTransaction;
    this.#signal = signal;
    this.#trace = trace;
  }

  /** Some of the user's code or SQL has run. */
  get wasLent(): boolean {
    return this.#wasLent;
  }

  /** The run takes no savepoints, and may put writes off. If one is refused, it starts again with care. */
  get isHasty(): boolean {
    return this.#mayHurry && !this.#wasLent;
  }

  /** Gives the user's own client, for code or SQL that may do anything, and that should not run twice. */
  async lend(): Promise<object> {
    await this.flush();
    this.#wasLent = true;
    return this.client.prisma;
  }

  /** Waits for the writes that are put off or under way, and throws if one failed. */
  async flush(): Promise<void> {
    await this.catchUp?.();
    const failed = await this.#behind;
    this.#behind = undefined;
    if (failed) throw failed.error;
    // SQLite's drivers never return to the event loop, where Ctrl-C and the deadline are waiting.
    if (performance.now() - this.#breathed > 50) {
      await setImmediate();
      this.#breathed = performance.now();
    }
    this.#signal.throwIfAborted();
  }

  /**
   * Makes sure that the transaction can still commit. A hook may have caught the error of a query of its own, after
   * which PostgreSQL answers COMMIT with a silent rollback.
   */
  async confirm(): Promise<void> {
    const isSure = this.recovery === "none" || !this.inTransaction || !this.#wasLent;
    await (isSure ? this.flush() : this.query("SELECT 1"));
  }

  /** Waits until nothing is under way, however it ends. */
  async drain(): Promise<void> {
    await this.#behind;
  }

  async run<T>(statement: Statement<T>): Promise<T> {
    await this.flush();
    return this.#send(statement);
  }

  query<T = Record<string, unknown>>(sql: string, ...params: unknown[]): Promise<T[]> {
    return this.run({ label: sql, run: (client) => client.query<T>(sql, params) });
  }

  /** For a query that gives one row whatever the data, such as a count. */
  async one<T = Record<string, unknown>>(sql: string, ...params: unknown[]): Promise<T> {
    const [row] = await this.query<T>(sql, ...params);
    if (row === undefined) throw new DatabaseFailure(new Error("the database gave no answer to a query about itself"));
    return row;
  }

  execute(sql: string, ...params: unknown[]): Promise<number> {
    return this.run(raw(sql, ...params));
  }

  /** Puts a setting back, even in a run that is given up. If the connection is gone, so is the setting. */
  async restore(sql: string, ...params: unknown[]): Promise<void> {
    await this.#behind;
    await this.#send(raw(sql, ...params)).catch((error: DatabaseFailure) => {
      if (!this.#signal.aborted && error.kind !== "connection") throw error;
    });
  }

  /** Runs queries so that the transaction outlives their failure. */
  async sparing<T>(queries: () => Promise<T>): Promise<T> {
    if (this.recovery !== "savepoint") return queries();
    await this.execute("SAVEPOINT seedbed");
    try {
      return await queries();
    } catch (error) {
      await this.restore("ROLLBACK TO SAVEPOINT seedbed");
      throw error;
    } finally {
      await this.restore("RELEASE SAVEPOINT seedbed");
    }
  }

  /**
   * Starts a write and returns, so that the caller can prepare the next while the database works. If the database
   * refuses it, or affects another number of rows than it has, the rows are halved until one is left to blame.
   */
  async write(subject: string, unchecked: RowStatement, miscount?: Miscount): Promise<void> {
    const write = withCount(unchecked, (count, size) => {
      const rows = Math.min(count ?? size, size);
      if (rows > 0) this.written.set(subject, rows + (this.written.get(subject) ?? 0));
      if (count === undefined || count === size || (count > size && this.client.countsEveryChange)) return;
      if (miscount) throw miscount(count, size);
    });
    const statement = write.statement(0, write.size);
    await this.flush();
    const needsSavepoint = write.size > 1 && this.recovery === "savepoint";
    const guarded = needsSavepoint && !this.isHasty;
    if (guarded) await this.#send(raw("SAVEPOINT seedbed"));
    this.#behind = this.#finish(statement, guarded, true)
      .then(async (result) => {
        if (!(result instanceof DatabaseFailure)) return undefined;
        const isTooLate = needsSavepoint && !guarded && result.isAboutRow;
        return { error: isTooLate ? new NeedsCare() : await this.#blame(write, result) };
      })
      .catch((error) => ({ error }));
    if (write.size >= this.overlapsFrom) await onItsWay();
  }

  /** Starts a statement and returns. If it fails, so does the next call. */
  async start(sql: string): Promise<void> {
    await this.flush();
    this.#behind = this.#send(raw(sql)).then(
      () => undefined,
      (error) => ({ error }),
    );
    await onItsWay();
  }

  /** Writes the rows of several tables that a hasty run has put off. */
  async writeMixed({ size, statement, placeOf }: RowStatement): Promise<void> {
    const result = await this.run(statement(0, size)).catch((error: unknown) => {
      if (!(error instanceof DatabaseFailure) || error.place) throw error;
      if (error.isAboutRow || error.kind === "access" || error.kind === "missing") return undefined;
      const [first, last] = [placeOf(0), placeOf(size - 1)];
      throw first?.origin === last?.origin ? new DatabaseFailure(error, originOnly(first)) : error;
    });
    if (result !== size) throw new NeedsCare();
  }

  async #attempt<T>(statement: Statement<T>, keep: boolean): Promise<T | DatabaseFailure> {
    const guarded = this.recovery === "savepoint";
    if (guarded) await this.#send(raw("SAVEPOINT seedbed"));
    return this.#finish(statement, guarded, keep);
  }

  async #finish<T>(statement: Statement<T>, guarded: boolean, keep: boolean): Promise<T | DatabaseFailure> {
    const result = await this.#send(statement).catch((error: DatabaseFailure) => error);
    const failed = result instanceof DatabaseFailure;
    if (!guarded || this.#signal.aborted) return result;
    try {
      if (failed || !keep) await this.#send(raw("ROLLBACK TO SAVEPOINT seedbed"));
      await this.#send(raw("RELEASE SAVEPOINT seedbed"));
    } catch (error) {
      // The failure took the whole transaction with it, as a trigger's RAISE(ROLLBACK) does. Nothing more may be sent.
      this.recovery = "none";
      if (!failed) throw error;
    }
    return result;
  }

  async #blame(write: RowStatement, failure: DatabaseFailure): Promise<Failure> {
    if (!failure.isAboutRow) return new DatabaseFailure(failure, originOnly(write.placeOf(0)));
    let [from, to, last] = [0, write.size, failure];
    // A statement that has succeeded for some of its rows does not undo itself.
    const canRetry = () =>
      this.recovery === "savepoint" || (this.recovery === "statement" && last.kind !== "swallowed");
    while (to - from > 1 && canRetry()) {
      this.#signal.throwIfAborted();
      const middle = (from + to) >>> 1;
      const result = await this.#attempt(write.statement(write.indivisible ? 0 : from, middle), !write.indivisible);
      const failed = result instanceof DatabaseFailure && (!write.indivisible || result.said === failure.said);
      if (failed && !result.isAboutRow) return result;
      if (failed) [to, last] = [middle, result];
      else from = middle;
    }
    if (to - from === 1) return new DatabaseFailure(last, write.placeOf(from));
    const message = `the database refused one of ${counted(to - from, "row")}, from this one on: ${last.said}`;
    return new Failure({ ...last.problem, message }, write.placeOf(from), last);
  }

  async #send<T>(statement: Statement<T>): Promise<T> {
    const start = performance.now();
    try {
      return await statement.run(this.client);
    } catch (error) {
      throw new DatabaseFailure(error);
    } finally {
      this.#trace?.(
        `${(performance.now() - start).toFixed(1).padStart(7)} ms  ${statement.label.replace(/\s+/g, " ")}`,
      );
    }
  }
}

/** Prisma needs a few turns of the event loop to send a statement. */
async function onItsWay(): Promise<void> {
  for (let turn = 0; turn < 3; turn++) await setImmediate();
}

function withCount(write: RowStatement, onCount: (count: number | undefined, size: number) => void): RowStatement {
  const statement: RowStatement["statement"] = (from, to) => {
    const { label, run } = write.statement(from, to);
    return {
      label,
      async run(client) {
        const count = await run(client);
        onCount(count, to - from);
        return count;
      },
    };
  };
  return { ...write, statement };
}

function originOnly(place: Place | undefined): Place | undefined {
  return place && { origin: place.origin };
}
