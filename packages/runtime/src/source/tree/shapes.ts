// The shapes that rows come in besides a list of objects: one row alone, rows by name, and bare values.
import { own } from "../../collections/records.ts";
import { meaningOf } from "../../config/headers.ts";
import { listed } from "../../diagnostics/wording.ts";
import { labelPath } from "../../schema/labels.ts";
import { needsValue } from "../../schema/model.ts";
import { Unreadable } from "./json-parser.ts";
import { isCompound, type Member, type Node } from "./node.ts";
import type { Slots } from "./slots.ts";

/** Rails keeps a file's settings and the values that its rows share under these names. */
const notRows = ["_fixture", "DEFAULTS"];

/** The rows that a list or an object stands for. Throws `Unreadable`. */
export function rowsOf(node: Node, slots: Slots): Iterable<Node> {
  if (node.kind === "list") return withBareValues(node.items, slots);
  if (node.kind !== "map" || node.members.length === 0) return [];
  return isByName(node) && !isOneRow(node, slots) ? namedRows(node).map(labelled) : [node];
}

/** Whether the node is an object of objects. */
export function isByName(node: Node): boolean {
  const rows = namedRows(node);
  return rows.length > 0 && rows.every(({ value }) => value.kind === "map");
}

function namedRows(node: Node): Member[] {
  return node.kind === "map" ? node.members.filter(({ name }) => !notRows.includes(name)) : [];
}

/** Whether all of the object's properties are the model's, and not all of them are relations that hold rows. */
export function isOneRow(node: Node, slots: Slots): boolean {
  const { known, cells, all } = countMembers(node, slots);
  return known === all && cells > 0;
}

/** Whether the object is more likely a row with some mistakes than anything else. */
export function isLikeRow(node: Node, slots: Slots): boolean {
  const { known, cells, all } = countMembers(node, slots);
  return known * 2 >= all && cells > 0;
}

function countMembers(node: Node, slots: Slots) {
  const members = node.kind === "map" ? node.members : [];
  const isCell = ({ name, value }: Member) => {
    const { field } = slots.named(name);
    return field !== undefined && (value.kind !== "map" || field.type === "Json");
  };
  const isKnown = (member: Member) =>
    isCell(member) || slots.named(member.name).nests || meaningOf(member.name, slots.model, slots.rules) === false;
  // An object of rows by name may have more names than a row can.
  const first = members.slice(0, 200);
  return { all: first.length, known: first.filter(isKnown).length, cells: first.filter(isCell).length };
}

function labelled({ name, value, start, end }: Member): Node {
  const label: Member = { name: labelPath, value: { kind: "text", text: name, start, end }, start, end };
  return { kind: "map", members: [label, ...(value.kind === "map" ? value.members : [])], start, end };
}

/** If the first item is a bare value, each such item becomes a row that gives the model's one required field. */
export function* withBareValues(items: Iterable<Node>, slots: Slots): Generator<Node> {
  let areBare: boolean | undefined;
  for (const item of items) {
    areBare ??= !isCompound(item);
    const { start, end } = item;
    if (!areBare || isCompound(item)) yield item;
    else yield { kind: "map", members: [{ name: fieldForValues(slots, start), value: item, start, end }], start, end };
  }
}

function fieldForValues({ model, rules }: Slots, offset: number): string {
  const required = [...model.fields.values()].filter(
    (field) => needsValue(field) && !own(rules.insertValues, field.name),
  );
  const names = required.map(({ name }) => name);
  if (names[0] !== undefined && names.length === 1) return names[0];
  const message = `a bare value needs a model with one required field, but ${model.name} has ${listed(names) || "none"}`;
  throw new Unreadable({ code: "malformed-file", message, help: "write each row as an object" }, offset);
}
