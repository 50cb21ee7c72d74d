import { follow, meaningOf, pathOf } from "../config/headers.ts";
import type { Config } from "../config/options.ts";
import { naturalKey, type Rules } from "../config/rules.ts";
import { fieldAt, type Model } from "../schema/model.ts";
import { headerNames } from "../schema/names.ts";
import { isSecret, soundsSecret } from "../schema/secret.ts";
import { type Header, type RawCell, textOf } from "./sheet.ts";

/** What gives headers their meaning. */
export interface HeaderContext {
  readonly model: Model;
  readonly rules: Rules;
  readonly config: Config;
}

/** Marks the headers whose cells may be secrets. */
export function markSecrets(headers: readonly Header[], context: HeaderContext): Header[] {
  const suspect = takesSecrets(context);
  return headers.map((header) => ({ ...header, secret: header.secret || hides(header.name, suspect, context) }));
}

/**
 * The only cells that an excerpt may show, since one under no header may be a secret too. Nothing where there is no
 * secret to hide.
 */
export function shownCells(marked: readonly Header[], context: HeaderContext): number[] | undefined {
  if (!marked.some(({ secret }) => secret) && !takesSecrets(context)) return undefined;
  return marked.flatMap(({ secret, cell }) => (secret || cell === undefined ? [] : cell));
}

/** Whether a row of the model can hold a secret: in a field of its own, or as the key of a row that it refers to. */
export function takesSecrets({ model, config }: HeaderContext): boolean {
  return headerNames(model).some((name) => leadsToSecret(name, model, config));
}

/** A column that gives no field is `suspect`: it may be the password, misspelt, left out, or meant for `map`. */
function hides(header: string, suspect: boolean, { model, rules, config }: HeaderContext): boolean {
  if (soundsSecret(header)) return true;
  if (header.length > 200) return suspect;
  const meaning = meaningOf(header, model, rules) || follow(header, model, false);
  if (!("code" in meaning)) return leadsToSecret(pathOf(meaning), model, config);
  if (suspect || (meaning.suggestion !== undefined && leadsToSecret(meaning.suggestion, model, config))) return true;
  const related = header.includes(".") ? [...model.relations.values()].map(({ related }) => related) : [];
  return related.some(({ fields }) => [...fields.values()].some(isSecret));
}

function leadsToSecret(path: string, model: Model, config: Config): boolean {
  const meaning = follow(path, model, false);
  if ("code" in meaning) return false;
  if (meaning.field) return isSecret(meaning.field);
  const related = meaning.relations.at(-1)?.related;
  const key = related && naturalKey(config, related);
  return !!related && key !== undefined && isSecret(fieldAt(related, key).field);
}

/** What a user's function threw for a row, without the row's secrets. */
export function withoutSecrets(message: string, headers: readonly Header[], cells: readonly RawCell[]): string {
  const secrets = headers.flatMap(({ secret }, at) => (secret ? textOf(cells[at]) : []));
  // A letter or two would be found all over the message. The longest goes first, since it may hold another.
  const texts = secrets.filter(({ length }) => length > 2).sort((a, b) => b.length - a.length);
  return texts.reduce((rest, text) => rest.replaceAll(text, "(hidden)"), message);
}
