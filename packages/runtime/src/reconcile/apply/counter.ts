import { givenFields, type Part } from "../../dataset/part.ts";
import type { Field } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Edit } from "../diff/edits.ts";
import type { Draft } from "../draft.ts";
import type { IdRange } from "../store.ts";
import type { TableState } from "../table-state.ts";
import type { Applying } from "./applying.ts";

/** Keeps one column's counter and the ids that the files give out of each other's way. */
export class Counter {
  readonly field: Field;
  readonly #run: Applying;
  readonly #state: TableState;
  #isReserved = false;
  /** The next id to hand out, where the database is not left to do it. */
  #next: IdRange | undefined;
  /** Ids were written that the database's counter may not know of. */
  #wroteIds = false;

  constructor(run: Applying, state: TableState, field: Field) {
    this.#run = run;
    this.#state = state;
    this.field = field;
  }

  /** Before a hook or an insert can draw on the counter. A generated id never takes one that a seed row names. */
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
    for (const row of idIn ? table.rows() : []) {
      const id = idIn?.(row);
      if (id !== undefined && id !== null && (highest === undefined || BigInt(id) > highest)) highest = BigInt(id);
    }
    // A hook may insert rows of its own, whose ids would not be among those handed out here.
    const hooked = table.parts.some(
      ({ rules }) => rules.onInsert ?? rules.onAfterInsert ?? rules.insertValues?.[field.name],
    );
    this.#next = await this.#run.writer.reserveIds(table.model, field, highest, wasEmpty && !hooked);
  }

  handOut(drafts: readonly Draft[]): void {
    const field = this.field;
    for (const draft of drafts) {
      if (draft.value(field) !== undefined) this.#wroteIds = true;
      else if (this.#next !== undefined) draft.set(field, this.#take(this.#next));
    }
  }

  /** The same for rows that all have an id, or all lack one. */
  handOutAll(given: Value[] | undefined, count: number): Value[] | undefined {
    this.#wroteIds ||= given !== undefined;
    if (given || this.#next === undefined) return given;
    return Array.from({ length: count }, () => this.#take(this.#next!));
  }

  #take({ next, step }: IdRange): Value {
    this.#next = { next: next + step, step };
    return this.field.type === "BigInt" ? String(next) : Number(next);
  }

  noteEdits(edits: readonly Edit[]): void {
    this.#wroteIds ||= edits.some(({ values }) => values.has(this.field));
  }

  async advance(): Promise<void> {
    const { writer } = this.#run;
    const { model, parts } = this.#state.table;
    // Without a transaction, an earlier run may have written the files' ids and stopped before this step.
    const mayBeBehind = !writer.inTransaction && parts.some((part) => givenFields(part).includes(this.field));
    if (this.#wroteIds || mayBeBehind) await writer.advanceIds(model, this.field);
  }
}
