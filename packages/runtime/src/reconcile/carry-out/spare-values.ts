import { randomBytes, randomInt, randomUUID } from "node:crypto";
import type { FieldType } from "../../schema/data.ts";
import type { Field, Model } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import { findByKey, inBatches } from "../lookup.ts";
import type { Reader } from "../store.ts";

/** The text of a value near `like`, and further from it for a larger `distance`, which may be negative. */
type Guess = (field: Field, like: Value, distance: number) => string | undefined;

const number: Guess = (_, like, distance) => {
  const whole = /^-?\d+/.exec(String(like))?.[0];
  return String(BigInt(whole ?? 0) + BigInt(distance));
};

/** A value stays like the real ones, so that a CHECK on its sign or its form has a chance to pass. */
const guesses: Record<FieldType, Guess> = {
  Int: number,
  BigInt: number,
  Float: number,
  Decimal: number,
  DateTime(field, like, distance) {
    const step = limitsOf(field).part === "time" ? 1000 : 86_400_000;
    return new Date(Date.parse(String(like)) + distance * step).toJSON() ?? undefined;
  },
  String(field, like) {
    const { shape, length = Number.POSITIVE_INFINITY } = limitsOf(field);
    if (shape === "uuid") return randomUUID();
    const old = String(like);
    if (length >= old.length + 9) return `${randomInt(1e8, 1e9)}${old}`;
    const letters = Array.from({ length: Math.min(length, 12) }, () => String.fromCharCode(randomInt(97, 123))).join(
      "",
    );
    return old === old.toUpperCase() ? letters.toUpperCase() : letters;
  },
  Bytes: (field) => `0x${randomBytes(Math.min(16, limitsOf(field).length ?? 16)).toString("hex")}`,
  Enum: ({ members }, _, distance) => members?.[Math.abs(distance) % members.length]?.name,
  Boolean: (_field, _like, distance) => String(distance % 2 === 0),
  Json: () => JSON.stringify(randomUUID()),
};

/**
 * For each of `likes`, a value that the field can hold, that no stored row has, and that is not `taken`.
 * Nothing if there seem to be too few.
 */
export async function spareValues(
  reader: Reader,
  model: Model,
  field: Field,
  likes: readonly Value[],
  taken: ReadonlySet<Value>,
): Promise<Value[] | undefined> {
  const spare = new Set<Value>();
  for (let round = 0; round < 48 && spare.size < likes.length && !field.list; round++) {
    // Upwards at first, in ever larger leaps, past the stored values; then the same downwards.
    const leap = (round < 24 ? 1 : -1) * 2 ** (round % 24);
    const tried = new Set<Value>();
    for (const [i, like] of likes.slice(spare.size).entries()) {
      const text = guesses[field.type](field, like, leap + Math.sign(leap) * i);
      const value = text === undefined ? undefined : codecFor(field).parse(text, standard);
      if (value !== undefined && !(value instanceof Objection) && !taken.has(value)) tried.add(value);
    }
    for (const values of inBatches([...tried])) {
      const keys = values.map((value) => [value]);
      const found = await findByKey(reader, { model, by: [field], select: [] }, keys);
      for (const value of values) if (!found.has(value)) spare.add(value);
    }
  }
  return spare.size < likes.length ? undefined : [...spare];
}
