// Evaluates a model's `where` on rows that the database has not seen. The result for a row is true, false, or undefined
// where only the database could tell.
import { isPlainObject } from "../../../config/expectations.ts";
import type { Filter } from "../../../config/scope.ts";
import { type Field, type Model, oppositeOf, type Relation } from "../../../schema/model.ts";
import { keyOf } from "../../../values/codecs.ts";
import { distinct, findByKey } from "../../lookup.ts";
import type { Reader } from "../../store.ts";
import type { StoredRow } from "../../stored-row.ts";
import { all, any, fieldMatches, isComparable, type Verdict } from "./field-filter.ts";
import { isPlaceholder } from "./placeholder.ts";

export interface FilterContext {
  readonly reader: Reader;
  /** Whether a hook, a trigger or an extension may make the model's rows differ from what the plan holds. */
  isUnpredictable(model: Model): Promise<boolean>;
}

const logical = ["AND", "OR", "NOT"];

/** The fields that the filters read, in the model and in those that they reach through relations. */
export function fieldsReadBy(model: Model, filters: readonly Filter[]): Map<Model, Field[]> {
  const read = new Map<Model, Field[]>();
  const add = (owner: Model, fields: readonly Field[]) => read.set(owner, [...(read.get(owner) ?? []), ...fields]);
  const walk = (owner: Model, where: unknown): void => {
    for (const [name, condition] of [where].flat().flatMap(entriesOf)) {
      const [field, relation] = [owner.fields.get(name), owner.relations.get(name)];
      const join = relation && joinOf(relation);
      if (logical.includes(name)) walk(owner, condition);
      else if (field && isComparable(field)) add(owner, [field]);
      else if (relation && join) {
        add(owner, join.own);
        add(relation.related, join.theirs);
        for (const [, inner] of quantifiersIn(relation, condition)) walk(relation.related, inner);
      }
    }
  };
  for (const filter of filters) if ("where" in filter) walk(model, filter.where);
  return read;
}

/** Whether each row passes all the filters. The rows must have the fields that `fieldsReadBy` names. */
export async function passes(
  context: FilterContext,
  model: Model,
  filters: readonly Filter[],
  rows: readonly StoredRow[],
) {
  const verdicts: Verdict[][] = [];
  for (const filter of filters) {
    verdicts.push("where" in filter ? await matches(context, model, filter.where, rows, false) : []);
  }
  return combined(rows, verdicts, all);
}

/**
 * Whether SQL takes `where`, or with `negated` its negation, to be true for each row. The negation is pushed down to the
 * fields, because a comparison with NULL is not true either way.
 */
async function matches(
  context: FilterContext,
  model: Model,
  where: unknown,
  rows: readonly StoredRow[],
  negated: boolean,
): Promise<Verdict[]> {
  if (!isPlainObject(where) || (await context.isUnpredictable(model))) return rows.map(() => undefined);
  const [both, either] = negated ? [any, all] : [all, any];
  const verdicts: Verdict[][] = [];
  for (const [name, condition] of entriesOf(where)) {
    const [field, relation] = [model.fields.get(name), model.relations.get(name)];
    if (logical.includes(name)) {
      const inner: Verdict[][] = [];
      // Prisma drops an empty filter from a list, even under OR and NOT.
      const operands = [condition].flat().filter((each) => !isPlainObject(each) || entriesOf(each).length > 0);
      for (const each of operands) inner.push(await matches(context, model, each, rows, negated !== (name === "NOT")));
      verdicts.push(inner.length > 0 ? combined(rows, inner, name === "OR" ? either : both) : []);
    } else if (field) {
      verdicts.push(rows.map((row) => fieldMatches(context.reader, field, row.known(field), condition, negated)));
    } else if (relation) {
      for (const [quantifier, inner] of quantifiersIn(relation, condition)) {
        verdicts.push(await relationMatches(context, relation, quantifier, inner, rows, negated));
      }
    } else verdicts.push([]);
  }
  return combined(rows, verdicts, both);
}

/** Handles `is`, `isNot`, `some`, `none` and `every`. */
async function relationMatches(
  context: FilterContext,
  relation: Relation,
  quantifier: string,
  where: unknown,
  rows: readonly StoredRow[],
  negated: boolean,
): Promise<Verdict[]> {
  const join = joinOf(relation);
  if (!join) return [];
  const model = relation.related;
  const keys = distinct(rows.map((row) => row.pick(join.own)).filter((key) => !key.includes(null)));
  const select = fieldsReadBy(model, [{ where: Object(where) }]).get(model) ?? [];
  const found = await findByKey(context.reader, { model, by: join.theirs, select }, keys);
  const related = [...found.values()].flat();

  // Each quantifier asks whether some related row passes a test, or whether none does.
  const test = where ?? {};
  const isTrue = await matches(context, model, test, related, quantifier === "every");
  const isFalse = await matches(context, model, test, related, quantifier !== "every");
  // Where the test comes out as NULL, the result depends on the SQL that Prisma builds.
  const verdicts = new Map(related.map((row, i) => [row, isTrue[i] ? true : isFalse[i] ? false : undefined]));
  const wantsSome = (quantifier === "is" || quantifier === "some") === (where !== null);
  return rows.map((row) => {
    const key = row.pick(join.own);
    const own = key.includes(null) ? [] : found.get(keyOf(key));
    // A foreign key that names no known row has a value that only the apply or the collation can resolve.
    if (!own && (relation.fields.length > 0 || key.some(isPlaceholder))) return undefined;
    const hasSome = any((own ?? []).map((each) => verdicts.get(each)));
    return hasSome === undefined ? undefined : (hasSome === wantsSome) !== negated;
  });
}

/** A relation's condition as pairs of a quantifier and a filter. A to-one relation may leave out `is`. */
function quantifiersIn({ list }: Relation, condition: unknown): [string, unknown][] {
  const entries = entriesOf(condition);
  if (list || (entries.length > 0 && entries.every(([name]) => name === "is" || name === "isNot"))) return entries;
  return condition === null || entries.length > 0 ? [["is", condition]] : [];
}

/** The fields that join a relation's two sides. A many-to-many relation has none. */
function joinOf(relation: Relation): { own: readonly Field[]; theirs: readonly Field[] } | undefined {
  if (relation.fields.length > 0) return { own: relation.fields, theirs: relation.references };
  const opposite = relation.links ? undefined : oppositeOf(relation);
  return opposite && { own: opposite.references, theirs: opposite.fields };
}

function entriesOf(where: unknown): [string, unknown][] {
  return isPlainObject(where) ? Object.entries(where).filter(([, condition]) => condition !== undefined) : [];
}

/** Combines lists of verdicts row by row. An empty list stands for "unknown in every row". */
function combined(rows: readonly StoredRow[], lists: readonly Verdict[][], combine: typeof all): Verdict[] {
  return rows.map((_, i) => combine(lists.map((list) => list[i])));
}
