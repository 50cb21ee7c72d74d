import { inBatches } from "../../collections/lists.ts";
import { fastPaths } from "../../config/fast-paths.ts";
import type { Model } from "../../schema/model.ts";
import type { Session } from "../connection/session.ts";
import type { Dialect } from "../dialects/dialect.ts";

/** In milliseconds. A long run must see the rows that an app has added to a table before that table's turn. */
const shelfLife = 3000;

/** Which tables have rows. One query answers for all of a run's, and holds until something may have filled them. */
export class Emptiness {
  readonly #session: Session;
  readonly #dialect: Dialect;
  readonly #known = new Map<Model, boolean>();
  readonly #staleAt = performance.now() + shelfLife;
  #expected: readonly Model[];

  constructor(session: Session, dialect: Dialect, expected: readonly Model[]) {
    this.#session = session;
    this.#dialect = dialect;
    this.#expected = expected;
  }

  async isEmpty(model: Model): Promise<boolean> {
    const isYoung = fastPaths().enabled && !this.#session.wasLent && performance.now() < this.#staleAt;
    if (!isYoung || !this.#known.has(model))
      await this.withRows([...new Set([model, ...(isYoung ? this.#expected : [])])]);
    return this.#known.get(model) === true;
  }

  /** Asks the database, whatever is known. */
  async withRows(models: readonly Model[]): Promise<Model[]> {
    this.#expected = [];
    for (const some of inBatches(models, this.#session.client.mostParams ?? 500)) {
      const probes = some.map((model, i) => `(SELECT 1 FROM ${this.#dialect.table(model)} LIMIT 1) AS c${i}`);
      const row = await this.#session.one(`SELECT ${probes.join(", ")}`);
      for (const [i, model] of some.entries()) this.#known.set(model, row[`c${i}`] === null);
    }
    return models.filter((model) => !this.#known.get(model));
  }

  note(models: readonly Model[], isEmpty: boolean): void {
    for (const model of models) this.#known.set(model, isEmpty);
  }

  /** After a statement that may have put rows anywhere. To take an empty table for a filled one only costs a lookup. */
  doubt(): void {
    for (const [model, isEmpty] of this.#known) if (isEmpty) this.#known.delete(model);
  }
}
