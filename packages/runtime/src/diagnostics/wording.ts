import { eastAsianWidth } from "get-east-asian-width";

const escapes: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Spells out control and invisible characters, so that users' text can neither drive a terminal nor hide. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\u00a0\u00ad\u061c\u200b\u200e\u200f\u2028-\u202f\u2060-\u2069\ufeff]/gu,
    (character) => escapes[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A user's value inside a message. */
export function quoted(value: string | number | boolean | null): string {
  if (typeof value !== "string") return value === null ? "NULL" : String(value);
  return `"${printable(value.length > 80 ? `${startOf(value, 77)}…` : value)}"`;
}

/** The start of a text. It cuts no surrogate pair in half. */
export function startOf(text: string, length: number): string {
  return text.slice(0, length).replace(/\p{Cs}$/u, "");
}

/** Hides the passwords and tokens of any connection URL in the text. */
export function withoutPasswords(text: string): string {
  return text
    .replace(/(\b[a-z][a-z0-9+]*:\/\/[^\s:/@]*:)\S*@/gi, "$1***@")
    .replace(/([?&;][\w.-]*(?:pass(?:word\d?|wd|phrase)?|pwd|secret|token|key)=)(\{[^}]*\}|[^&;\s]*)/gi, "$1***");
}

/** A whole number as `12,345`. The first call of `toLocaleString` would take 20 ms. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${withCommas(count)} ${count === 1 ? singular : plural}`;
}

/** `a, b and c`, cut short after a dozen. */
export function listed(items: readonly string[], conjunction = "and"): string {
  if (items.length > 12) return `${items.slice(0, 12).join(", ")} ${conjunction} ${items.length - 12} more`;
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** How many columns of a terminal the text takes. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter("en").segment(text)) {
    if (/\p{Emoji_Presentation}|\ufe0f/u.test(segment)) width += 2;
    else if (!/^[\p{M}\p{Cf}]+$/u.test(segment)) width += eastAsianWidth(segment.codePointAt(0)!);
  }
  return width;
}

/** `a City` or `an Invoice`. A name that starts with U is most often a User or a Unit. */
export function withArticle(name: string): string {
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}
