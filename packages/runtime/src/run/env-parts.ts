// A database cuts the values that it quotes, and a hook may throw any piece of one.
import type { EnvUse } from "../source/environment.ts";

/** A shorter piece would turn up in a message by chance. */
const shortestPart = 8;

/** The message with `env(NAME)` in the place of each piece of the variable's text. */
export function withoutParts(message: string, { variable, text }: EnvUse): string {
  const name = `env(${variable})`;
  return withoutPieces(withoutEntryPrefix(message, text, name), text, name);
}

/** MySQL joins a key's values with `-`, cuts each to the length of its prefix index, and the whole at 64 characters. */
function withoutEntryPrefix(message: string, text: string, name: string): string {
  return message.replace(/(?<=Duplicate entry ').*(?=' for key)/s, (entry) => {
    const starts = [0, ...[...entry.matchAll(/-/g)].map(({ index }) => index + 1)];
    for (const start of starts) {
      for (let end = start + sharedLength(entry, start, text, 0); end > start; end--) {
        if (/^(-|(\.\.\.)?$)/.test(entry.slice(end))) return entry.slice(0, start) + name + entry.slice(end);
      }
    }
    return entry;
  });
}

function withoutPieces(message: string, text: string, name: string): string {
  let result = "";
  for (let at = 0; at < message.length; ) {
    const piece = longestPieceAt(message, at, text);
    // A single word, such as "database", is more likely the message's own.
    const isSecret = piece !== "" && !/^[ .,:]*[a-z]{0,11}[ .,:]*$/i.test(piece) && !name.includes(piece);
    result += isSecret ? name : message[at];
    at += isSecret ? piece.length : 1;
  }
  return result;
}

function longestPieceAt(message: string, at: number, text: string): string {
  const start = message.slice(at, at + shortestPart);
  if (start.length < shortestPart) return "";
  let longest = 0;
  for (
    let from = text.indexOf(start);
    from >= 0 && at + longest < message.length;
    from = text.indexOf(start, from + 1)
  ) {
    longest = Math.max(longest, sharedLength(message, at, text, from));
  }
  return message.slice(at, at + longest);
}

function sharedLength(a: string, fromA: number, b: string, fromB: number): number {
  let length = 0;
  while (fromA + length < a.length && a[fromA + length] === b[fromB + length]) length++;
  return length;
}
