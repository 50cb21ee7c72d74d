import { describeKey } from "../check/uniqueness.ts";
import { matchesByKey } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { folded } from "../diagnostics/suggest.ts";
import type { Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf, sameValue } from "../values/codecs.ts";
import { type Draft, placeIn } from "./draft.ts";
import { findByKey } from "./lookup.ts";
import type { Reader, Row } from "./store.ts";

/** For each of a draft's rows, the stored row with its key, if there is one. */
export interface Matches {
  readonly fields: readonly Field[];
  readonly rows: readonly (Row | undefined)[];
}

/** Each row's key; nothing for a row whose key holds the id of a row that is not stored yet. */
function keysOf(draft: Draft, by: readonly Field[]): (Row | undefined)[] {
  const columns = by.map((field) => draft.values.get(field)!);
  return draft.step.rows.map((_, index) => {
    const key = columns.map((column) => column[index]!);
    return key.some(isGap) ? undefined : (key as Row);
  });
}

export async function match(reader: Reader, draft: Draft, select: readonly Field[]): Promise<Matches> {
  const { model, key: by, rules } = draft.step.part;
  if (!by || draft.state.wasEmpty || !matchesByKey(rules)) return { fields: [], rows: [] };

  const rest = [...new Set(select)].filter((field) => !by.includes(field));
  const fields = [...by, ...rest];
  const keys = keysOf(draft, by);
  const found = await findByKey(
    reader,
    { model, by, select: rest, scope: rules },
    keys.filter((key) => key !== undefined),
  );
  const rows = await matchExactly(reader, draft, keys, found);

  // A seed row that is itself out of scope would never match, and be inserted on every run.
  const filtered = Object.keys(rules.where ?? {}).map((name) => model.fields.get(name));
  if (rules.condition !== undefined || (rules.where && filtered.every((field) => field && draft.values.has(field)))) {
    const unmatched = keys.filter((key, index): key is Row => key !== undefined && !rows[index]);
    const outside = await findByKey(reader, { model, by, select: rest }, unmatched);
    for (const [index, key] of keys.entries()) {
      const isIdentical = (row: Row) =>
        fields.every((field, i) => {
          const cell = draft.values.get(field)?.[index];
          return cell === undefined || isGap(cell) || sameValue(field, cell, row[i]!);
        });
      if (key) rows[index] ??= outside.get(keyOf(key))?.find(isIdentical);
    }
  }
  return { fields, rows };
}

/** Gives each key its one row. A key that matches several, or that only the database takes for a row's, is an error. */
export async function matchExactly(
  reader: Reader,
  draft: Draft,
  keys: readonly (Row | undefined)[],
  found: ReadonlyMap<Value, readonly Row[]>,
): Promise<(Row | undefined)[]> {
  const { model, key: by = [] } = draft.step.part;
  const describe = (key: Row) =>
    describeKey(
      model,
      by.map(({ name }) => name),
      key,
    );
  const refuse = (index: number, message: string, help: string) =>
    new Failure({ code: "ambiguous-key", message, help }, placeIn(draft, index, by[0]));

  let matched = 0;
  const rows = keys.map((key, index) => {
    const all = key && found.get(keyOf(key));
    if (all && all.length > 1) {
      const message = `${all.length} rows of ${model.name} in the database have ${describe(key)}`;
      throw refuse(index, message, "add fields to the key, narrow the rows with where, or remove the extra rows");
    }
    if (all) matched++;
    return all?.[0];
  });

  // The database compares by collation. A row that it found for no key exactly, or two keys for one row, would merge.
  const asked = matched < found.size ? new Set(keys.map((key) => key && keyOf(key))) : undefined;
  const loose = by.some((field) => reader.equatesLoosely(field));
  const stray = asked && [...found].find(([key]) => !asked.has(key))?.[1][0];
  const suspects = stray
    ? [...keys.keys()]
    : loose && matched > 0
      ? [...keys.keys()].filter((i) => keys[i] && !rows[i])
      : [];
  const culprit = await firstEquated(reader, draft, keys, stray ? likeliestFirst(suspects, keys, stray) : suspects);
  if (!culprit) return rows;
  const message = `the database takes ${describe(keys[culprit.index]!)} for the same as the stored ${describe(culprit.row)}`;
  throw refuse(
    culprit.index,
    message,
    "write the key as it is stored, or give the column a collation that tells them apart",
  );
}

function likeliestFirst(indexes: readonly number[], keys: readonly (Row | undefined)[], stray: Row): number[] {
  const isLike = (index: number) =>
    keys[index]?.every((value, i) => folded(String(value)) === folded(String(stray[i])));
  return [...indexes.filter(isLike), ...indexes.filter((index) => keys[index] && !isLike(index))];
}

/** Halves the suspects until one key is left for which the database gives a row with another key. */
async function firstEquated(
  reader: Reader,
  draft: Draft,
  keys: readonly (Row | undefined)[],
  suspects: readonly number[],
): Promise<{ index: number; row: Row } | undefined> {
  if (suspects.length === 0) return undefined;
  const { model, key: by = [], rules } = draft.step.part;
  const asked = suspects.map((index) => keys[index]!);
  const found = await findByKey(reader, { model, by, select: [], scope: rules }, asked);
  for (const key of asked) found.delete(keyOf(key));
  const [rows] = found.values();
  if (!rows) return undefined;
  if (suspects.length === 1) return { index: suspects[0]!, row: rows[0]! };
  const half = Math.ceil(suspects.length / 2);
  return (
    (await firstEquated(reader, draft, keys, suspects.slice(0, half))) ??
    firstEquated(reader, draft, keys, suspects.slice(half))
  );
}
