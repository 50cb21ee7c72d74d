import type { Routes } from "../access/access.ts";

/** Any parser reads fewer digits exactly, unless they have an exponent. */
const longNumber = /\d[\d.]{15}|\de[+-]\d/;

/** See `Reader.alteredJson`. */
export async function alteredJson({ sql }: Routes, all: readonly string[]): Promise<Map<string, string>> {
  const altered = new Map<string, string>();
  const dialect = sql?.dialect;
  if (!dialect?.parsedJson) return altered;
  for (const texts of withinBytes(
    all.filter((text) => longNumber.test(text)),
    dialect.mostBytes,
  )) {
    const parsed = await dialect.parsedJson(texts);
    for (const [i, text] of texts.entries()) if (parsed) altered.set(text, JSON.stringify(parsed[i]));
  }
  return altered;
}

function* withinBytes(texts: readonly string[], most: number): Generator<string[]> {
  let some: string[] = [];
  let bytes = 0;
  for (const text of texts) {
    bytes += text.length * 3;
    if (bytes > most && some.length > 0) {
      yield some;
      [some, bytes] = [[], text.length * 3];
    }
    some.push(text);
  }
  if (some.length > 0) yield some;
}
