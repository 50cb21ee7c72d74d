import MiniSearch from "minisearch";
import type { Dataset } from "../dataset/dataset.ts";
import { batchesIn, columnsFor, type Part, placeOf } from "../dataset/part.ts";
import { Failure, lineOfRow } from "../diagnostics/diagnostic.ts";
import { folded } from "../diagnostics/suggest.ts";
import { labelField } from "../schema/model.ts";
import { cellText, isConcealed } from "./cell-text.ts";
import { referrersOf, type Written } from "./referrers.ts";

/** A row that has all the words. `--format json` prints it as it is. */
export interface FoundRow {
  model: string;
  /** By field or reference path, with `$label` if the file has that column. Empty if the file has no key. */
  key: Record<string, string | null>;
  file: string;
  /** In a workbook: the name of the sheet, whose row `line` is. */
  sheet?: string;
  /** Absent for a row that is written in the config. */
  line?: number;
  /** The other cells in which a word was found. */
  matches: Record<string, string | null>;
  /** How many seed rows refer to this one. */
  referrers: number;
}

interface Candidate extends Written, Pick<FoundRow, "key" | "matches"> {
  readonly shownLine: number | undefined;
  readonly text: string;
}

/** Letters that Unicode does not take apart into a base and an accent. */
const plainLetters: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ħ: "h",
  ı: "i",
  ς: "σ",
};

function plain(text: string): string {
  return folded(text.normalize("NFKC")).replace(/[^ -~]/g, (letter) => plainLetters[letter] ?? letter);
}

/** Scripts that have no spaces are searched a character at a time. */
const unspaced = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{Extended_Pictographic}";
const word = new RegExp(`[${unspaced}]|(?:(?![${unspaced}])[\\p{L}\\p{N}])+`, "gu");

function wordsOf(text: string): string[] {
  return text.match(word) ?? [];
}

/** The rows of these parts in which each word of the query starts a word, the best match first. */
export function findRows(query: string, parts: readonly Part[], runs: readonly Dataset[]): FoundRow[] {
  const words = wordsOf(plain(query));
  if (words.length === 0) {
    throw new Failure({ code: "setup-error", message: "there is no word to find", help: "try seedbed find paris" });
  }
  const candidates = parts.flatMap((part) => [...candidatesIn(part, words)]);
  const index = new MiniSearch<{ id: number; text: string }>({ fields: ["text"], tokenize: wordsOf });
  index.addAll(candidates.map(({ text }, id) => ({ id, text })));
  const found = index
    .search(words.join(" "), { prefix: true, combineWith: "AND" })
    .sort((a, b) => b.score - a.score || a.id - b.id)
    .flatMap(({ id }) => candidates[id] ?? []);
  const referrersTo = referrersOf(found, runs);
  return found.map((row) => {
    const { model, key, file, sheet, shownLine: line, matches } = row;
    return {
      model: model.name,
      key,
      file,
      ...(sheet !== undefined && { sheet }),
      ...(line !== undefined && { line }),
      matches,
      referrers: referrersTo(row).length,
    };
  });
}

/** Only rows that have the words' letters somewhere are worth indexing, so a large file need not be held. */
function* candidatesIn(part: Part, words: readonly string[]): Generator<Candidate> {
  const { model, origin } = part;
  const keyColumns = new Set([labelField, ...(part.key ?? [])].flatMap((field) => columnsFor(part, field)));
  const columns = part.columns.filter((column) => keyColumns.has(column) || column.field.type !== "Bytes");
  const concealed = columns.map(isConcealed);
  for (const batch of batchesIn(part)) {
    const textsByColumn = columns.map((column, i) =>
      concealed[i] ? [] : batch.cells(column).map((cell) => cellText(column, cell)),
    );
    for (const [at, row] of batch.rows.entries()) {
      const texts = textsByColumn.map((each) => each[at]);
      const text = plain(texts.join(" "));
      if (!words.every((each) => text.includes(each))) continue;
      const entries = columns.map((column, i) => ({ column, text: concealed[i] ? "(hidden)" : (texts[i] ?? null) }));
      const hasWord = (_: unknown, i: number) =>
        wordsOf(plain(texts[i] ?? "")).some((own) => words.some((each) => own.startsWith(each)));
      const byPath = (some: typeof entries) => Object.fromEntries(some.map(({ column, text }) => [column.path, text]));
      yield {
        model,
        file: origin.file,
        sheet: origin.sheet,
        line: placeOf(part, row).address,
        shownLine: lineOfRow(origin, placeOf(part, row).address),
        text,
        key: byPath(entries.filter(({ column }) => keyColumns.has(column))),
        matches: byPath(entries.filter(hasWord).filter(({ column }) => !keyColumns.has(column))),
      };
    }
  }
}
