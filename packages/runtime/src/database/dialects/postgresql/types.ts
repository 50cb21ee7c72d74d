import { type Field, isUnsupported } from "../../../schema/model.ts";
import type { StoredColumn } from "../../catalog/tables.ts";
import { formOfNativeType, type StoredForm } from "../../values/stored-form.ts";
import type { ColumnTypes } from "../dialect.ts";

/** Prisma's names for the types that may alter a value. */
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

export const types: ColumnTypes = {
  equatesLoosely: ({ native }) => native?.[0] === "Citext",
  storedForm,
  // Not every type has an `=`, and that of a box compares areas.
  oneSpelling: async (_, field) => (isUnsupported(field) ? (expression) => `${expression}::text` : undefined),
};

function storedForm(field: Field, { type, fullType = type }: StoredColumn): StoredForm | undefined {
  // The column keeps the text as it is, but only SQL can read it so.
  if (type === "xml") return (value) => value;
  const native = nativeTypes.get(type);
  const args = /\((.*)\)/.exec(fullType)?.[1]?.split(",") ?? [];
  return formOfNativeType(field, native ? [native, ...args] : undefined);
}
