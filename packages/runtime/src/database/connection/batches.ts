// Sends batches of rows, counts what the database has written, and traces a refusal to its row.
import { setImmediate } from "node:timers/promises";
import { Failure, type Place } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import { DatabaseFailure } from "./errors.ts";
import type { Session, Statement } from "./session.ts";

/** A write of several rows, any range of which can be sent alone. */
export interface BatchStatement {
  readonly size: number;
  /** The statement gives the number of rows that it has affected, if it can tell. */
  statement(from: number, to: number): Statement<number | undefined>;
  placeOf(index: number): Place | undefined;
  /** Later rows need earlier ones, so only a range that starts at the first row can be tried. */
  readonly indivisible?: boolean;
}

/** Makes the error for a statement that has affected `count` rows, though it had `size`. */
export type Miscount = (count: number, size: number) => Error | undefined;

/** A batch failed in a run without savepoints. The run starts again with savepoints, to find the row. */
export class RestartWithSavepoints extends Error {}

export class BatchSender {
  /** How many rows have been written, by model or relation. A run without a transaction reports them if it fails. */
  readonly written = new Map<string, number>();
  readonly #session: Session;
  readonly #overlapsFrom: number;

  /** While the database writes a batch of at least `overlapsFrom` rows, the caller prepares the next. */
  constructor(session: Session, overlapsFrom: number) {
    this.#session = session;
    this.#overlapsFrom = overlapsFrom;
  }

  /** The write may still be under way when this resolves. Its failure is then thrown by the session's next call. */
  async send(subject: string, unchecked: BatchStatement, miscount: Miscount): Promise<void> {
    const session = this.#session;
    const batch = this.#counting(subject, unchecked, miscount);
    const statement = batch.statement(0, batch.size);
    await session.flush();
    session.inBackground(this.#write(batch, statement));
    if (batch.size < this.#overlapsFrom) return session.flush();
    // Prisma needs a few turns of the event loop to send a statement.
    for (let turn = 0; turn < 3; turn++) await setImmediate();
  }

  async #write(batch: BatchStatement, statement: Statement): Promise<void> {
    const session = this.#session;
    const needsSavepoint = batch.size > 1 && session.recovery === "savepoint";
    const skipsSavepoint = needsSavepoint && session.canRestart;
    const failure = await (needsSavepoint && !skipsSavepoint
      ? this.#try(statement, "release")
      : this.#failureOf(statement));
    if (!failure) return;
    if (!failure.isAboutRow) throw new DatabaseFailure(failure, fileOf(batch.placeOf(0)));
    throw skipsSavepoint ? new RestartWithSavepoints() : await this.#bisect(batch, failure);
  }

  /** Halves a refused batch until one row is left. */
  async #bisect(batch: BatchStatement, failure: DatabaseFailure): Promise<Failure> {
    const session = this.#session;
    const { indivisible } = batch;
    let [from, to, last] = [0, batch.size, failure];
    // A statement that has succeeded for some of its rows does not undo itself.
    const canRetry = () =>
      session.recovery === "savepoint" || (session.recovery === "statement" && last.kind !== "swallowed");
    while (to - from > 1 && canRetry()) {
      session.signal.throwIfAborted();
      const middle = (from + to) >>> 1;
      const half = batch.statement(indivisible ? 0 : from, middle);
      const result = await this.#try(half, indivisible ? "roll back" : "release");
      const hasFailed = result !== undefined && (!indivisible || result.said === failure.said);
      if (hasFailed && !result.isAboutRow) return result;
      if (hasFailed) [to, last] = [middle, result];
      else from = middle;
    }
    if (to - from === 1) return new DatabaseFailure(last, batch.placeOf(from));
    const message = `the database refused one of ${counted(to - from, "row")}, from this one on: ${last.said}`;
    return new Failure({ ...last.problem, message }, batch.placeOf(from), last);
  }

  /** Sends a statement under a savepoint, and gives its failure. */
  async #try(statement: Statement, onSuccess: "release" | "roll back"): Promise<DatabaseFailure | undefined> {
    await this.#session.setSavepoint();
    const failure = await this.#failureOf(statement);
    await this.#session.endSavepoint(failure ? "roll back" : onSuccess).catch((error) => {
      if (!failure) throw error;
    });
    return failure;
  }

  #failureOf(statement: Statement): Promise<DatabaseFailure | undefined> {
    return this.#session.send(statement).then(
      () => undefined,
      (error: DatabaseFailure) => error,
    );
  }

  /** The same batch, whose statements fail if they affect another number of rows than they have. */
  #counting(subject: string, batch: BatchStatement, miscount: Miscount): BatchStatement {
    const { countsEveryChange } = this.#session.connection.driver;
    const check = (count: number | undefined, size: number) => {
      const rows = Math.min(count ?? size, size);
      if (rows > 0) this.written.set(subject, rows + (this.written.get(subject) ?? 0));
      if (count === undefined || count === size || (count > size && countsEveryChange)) return count;
      const error = miscount(count, size);
      if (error) throw error;
      return count;
    };
    const statement = (from: number, to: number) => {
      const { label, run } = batch.statement(from, to);
      return { label, run: async () => check(await run(), to - from) };
    };
    return { ...batch, statement };
  }
}

/** The place without its row. */
export function fileOf(place: Place | undefined): Place | undefined {
  return place && { origin: place.origin };
}
