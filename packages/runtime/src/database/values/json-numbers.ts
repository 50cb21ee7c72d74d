import type { Dialect } from "../dialects/dialect.ts";

/** Every parser reads a shorter number exactly, unless it has an exponent. */
const longNumber = /\d[\d.]{15}|\de[+-]\d/;

/** See `Reader.alteredJson`. */
export async function alteredJson(dialect: Dialect | undefined, all: readonly string[]): Promise<Map<string, string>> {
  const altered = new Map<string, string>();
  if (!dialect?.types.parseJson) return altered;
  for (const texts of withinBytes(
    all.filter((text) => longNumber.test(text)),
    dialect.statements.mostBytes,
  )) {
    const parsed = await dialect.types.parseJson(texts);
    for (const [i, text] of texts.entries()) altered.set(text, JSON.stringify(parsed[i]));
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
