// A mark names a row by where it is written. Nested rows refer to each other by it where no key will do.

/** The last step of a path to the mark of a row that has no key. */
export const keylessStep = "(keyless)";

/** The same for a row whose key another row's cells cannot repeat, because it is transformed, say. */
export const nestedStep = "(nested)";

/** Half a surrogate pair, which no value has. */
const sign = "\ud800";

export function markOf(document: number, address: number): string {
  return `${sign}${document} ${address}`;
}

export function isMark(value: unknown): value is string {
  return typeof value === "string" && value.startsWith(sign) && !value.isWellFormed();
}

export function isMarkPath(path: string): boolean {
  return path.endsWith(keylessStep) || path.endsWith(nestedStep);
}
