import { grouped, inBatches } from "../collections/lists.ts";
import type { Filter } from "../config/scope.ts";
import { type Field, fieldAt, firstStep, type Model, type Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import type { Lookup, Reader } from "./store.ts";
import type { Row, StoredRow } from "./stored-row.ts";

/** Stored rows that have the same key. */
export type Found = [StoredRow, ...StoredRow[]];

interface Query {
  readonly model: Model;
  readonly select: readonly Field[];
  readonly filters?: readonly Filter[] | undefined;
}

export interface KeyQuery extends Query {
  readonly by: readonly Field[];
}

/** The stored rows with these keys, by the key that each has exactly. NULL matches NULL. */
export async function findByKey(
  reader: Pick<Reader, "find">,
  query: KeyQuery,
  keys: readonly Row[],
): Promise<Map<Value, Found>> {
  let found: StoredRow[] = [];
  for (const lookup of lookupsFor(query, keys)) found = found.concat(await reader.find(lookup));
  return grouped(found, (row) => row.keyAt(query.by));
}

/** SQL cannot compare NULLs, so there is one lookup for each pattern of NULLs among the keys. */
function lookupsFor(query: KeyQuery, keys: readonly Row[]): Lookup[] {
  const { model, by, filters } = query;
  const select = [...new Set([...by, ...query.select])];
  const patternOf = (key: Row) => (key.includes(null) ? key.map((value) => +(value === null)).join("") : "");
  return [...grouped(keys, patternOf)].map(([pattern, alike]) => {
    const given = <T>(items: readonly T[]) => (pattern ? items.filter((_, i) => pattern[i] === "0") : items);
    const nulls = by.filter((_, i) => pattern[i] === "1");
    return { model, by: given(by), keys: pattern ? alike.map(given) : alike, nulls, select, filters };
  });
}

/** The most bytes of stored values that are read at a time. */
const mostBytes = 8 * 2 ** 20;

/** So few rows are read without asking for their size first, which keeps a small run to few statements. */
const fewRows = 32;

/** Cuts items into batches whose stored rows fit in memory, however large their cells are. */
export async function* inBatchesOfBytes<T>(
  reader: Pick<Reader, "sizeOf">,
  query: KeyQuery,
  items: readonly T[],
  keyFor: (item: T) => Row | undefined,
): AsyncGenerator<readonly T[]> {
  let bytes = 0;
  if (items.length > fewRows) {
    const keys = items.map(keyFor).filter((key) => key !== undefined);
    for (const lookup of lookupsFor(query, keys)) bytes += await reader.sizeOf(lookup);
  }
  if (bytes <= mostBytes) {
    if (items.length > 0) yield items;
    return;
  }
  const size = Math.max(1, Math.floor((items.length * mostBytes * 0.8) / bytes));
  for (const some of inBatches(items, size)) yield* inBatchesOfBytes(reader, query, some, keyFor);
}

/** These fields of the rows with these identities, in no order. */
export async function findByIdentity(
  reader: Pick<Reader, "find">,
  model: Model,
  identities: readonly Row[],
  fields: readonly Field[],
): Promise<StoredRow[]> {
  const select = [...new Set([...model.identity, ...fields])];
  const found: StoredRow[][] = [];
  for (const keys of inBatches(identities)) found.push(await reader.find({ model, select, by: model.identity, keys }));
  return found.flat();
}

export function distinct(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [keyOf(row), row])).values()];
}

/** Looks up keys whose paths may cross relations. Returns a function from each key to its stored rows. */
export async function findByPaths(
  reader: Reader,
  query: Query & { readonly paths: readonly string[] },
  keys: readonly Row[],
): Promise<(key: Row) => StoredRow[]> {
  const { model, paths } = query;
  const steps = paths.map((path) => firstStep(model, path));
  const through = (relation: Relation | undefined, key: Row) => key.filter((_, i) => steps[i]?.relation === relation);
  const by = paths.filter((_, i) => !steps[i]).map((path) => fieldAt(model, path).field);
  /** For each relation that a path crosses: the foreign keys of the rows that a key may mean. */
  const crossings: ((key: Row) => Row[])[] = [];

  const leaving = steps.filter((step) => step !== undefined);
  for (const [relation, alike] of grouped(leaving, (step) => step.relation)) {
    const inner = { model: relation.related, paths: alike.map(({ rest }) => rest), select: relation.references };
    const rowsFor = await findByPaths(
      reader,
      inner,
      keys.map((key) => through(relation, key)),
    );
    by.push(...relation.fields);
    crossings.push((key) => {
      const rest = through(relation, key);
      if (rest.every((value) => value === null)) return [relation.fields.map(() => null)];
      return rowsFor(rest).map((row) => row.pick(relation.references));
    });
  }
  const candidates = (key: Row) =>
    crossings.reduce(
      (starts, endsFor) => starts.flatMap((start) => endsFor(key).map((end) => [...start, ...end])),
      [through(undefined, key)],
    );
  const found = await findByKey(reader, { ...query, by }, distinct(keys.flatMap(candidates)));
  return (key) => candidates(key).flatMap((each) => found.get(keyOf(each)) ?? []);
}

/**
 * Reads the value at a path for the stored rows that `by` picks out. Returns a function from each key to that value,
 * which is NULL where the path leads nowhere.
 */
export async function valuesAtPath(
  reader: Reader,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  path: string,
): Promise<(key: Row) => Value> {
  const step = firstStep(model, path);
  const { field } = fieldAt(model, path);
  const whole = distinct(keys.filter((key) => !key.includes(null)));
  const found = await findByKey(reader, { model, by, select: step?.relation.fields ?? [field] }, whole);
  const rowFor = (key: Row) => found.get(keyOf(key))?.[0];
  if (!step) return (key) => rowFor(key)?.get(field) ?? null;

  const { related, fields, references } = step.relation;
  const next = [...found.values()].map(([row]) => row.pick(fields));
  const valueFor = await valuesAtPath(reader, related, references, next, step.rest);
  return (key) => {
    const row = rowFor(key);
    return row ? valueFor(row.pick(fields)) : null;
  };
}
