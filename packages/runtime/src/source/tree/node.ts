import type { RawCell } from "../sheet.ts";

/** Where something is written in its text. A value from code has no text, and so an empty span. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A value of JSON, of YAML or of code, before the schema has given it a type. */
export type Node = Span &
  /** In YAML, a value `isCut` if a comment follows it that looks like more of it, as in `color: #ff0000`. */
  (
    | { readonly kind: "null"; readonly isCut?: boolean }
    /** Text in quotes. */
    | { readonly kind: "text"; readonly text: string }
    /** Text without quotes, as it is written: a number, `true`, or whatever else YAML allows. */
    | { readonly kind: "word"; readonly text: string; readonly isCut?: boolean }
    | { readonly kind: "list"; readonly items: readonly Node[] }
    | { readonly kind: "map"; readonly members: readonly Member[] }
    /** From code, as Prisma Client takes it. */
    | { readonly kind: "value"; readonly value: unknown }
    /** What `map` has emitted, which is a cell already. */
    | { readonly kind: "cell"; readonly cell: RawCell }
  );

/** Its span is that of its name. */
export interface Member extends Span {
  readonly name: string;
  readonly value: Node;
}

/** The way from a node to one inside it: names of members, and indexes of items. */
export type Steps = readonly (string | number)[];

/** How many lists and objects may enclose a value. */
export const deepestNode = 400;

export function valueNode(value: unknown): Node {
  return value === null ? { kind: "null", start: 0, end: 0 } : { kind: "value", value, start: 0, end: 0 };
}

/** The properties of an object of any class. As in Prisma Client, one that is `undefined` is not there. */
function propertiesOf(object: object): Member[] {
  const members: Member[] = [];
  for (const [name, value] of Object.entries(object)) {
    if (value !== undefined) members.push({ name, value: valueNode(value), start: 0, end: 0 });
  }
  return members;
}

/** Nothing for a node that is no plain object. An instance of a class, such as a Date, is one value. */
export function membersOf(node: Node): readonly Member[] | undefined {
  if (node.kind === "map") return node.members;
  if (node.kind !== "value" || typeof node.value !== "object" || node.value === null) return undefined;
  // Under Jest, the config's `Object` is not this module's.
  const prototype: unknown = Object.getPrototypeOf(node.value);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? propertiesOf(node.value) : undefined;
}

/** The members of a row. A row may be an instance of a class, which a key cannot be told from. */
export function rowMembers(node: Node): readonly Member[] | undefined {
  if (node.kind !== "value") return membersOf(node);
  const { value } = node;
  return typeof value === "object" && value !== null && !Array.isArray(value) ? propertiesOf(value) : undefined;
}

/** Nothing for a node that is no list. */
export function itemsOf(node: Node): readonly Node[] | undefined {
  if (node.kind === "list") return node.items;
  return node.kind === "value" && Array.isArray(node.value) ? Array.from(node.value, valueNode) : undefined;
}

export function isCompound(node: Node): boolean {
  if (node.kind !== "value") return node.kind === "list" || node.kind === "map";
  return Array.isArray(node.value) || membersOf(node) !== undefined;
}

/** Digits after a leading zero, as in `007`, are a code more often than a number, so they do not match. */
const decimalNumber = /^([+-]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?([eE][+-]?\d+)?$/;

/** A number of JSON or YAML as JSON spells it, with all its digits. Returns undefined for any other word. */
export function jsonNumberOf(word: string): string | undefined {
  if (/^0(?:x[\da-fA-F]+|o[0-7]+)$/.test(word)) return String(BigInt(word));
  const [number, sign, whole = "0", fraction, exponent = ""] = decimalNumber.exec(word) ?? [];
  return number && `${sign === "-" ? sign : ""}${whole}${fraction ? `.${fraction}` : ""}${exponent}`;
}

/** A node of a file as JSON, with each number's digits as they are written. */
export function jsonOf(node: Node): string {
  switch (node.kind) {
    case "list":
      return `[${node.items.map(jsonOf).join(",")}]`;
    case "map":
      return `{${node.members.map(({ name, value }) => `${JSON.stringify(name)}:${jsonOf(value)}`).join(",")}}`;
    case "word":
      if (/^(?:[tT]rue|TRUE|[fF]alse|FALSE)$/.test(node.text)) return node.text.toLowerCase();
      return jsonNumberOf(node.text) ?? JSON.stringify(node.text);
    case "text":
      return JSON.stringify(node.text);
    default:
      return "null";
  }
}
