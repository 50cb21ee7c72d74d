import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { invalid, type Objection, type Reading } from "../values/codec.ts";

/** What people, programs and MySQL write where there is no value. */
const absent = /^[(<[]?(?:null|none|nil|n\/?a|nat|undefined|\\N|-|0000-00-00(?: 00:00:00(?:\.0+)?)?)[)>\]]?$/i;

/** The objection to a text that its field refuses, with a better help if the text most likely stands for NULL. */
export function asAbsent(
  objection: Objection,
  text: string,
  field: Field,
  nullable: boolean,
  reading: Reading,
): Objection {
  const { code, message, suggestion } = objection.problem;
  if (code !== "invalid-value" || objection.value !== undefined || suggestion || !absent.test(text)) return objection;
  if (!nullable) return invalid(message, `give a value, or make ${field.name} optional and leave the cell blank`);
  const option = `, or set the csv option nullString to ${quoted(text)}, with quotedNulls if it is in quotes`;
  return invalid(message, `for NULL, leave the cell blank${reading.isCsv && !isSecret(field) ? option : ""}`);
}
