import type { ModelConfig } from "../config/options.ts";
import { ByAddress, isSql } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import type { Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { accepted, type Draft, placeIn } from "./draft.ts";
import { callHook, fromCode, type Slots, typedRow } from "./hooks.ts";
import type { Run } from "./run.ts";
import type { Batch, Row, Writer } from "./store.ts";

/** A row on its way to the database. */
export interface Outgoing {
  /** Which of the draft's rows it is. */
  readonly index: number;
  readonly slots: Slots;
  /** For an update: the stored row's identity. */
  readonly identity?: Row;
}

/** The values that the files give these rows. */
export function outgoing(draft: Draft, fields: readonly Field[], indexes: readonly number[]): Outgoing[] {
  const columns = fields.map((field) => draft.values.get(field));
  return indexes.map((index) => {
    const slots: Slots = new Array(fields.length);
    for (let i = 0; i < columns.length; i++) {
      const cell = columns[i]?.[index];
      slots[i] = cell === undefined || isGap(cell) ? undefined : cell;
    }
    return { index, slots };
  });
}

/** Fills in `insertValues` or `updateValues` where the files give nothing. */
export async function supply(
  run: Run & { writer: Writer },
  draft: Draft,
  option: "insertValues" | "updateValues",
  rows: readonly Outgoing[],
): Promise<void> {
  const { model, rules } = draft.step.part;
  const fields = [...model.fields.values()];
  const supplied: NonNullable<ModelConfig["insertValues"]> = rules[option] ?? {};
  for (const [name, source] of Object.entries(supplied)) {
    const field = model.fields.get(name)!;
    const at = fields.indexOf(field);
    const open = rows.filter(({ slots }) => slots[at] === undefined);
    if (source === undefined || open.length === 0) continue;
    const first = placeIn(draft, open[0]!.index);

    if (isSql(field, source)) {
      const subjects = option === "updateValues" ? open.map(({ identity }) => identity!) : open.length;
      const results = await run.reader.evaluate({ model, field, sql: source.sql, place: first }, subjects);
      for (const [i, { slots, index }] of open.entries())
        slots[at] = accepted(results![i]!, placeIn(draft, index), `${option}: `);
    } else if (source instanceof ByAddress) {
      // Where a later file overrides a row, the rules are that file's, and so is the last column.
      const { addresses: lines } = draft.step.part.columns.at(-1)!;
      for (const { slots, index } of open) {
        const value = source.valueAt(lines[draft.step.rows[index]!]!, typedRow(fields, slots));
        slots[at] = fromCode(field, value, option, placeIn(draft, index));
      }
    } else if (typeof source === "function") {
      const memory = option === "insertValues" ? run.generated.memoryOf(field) : undefined;
      for (const { slots, index } of open) {
        const [place, number] = [placeIn(draft, index), draft.offset + draft.step.rows[index]!];
        const call = () => callHook(run.writer, `${option}.${name}`, place, () => source(typedRow(fields, slots)));
        slots[at] = memory?.[number] ?? fromCode(field, await call(), option, place);
        if (memory) memory[number] = slots[at] as Value;
      }
    } else {
      const value = fromCode(field, source, option, first);
      for (const { slots } of open) slots[at] = value;
    }
  }
}

/** Rows that write the same fields go in one batch. With `inOrder`, only neighbours do. */
export function batchesOf(
  draft: Draft,
  rows: readonly Outgoing[],
  inOrder = false,
): (Batch & { outgoing: Outgoing[] })[] {
  const { model, rules } = draft.step.part;
  const fields = [...model.fields.values()];
  const hasShape = ({ slots }: Outgoing, like: Outgoing) => {
    for (let i = 0; i < slots.length; i++) if ((slots[i] === undefined) !== (like.slots[i] === undefined)) return false;
    return true;
  };
  const groups: Outgoing[][] = [];
  const byShape = new Map<string, Outgoing[]>();
  let group: Outgoing[] | undefined;
  for (const row of rows) {
    const isFull = (some: Outgoing[]) => some.length >= (rules.batchSize ?? Number.POSITIVE_INFINITY);
    if (!group || isFull(group) || !hasShape(row, group[0]!)) {
      const shape = row.slots.map((value) => +(value === undefined)).join("");
      group = inOrder ? undefined : byShape.get(shape);
      if (!group || isFull(group)) {
        group = [];
        groups.push(group);
      }
      byShape.set(shape, group);
    }
    group.push(row);
  }
  return groups.map((some) => {
    const written = [...fields.keys()].filter((at) => some[0]!.slots[at] !== undefined);
    const valuesOf = ({ slots, identity }: Outgoing) => {
      const row = identity ? [...identity] : [];
      for (const at of written) row.push(slots[at]!);
      return row;
    };
    const placeOf = (i: number) => placeIn(draft, some[i]!.index);
    return { model, fields: written.map((at) => fields[at]!), rows: some.map(valuesOf), placeOf, outgoing: some };
  });
}
