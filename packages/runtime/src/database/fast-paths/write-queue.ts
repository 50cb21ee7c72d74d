import { fastPaths } from "../../config/fast-paths.ts";
import type { Batch } from "../../reconcile/store.ts";
import type { Model } from "../../schema/model.ts";
import type { BulkWriter } from "../access/sql-writer.ts";
import type { Session } from "../connection/session.ts";
import type { Counted, Dialect, TableName } from "../dialects/dialect.ts";

/** About how many bytes of SQL and values may wait. It also keeps a statement far below any limit on parameters. */
const mostWeight = 2 ** 18;

/**
 * Work that a hasty run puts off, so that one statement does it for many tables. It is done before any other statement
 * and before any hook, so nothing can tell the difference.
 */
export class Backlog {
  readonly #session: Session;
  readonly #dialect: Dialect;
  readonly #bulk: BulkWriter;
  #inserts: Batch[] = [];
  #weight = 0;
  #advanced: Counted[] = [];
  #restarted: readonly TableName[] = [];

  constructor(session: Session, dialect: Dialect, bulk: BulkWriter) {
    this.#session = session;
    this.#dialect = dialect;
    this.#bulk = bulk;
    session.catchUp = () => this.#catchUp();
  }

  /** For an insert into a plain table. False if it cannot wait. `drawsIds` if it leaves a column to a counter. */
  async takes(batch: Batch, drawsIds: boolean): Promise<boolean> {
    if (
      !this.#dialect.inTurn ||
      !this.#session.isHasty ||
      batch.set.length === 0 ||
      batch.size > fastPaths().queuedRows
    )
      return false;
    // As hex, or as escapes in JSON, a character may take six bytes.
    const [weight, room] = [weightOf(batch), Math.min(mostWeight, this.#dialect.mostBytes / 6)];
    if (weight > room) return false;
    const awaitsCounters = drawsIds && this.#advanced.length + this.#restarted.length > 0;
    // The batches of one table were made for a reason: an order, or a batchSize.
    const isSecond = this.#inserts.some(({ model }) => model === batch.model);
    if (awaitsCounters || isSecond || this.#weight + weight > room) await this.#catchUp();
    this.#inserts.push(batch);
    this.#weight += weight;
    return true;
  }

  async advanceIds(counted: Counted): Promise<void> {
    if (this.#dialect.moveIds) this.#advanced.push(counted);
    if (!this.#session.isHasty) await this.#catchUp();
  }

  async restartIds(models: readonly Model[], partitions: readonly TableName[]): Promise<void> {
    if (this.#dialect.moveIds) this.#restarted = [...models, ...partitions];
    await this.#dialect.restartIds?.(models);
  }

  async #catchUp(): Promise<void> {
    const [inserts, advanced, restarted] = [this.#inserts, this.#advanced, this.#restarted];
    if (inserts.length + advanced.length + restarted.length === 0) return;
    [this.#inserts, this.#weight, this.#advanced, this.#restarted] = [[], 0, [], []];
    const { inTurn } = this.#dialect;
    const join = (all: readonly string[]) => (all.length > 1 && inTurn ? inTurn(all) : String(all[0]));
    if (inserts.length > 0) await this.#session.writeMixed(await this.#bulk.forTogether(inserts, join));
    if (advanced.length + restarted.length > 0) await this.#dialect.moveIds?.(restarted, advanced);
  }
}

function weightOf({ set, size }: Batch): number {
  let weight = set.length * (200 + size * 8);
  for (const { values } of set) for (const value of values) if (typeof value === "string") weight += value.length;
  return weight;
}
