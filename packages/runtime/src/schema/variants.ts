// On Prisma 8, the variants of a model may share its table. A field that one of them requires is an optional column.
import type { Value } from "../values/codec.ts";
import type { Field, Model } from "./model.ts";

export function discriminatorOf({ fields }: Model, { requiredFor }: Field): Field | undefined {
  return requiredFor && fields.get(requiredFor.discriminator);
}

/** Whether a row with this value of the discriminator needs a value in the field. */
export function variantRequires({ requiredFor }: Field, discriminator: Value | undefined): boolean {
  return requiredFor?.values.includes(String(discriminator)) === true;
}
