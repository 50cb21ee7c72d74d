import { severities } from "../diagnostics/codes.ts";
import { printable, quoted } from "../diagnostics/wording.ts";
import type { Mark } from "../schema/mark.ts";
import type { Field } from "../schema/model.ts";
import {
  ambiguous,
  type Codec,
  invalid,
  isForPostgres,
  Objection,
  type Reading,
  standard,
  type Value,
} from "./codec.ts";
import { itemTexts } from "./json.ts";

export function itemsOf(list: Value): Value[] {
  return JSON.parse(String(list));
}

/** Gathers the results for a list's items into one. An error outranks a warning. Only links can be marks. */
export function listOf(results: readonly (Value | Mark | Objection)[]): Value | Objection {
  const objections = results.filter((result) => result instanceof Objection);
  const values = results.map((result) => (result instanceof Objection ? result.value : result));
  const unread = objections.find(({ value }) => value === undefined);
  if (unread) return unread;
  const worst = objections.find(({ problem }) => severities[problem.code] === "error") ?? objections[0];
  return worst ? new Objection(worst.problem, JSON.stringify(values)) : JSON.stringify(values);
}

export function listCodec(field: Field, item: Codec): Codec {
  const json = field.type === "Json";
  const parse: Codec["parse"] = (text, reading) => {
    const separator = reading.listSeparator ?? "|";
    const items = split(text, separator, json);
    if (items instanceof Objection) return items;
    const isJsonArray = text.trimStart().startsWith("[");
    const joined = isNumeric(field) ? items.find((each) => mayBeSeveral(each, reading)) : undefined;
    if (joined !== undefined) {
      const mark = joined.includes(",") ? "," : " ";
      const help = `for several, write ${quoted(separator)} between them, or set the csv option listSeparator to ${quoted(mark)}; for one, set decimal to "." or ","`;
      return ambiguous(`${quoted(joined)} may be one number or several`, help);
    }
    const results = items.map((each) => item.parse(each, isJsonArray && isNumeric(field) ? standard : reading));
    const isUnread = (result: Value | Objection) => result instanceof Objection && result.value === undefined;
    const unread = items[results.findIndex(isUnread)];
    return (
      (unread !== undefined &&
        !json &&
        otherSeparator(unread, separator, (each) => !isUnread(item.parse(each, { ...reading })))) ||
      listOf(results)
    );
  };
  return {
    parse,
    format(value, reading) {
      const items = itemsOf(value);
      if (isForPostgres(reading)) {
        const spell = (each: Value) =>
          each === null ? "NULL" : `"${item.format(each, reading).replace(/["\\]/g, "\\$&")}"`;
        return `{${items.map(spell).join(",")}}`;
      }
      if (json) return `[${items.map((each) => item.format(each)).join(",")}]`;
      const separator = reading?.listSeparator ?? "|";
      const texts = items.map((each) => (each === null ? "" : item.format(each, reading)));
      const joined = texts.join(separator);
      const isPlain = (text: string, i: number) =>
        text === texts[i] && /^[\p{L}\p{N}]/u.test(text) && text === text.trim();
      if (joined.split(separator).every(isPlain)) return joined;
      // A database may have NULL among the items. It must not turn into the text "null".
      return JSON.stringify(
        items.map((each) => (each === null ? null : item.format(each, isNumeric(field) ? undefined : reading))),
      );
    },
    toClient: (value) => itemsOf(value).map((each) => item.toClient(each)),
    fromClient: (value) =>
      Array.isArray(value) ? listOf(value.map((each) => item.fromClient(each))) : parse(String(value), standard),
    same: item.same && ((a, b) => sameItems(itemsOf(a), itemsOf(b), item)),
  };
}

function sameItems(first: readonly Value[], second: readonly Value[], item: Codec): boolean {
  return (
    first.length === second.length &&
    first.every((each, i) => second[i] !== undefined && item.same?.(each, second[i]) === true)
  );
}

function isNumeric({ type }: Field): boolean {
  return type === "Int" || type === "BigInt" || type === "Float" || type === "Decimal";
}

/** A comma or a space between digits separates numbers as often as it groups them, unless an option says which. */
function mayBeSeveral(item: string, { declared, listSeparator }: Reading): boolean {
  return !declared && (/\d, *[-+.]?\d/.test(item) || (listSeparator === undefined && /\d \d/.test(item)));
}

/** The objection to an item that would be several good ones with another separator. */
function otherSeparator(item: string, separator: string, isGood: (item: string) => boolean): Objection | undefined {
  const mark = [",", ";", "|"].find(
    (each) => item.includes(each) && item.split(each).every((part) => isGood(part.trim())),
  );
  if (mark === undefined) return undefined;
  const help = `write ${quoted(separator)} between them, or set the csv option listSeparator to ${quoted(mark)}`;
  return invalid(`${quoted(item)} has several items, with ${quoted(mark)} between them`, help);
}

function split(cell: string, separator: string, json: boolean): string[] | Objection {
  const text = cell.trim();
  const broken = (why: string) =>
    invalid(`${quoted(cell)} ${why}`, `write a${printable(separator)}b, a JSON array, or {a,"b c"}`);
  if (text.startsWith("[") && isJson(text)) {
    const items = itemTexts(text);
    if (json) return items;
    if (items.some((item) => /^(?:null$|[[{])/.test(item))) return broken("has a null or nested item");
    return items.map((item) => (item.startsWith('"') ? JSON.parse(item) : item));
  }
  if (/^\[\s*["']|^\[[^\]]*$|^\[[^\]]*[,|].*\]$/s.test(text)) return broken("starts like a JSON array, but is not one");
  if (text.startsWith("{") && text.endsWith("}")) {
    return splitPostgresArray(text.slice(1, -1)) ?? broken("is not a flat PostgreSQL array without NULL");
  }
  const items = text.split(separator).map((item) => item.trim());
  return items.includes("") ? broken("has an empty item") : items;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function splitPostgresArray(inner: string): string[] | undefined {
  const items: string[] = [];
  if (inner.trim() === "") return items;
  const item = /\s*"([^"\\]*(?:\\.[^"\\]*)*)"\s*(,|$)|([^"{},\\]+)(,|$)/sy;
  for (let match = item.exec(inner); match; match = item.exec(inner)) {
    const [, inQuotes, afterQuotes, bare, afterBare] = match;
    const text = inQuotes?.replace(/\\(.)/gs, "$1") ?? bare?.trim();
    if (text === undefined || (bare !== undefined && /^(?:null)?$/i.test(text))) return undefined;
    items.push(text);
    if ((afterQuotes ?? afterBare) === "") return items;
  }
  return undefined;
}
