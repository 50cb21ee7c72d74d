import type { CsvOptions } from "../../config/options.ts";
import { withPreset } from "../../config/presets.ts";
import type { Rules } from "../../config/rules.ts";
import type { Origin, Position, Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import type { Model } from "../../schema/model.ts";
import { notAHeader, recogniser, reportTitles } from "../header-row.ts";
import type { Input } from "../input.ts";
import { type HeaderContext, markSecrets, shownCells, takesSecrets } from "../secrets.ts";
import type { Block, Sheet } from "../sheet.ts";
import { headOf } from "../text.ts";
import { tooManyColumns } from "./cells.ts";
import { ClientLines } from "./client-lines.ts";
import { bodyOf, type CsvFile, originOf, reportBroken, scan, textBlocks } from "./file.ts";
import { type CsvLayout, mostColumns } from "./layout.ts";
import { DialectWatch } from "./other-dialects.ts";
import { nullStringsOf } from "./quoting.ts";
import type { Scanned } from "./scanner.ts";
import { type Sniffed, sniff } from "./sniff.ts";
import { bareNullsIn, nullWordIn } from "./survey.ts";

export const csvExtension = /\.(csv|tsv)(\.gz)?$/i;

/** Reads the start of an ordinary CSV file, to find out how it is laid out. */
export async function inspectCsv(input: Input, model: Model, rules: Rules): Promise<Sniffed> {
  return sniff(await headOf(input, rules.csv.encoding), input.file, rules.csv, recogniser(model, rules));
}

export async function openCsv(input: Input, context: HeaderContext, findings: Findings): Promise<Sheet | undefined> {
  const { model, rules } = context;
  const { csv } = rules;
  const { syntax, skipLines, titles, header, sample } = await inspectCsv(input, model, rules);
  const names = csv.header ?? header?.cells;
  const headerLine = header?.line;
  const guarded = takesSecrets(context);
  const discretion = guarded ? { shown: [], least: 0, most: 0 } : undefined;
  const unknownFile: CsvFile = { input, encoding: csv.encoding, syntax, skipLines, discretion };
  if (!names) return reportHeaderless(unknownFile, findings);
  const problem =
    names.length > mostColumns ? tooManyColumns : header && (guarded || csv.preset) && notAHeader(names, context);
  if (problem) {
    findings.add(problem, { origin: originOf(unknownFile), address: headerLine });
    return undefined;
  }

  // Spreadsheets write separators for columns that once had something in them.
  const isEmpty = (cell: number) => !names[cell] && sample.every(({ cells }) => !cells[cell]);
  const sampleWidth = sample.length > 1 ? Math.min(...sample.map(({ cells }) => cells.length)) : 0;
  let most = names.length;
  while (most < sampleWidth && isEmpty(most)) most++;
  const cells = Array.from({ length: most }, (_, cell) => cell);
  const written = names.flatMap((name, cell) => (isEmpty(cell) ? [] : { name, cell }));
  const headers = markSecrets(written, context);
  const least = (headers.at(-1)?.cell ?? 0) + 1;
  const shown = shownCells(headers, context);
  const file = { ...unknownFile, discretion: shown && { shown, least, most: least, headerLine } };
  const origin = originOf(file);
  reportTitles(titles, headerLine, origin, findings);

  const nullWord = await nullWordIn(file, csv);
  const plain: CsvLayout = {
    format: "csv",
    syntax,
    least,
    most,
    unnamed: cells.filter(isEmpty),
    hasSecrets: shown !== undefined,
    nullStrings: nullStringsOf(csv).filter((text) => text !== nullWord?.text || csv.quotedNulls),
    nullWord,
    doubts: { nulls: csv.nullString === undefined },
    quotedNulls: csv.quotedNulls === true,
    escapeFormulas: withPreset(csv).escapeFormulas !== false,
    headerQuoted: header?.allQuoted ?? (sample.length > 0 && sample.every(({ allQuoted }) => allQuoted)),
  };
  const layout = plain.headerQuoted && !csv.preset ? { ...plain, bareNulls: await bareNullsIn(file, plain) } : plain;
  const body = bodyOf(file, findings, (chunks, damaged) =>
    blocksOf(chunks, { file, origin, layout, headerLine, csv, damaged }, findings),
  );
  return {
    origin,
    rules,
    headers,
    headerAddress: headerLine,
    delimiter: syntax.delimiter,
    obeysCsvOptions: true,
    ...body,
  };
}

interface OpenFile {
  readonly file: CsvFile;
  readonly origin: Origin;
  readonly layout: CsvLayout;
  readonly headerLine: number | undefined;
  readonly csv: CsvOptions;
  readonly damaged: string[];
}

/** The rows below the header. A preset says what every line is, so nothing is guessed under one. */
async function* blocksOf(chunks: AsyncIterable<Scanned>, open: OpenFile, findings: Findings): AsyncGenerator<Block> {
  const { file, origin, layout, headerLine, csv, damaged } = open;
  const report = (problem: Problem, position: Position) => findings.add(problem, { origin, ...position });
  const lines = csv.preset
    ? undefined
    : new ClientLines(layout, headerLine, (problem, address) => report(problem, { address }));
  const watch = csv.preset ? undefined : new DialectWatch(layout.syntax, csv, report);
  const isBelowHeader = ({ line }: { line: number }) => line > (headerLine ?? 0);
  for await (const chunk of chunks) {
    const [sound, broken] = [chunk.sound.filter(isBelowHeader), chunk.broken.filter(isBelowHeader)];
    for (const row of broken) reportBroken(row, file, damaged, findings);
    watch?.see(sound);
    yield* textBlocks(lines?.take({ sound, broken }) ?? sound, layout);
  }
  yield* textBlocks(lines?.finish() ?? [], layout);
}

/** A file in which no header was found is empty, or else broken before its first row ends. */
async function reportHeaderless(file: CsvFile, findings: Findings): Promise<undefined> {
  const origin = originOf(file);
  for await (const { sound, broken } of scan(file)) {
    const [row] = broken;
    const long = sound.find(({ text }) => text.length > 65_536);
    if (row) reportBroken(row, file, [], findings);
    else if (long) findings.add(tooManyColumns, { origin, address: long.line });
    if (row || long) return undefined;
  }
  const help = "give it a header, or remove it; an export that fails often leaves such a file";
  findings.add({ code: "ignored-file", message: "this file has no header and no row", help }, { origin });
  return undefined;
}
