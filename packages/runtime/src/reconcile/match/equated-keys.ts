// The database compares by collation, so it may equate two keys that Seedbed tells apart. Their rows would merge.
import { describeFields } from "../../dataset/describe.ts";
import type { Part } from "../../dataset/part.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { folded } from "../../diagnostics/suggest.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import { type Found, findByKey } from "../lookup.ts";
import type { Reader } from "../store.ts";
import type { Row, StoredRow } from "../stored-row.ts";

export class EquatedKey extends Failure {}

/** A draft, and the key that was looked up for it. */
export interface Asked {
  readonly draft: Draft;
  readonly key: Row;
}

/** Fails if the lookup has found a row that has none of the keys exactly, or may have found one row for two keys. */
export async function refuseEquatedKeys(
  reader: Reader,
  part: Part,
  asked: readonly Asked[],
  found: ReadonlyMap<Value, Found>,
): Promise<void> {
  const { key: by = [] } = part;
  const culprit = await firstEquated(reader, part, suspectsAmong(reader, part, asked, found));
  if (!culprit) return;
  const { draft, row } = culprit;
  const ours = describeFields(by, { get: (field) => draft.value(field) });
  const message = `the database takes ${ours} for the same as the stored ${describeFields(by, row)}`;
  const help = "write the key as it is stored, or give the column a collation that tells them apart";
  throw new EquatedKey({ code: "ambiguous-key", message, help }, draft.place(by[0]));
}

/** The keys that the database may have equated with a stored key, the likeliest first. */
function suspectsAmong(
  reader: Reader,
  { key: by = [] }: Part,
  asked: readonly Asked[],
  found: ReadonlyMap<Value, Found>,
): readonly Asked[] {
  const unmatched = asked.filter(({ key }) => !found.has(keyOf(key)));
  if (found.size === 0 || (unmatched.length === 0 && found.size === asked.length)) return [];
  const keys = new Set(asked.map(({ key }) => keyOf(key)));
  const [, rows] = [...found].find(([key]) => !keys.has(key)) ?? [];
  if (!rows) return by.some((field) => reader.equatesLoosely(field)) ? unmatched : [];
  const stray = folded(rows[0].pick(by).join());
  const isLike = ({ key }: Asked) => folded(key.join()) === stray;
  return [...asked.filter(isLike), ...asked.filter((each) => !isLike(each))];
}

/** Halves the suspects until one key is left for which the database gives a row with another key. */
async function firstEquated(
  reader: Reader,
  part: Part,
  suspects: readonly Asked[],
): Promise<{ draft: Draft; row: StoredRow } | undefined> {
  const { model, key: by = [], rules } = part;
  const [first, second] = suspects;
  if (!first) return undefined;
  const keys = suspects.map(({ key }) => key);
  const found = await findByKey(reader, { model, by, select: [], filters: rules.scope.matching }, keys);
  for (const key of keys) found.delete(keyOf(key));
  const [rows] = found.values();
  if (!rows) return undefined;
  if (!second) return { draft: first.draft, row: rows[0] };
  const half = Math.ceil(suspects.length / 2);
  return (
    (await firstEquated(reader, part, suspects.slice(0, half))) ?? firstEquated(reader, part, suspects.slice(half))
  );
}
