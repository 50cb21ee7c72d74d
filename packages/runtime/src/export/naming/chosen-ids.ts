// An id such as `demo-school` was written by someone, and code may depend on it. A generated one means nothing.
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { labelIdsOf } from "../../values/label-id.ts";

const uuid = /^[\da-f]{8}-[\da-f]{4}-[1-8][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

function shapeOf({ generated: [name, argument] = [] }: Field): RegExp {
  if (name === "cuid") return argument === "2" ? /^[a-z][a-z\d]{23}$/ : /^c[a-z\d]{24}$/;
  if (name === "ulid") return /^[\dA-Z]{26}$/;
  if (name === "nanoid") return new RegExp(`^[\\w-]{${Number(argument || 21)}}$`);
  return name === "auto" ? /^[\da-f]{24}$/ : uuid;
}

/** Tells the ids that the model's generator cannot have made. Returns undefined unless that makes texts of a known shape. */
export function chosenIdTest(model: Model): ((id: Value) => boolean) | undefined {
  const field = labelIdsOf(model)?.field;
  if (!field) return undefined;
  const shape = shapeOf(field);
  // People also count in the shape of a UUID, as in 00000000-0000-4000-8000-000000000001.
  return (id) => !shape.test(String(id)) || /(.)\1{7}/.test(String(id).replaceAll("-", ""));
}
