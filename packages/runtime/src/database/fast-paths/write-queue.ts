// Small inserts, and moves of id counters, wait in a queue, so that one statement serves many tables.
import { fastPaths } from "../../config/fast-paths.ts";
import type { Batch, Reader, RowWrite, Writer } from "../../reconcile/store.ts";
import type { AccessByModel } from "../access/access.ts";
import { fieldsOf } from "../access/rows.ts";
import type { Sql } from "../access/sql.ts";
import type { SqlWriter } from "../access/sql-writer.ts";
import { fileOf, RestartWithSavepoints } from "../connection/batches.ts";
import { DatabaseFailure } from "../connection/errors.ts";
import type { CounterMoves, Counters } from "../dialects/dialect.ts";
import { type Members, type Store, withStepBefore } from "./store.ts";

/** The calls that could notice a queued write, and so flush the queue first. The others only read the catalog. */
const readerNeedsFlush: Members<Reader> = {
  areUnchanged: true,
  evaluate: true,
  find: true,
  findLocked: true,
  isEmpty: true,
  links: true,
  lockInScope: true,
  referrers: true,
  sizeOf: true,
  alteredJson: false,
  cascadesWhileDeferred: false,
  mayAlterJson: false,
  equatesLoosely: false,
  equatesNulls: false,
  respell: false,
  hasTriggers: false,
  stampedFields: false,
  whatMayAlterWrites: false,
  storedForm: false,
  whyCutsTimes: false,
};

/** `reserveIds` and `advanceIds` reach the queue through its `counters`. */
const writerNeedsFlush: Members<Writer> = {
  deferringForeignKeys: true,
  empty: true,
  flush: true,
  runUserCode: true,
  write: true,
  advanceIds: false,
  counterFields: false,
  inTransaction: false,
  reserveIds: false,
};

/** About how many bytes of SQL and values may wait. That also keeps a statement far below any limit on parameters. */
const mostBytes = 2 ** 18;

/** Only a run that can start again queues anything, since a combined statement does not tell which row was refused. */
export class WriteQueue {
  readonly #sql: Sql;
  readonly #access: AccessByModel;
  readonly #writer: SqlWriter;
  #inserts: Batch[] = [];
  #moves: CounterMoves | undefined;

  constructor(sql: Sql, access: AccessByModel, writer: SqlWriter) {
    this.#sql = sql;
    this.#access = access;
    this.#writer = writer;
  }

  /** The dialect's counters, with their moves queued. */
  get counters(): Counters {
    const { counters } = this.#sql.dialect;
    return {
      reserve: async (model, field, highest, isEmpty) => {
        if (highest !== undefined || this.#inserts.some((insert) => insert.model === model)) await this.#flush();
        return counters.reserve(model, field, highest, isEmpty);
      },
      move: async (moves) => {
        if (!counters.batchesMoves) return counters.move(moves);
        const { restart = moves.restart, advance = [] } = this.#moves ?? {};
        this.#moves = { restart, advance: [...advance, ...(moves.advance ?? [])] };
        if (!this.#sql.session.canRestart) await this.#flush();
      },
    };
  }

  wrap(store: Store): Store {
    const flush = () => this.#flush();
    const writer = store.writer && withStepBefore(store.writer, writerNeedsFlush, flush);
    return {
      reader: withStepBefore(store.reader, readerNeedsFlush, flush),
      writer: writer && {
        ...writer,
        write: async (write) => {
          if (write.action !== "insert" || !(await this.#enqueue(write))) await writer.write(write);
        },
        deferringForeignKeys: (models, writes) => writer.deferringForeignKeys(models, () => writes().then(flush)),
      },
    };
  }

  /** Gives false for an insert that cannot wait. */
  async #enqueue(insert: RowWrite): Promise<boolean> {
    const { model, set, size } = insert;
    const { session, dialect, catalog } = this.#sql;
    if (!dialect.statements.insertInTurn || !session.canRestart || this.#access.of(model).writes !== "sql")
      return false;
    if (set.length === 0 || size > fastPaths().queuedRows) return false;
    const { isPlain, columns } = await catalog.table(model);
    // As hex, or as escapes in JSON, a character may take six bytes.
    const room = Math.min(mostBytes, dialect.statements.mostBytes / 6);
    if (!isPlain || bytesOf([insert]) > room) return false;

    const given = fieldsOf(set).map(await catalog.columns(model));
    const needsCounters = this.#moves && columns.some((column) => column.counted && !given.includes(column));
    // Two batches of one table were kept apart for a reason: an order, or a batchSize.
    const isSecond = this.#inserts.some((queued) => queued.model === model);
    if (needsCounters || isSecond || bytesOf([...this.#inserts, insert]) > room) await this.#flush();
    this.#inserts.push(insert);
    return true;
  }

  async #flush(): Promise<void> {
    const [inserts, moves] = [this.#inserts, this.#moves];
    [this.#inserts, this.#moves] = [[], undefined];
    if (inserts.length > 0) await this.#send(inserts);
    if (moves) await this.#sql.dialect.counters.move(moves);
  }

  async #send(inserts: readonly Batch[]): Promise<void> {
    const { session, dialect } = this.#sql;
    const { insertInTurn } = dialect.statements;
    const combine = (all: readonly string[]) => (all.length > 1 && insertInTurn ? insertInTurn(all) : String(all[0]));
    const { size, statement, placeOf } = await this.#writer.combined(inserts, combine);
    const count = await session.run(statement(0, size)).catch((error: unknown) => {
      if (!(error instanceof DatabaseFailure) || error.place) throw error;
      if (error.isAboutRow || error.kind === "access" || error.kind === "missing") throw new RestartWithSavepoints();
      const [first, last] = [placeOf(0), placeOf(size - 1)];
      throw first?.origin === last?.origin ? new DatabaseFailure(error, fileOf(first)) : error;
    });
    if (count !== size) throw new RestartWithSavepoints();
  }
}

function bytesOf(batches: readonly Batch[]): number {
  let bytes = 0;
  for (const { set, size } of batches) {
    bytes += set.length * (200 + size * 8);
    for (const { values } of set) for (const value of values) if (typeof value === "string") bytes += value.length;
  }
  return bytes;
}
