import type { Problem } from "../diagnostics/diagnostic.ts";

/**
 * A value in the one form that its column stores, so that `===` compares values and JSON carries them.
 * Int and Float are numbers and Boolean is a boolean. The rest is text: digits for BigInt and Decimal, ISO 8601 in
 * UTC for DateTime (with six digits of a second only if the last three are not zero), the name for an enum, hex for Bytes, and JSON for Json and lists.
 */
export type Value = string | number | boolean | null;

/** A decimal mark, the order of day and month, or the spelling of bytes. */
export type Convention = "." | "," | "day-first" | "month-first" | "base64";

/** How the cells of one column are read. */
export interface Reading {
  /** Set by an option, or by the first value that can be read in one way only. */
  convention?: Convention | undefined;
  /** An option set the convention, so a value that contradicts it is invalid. */
  readonly declared?: boolean;
  /** A codec sets this to the convention that the last value proved. */
  proof?: Convention | undefined;
  /** The file's separator is `;`, as where the decimal mark is a comma. */
  readonly semicolons?: boolean;
  /** The tool that wrote the cells, or that is to read them. */
  readonly preset?: "psql" | "copy" | "mysql" | "h2" | undefined;
  /** The cells are those of a CSV seed file, so a help may speak of its quotes and its `nullString`. */
  readonly isCsv?: boolean | undefined;
  readonly bytes?: "base64" | "hex" | "text" | undefined;
  readonly dateFormat?: string | undefined;
  readonly timeZone?: string | undefined;
  readonly listSeparator?: string | undefined;
}

/** What a codec gives for a text that it cannot take as it is. */
export class Objection {
  readonly problem: Problem;
  /** What the text means, if that is clear in spite of the problem. */
  readonly value: Value | undefined;

  constructor(problem: Problem, value?: Value) {
    this.problem = problem;
    this.value = value;
  }
}

/** A text that only the column's convention can decide. */
export class Undecided extends Objection {
  /** The convention to use if no other value proves one. Without it, the text is ambiguous. */
  readonly presumption: Convention | undefined;

  constructor(message: string, help: string | undefined, presumption?: Convention) {
    super({ code: "ambiguous-value", message, help });
    this.presumption = presumption;
  }
}

export interface Codec {
  parse(text: string, reading: Reading): Value | Objection;
  /** A text that `parse` reads back as this value, whatever else the column holds, under these options. */
  format(value: Value, reading?: Reading): string;
  /** The value as Prisma Client takes it and hooks see it. */
  toClient(value: Value): unknown;
  /** The reverse. It also takes the text that `parse` does, in its standard spelling. */
  fromClient(value: unknown): Value | Objection;
  /** For a type whose equal values may be different texts. */
  same?(a: Value, b: Value): boolean;
}

export function isForPostgres(reading: Reading | undefined): boolean {
  return reading?.preset === "psql" || reading?.preset === "copy";
}

export function ambiguous(message: string, help: string): Objection {
  return new Objection({ code: "ambiguous-value", message, help });
}

export function invalid(message: string, help: string, value?: Value): Objection {
  return new Objection({ code: "invalid-value", message, help }, value);
}

export function rounded(message: string, help: string, value: Value): Objection {
  return new Objection({ code: "rounded-value", message, help }, value);
}

/** How text in its standard spelling is read: a default in the schema, a value from a database or from code. */
export const standard: Reading = { convention: ".", declared: true };

/** A codec for values that Prisma Client takes as they are, and whose standard spelling is `String(value)`. */
export function textual(parse: Codec["parse"]): Codec {
  return { parse, format: String, toClient: (value) => value, fromClient: (value) => parse(String(value), standard) };
}
