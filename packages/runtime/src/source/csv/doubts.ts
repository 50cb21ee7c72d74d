import type { Problem } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Marker } from "../sheet.ts";
import type { CsvLayout } from "./layout.ts";

/** What database clients and programs print for NULL. `Null`, `None` and `NA` are names and codes as often. */
export const likeNull = /^(?:null|\((?:null|NULL)\)|<(?:null|NULL|nil|NA)>|\[(?:null|NULL)\])$/;

/** A variable as a shell writes it. Templates have lower-case names in the same braces, and those do not match. */
export const variable = /\$\{[A-Z_][A-Z\d_]*(?::?[-?][^}]*)?\}/;

export const variableDoubt = "this text has a variable, but Seedbed does not fill in variables in files";

export const useEnv = "to read the environment, give this row in the config's rows, with env()";

const textFormula = /^=".*"$/s;

/** Whether a cell with this first character and length is worth a closer look. It is asked of every cell. */
export function mayBeDoubtful(first: number, length: number): boolean {
  return first === 61 || (length <= 6 && (first === 110 || first === 40 || first === 60 || first === 91));
}

/** The cell as it is written, with a warning if it is likely to stand for something else. */
export function doubted(text: string, isQuoted: boolean, { doubts, escapeFormulas }: CsvLayout): string | Marker {
  if (doubts?.nulls && !isQuoted && likeNull.test(text)) {
    const help = `if it stands for NULL, set the csv option nullString to ${quoted(text)}; if it is text, put it in quotes`;
    return { is: "doubtful", text, doubt: suspicious(`${quoted(text)} is read as text`, help) };
  }
  if (doubts && !isQuoted && variable.test(text)) {
    return { is: "doubtful", text, doubt: suspicious(variableDoubt, `${useEnv}; if it is text, put it in quotes`) };
  }
  if (doubts && escapeFormulas && textFormula.test(text)) {
    const remedy = `take off the =" and ", in the file or with a transform for the field: (text) => text.replace(/^="(.*)"$/, "$1")`;
    const help = `${remedy}; or, if they are part of the text, put an apostrophe before it, or set the csv option escapeFormulas to false`;
    const message = `${quoted(text)} is a spreadsheet's formula for a text, and is stored as it is written`;
    return { is: "doubtful", text, remedy, doubt: suspicious(message, help) };
  }
  return text;
}

export const doubtedEmpty = suspicious(
  "this empty cell is read as NULL, though the file writes NULL without quotes elsewhere",
  'if it is an empty text, set the csv option preset to "h2", "psql" or "mysql", whichever wrote the file; if it is NULL, take the quotes off',
);

export function suspicious(message: string, help: string): Problem {
  return { code: "suspicious-value", message, help };
}
