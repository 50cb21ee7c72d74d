import { grouped } from "../../collections/lists.ts";
import { type Field, foreignKeys, type Model, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { ValueIn } from "../diff/holders.ts";
import { leftoverHolders } from "../diff/leftovers.ts";
import { spareValues } from "../diff/spare-values.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import type { AsIfWritten } from "./as-if-written/reader.ts";

/**
 * The rows that are to be deleted, and whose unique values other rows take first. An apply parks them, and what refers
 * to them comes along; a plan has to imagine the same, or it would take those referrers for the other row's.
 */
export class Displaced {
  readonly #run: Run;
  readonly #asIf: AsIfWritten;
  readonly #holders = new Map<TableState, Awaited<ReturnType<typeof leftoverHolders>>>();
  readonly #realValues = new Map<Field, Map<Value, Value>>();

  constructor(run: Run, asIf: AsIfWritten) {
    this.#run = run;
    this.#asIf = asIf;
  }

  async makeRoom(state: TableState, wanted: readonly ValueIn[]): Promise<void> {
    if (!state.unclaimed?.size || wanted.length === 0) return;
    const holders = this.#holders.get(state) ?? (await leftoverHolders(this.#run, state));
    this.#holders.set(state, holders);
    const inTheWay = wanted
      .flatMap((valueIn) => holders.inTheWayOf(valueIn))
      .filter(({ holder }) => state.unclaimed?.has(holder.stored.keyAt(state.table.model.identity)));
    for (const [unique, some] of grouped(inTheWay, (each) => each.unique)) {
      const rows = [...new Set(some.map(({ holder }) => holder.stored))];
      for (const field of unique) if (await this.#park(state, field, rows, wanted)) break;
    }
  }

  /** The value that a field, or the one that it refers to, has in the database. */
  realValue(model: Model, field: Field, value: Value, seen: readonly Field[] = []): Value {
    const own = this.#realValues.get(field)?.get(value);
    if (own !== undefined || this.#realValues.size === 0 || seen.includes(field)) return own ?? value;
    for (const relation of foreignKeys(model)) {
      const pair = pairsOf(relation).find((each) => each.field === field);
      if (pair) return this.realValue(relation.related, pair.reference, value, [...seen, field]);
    }
    return value;
  }

  async #park(state: TableState, field: Field, rows: readonly StoredRow[], wanted: readonly ValueIn[]) {
    const { table } = state;
    const real = this.#realValues.get(field) ?? new Map<Value, Value>();
    this.#realValues.set(field, real);
    const taken = new Set([...real.keys(), ...wanted.flatMap((valueIn) => valueIn(field) ?? [])]);
    const spare = await spareValues(this.#run, { table, field, taken, likes: rows.map((row) => row.get(field)) });
    for (const row of rows) {
      const [value, before] = [spare?.pop(), row.copy()];
      if (value === undefined) return false;
      row.set(field, value);
      real.set(value, before.get(field));
      this.#asIf.rename(table.model, before, row);
      state.noteParked(before, row);
    }
    return true;
  }
}
