import { types } from "node:util";
import type { Code, Severity } from "./codes.ts";
import { quoted, withoutPasswords } from "./wording.ts";

/**
 * A problem, its place and its remedy.
 *
 * @example
 * const isError = ({ severity }: Diagnostic) => severity === "error";
 * const { diagnostics } = await check();
 * for (const { file, line, message } of diagnostics.filter(isError)) console.error(file, line, message);
 */
export interface Diagnostic {
  /** What kind of problem this is. Later releases may add codes. */
  code: Code;
  severity: Severity;
  /** Relative to the working directory, with forward slashes. */
  file?: string;
  /** In a workbook: the name of the sheet. `line` and `column` are then the cell's row and column. */
  sheet?: string;
  /** The physical line, from 1. */
  line?: number;
  /** The character at which the cell starts, from 1. */
  column?: number;
  message: string;
  help?: string;
  /** Text that would mend the cell. */
  suggestion?: string;
  /** The source line, or a part of it, split around the cell. */
  excerpt?: { before: string; cell: string; after: string };
  /** How many more rows of this file have the same problem in the same column, and are not listed. */
  more?: number;
}

/** What is wrong, before it has a place. */
export type Problem = Pick<Diagnostic, "code" | "message" | "help" | "suggestion"> & { severity?: Severity };

export type Location = Pick<Diagnostic, "line" | "column" | "excerpt"> & {
  /** Names the row where it has no line: `City.rows[2]`. */
  label?: string;
};

/** A row, and perhaps one of its cells, from 0. */
export interface Position {
  /** The origin's own number for the row: in a text file the line on which it starts, and in a list its index. */
  readonly address: number;
  readonly cell?: number | undefined;
}

/** Where rows come from. Columns and excerpts cost time, so they are worked out only for what gets reported. */
export interface Origin {
  readonly file: string;
  /** In a workbook: the name of the sheet. */
  readonly sheet?: string | undefined;
  locate?(positions: readonly Position[]): Promise<Location[]>;
  /** Names a row that has no line of its own. */
  readonly label?: ((address: number) => string) | undefined;
  /** The line of a row, where that is not its address. */
  readonly lineOf?: ((address: number) => number) | undefined;
  readonly enclosures?: Enclosures;
}

/** How the rows of a document lie in each other. The origins of all its sheets share this, and their addresses. */
export interface Enclosures {
  readonly id: number;
  /** The address of the row in which this one is nested. */
  ownerOf(address: number): number | undefined;
}

/** The line on which a row starts; nothing for one in code. */
export function lineOfRow({ label, lineOf }: Origin, address: number): number | undefined {
  return label ? undefined : (lineOf?.(address) ?? address);
}

export interface Place extends Partial<Position> {
  readonly origin: Origin;
  /** Set where the finder already knows it. */
  readonly location?: Location;
}

/** A place inside a sentence: `prisma/seeds/Country.csv:3`. */
export function mention({ origin, address }: Place): string {
  if (origin.sheet !== undefined) return placeText({ file: origin.file, sheet: origin.sheet, line: address });
  return address === undefined
    ? origin.file
    : (origin.label?.(address) ?? `${origin.file}:${lineOfRow(origin, address)}`);
}

/** A diagnostic's place for people: `City.csv:3:7`, or in a workbook `Data.xlsx, sheet "Cities", cell B3`. */
export function placeText({
  file,
  sheet,
  line,
  column,
}: Pick<Diagnostic, "file" | "sheet" | "line" | "column">): string {
  if (sheet === undefined) return [file, line, column].filter((part) => part !== undefined).join(":");
  const cell = column === undefined ? `row ${line}` : `cell ${lettersOf(column)}${line}`;
  return `${file}, sheet ${quoted(sheet)}${line === undefined ? "" : `, ${cell}`}`;
}

/** A spreadsheet's name for a column, from 1: A to Z, then AA. */
function lettersOf(column: number): string {
  return column < 1 ? "" : lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

/** Ends the work at hand, because of a problem that the user can mend. */
export class Failure extends Error {
  readonly problem: Problem;
  readonly place: Place | undefined;

  constructor(problem: Problem, place?: Place, cause?: unknown) {
    super(problem.message, { cause });
    this.problem = problem;
    this.place = place;
  }
}

/** A command cannot start as it was given. What the user typed may hold a URL, so passwords are taken out. */
export function setupError(message: string, help: string | undefined): Failure {
  return new Failure({ code: "setup-error", message: withoutPasswords(message), help });
}

/** Ends the work at hand, after its problems have gone to the findings. */
export class Halt extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error || types.isNativeError(error) ? error.message : String(error);
}
