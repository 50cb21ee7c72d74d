import type { CsvOptions } from "../../config/options.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { escapeRegExp } from "../../values/pattern.ts";
import type { NullMarker } from "../null-marker.ts";
import { type CsvFile, scan } from "./file.ts";
import type { CsvLayout } from "./layout.ts";
import { spansOf } from "./spans.ts";

// What some cells mean depends on others anywhere in the file. Only for such files, it is read once beforehand.

async function* rowTexts(file: CsvFile): AsyncGenerator<string[]> {
  try {
    for await (const { sound } of scan(file)) yield sound.map(({ text }) => text);
  } catch (error) {
    // Reading the rows will come upon it again.
    if (!(error instanceof Failure)) throw error;
  }
}

/** In a file that quotes every cell, where it has another way than `""` to say NULL. */
export async function bareNullsIn(file: CsvFile, layout: CsvLayout): Promise<CsvLayout["bareNulls"]> {
  const { syntax, nullStrings, unnamed, least } = layout;
  const between = escapeRegExp(syntax.delimiter);
  const words = nullStrings.map(escapeRegExp).join("|");
  const mayHaveOne = new RegExp(`(?:^|${between}) *(?:${words}|) *(?:${between}|$)`);
  const blanks = new Set<number>();
  let found = false;
  for await (const texts of rowTexts(file)) {
    for (const text of texts.filter((each) => mayHaveOne.test(each))) {
      const spans = spansOf(text, syntax, least);
      const bare = spans.flatMap(({ start, end, quoted }, cell) =>
        quoted || unnamed.includes(cell) ? [] : { cell, written: text.slice(start, end) },
      );
      const isNull = ({ written }: { written: string }) => written === "" || nullStrings.includes(written);
      if (!spans.some(({ quoted }) => quoted) || !bare.every(isNull)) continue;
      found ||= bare.length > 0;
      for (const { cell, written } of bare) if (written === "") blanks.add(cell);
    }
  }
  return found ? [...blanks] : undefined;
}

const nullWord: NullMarker = { is: "null", text: "NULL", isPlain: true };

const doubtedWord: NullMarker = {
  ...nullWord,
  doubt: {
    code: "suspicious-value",
    message: "NULL is read as NULL, as mysql --batch writes it; but in a file from INTO OUTFILE it is text",
    help: 'set the csv option nullString to "NULL" for the first, or to "\\\\N" for the second',
  },
};

/** What the word NULL is under the mysql preset: the client writes it for NULL, and `INTO OUTFILE` only for text. */
export async function nullWordIn(file: CsvFile, csv: CsvOptions): Promise<NullMarker | undefined> {
  const { syntax } = file;
  if (csv.preset !== "mysql") return undefined;
  if (csv.nullString !== undefined) return csv.nullString === nullWord.text ? nullWord : undefined;
  if (syntax.quote || !syntax.escape) return nullWord;
  const escapes = new RegExp(`${escapeRegExp(syntax.escape)}.`, "gs");
  // Only the client writes a header, and a line break as a letter.
  let isBatch = !csv.header || Boolean(csv.skipLines);
  for await (const texts of rowTexts(file)) {
    for (const text of texts.filter((each) => each.includes(syntax.escape))) {
      for (const [[, letter]] of text.matchAll(escapes)) {
        if (letter === "N" || letter === "\n" || letter === "\t") return undefined;
        isBatch ||= letter === "n" || letter === "t";
      }
    }
  }
  return isBatch ? nullWord : doubtedWord;
}
