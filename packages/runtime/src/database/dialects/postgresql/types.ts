// The column types that pg_catalog names, as far as they alter a value.
import type { Field } from "../../../schema/model.ts";
import { formOfNativeType, type StoredForm } from "../../values/stored-form.ts";
import type { StoredColumn } from "../dialect.ts";

const nativeTypes = new Map([
  ["numeric", "Decimal"],
  ["real", "Real"],
  ["bpchar", "Char"],
  ["uuid", "Uuid"],
  ["inet", "Inet"],
  ["date", "Date"],
  ["timestamp without time zone", "Timestamp"],
  ["timestamp with time zone", "Timestamptz"],
  ["time without time zone", "Time"],
]);

export function storedForm(field: Field, { type, fullType = type }: StoredColumn): StoredForm | undefined {
  const native = nativeTypes.get(type);
  const args = /\((.*)\)/.exec(fullType)?.[1]?.split(",") ?? [];
  return formOfNativeType(field, native ? [native, ...args] : undefined);
}
