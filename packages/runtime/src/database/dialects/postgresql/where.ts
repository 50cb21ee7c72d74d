// A Prisma filter as a SQL condition, for a client that has no model API to evaluate it.
import { isPlainObject } from "../../../config/expectations.ts";
import { type Field, type Model, oppositeOf, type Relation } from "../../../schema/model.ts";
import { linkTable } from "../../catalog/link-table.ts";
import { doubleQuoted, type Names } from "../statements.ts";
import { allOf, fieldCondition, UnusableFilter } from "./where-field.ts";

/** The rows that a part of the filter is about. */
interface Subject {
  readonly model: Model;
  /** How the SQL names their table. */
  readonly alias: string;
  /** The names that lead to this part. */
  readonly path: readonly string[];
  readonly tableOf: Names["table"];
}

/** The condition names the model's table as a lookup does. It throws `UnusableFilter`. */
export function whereSql(model: Model, where: object, tableOf: Names["table"]): string {
  return conditionOf({ model, alias: doubleQuoted(model.table), path: [], tableOf }, where) ?? "TRUE";
}

/** Undefined for a filter that says nothing, which Prisma drops from a list, even under OR and NOT. */
function conditionOf(subject: Subject, where: unknown): string | undefined {
  if (!isPlainObject(where)) throw new UnusableFilter(subject.path, "must be an object", "write { field: value }");
  const { model, alias } = subject;
  const conditions = Object.entries(where).flatMap(([name, value]) => {
    const inner = { ...subject, path: [...subject.path, name] };
    const [field, relation] = [model.fields.get(name), model.relations.get(name)];
    if (["AND", "OR", "NOT"].includes(name)) return logicalCondition(inner, name, [value].flat()) ?? [];
    if (field) return fieldCondition(field, columnOf(alias, field), value, inner.path) ?? [];
    if (relation) return relationCondition(inner, relation, value) ?? [];
    throw new UnusableFilter(inner.path, `is no field of ${model.name}`, "correct the name");
  });
  return allOf(conditions);
}

function logicalCondition(subject: Subject, operator: string, operands: readonly unknown[]): string | undefined {
  const conditions = operands.flatMap((each) => conditionOf(subject, each) ?? []);
  if (operator === "OR") return `(${conditions.join(" OR ") || "FALSE"})`;
  return allOf(operator === "NOT" ? conditions.map((each) => `NOT ${each}`) : conditions);
}

function relationCondition(subject: Subject, relation: Relation, value: unknown): string | undefined {
  const quantifiers = relation.list ? ["some", "every", "none"] : ["is", "isNot"];
  const entries = isPlainObject(value) ? Object.entries(value) : [];
  const isQuantified = isPlainObject(value) && entries.every(([name]) => quantifiers.includes(name));
  if (relation.list && !isQuantified) {
    throw new UnusableFilter(subject.path, "is a list of rows", "write { some: … }, { every: … } or { none: … }");
  }
  const alias = `seedbed_related_${subject.path.length}`;
  const related = { ...subject, model: relation.related, alias };
  const rows = `SELECT FROM ${subject.tableOf(relation.related)} ${alias} WHERE ${joinOf(subject, relation, alias)}`;
  const conditions = (isQuantified ? entries : [["is", value] as const]).map(([quantifier, where]) => {
    const test = (where === null && !relation.list ? undefined : conditionOf(related, where)) ?? "TRUE";
    if (quantifier === "every") return `(NOT EXISTS (${rows} AND NOT ${test}))`;
    const wantsSome = (quantifier === "is" || quantifier === "some") === (where !== null);
    return `(${wantsSome ? "" : "NOT "}EXISTS (${rows} AND ${test}))`;
  });
  return allOf(conditions);
}

function joinOf({ alias, tableOf }: Subject, relation: Relation, related: string): string {
  const equal = (left: string, own: readonly Field[], right: string, theirs: readonly Field[]) =>
    own.map((field, i) => `${columnOf(left, field)} = ${columnOf(right, theirs[i]!)}`).join(" AND ");
  if (relation.fields.length > 0) return equal(alias, relation.fields, related, relation.references);
  if (!relation.links) {
    const { fields, references } = oppositeOf(relation)!;
    return equal(alias, references, related, fields);
  }
  const { model, owner, other } = linkTable(relation);
  const link = `${related}_link`;
  const ends = [
    equal(link, [owner], alias, relation.model.identity),
    equal(link, [other], related, relation.related.identity),
  ];
  return `EXISTS (SELECT FROM ${tableOf(model)} ${link} WHERE ${ends.join(" AND ")})`;
}

function columnOf(alias: string, { column }: Field): string {
  return `${alias}.${doubleQuoted(column)}`;
}
