import { isPlainObject } from "../../config/expectations.ts";
import type { TypedRow } from "../../config/options.ts";
import { Failure, messageOf, type Place } from "../../diagnostics/diagnostic.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor, sameValue } from "../../values/codecs.ts";
import { fromCode } from "../defaults.ts";
import type { Draft } from "../draft.ts";
import type { Writer } from "../store.ts";

/** Runs one of the user's functions. An error that the function throws ends the run, and is reported at the place. */
export async function callHook<T>(
  writer: Writer,
  name: string,
  place: Place | undefined,
  hook: (context: { prisma: object }) => T,
): Promise<Awaited<T>> {
  return writer.runUserCode(async (prisma): Promise<Awaited<T>> => {
    try {
      return await hook({ prisma });
    } catch (error) {
      const message = `${name} threw: ${messageOf(error).trim().split("\n").at(-1)}`;
      throw new Failure({ code: "hook-error", message, help: "mend the row, or the function" }, place, error);
    }
  });
}

/** A row with the types that Prisma Client uses, for the user's code. */
export function typedRow({ fields }: Model, valueIn: (field: Field) => Value | undefined): TypedRow {
  const row: TypedRow = {};
  for (const field of fields.values()) {
    const value = valueIn(field);
    if (value !== undefined) row[field.name] = value === null ? null : codecFor(field).toClient(value);
  }
  return row;
}

/** Detects a hook such as `(row) => ({ ...row, password: hash })`. Ignoring its result would store the plain password. */
function isChangedCopy(returned: unknown, row: TypedRow, { fields }: Model): boolean {
  if (!isPlainObject(returned)) return false;
  const names = Object.keys(returned);
  return names.every((name) => fields.has(name)) && names.some((name) => returned[name] !== row[name]);
}

/** Lets a hook change a row in place. */
export async function editRow(
  writer: Writer,
  name: string,
  draft: Draft,
  hook: (row: TypedRow, context: { prisma: object }) => unknown,
): Promise<void> {
  const { model } = draft.part;
  const place = draft.place();
  const row = typedRow(model, (field) => draft.value(field));
  const returned = await callHook(writer, name, place, (context) => hook(row, context));
  if (isChangedCopy(returned, row, model)) {
    const message = `${name} returned a changed row, which would not be stored`;
    throw new Failure({ code: "hook-error", message, help: "change the row in place, and return nothing" }, place);
  }
  const unknown = Object.keys(row).find((key) => !model.fields.has(key));
  if (unknown !== undefined) {
    const { help } = didYouMean(
      unknown,
      model.fields.keys(),
      "set scalar fields only; for a relation, set its foreign key",
    );
    throw new Failure(
      { code: "hook-error", message: `${name} set ${quoted(unknown)}, which is no field of ${model.name}`, help },
      place,
    );
  }
  for (const field of model.fields.values()) {
    const before = draft.value(field);
    // In a row, JSON null and SQL NULL look alike. A null that the hook left alone keeps its kind.
    if (field.type === "Json" && before === "null" && row[field.name] === null) continue;
    const after = fromCode(field, Object.hasOwn(row, field.name) ? row[field.name] : undefined, name, place);
    const isSame = before === undefined || after === undefined ? before === after : sameValue(field, before, after);
    if (!isSame) draft.set(field, after);
  }
}
