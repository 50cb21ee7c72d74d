import { messageOf, type Problem } from "../../diagnostics/diagnostic.ts";
import { autoIncrementField, type Field, type Model } from "../../schema/model.ts";
import type { Dialect } from "../dialect.ts";
import type { Session } from "../session.ts";

/** The AUTO_INCREMENT counters, as one transaction deals with them. */
export class Counters {
  /** Ids were left to the caller, so a clash on one may be a race with another client. */
  handsOutIds = false;
  readonly #session: Session;
  readonly #names: Pick<Dialect, "quote" | "table">;
  #restarted: readonly Model[] = [];

  constructor(session: Session, names: Pick<Dialect, "quote" | "table">) {
    this.#session = session;
    this.#names = names;
  }

  /** INSERT … SELECT leaves gaps between the ids of one batch and the next. A first load should have none. */
  async reserve(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean) {
    const isRestarted = this.#restarted.includes(model);
    if (highest === undefined && !isEmpty && !isRestarted) return undefined;
    const { free, counter } = await this.#state(model, field);
    const next = isRestarted || free > counter ? free : counter;
    // The database may be left to it where it would give the same ids.
    if (!isEmpty && next >= counter && (highest === undefined || next > highest)) return undefined;
    this.handsOutIds = true;
    return highest === undefined || next > highest ? next : highest + 1n;
  }

  /** Setting a counter back commits. So until the commit, these models' ids are handed out past their counters. */
  restart(models: readonly Model[]): void {
    this.#restarted = models;
  }

  async afterCommit(warn: (problem: Problem) => void): Promise<void> {
    for (const model of this.#restarted) {
      const field = autoIncrementField(model);
      if (!field) continue;
      const alter = `ALTER TABLE ${this.#names.table(model)} AUTO_INCREMENT = 1`;
      try {
        const { free, counter } = await this.#state(model, field);
        if (counter > free) await this.#session.execute(alter);
      } catch (error) {
        const message = `the rows are stored, but the next id of ${model.name} could not be set back: ${messageOf(error)}`;
        return warn({ code: "database-error", severity: "warning", message, help: `if it matters, run ${alter}` });
      }
    }
  }

  /** The id after the highest stored one, and the one that the database would give next. */
  async #state(model: Model, { column }: Field): Promise<{ free: bigint; counter: bigint }> {
    const { free, counter } = await this.#session.one<Record<"free" | "counter", string>>(
      `SELECT CAST(COALESCE((SELECT MAX(${this.#names.quote(column)}) FROM ${this.#names.table(model)}), 0) + 1 AS CHAR) AS free,
         CAST(COALESCE((SELECT AUTO_INCREMENT FROM information_schema.TABLES
           WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ?), 1) AS CHAR) AS counter`,
      model.table,
    );
    return { free: BigInt(free), counter: BigInt(counter) };
  }
}
