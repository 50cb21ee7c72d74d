import { givenFields, type Part } from "../../dataset/part.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Draft } from "../draft.ts";
import type { IdRange } from "../store.ts";
import type { TableState } from "../table-state.ts";
import type { Applying } from "./applying.ts";

/** The id counters of each table, found when the table is first written. */
export class TableCounters {
  readonly #run: Applying;
  readonly #byModel = new Map<Model, readonly Counter[]>();

  constructor(run: Applying) {
    this.#run = run;
  }

  async of(model: Model): Promise<readonly Counter[]> {
    const run = this.#run;
    const state = run.states.get(model);
    if (state && !this.#byModel.has(model)) {
      this.#byModel.set(
        model,
        (await run.writer.counterFields(model)).map((field) => new Counter(run, state, field)),
      );
    }
    return this.#byModel.get(model) ?? [];
  }

  /** The model's counters, ready for inserts. */
  async reserved(model: Model): Promise<readonly Counter[]> {
    const counters = await this.of(model);
    for (const counter of counters) await counter.reserve();
    return counters;
  }
}

/** Keeps one column's counter and the ids that the files give out of each other's way. */
export class Counter {
  readonly field: Field;
  readonly #run: Applying;
  readonly #state: TableState;
  #isReserved = false;
  /** The ids to hand out. Undefined while the database generates them. */
  #next: IdRange | undefined;
  /** Ids were written that the database's counter may not know of. */
  #wroteIds = false;

  constructor(run: Applying, state: TableState, field: Field) {
    this.#run = run;
    this.#state = state;
    this.field = field;
  }

  /** Keeps generated ids clear of the files' ids. Call this before a hook or an insert can draw on the counter. */
  async reserve(): Promise<void> {
    const field = this.field;
    const { table, wasEmpty } = this.#state;
    if (this.#isReserved) return;
    this.#isReserved = true;
    const hasAll = ({ columns }: Part) => columns.some(({ path, hasGaps }) => path === field.name && !hasGaps);
    // Without a transaction, the ids of a run that stops half way stay, so the counter has to move first.
    if (table.parts.every(hasAll) && this.#run.writer.inTransaction) return;

    const idIn = this.#run.dataset.values(table, field.name);
    let highest: bigint | undefined;
    for (const id of (idIn && table.rows().map(idIn)) ?? []) {
      if (id !== undefined && id !== null && (highest === undefined || BigInt(id) > highest)) highest = BigInt(id);
    }
    // A hook may insert rows of its own, whose ids would not be among those handed out here.
    const hooked = table.parts.some(
      ({ rules }) => rules.onInsert ?? rules.onAfterInsert ?? rules.insertValues?.[field.name],
    );
    this.#next = await this.#run.writer.reserveIds(table.model, field, highest, wasEmpty && !hooked);
  }

  /** Gives an id to each draft that has none, unless that is left to the database. */
  handOut(drafts: readonly Draft[]): void {
    const field = this.field;
    for (const draft of drafts) {
      if (draft.value(field) !== undefined) this.#wroteIds = true;
      else if (this.#next !== undefined) draft.set(field, this.#take(this.#next));
    }
  }

  /** Like `handOut`, for a column of rows that either all have ids or all lack them. */
  handOutAll(given: Value[] | undefined, count: number): Value[] | undefined {
    this.#wroteIds ||= given !== undefined;
    if (given || this.#next === undefined) return given;
    return Array.from({ length: count }, () => this.#take(this.#next!));
  }

  #take({ next, step }: IdRange): Value {
    this.#next = { next: next + step, step };
    return this.field.type === "BigInt" ? String(next) : Number(next);
  }

  noteUpdate(fields: readonly Field[]): void {
    this.#wroteIds ||= fields.includes(this.field);
  }

  /** Moves the counter past the ids that were written. */
  async advance(): Promise<void> {
    const { writer } = this.#run;
    const { model, parts } = this.#state.table;
    // Without a transaction, an earlier run may have written the files' ids and stopped before this step.
    const mayBeBehind = !writer.inTransaction && parts.some((part) => givenFields(part).includes(this.field));
    if (this.#wroteIds || mayBeBehind) await writer.advanceIds(model, this.field);
  }
}
