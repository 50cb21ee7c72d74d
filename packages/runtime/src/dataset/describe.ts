import { listed, quoted } from "../diagnostics/wording.ts";
import { isMarkPath } from "../schema/mark.ts";
import { type Field, fieldAt, type Model, markField } from "../schema/model.ts";
import { isSecret, isSecretWhenStored } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";

/** A value as a message shows it. */
export function shown(field: Field, value: Value): string {
  if (value !== null && field === markField) return "(nested)";
  if (value !== null && isSecret(field)) return "(hidden)";
  const isNumber = field.type === "BigInt" || field.type === "Decimal";
  if (typeof value !== "string") return quoted(value);
  return isNumber && !field.list && /^[-\d.]+$/.test(value)
    ? value
    : quoted(field.list ? value : codecFor(field).format(value));
}

/** `name "Paris" and country.code "FR"`. */
export function describeKey(model: Model, paths: readonly string[], values: readonly (Value | undefined)[]): string {
  return listed(
    paths.map((path, i) =>
      isMarkPath(path) && typeof values[i] === "string"
        ? `the same ${path.replace(/\.[^.]*$/, "")}`
        : `${path} ${shown(fieldAt(model, path).field, values[i] ?? null)}`,
    ),
  );
}

/** The same, for some of a stored row's own fields. */
export function describeFields(fields: readonly Field[], row: { get(field: Field): Value | undefined }): string {
  const described = fields.map((field) => {
    const value = row.get(field) ?? null;
    return `${field.name} ${value !== null && isSecretWhenStored(field) ? "(hidden)" : shown(field, value)}`;
  });
  return listed(described);
}
