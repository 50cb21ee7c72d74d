import { type Field, firstStep, type Model, type Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import type { Reader, Row, Scope } from "./store.ts";

/**
 * The stored rows with these keys, by the key that each has exactly. NULL matches NULL. A row starts with its `by`
 * fields, and goes on with `select`.
 */
export async function findByKey(
  reader: Reader,
  query: { model: Model; by: readonly Field[]; select: readonly Field[]; scope?: Scope | undefined },
  keys: readonly Row[],
): Promise<Map<Value, Row[]>> {
  const { model, by, scope } = query;
  const patterns = new Map<string, Row[]>();
  for (const key of keys) {
    const pattern = key.includes(null) ? key.map((value) => +(value === null)).join("") : "";
    const same = patterns.get(pattern);
    if (same) same.push(key);
    else patterns.set(pattern, [key]);
  }
  const found = new Map<Value, Row[]>();
  for (const [pattern, alike] of patterns) {
    const given = <T>(items: readonly T[]) => (pattern ? items.filter((_, i) => pattern[i] === "0") : items);
    const nulls = by.filter((_, i) => pattern[i] === "1");
    const select = [...by, ...query.select];
    for (const row of await reader.find({ model, by: given(by), keys: alike.map(given), nulls, select, scope })) {
      const key = by.length === 1 ? row[0]! : keyOf(row.slice(0, by.length));
      const same = found.get(key);
      if (same) same.push(row);
      else found.set(key, [row]);
    }
  }
  return found;
}

/** As many rows as one statement should be about. */
export function* inBatches<T>(items: readonly T[]): Generator<T[]> {
  for (let from = 0; from < items.length; from += 5000) yield items.slice(from, from + 5000);
}

export function distinct(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [keyOf(row), row])).values()];
}

function groupByRelation(model: Model, paths: readonly string[]): Map<Relation, { at: number[]; rests: string[] }> {
  const groups = new Map<Relation, { at: number[]; rests: string[] }>();
  for (const [i, path] of paths.entries()) {
    const step = firstStep(model, path);
    if (!step) continue;
    const { at = [], rests = [] } = groups.get(step.relation) ?? {};
    groups.set(step.relation, { at: [...at, i], rests: [...rests, step.rest] });
  }
  return groups;
}

/** For each key, the `select` fields of the stored rows that have it at these paths, which may cross relations. */
export async function findByPaths(
  reader: Reader,
  query: { model: Model; paths: readonly string[]; select: readonly Field[]; scope?: Scope | undefined },
  keys: readonly Row[],
): Promise<Row[][]> {
  const { model, paths, select, scope } = query;
  const own = [...paths.keys()].filter((i) => !paths[i]!.includes("."));
  const by = own.map((i) => model.fields.get(paths[i]!)!);
  let candidates: Row[][] = keys.map((key) => [own.map((i) => key[i]!)]);

  for (const [relation, { at, rests }] of groupByRelation(model, paths)) {
    const inner = keys.map((key) => at.map((i) => key[i]!));
    const found = await findByPaths(
      reader,
      { model: relation.related, paths: rests, select: relation.references },
      inner,
    );
    by.push(...relation.fields);
    candidates = candidates.map((starts, k) => {
      const ends = inner[k]!.every((value) => value === null) ? [relation.fields.map(() => null)] : found[k]!;
      return starts.flatMap((start) => ends.map((end) => [...start, ...end]));
    });
  }
  const found = await findByKey(reader, { model, by, select, scope }, distinct(candidates.flat()));
  return candidates.map((each) =>
    each.flatMap((key) => found.get(keyOf(key)) ?? []).map((row) => row.slice(by.length)),
  );
}

/** The reverse: for each stored row that `by` picks out, its value at a path. NULL where the path leads nowhere. */
export async function valuesAtPath(
  reader: Reader,
  model: Model,
  by: readonly Field[],
  keys: readonly Row[],
  path: string,
): Promise<Value[]> {
  const step = firstStep(model, path);
  const select = step ? step.relation.fields : [model.fields.get(path)!];
  const found = await findByKey(reader, { model, by, select }, distinct(keys.filter((key) => !key.includes(null))));
  const rows = keys.map((key) => found.get(keyOf(key))?.[0]?.slice(by.length) ?? select.map(() => null));
  if (!step) return rows.map(([value]) => value!);
  return valuesAtPath(reader, step.relation.related, step.relation.references, rows, step.rest);
}
