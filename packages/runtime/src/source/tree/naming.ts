// Which of a row's cells tell it from others, and so name it for the rows that it encloses or is nested in.

import { own } from "../../collections/records.ts";
import { policyOf } from "../../config/modes.ts";
import { fieldsBehind } from "../../config/rules.ts";
import { labelPath } from "../../schema/labels.ts";
import { isMarkPath, keylessStep, type Mark, nestedStep } from "../../schema/mark.ts";
import { type Field, findingUniques, labelField, modelsAlong, needsValue, type Relation } from "../../schema/model.ts";
import type { RawCell } from "../sheet.ts";
import { type Member, valueNode } from "./node.ts";
import type { Entry, Slots } from "./slots.ts";

export interface Key {
  readonly fields: readonly Field[];
  /** Nothing if the config names the key, and the row does not give it. */
  readonly entries: readonly Entry[] | undefined;
}

/** How a column of another row can name a row: by paths from its model, and their cells. */
export type Name = readonly { readonly path: string; readonly cell: RawCell }[];

function entriesFor(field: Field, entries: readonly Entry[]): Entry[] {
  const direct = entries.filter(({ slot }) => slot.field === field && !slot.relation);
  return direct.length > 0 ? direct : entries.filter(({ slot }) => slot.relation?.fields.includes(field));
}

function keyOf(fields: readonly Field[], entries: readonly Entry[]): Key {
  const given = fields.map((field) => entriesFor(field, entries));
  return { fields, entries: given.every(({ length }) => length > 0) ? [...new Set(given.flat())] : undefined };
}

/** A key that holds a row without one is none. */
function lasts({ entries = [] }: Key): boolean {
  return !entries.some(({ slot }) => slot.path.endsWith(keylessStep));
}

function uniquesIn(entries: readonly Entry[], { model }: Slots): Key[] {
  return findingUniques(model)
    .map((fields) => keyOf(fields, entries))
    .filter((key) => key.entries?.some(({ cell }) => cell !== null) && lasts(key));
}

/** What the row is matched on: the config's key, else the first unique constraint that it fully gives, else its label. */
export function keyIn(entries: readonly Entry[], slots: Slots): Key | undefined {
  const { model, rules } = slots;
  const labels = entries.filter(({ slot, cell }) => slot.path === labelPath && cell !== null);
  const byLabel = labels.length > 0 ? { fields: [labelField], entries: labels } : undefined;
  if (!rules.key || policyOf(rules).keepsRepeats) return uniquesIn(entries, slots)[0] ?? byLabel;
  const key = keyOf(fieldsBehind(model, rules.key), entries);
  return lasts(key) ? key : undefined;
}

/** The members of a top row. If it leaves out a parent that its key holds, it is a root, whose parent is NULL. */
export function asRoot(members: readonly Member[], slots: Slots): readonly Member[] {
  const { model, rules, parents } = slots;
  if (parents.length === 0 || !policyOf(rules).needsKey) return members;
  const named = members.map(({ name }) => slots.named(name));
  const given = named.flatMap((slot) => (slot.nests ?? slot.relation)?.fields ?? slot.field ?? []);
  const keys = rules.key ? [fieldsBehind(model, rules.key)] : findingUniques(model);
  const lacking = keys.map((key) => key.filter((field) => !given.includes(field)));
  if (lacking.some(({ length }) => length === 0)) return members;
  const completes = ({ fields }: Relation) =>
    keys.some((key, i) => key.length > fields.length && lacking[i]?.every((field) => fields.includes(field)));
  const parent = parents.find(completes);
  return parent ? [...members, { name: parent.name, value: valueNode(null), start: 0, end: 0 }] : members;
}

/** The key that a `where` makes. */
export function keyFrom(where: readonly Entry[]): Key {
  const fields = where.flatMap(({ slot }) => slot.relation?.fields ?? slot.field ?? []);
  return { fields: [...new Set(fields)], entries: where };
}

/** The row's names, the best first. The last is its mark, which every row has. */
export function namesOf(key: Key | undefined, entries: readonly Entry[], slots: Slots, mark: Mark): Name[] {
  const marked = [{ path: key ? nestedStep : keylessStep, cell: mark }] as const;
  const usable = key ? [key, ...uniquesIn(entries, slots)].filter((each) => canBeCopied(each, slots)) : [];
  const copied = ({ slot, cell }: Entry) => ({ path: slot.path, cell: copyOf(cell) });
  return [...usable.map((each) => each.entries?.map(copied) ?? []), marked];
}

/** Whether another row's column that holds the same cells is sure to lead to this row. */
function canBeCopied({ entries }: Key, { model, rules }: Slots): boolean {
  if (!entries?.some(({ cell }) => cell !== null) || rules.externalFiles) return false;
  return entries.every(
    ({ slot: { path } }) =>
      !isMarkPath(path) && !own(rules.transform, path) && !modelsAlong(model, [path]).slice(1).includes(model),
  );
}

function copyOf(cell: RawCell): RawCell {
  return cell === null || (typeof cell === "object" && cell.is === "copy") ? cell : { is: "copy", cell };
}

/** Whether these fields are a key and no more. */
export function areKey(given: readonly Field[], { model, rules }: Slots): boolean {
  const keys = [fieldsBehind(model, rules.key), ...findingUniques(model), [labelField]];
  return keys.some((key) => key.length > 0 && key.length === given.length && key.every((each) => given.includes(each)));
}

/** Whether a row with only these fields can be inserted. */
export function suffice(given: readonly Field[], { model, rules }: Slots): boolean {
  const isSupplied = (field: Field) => given.includes(field) || own(rules.insertValues, field.name) !== undefined;
  return [...model.fields.values()].filter(needsValue).every(isSupplied);
}
