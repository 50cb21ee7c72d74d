import { types } from "node:util";
import type { FieldType } from "../schema/data.ts";
import type { Field } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { booleanCodec } from "./boolean.ts";
import { bytesCodec } from "./bytes.ts";
import { type Codec, Objection, standard, type Value } from "./codec.ts";
import { concealing } from "./conceal.ts";
import { dateTimeCodec } from "./date-time.ts";
import { decimalCodec } from "./decimal.ts";
import { enumCodec } from "./enum.ts";
import { floatCodec } from "./float.ts";
import { integerCodec } from "./integer.ts";
import { jsonCodec } from "./json.ts";
import { listCodec, listOf } from "./list.ts";
import { stringCodec } from "./string.ts";

const codecs: Record<FieldType, (field: Field) => Codec> = {
  String: stringCodec,
  Int: integerCodec,
  BigInt: integerCodec,
  Float: floatCodec,
  Decimal: decimalCodec,
  Boolean: booleanCodec,
  DateTime: dateTimeCodec,
  Json: jsonCodec,
  Bytes: bytesCodec,
  Enum: enumCodec,
};

const made = new WeakMap<Field, Codec>();

export function codecFor(field: Field): Codec {
  let codec = made.get(field);
  if (!codec) {
    codec = field.list ? discreet(listCodec(field, itemCodecFor(field)), field) : itemCodecFor(field);
    made.set(field, codec);
  }
  return codec;
}

/** The codec for one item of a list field. */
export function itemCodecFor(field: Field): Codec {
  return discreet(codecs[field.type](field), field);
}

function discreet(codec: Codec, field: Field): Codec {
  return isSecret(field) ? concealing(codec, field) : codec;
}

/** The field's constant default, if it has one. A list's is the empty list unless the schema says otherwise. */
export function constantDefault(field: Field): Value | undefined {
  const text = field.default ?? (field.list && !field.generated ? [] : undefined);
  if (text === undefined) return undefined;
  // To Prisma the default of a Bytes field is base64, even if it looks like hex.
  const spelled = (each: string) =>
    field.type === "Bytes" ? `0x${Buffer.from(each, "base64").toString("hex")}` : each;
  const parse = (each: string) => itemCodecFor(field).parse(spelled(each), standard);
  const result = typeof text === "string" ? parse(text) : listOf(text.map(parse));
  return result instanceof Objection ? result.value : result;
}

/**
 * A value that the database holds. One that Seedbed would refuse in a file stays as text, so that it differs from
 * every seed value and can still be shown.
 */
export function storedValue(result: Value | Objection, raw: unknown): Value {
  return result instanceof Objection ? (result.value ?? (types.isDate(raw) ? raw.toJSON() : String(raw))) : result;
}

/** Whether the column would hold the same for both. Every comparison of two values goes through here. */
export function sameValue(field: Field, a: Value, b: Value): boolean {
  if (a === b) return true;
  return a !== null && b !== null && codecFor(field).same?.(a, b) === true;
}

/** Several values as one, for use in a Map. */
export function keyOf(values: readonly Value[]): Value {
  const only = values[0];
  return values.length === 1 && only !== undefined ? only : JSON.stringify(values);
}
