// The values that a row gets without any of the user's code running. A plan and an apply both fill these in.
import { envsIn } from "../config/env.ts";
import { ByAddress, isSql } from "../config/rules.ts";
import { givenFields, type Part } from "../dataset/part.ts";
import { Failure, type Place } from "../diagnostics/diagnostic.ts";
import { asGiven, type Field } from "../schema/model.ts";
import { valueOfEnv } from "../source/environment.ts";
import { isClockText } from "../values/clock.ts";
import type { Value } from "../values/codec.ts";
import { codecFor, constantDefault } from "../values/codecs.ts";
import { accepted, type Draft } from "./draft.ts";
import type { GeneratedValues } from "./generated.ts";

export type SupplyOption = "insertValues" | "updateValues";

/** Works out the cells that say `now+14d` and the like. */
export function fillClockTimes(generated: GeneratedValues, { columns }: Part, drafts: readonly Draft[]): void {
  for (const { field, hasGaps, relation } of columns) {
    if (hasGaps && !relation && field.type === "DateTime")
      for (const draft of drafts) tellTime(generated, draft, field);
  }
}

/** Does the same for one cell, if it asks the clock. */
export function tellTime(generated: GeneratedValues, draft: Draft, field: Field): void {
  const text = draft.clockText(field);
  if (!text) return;
  draft.setResult(field, text, accepted(generated.byClock(text, field, draft.part.rules.timeZone), draft.place(field)));
}

/** Gives new rows the defaults that Prisma Client would. What stays unset is left to the database. */
export function fillDefaults(generated: GeneratedValues, part: Part, drafts: readonly Draft[]): void {
  const given = givenFields(part);
  for (const field of part.model.fields.values()) {
    const mayBeNull = given.includes(field) && field.optional && !field.generated;
    const constant = constantDefault(field) ?? (mayBeNull ? null : undefined);
    const make = generated.makerFor(field);
    if (!make && constant === undefined && !field.optional) continue;
    for (const draft of drafts) {
      // A foreign key that waits for its row is NULL meanwhile, whatever its default.
      if (draft.isPending(field) && field.optional) draft.set(field, null);
      else if (draft.value(field) === undefined) draft.set(field, make ? make(draft.row) : constant);
    }
  }
}

/** Yields each entry of `insertValues` or `updateValues`, with the rows whose files leave that field open. */
export function* entriesToSupply<T extends { readonly draft: Draft }>(
  part: Part,
  option: SupplyOption,
  rows: readonly T[],
) {
  for (const [name, source] of Object.entries(part.rules[option] ?? {})) {
    const field = part.model.fields.get(name);
    if (!field || source === undefined) continue;
    const open = rows.filter(({ draft }) => draft.value(field) === undefined && !draft.isPending(field));
    const [first] = open;
    if (first) yield { field, source: source as unknown, open, place: first.draft.place() };
  }
}

/** Whether an entry of `insertValues` or `updateValues` is a plain value, a time from the clock or an `env()`, and not code or SQL. */
export function isConstant(field: Field, source: unknown): boolean {
  return typeof source !== "function" && !(source instanceof ByAddress) && !isSql(field, source);
}

/** `option` names where the config has the value. */
export function constantValue(
  { generated, part, option }: { generated: GeneratedValues; part: Part; option: string },
  field: Field,
  source: unknown,
  place: Place,
) {
  if (isClockText(field, source)) return accepted(generated.byClock(source, field, part.rules.timeZone), place);
  return envsIn(source).length > 0
    ? accepted(valueOfEnv(source, field, part.rules.timeZone), place, `${option}: `)
    : fromCode(asGiven(field), source, option, place);
}

/** Checks and converts a value that the user's code gave. `name` says which code. */
export function fromCode(field: Field, value: unknown, name: string, place: Place): Value | undefined {
  if (value === undefined || (value === null && field.optional)) return value;
  const from = `${name} gave ${field.name} a value that it cannot hold: `;
  if (value === null && field.type !== "Json") {
    throw new Failure({ code: "missing-value", message: `${from}null`, help: "give a value" }, place);
  }
  return accepted(codecFor(field).fromClient(value), place, from);
}
