import { messageOf, type Problem } from "../../../diagnostics/diagnostic.ts";
import type { IdRange } from "../../../reconcile/store.ts";
import { autoIncrementField, type Field, type Model } from "../../../schema/model.ts";
import type { Session } from "../../connection/session.ts";
import type { CounterMoves, Counters } from "../dialect.ts";
import { among } from "./catalog.ts";
import type { Server } from "./server.ts";
import type { Settings } from "./settings.ts";

/** The id after the highest stored one, and the one that the database would give next. */
interface State {
  readonly free: bigint;
  readonly counter: bigint;
}

/** The AUTO_INCREMENT counters, as one transaction deals with them. */
export class MysqlCounters implements Counters {
  readonly #session: Session;
  readonly #server: Server;
  #restarted: readonly Model[] = [];
  #hasHandedOutIds = false;

  constructor(session: Session, server: Server) {
    this.#session = session;
    this.#server = server;
  }

  /** If the run has chosen ids itself, a clash on one may be a race with another client. */
  get hasHandedOutIds(): boolean {
    return this.#hasHandedOutIds;
  }

  /** INSERT … SELECT leaves gaps between the ids of one batch and the next. A first load should have none. */
  async reserve(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean) {
    const isRestarted = this.#restarted.includes(model);
    if (highest === undefined && !isEmpty && !isRestarted) return undefined;
    const [{ free, counter }] = (await this.#states([{ model, field }])) as [State];
    const next = isRestarted || free > counter ? free : counter;
    // The ids are left to the database where it would give the same ones.
    if (!isEmpty && next >= counter && (highest === undefined || next > highest)) return undefined;
    this.#hasHandedOutIds = true;
    return this.#inSeries(highest === undefined || next > highest ? next : highest + 1n);
  }

  /** Servers that share out ids each keep to a series of their own. Galera detects a clash at the commit instead. */
  #inSeries(first: bigint): IdRange {
    if (this.#server.isClustered) return { next: first, step: 1n };
    const { auto_increment_increment: step, auto_increment_offset: offset } = this.#server.variables;
    return { next: first + ((((offset - first) % step) + step) % step), step };
  }

  /**
   * The server moves a counter past any id that is written. Setting a counter back would commit, so until the commit
   * the ids of restarted models are handed out by the run.
   */
  async move({ restart }: CounterMoves): Promise<void> {
    if (restart) this.#restarted = restart.models;
  }

  async afterCommit(settings: Settings, warn: (problem: Problem) => void): Promise<void> {
    const all = this.#restarted.flatMap((model) => {
      const field = autoIncrementField(model);
      return field ? { model, field } : [];
    });
    let states: State[] | undefined;
    for (const [i, { model }] of all.entries()) {
      const alter = `ALTER TABLE ${this.#server.names.table(model)} AUTO_INCREMENT = 1`;
      try {
        states ??= await this.#states(all);
        if (states[i]!.counter <= states[i]!.free) continue;
        // ALTER TABLE waits for every open transaction that has read its table, by default for a day or more.
        await settings.change({ lock_wait_timeout: 5n });
        await this.#session.execute(alter);
      } catch (error) {
        const message = `the rows are stored, but the next id of ${model.name} could not be set back: ${messageOf(error)}`;
        return warn({ code: "database-error", severity: "warning", message, help: `if it matters, run ${alter}` });
      }
    }
  }

  async #states(all: readonly { model: Model; field: Field }[]): Promise<State[]> {
    const { names } = this.#server;
    const tables = all.map(({ model }) => model.table);
    const highest = all.map(
      ({ model, field }) => `COALESCE((SELECT MAX(${names.quote(field.column)}) FROM ${names.table(model)}), 0)`,
    );
    const rows = await this.#session.query<Record<"name" | "counter" | "highest", string>>(
      `SELECT CAST(TABLE_NAME AS CHAR) AS name, CAST(COALESCE(AUTO_INCREMENT, 1) AS CHAR) AS counter,
         CAST(CONCAT_WS(',', ${highest.join(", ")}) AS CHAR) AS highest
       FROM information_schema.TABLES WHERE TABLE_SCHEMA = ${this.#server.databaseSql} AND TABLE_NAME ${among(tables)}`,
      ...tables,
    );
    const ids = rows[0]?.highest.split(",");
    return tables.map((table, i) => ({
      free: BigInt(ids?.[i] ?? 0) + 1n,
      counter: BigInt(rows.find(({ name }) => names.key({ table: name }) === names.key({ table }))?.counter ?? 1),
    }));
  }
}
