/**
 * Names a row by where it is written. Nested rows refer to each other by marks where no key will do.
 * A mark is plain data, so it can cross to a worker thread and be kept as JSON in the spool.
 */
export interface Mark {
  readonly is: "mark";
  /** The number of the file or list of rows, and the row's address in it. */
  readonly document: number;
  readonly address: number;
}

/** The last step of a path to the mark of a row that has no key. */
export const keylessStep = "(keyless)";

/** The last step of a path to the mark of a row whose key other cells cannot repeat, as when it is transformed. */
export const nestedStep = "(nested)";

export function markOf(document: number, address: number): Mark {
  return { is: "mark", document, address };
}

export function isMark(value: unknown): value is Mark {
  return typeof value === "object" && value !== null && "is" in value && value.is === "mark";
}

export function isMarkPath(path: string): boolean {
  return path.endsWith(keylessStep) || path.endsWith(nestedStep);
}

/** A column of marks holds each as JSON, as a Json column holds its values, so that `===` compares them in a key. */
export function markToJson({ document, address }: Mark): string {
  return JSON.stringify(markOf(document, address));
}

/** Reads a cell in a column of marks. Undefined if the cell is blank. */
export function markFromJson(cell: unknown): Mark | undefined {
  return typeof cell === "string" ? JSON.parse(cell) : undefined;
}
