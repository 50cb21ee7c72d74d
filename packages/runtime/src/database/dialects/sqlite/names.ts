import { memoized } from "../../../collections/memo.ts";
import { doubleQuoted, type Names } from "../statements.ts";

export const names: Names = {
  quote: doubleQuoted,
  table: ({ table }) => doubleQuoted(table),
  key: memoized(({ table }) => folded(table)),
};

/** SQLite ignores the case of ASCII letters in a name. */
export function folded(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
