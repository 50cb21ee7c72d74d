import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../diagnostics/diagnostic.ts";
import { printable, quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { type Codec, invalid, Objection, type Reading, standard } from "./codec.ts";
import { plainDigits, survivesFloat } from "./digits.ts";

const deepest = 100;

export function jsonCodec(field: Field): Codec {
  const refusesNul = field.provider === "postgresql" || field.provider === "cockroachdb";

  const parse: Codec["parse"] = (text, reading) => {
    const { depth, keys, inexact } = survey(text);
    if (depth > deepest) {
      const message = `this JSON is nested more than ${deepest} deep`;
      return new Objection({ code: "limit-exceeded", message, help: "flatten it, or store it in a String field" });
    }
    let value: string;
    try {
      value = JSON.stringify(JSON.parse(text));
    } catch (error) {
      const help = hintFor(text, reading);
      // The parser's reason names a character of the text.
      const reason = isSecret(field) ? "" : `: ${printable(messageOf(error).replace(/,? (\.\.\.)?".*/s, ""))}`;
      return invalid(`${quoted(text)} is not JSON${reason}`, help);
    }
    if (inexact !== undefined) {
      const message = `the JSON number ${quoted(inexact)} would lose digits in Prisma Client`;
      return invalid(message, "write it as a JSON string", text);
    }
    if (keys > 1 && survey(value).keys < keys) {
      return invalid("a JSON object has the same key twice, so one value would be lost", "remove one of the two", text);
    }
    const escapes = value.includes("\\u") ? value.replaceAll("\\\\", "") : "";
    if (/\\ud[89a-f]/.test(escapes) || (refusesNul && escapes.includes("\\u0000"))) {
      const message = "this JSON has a NUL or half a surrogate pair, which the database cannot store";
      return invalid(message, "remove that \\u escape", text);
    }
    return value;
  };
  return {
    parse,
    format: String,
    toClient: (value) => JSON.parse(String(value)),
    fromClient(value) {
      try {
        return parse(JSON.stringify(value), standard);
      } catch (error) {
        return invalid(`the value is not JSON: ${messageOf(error)}`, "pass plain objects, arrays, text and numbers");
      }
    },
    // PostgreSQL and MySQL reorder keys.
    same: (a, b) => isDeepStrictEqual(JSON.parse(String(a)), JSON.parse(String(b))),
  };
}

/** Only a text without any double quote may have lost them to CSV. */
function hintFor(text: string, { isCsv }: Reading): string {
  if (/^\s*[[{]/.test(text) && /,\s*[\]}]/.test(text)) return "take out the comma before the closing bracket";
  if (text.includes('"')) return "mend the JSON: close every bracket and quote, and put each key in double quotes";
  const inCell = isCsv ? ', and double those in a quoted cell: "{""a"": ""b""}"' : "";
  return `put keys and text in double quotes${inCell}`;
}

/** Calls `visit` with the start and end of each string, number and punctuation mark, until it returns false. */
function scan(text: string, visit: (start: number, end: number) => boolean): void {
  const token = /["[\]{}:,]|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '"') {
      let i = token.lastIndex;
      while (i < text.length && text[i] !== '"') i += text[i] === "\\" ? 2 : 1;
      token.lastIndex = i + 1;
    }
    if (!visit(match.index, token.lastIndex)) return;
  }
}

/** What `JSON.parse` would hide, or choke on. */
function survey(text: string): { depth: number; keys: number; inexact?: string } {
  const found: ReturnType<typeof survey> = { depth: 0, keys: 0 };
  let depth = 0;
  scan(text, (start, end) => {
    const first = text[start];
    if (first === "[" || first === "{") found.depth = Math.max(found.depth, ++depth);
    else if (first === "]" || first === "}") depth--;
    else if (first === ":") found.keys++;
    else if (first !== '"' && first !== ",") {
      const digits = plainDigits(text.slice(start, end));
      if (digits === undefined || !survivesFloat(digits)) found.inexact ??= text.slice(start, end);
    }
    return depth <= deepest;
  });
  return found;
}

/** The source text of each item of a valid JSON array, so that long numbers keep their digits. */
export function itemTexts(array: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let from = 0;
  scan(array, (start, end) => {
    const mark = array[start];
    if (depth === 1 && (mark === "," || mark === "]")) items.push(array.slice(from, start).trim());
    if (mark === "[" || mark === "{") depth++;
    if (depth === 1 && (mark === "," || mark === "[")) from = end;
    if (mark === "]" || mark === "}") depth--;
    return true;
  });
  return items[0] === "" ? [] : items;
}
