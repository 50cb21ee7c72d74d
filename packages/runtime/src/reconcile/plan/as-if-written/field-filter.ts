// Evaluates Prisma's conditions on one field. Whatever depends on a collation or on rounding is left unknown.
import { isPlainObject } from "../../../config/expectations.ts";
import { type Field, isUnsupported } from "../../../schema/model.ts";
import { Objection, type Value } from "../../../values/codec.ts";
import { codecFor } from "../../../values/codecs.ts";
import type { Reader } from "../../store.ts";
import { isPlaceholder } from "./placeholder.ts";

/** Undefined means that only the database could tell. */
export type Verdict = boolean | undefined;

export function all(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

export function any(verdicts: readonly Verdict[]): Verdict {
  return not(all(verdicts.map(not)));
}

function not(verdict: Verdict): Verdict {
  return verdict === undefined ? undefined : !verdict;
}

export function isComparable(field: Field): boolean {
  return !field.list && field.type !== "Json" && !isUnsupported(field);
}

/** Whether SQL takes the condition, or with `negated` its negation, to be true for this value. */
export function fieldMatches(
  reader: Reader,
  field: Field,
  value: Value | undefined,
  condition: unknown,
  negated: boolean,
): Verdict {
  if (value === undefined || isPlaceholder(value) || !isComparable(field)) return undefined;
  const { mode, ...operators } = isPlainObject(condition) ? condition : { equals: condition, mode: undefined };
  const ignoresCase = mode === "insensitive";
  const verdicts = Object.entries(operators)
    .filter(([, operand]) => operand !== undefined)
    .map(([operator, operand]) => {
      if (operator === "not") {
        const inner = isPlainObject(operand) ? { mode, ...operand } : { mode, equals: operand };
        return fieldMatches(reader, field, value, inner, !negated);
      }
      if (operand === null) return operator === "equals" ? (value === null) !== negated : undefined;
      // A comparison with NULL is not true, and nor is its negation. Prisma compares nothing for an empty list.
      if (value === null) return Array.isArray(operand) && operand.length === 0 ? undefined : false;
      const verdict = compare(field, value, operator, operand, ignoresCase || reader.equatesLoosely(field));
      return negated ? not(verdict) : verdict;
    });
  if (verdicts.length === 0) return undefined;
  return negated ? any(verdicts) : all(verdicts);
}

const orderTests: Record<string, (difference: number) => boolean> = {
  lt: (difference) => difference < 0,
  lte: (difference) => difference <= 0,
  gt: (difference) => difference > 0,
  gte: (difference) => difference >= 0,
};

const textTests: Record<string, (text: string, part: string) => boolean> = {
  equals: (text, other) => text === other,
  contains: (text, part) => text.includes(part),
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
};

function compare(field: Field, value: Value, operator: string, operand: unknown, isLoose: boolean): Verdict {
  if (operator === "in" || operator === "notIn") {
    if (!Array.isArray(operand)) return undefined;
    const isIn = any(operand.map((each) => compare(field, value, "equals", each, isLoose)));
    return operator === "in" ? isIn : not(isIn);
  }
  if (field.type === "String") {
    return typeof operand === "string" ? compareText(field, String(value), operator, operand, isLoose) : undefined;
  }
  // An object that is none of the field's values is a reference to another field.
  const other = isPlainObject(operand) || operand === null ? undefined : codecFor(field).fromClient(operand);
  if (other === undefined || other instanceof Objection) return undefined;
  // A column of single precision may store a Float as a neighbouring number.
  if (value === other && field.type === "Float") return undefined;
  if (operator === "equals") return value === other;
  const difference = numberOf(field, value) - numberOf(field, other);
  if (Number.isNaN(difference) || (difference === 0 && value !== other)) return undefined;
  return orderTests[operator]?.(difference);
}

function numberOf({ type }: Field, value: Value): number {
  if (type === "DateTime") return Date.parse(String(value));
  return ["Int", "BigInt", "Float", "Decimal"].includes(type) ? Number(value) : Number.NaN;
}

function compareText(field: Field, text: string, operator: string, operand: string, isLoose: boolean): Verdict {
  const test = textTests[operator];
  // Prisma sends these as LIKE, without escaping the wildcards. SQLite's LIKE ignores case.
  const isPattern = operator !== "equals";
  if (!test || ((isPattern || isLoose) && /[%_\\]/.test(operand) && text !== operand)) return undefined;
  if (test(text, operand)) return true;
  // A native type may pad a text or change its case, as CHAR and UUID do.
  const mayDiffer = isLoose || field.native !== undefined || (isPattern && field.provider === "sqlite");
  if (!mayDiffer) return false;
  const plain = (each: string) => each.toLowerCase().trimEnd();
  return /^[ -~]*$/.test(text + operand) && !test(plain(text), plain(operand)) ? false : undefined;
}
