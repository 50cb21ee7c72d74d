// The one place where a value of a tree becomes a cell: a field's value, or a key that names another row.
import { types } from "node:util";
import { envsIn } from "../../config/env.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { isFormerField } from "../../schema/labels.ts";
import { type Field, needsValue } from "../../schema/model.ts";
import { type RawCell, textOf } from "../sheet.ts";
import { itemsOf, jsonNumberOf, jsonOf, membersOf, type Node } from "./node.ts";
import type { Slot } from "./slots.ts";

/** The cell for a member's value. */
export function cellOf(node: Node, { field, relation }: Pick<Slot, "field" | "relation">): RawCell {
  if (node.kind === "cell") return node.cell;
  if (!field) return node.kind === "value" ? typedOrEnv(node.value) : textIn(node);
  if (node.kind === "null") return null;
  if (isFormerField(field))
    return { is: "items", items: (itemsOf(node) ?? [node]).map((item) => formerName(item, field)) };
  if (!field.list && !relation?.links) return scalarOf(node, field);

  // Prisma Client takes `{ set: […] }` for a list.
  const [only, other] = membersOf(node) ?? [];
  const list = only?.name === "set" && !other ? only.value : node;
  const items = itemsOf(list)?.map((item) => itemOf(item, field));
  if (!items) return scalarOf(node, field);
  // `map` and `transform` see a list from code as JSON.
  const isPlainCode = list.kind === "value" && items.every((item) => typeof item === "object" && item?.is === "typed");
  if (isPlainCode) return typed(list.value);
  return { is: "items", items, text: list.kind === "list" ? jsonOf(list) : undefined };
}

/** The same for a field of the row itself. In a file, `null` is NULL and never stands for a default. */
export function ownCellOf(node: Node, slot: Slot): RawCell {
  const { field, relation } = slot;
  const isFileNull = node.kind === "null" && node.end > 0;
  if (!isFileNull || !field || relation || field.optional || field.list) return cellOf(node, slot);
  const message = `${field.name} is required, so it cannot be null`;
  const help = needsValue(field) ? "give it a value" : "give it a value, or leave it out for its default";
  return refused({ code: "missing-value", message, help }, "");
}

/** A former key may be of any type, which only the file's key tells. So it stays text until then. */
function formerName(node: Node, field: Field): RawCell {
  const cell = itemOf(node, field);
  return typeof cell === "object" && cell?.is === "typed" ? textOf(cell) : cell;
}

/** One item of a list, or one key among a row's links. */
function itemOf(node: Node, field: Field): RawCell {
  if (node.kind !== "null") return scalarOf(node, field);
  return field.type === "Json" ? "null" : refused(invalid("a list cannot have null as an item", "remove the item"), "");
}

function scalarOf(node: Node, field: Field): RawCell {
  if (node.kind === "value") return codeCell(node.value, field);
  if (field.type === "Json") return jsonOf(node);
  if (node.kind === "text") return node.text.isWellFormed() ? node.text : typed(node.text);
  if (node.kind === "word") {
    // A number's point is a decimal point, whatever the csv options or the column's other values say.
    const number = numeric.has(field.type) && node.text.includes(".") ? jsonNumberOf(node.text) : undefined;
    return number === undefined ? node.text : typed(number);
  }
  const message = `${field.name} is ${field.enum ?? field.type}, but this is ${node.kind === "list" ? "a list" : "an object"}`;
  const help = `give one value; if this is text, put it in quotes; or take a value out of its JSON text with a transform for ${field.name}`;
  return refused(invalid(message, help), jsonOf(node));
}

export const numeric = new Set<Field["type"]>(["Int", "BigInt", "Float", "Decimal"]);

/** Whatever code gives for a field, a key or an item. An object with a meaning of its own is a case here. */
function codeCell(value: unknown, field: Field): RawCell {
  if (typeof value !== "object" || value === null) return typed(value);
  if (types.isPromise(value)) {
    const help = "await it; for a password, write the text here, and give the function to the model's hash option";
    return refused(invalid(`${field.name} is given a promise`, help));
  }
  // Prisma's two nulls have no properties, so as JSON they would be `{}`.
  const isPrismas = "_getNamespace" in value;
  if (isPrismas && String(value) === "Prisma.DbNull") return null;
  if (isPrismas && String(value) === "Prisma.JsonNull" && field.type === "Json") return "null";
  return typedOrEnv(value);
}

function typedOrEnv(value: unknown): RawCell {
  return envsIn(value).length > 0 ? { is: "env", value } : typed(value);
}

/** For a member that is no field: what `map` and `transform` get to see. */
function textIn(node: Node): RawCell {
  if (node.kind === "null") return null;
  return node.kind === "text" || node.kind === "word" ? node.text : jsonOf(node);
}

function typed(value: unknown): RawCell {
  return { is: "typed", value };
}

function invalid(message: string, help: string): Problem {
  return { code: "invalid-value", message, help };
}

function refused(problem: Problem, text?: string): RawCell {
  return { is: "problem", problem, ...(text !== undefined && { text }) };
}
