import { messageOf, type Problem } from "../../../diagnostics/diagnostic.ts";
import { autoIncrementField, type Field, type Model } from "../../../schema/model.ts";
import type { Session } from "../../connection/session.ts";
import type { Counted, Dialect } from "../dialect.ts";
import { among, type MysqlCatalog } from "./catalog.ts";

/** The id after the highest stored one, and the one that the database would give next. */
interface State {
  readonly free: bigint;
  readonly counter: bigint;
}

/** The AUTO_INCREMENT counters, as one transaction deals with them. */
export class Counters {
  /** Ids were left to the caller, so a clash on one may be a race with another client. */
  handsOutIds = false;
  readonly #session: Session;
  readonly #names: Pick<Dialect, "quote" | "table">;
  readonly #catalog: MysqlCatalog;
  #restarted: readonly Model[] = [];

  constructor(session: Session, names: Pick<Dialect, "quote" | "table">, catalog: MysqlCatalog) {
    this.#catalog = catalog;
    this.#session = session;
    this.#names = names;
  }

  /** INSERT … SELECT leaves gaps between the ids of one batch and the next. A first load should have none. */
  async reserve(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean) {
    const isRestarted = this.#restarted.includes(model);
    if (highest === undefined && !isEmpty && !isRestarted) return undefined;
    const [{ free, counter }] = (await this.#states([{ model, field }])) as [State];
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

  async afterCommit(beforeAlter: () => Promise<void>, warn: (problem: Problem) => void): Promise<void> {
    const all = this.#restarted.flatMap((model) => {
      const field = autoIncrementField(model);
      return field ? { model, field } : [];
    });
    let states: State[] | undefined;
    for (const [i, { model }] of all.entries()) {
      const alter = `ALTER TABLE ${this.#names.table(model)} AUTO_INCREMENT = 1`;
      try {
        states ??= await this.#states(all);
        if (states[i]!.counter <= states[i]!.free) continue;
        await beforeAlter();
        await this.#session.execute(alter);
      } catch (error) {
        const message = `the rows are stored, but the next id of ${model.name} could not be set back: ${messageOf(error)}`;
        return warn({ code: "database-error", severity: "warning", message, help: `if it matters, run ${alter}` });
      }
    }
  }

  async #states(all: readonly Counted[]): Promise<State[]> {
    const tables = all.map(({ model }) => model.table);
    const highest = all.map(
      ({ model, field }) =>
        `COALESCE((SELECT MAX(${this.#names.quote(field.column)}) FROM ${this.#names.table(model)}), 0)`,
    );
    const rows = await this.#session.query<Record<"name" | "counter" | "highest", string>>(
      `SELECT CAST(TABLE_NAME AS CHAR) AS name, CAST(COALESCE(AUTO_INCREMENT, 1) AS CHAR) AS counter,
         CAST(CONCAT_WS(',', ${highest.join(", ")}) AS CHAR) AS highest
       FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME ${among(tables)}`,
      ...tables,
    );
    const ids = rows[0]?.highest.split(",");
    return tables.map((table, i) => ({
      free: BigInt(ids?.[i] ?? 0) + 1n,
      counter: BigInt(rows.find(({ name }) => this.#catalog.isSame(name, table))?.counter ?? 1),
    }));
  }
}
