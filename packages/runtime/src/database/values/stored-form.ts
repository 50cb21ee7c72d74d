// A column may keep less than the Prisma schema says. Then the catalog's type decides what is stored.
import type { Field } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";

/** See `Reader.storedForm`. It is never given NULL. */
export type StoredForm = (value: Value) => Value | Objection;

/** What a column of this native type makes of the field's values. It is undefined if the column keeps them all. */
export function formOfNativeType(field: Field, native: readonly string[] | undefined): StoredForm | undefined {
  if (!native || field.list || field.unsupported !== undefined) return undefined;
  const real = { ...field, native };
  const [said, found] = [limitsOf(field), limitsOf(real)];
  const keepsLess = {
    Decimal: found.scale !== undefined && found.scale < (said.scale ?? Number.POSITIVE_INFINITY),
    Float: found.single && !said.single,
    DateTime:
      (found.part && !said.part) || (found.step ?? 1) > (said.step ?? 1) || (found.digits ?? 3) < (said.digits ?? 3),
    String: (found.padded && !said.padded) || (found.shape && !said.shape),
    Bytes: found.padded && !said.padded,
  }[String(field.type)];
  if (!keepsLess) return undefined;
  return (value) => {
    const result = codecFor(real).parse(codecFor(field).format(value), standard);
    // What the column cannot take at all is for the database to refuse.
    return result instanceof Objection && result.value === undefined ? value : result;
  };
}
