import { inBatches } from "../../collections/lists.ts";
import { findByKey } from "../../reconcile/lookup.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { type Field, isUnique, labelField, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import { readFields } from "../select/selection.ts";

/** Fields that might serve as a file's key, with how well they tell the stored rows apart. */
export interface CandidateKey {
  readonly fields: readonly Field[];
  /** Whether the fields are the config's `key`. */
  readonly declared: boolean;
  readonly hasNulls: boolean;
  /** Whether two rows have the same values, counting NULL as a value. */
  readonly repeats: boolean;
  /** Whether each row's values, as a file would hold them, find that row and no other. */
  readonly usable: boolean;
}

/** The key of a model each of whose rows has a label. */
export const labelKey: CandidateKey = {
  fields: [labelField],
  declared: false,
  hasNulls: false,
  repeats: false,
  usable: true,
};

/** Tests the config's key and each unique constraint on the given rows, or on all rows without `identities`. */
export async function candidateKeysOf(
  reader: Reader,
  model: Model,
  declared: readonly Field[],
  identities: readonly Row[] | undefined,
): Promise<CandidateKey[]> {
  const candidates: CandidateKey[] = [];
  for (const fields of [declared, ...model.uniques].filter(({ length }) => length > 0)) {
    // The database may store more digits of a time or a float than Prisma reads, and so than a file can hold.
    const inexact = fields.some(({ type }) => type === "DateTime" || type === "Float");
    const certain = isUnique(model, fields) && !fields.some(({ optional }) => optional) && !inexact;
    const keys = certain ? [] : await readFields(reader, model, identities, fields);
    const repeats = new Set(keys.map(keyOf)).size < keys.length;
    const usable =
      !repeats &&
      !fields.some(({ type, list }) => type === "Json" || list) &&
      !keys.some((key) => key.every((value) => value === null)) &&
      (!(inexact || identities) || (await eachFindsOne(reader, model, fields, keys)));
    const hasNulls = keys.some((key) => key.includes(null));
    candidates.push({ fields, declared: fields === declared, hasNulls, repeats, usable });
  }
  return candidates;
}

async function eachFindsOne(reader: Reader, model: Model, by: readonly Field[], all: readonly Row[]): Promise<boolean> {
  for (const keys of inBatches(all)) {
    const found = await findByKey(reader, { model, by, select: [] }, keys);
    if (keys.some((key) => found.get(keyOf(key))?.length !== 1)) return false;
  }
  return true;
}
