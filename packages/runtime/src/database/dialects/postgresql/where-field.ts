// Prisma's conditions on one field, as SQL. Each result stands in brackets of its own.
import { isPlainObject } from "../../../config/expectations.ts";
import { Failure } from "../../../diagnostics/diagnostic.ts";
import { listed } from "../../../diagnostics/wording.ts";
import { type Field, isUnsupported } from "../../../schema/model.ts";
import { isSecret } from "../../../schema/secret.ts";
import { Objection, type Value } from "../../../values/codec.ts";
import { itemCodecFor } from "../../../values/codecs.ts";
import { toSql } from "../../values/sql-values.ts";
import { arrayLiteral } from "./rows.ts";

/** A part of a filter that has a mistake, or that only Prisma Client could evaluate. */
export class UnusableFilter extends Failure {
  readonly path: readonly string[];
  /** What is wrong, as a sentence without its subject. */
  readonly fault: string;

  constructor(path: readonly string[], fault: string, help: string) {
    super({ code: "invalid-config", message: `${["where", ...path].join(".")} ${fault}`, help });
    this.path = path;
    this.fault = fault;
  }
}

export function allOf(conditions: readonly string[]): string | undefined {
  return conditions.length > 0 ? `(${conditions.join(" AND ")})` : undefined;
}

const comparisons: Record<string, string> = { equals: "=", lt: "<", lte: "<=", gt: ">", gte: ">=" };

/** As in Prisma, the text's own `%` and `_` are wildcards too. */
const patterns: Record<string, (text: string) => string> = {
  contains: (text) => `%${text}%`,
  startsWith: (text) => `${text}%`,
  endsWith: (text) => `%${text}`,
};

const listTests: Record<string, string> = { equals: "=", has: "@>", hasEvery: "@>", hasSome: "&&" };

function operatorsOf({ type, list }: Field): string[] {
  if (list) return [...Object.keys(listTests), "isEmpty"];
  if (type === "Json") return ["equals", "not"];
  return [...Object.keys(comparisons), "in", "notIn", "not", ...(type === "String" ? Object.keys(patterns) : [])];
}

/** Undefined for a condition that says nothing. */
export function fieldCondition(field: Field, column: string, condition: unknown, path: readonly string[]) {
  const { mode, ...operators } = isPlainObject(condition) ? condition : { equals: condition, mode: undefined };
  if (mode !== undefined && mode !== "default" && (mode !== "insensitive" || field.type !== "String")) {
    throw new UnusableFilter([...path, "mode"], "does not fit this field", 'give a text field mode: "insensitive"');
  }
  const conditions = Object.entries(operators).flatMap(([operator, operand]): string | never[] => {
    const at = isPlainObject(condition) ? [...path, operator] : path;
    const known = operatorsOf(field);
    if (!known.includes(operator))
      throw new UnusableFilter(at, "is no condition that works on Prisma 8", `use ${listed(known, "or")}`);
    if (operator === "not") {
      const inner = isPlainObject(operand) && field.type !== "Json" ? operand : { equals: operand };
      const test = fieldCondition(field, column, { mode, ...inner }, at);
      return test === undefined ? [] : `(NOT ${test})`;
    }
    if (operator === "equals" && operand === null) return `(${column} IS NULL)`;
    const test = { field, column, operator, operand, path: at };
    return `(${field.list ? listTest(test) : scalarTest(test, mode === "insensitive")})`;
  });
  return allOf(conditions);
}

interface Test {
  readonly field: Field;
  readonly column: string;
  readonly operator: string;
  readonly operand: unknown;
  readonly path: readonly string[];
}

function scalarTest(test: Test, ignoresCase: boolean): string {
  const { field, column, operator, operand } = test;
  const pattern = patterns[operator] ?? (ignoresCase && operator === "equals" ? String : undefined);
  if (pattern)
    return `${column}::text ${ignoresCase ? "ILIKE" : "LIKE"} ${literal(pattern(String(sqlValueOf(test, operand))))}`;
  const folded = (sql: string) => (ignoresCase ? `lower(${sql})` : sql);
  const left = folded(comparable(field, column));
  const right = (each: unknown) => folded(literal(String(sqlValueOf(test, each))));
  if (operator in comparisons) return `${left} ${comparisons[operator]} ${right(operand)}`;
  const items = itemsIn(test).map(right);
  if (items.length === 0) return operator === "in" ? "FALSE" : "TRUE";
  return `${left} ${operator === "in" ? "IN" : "NOT IN"} (${items.join(", ")})`;
}

function listTest(test: Test): string {
  const { field, column, operator, operand, path } = test;
  if (operator === "isEmpty") {
    if (typeof operand !== "boolean") throw new UnusableFilter(path, "must be true or false", "correct it");
    return `cardinality(${column}) ${operand ? "=" : ">"} 0`;
  }
  const items = (operator === "has" ? [operand] : itemsIn(test)).map((each) => sqlValueOf(test, each));
  return `${comparable(field, column)} ${listTests[operator]} ${literal(arrayLiteral(items))}`;
}

function itemsIn({ operand, path }: Test): unknown[] {
  if (Array.isArray(operand)) return operand;
  throw new UnusableFilter(path, "must be a list", "put the values in [ ]");
}

/** `json` and `xml` have no `=`, and the text of `money` follows the locale. */
function comparable(field: Field, column: string): string {
  const casts: Record<string, string> = { Json: "jsonb", Money: "numeric", Xml: "text" };
  const cast = isUnsupported(field) ? "text" : casts[field.native?.[0] ?? ""];
  return cast === undefined ? column : `${column}::${cast}${field.list ? "[]" : ""}`;
}

/** The operand as SQL spells it. It need not fit the column: a bound may have more digits than a stored value. */
function sqlValueOf({ field, path }: Test, operand: unknown): Value {
  const isObject = isPlainObject(operand) && (field.type !== "Json" || "toJSON" in operand);
  if (operand === null || isObject || (field.type === "String" && typeof operand !== "string")) {
    throw new UnusableFilter(path, `must be a value of the type ${field.enum ?? field.type}`, "give a plain value");
  }
  if (field.type === "String") return String(operand);
  const value = itemCodecFor(field.type === "DateTime" ? field : { ...field, native: undefined }).fromClient(operand);
  if (value instanceof Objection) {
    const detail = isSecret(field) ? "" : `: ${value.problem.message}`;
    throw new UnusableFilter(path, `has a wrong value${detail}`, "give a value that the field can hold");
  }
  return field.type === "Bytes" ? `\\x${value}` : (toSql(field)?.(value) ?? value);
}

/** This form of a literal means the same whatever `standard_conforming_strings` is. It takes the column's type. */
function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, "$&$&")}'`;
}
