import { meaningOf } from "../../config/headers.ts";
import type { Rules } from "../../config/rules.ts";
import type { Origin, Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { isSecret, listed } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import { noteDamaged } from "../damaged.ts";
import type { Input } from "../input.ts";
import { locationIn } from "../locate.ts";
import { type Block, blockRows, type CellBlock, type Sheet, type TextBlock } from "../sheet.ts";
import { mostColumns, splitRows, type TextLayout, tooManyColumns } from "./cells.ts";
import { nullStringsOf } from "./quoting.ts";
import { type Recognise, type Sniffed, sniff } from "./sniff.ts";
import { headOf, originOf, rowsOf, type TextFile } from "./text-file.ts";

/** Reads the start of an ordinary CSV file, to find out how it is laid out. */
export async function inspectCsv(input: Input, model: Model, rules: Rules): Promise<Sniffed> {
  const scores = new Map<string, number>();
  const recognise: Recognise = (name) => {
    if (!scores.has(name)) {
      const meaning = name.length > 200 ? undefined : meaningOf(name, model, rules);
      const unknown = meaning === undefined || (meaning && "code" in meaning);
      scores.set(name, unknown ? (meaning && "suggestion" in meaning ? 0.75 : 0) : 1);
    }
    return scores.get(name)!;
  };
  return sniff(await headOf(input, rules.csv.encoding), input.file, rules.csv, recognise);
}

export async function openCsv(
  input: Input,
  model: Model,
  rules: Rules,
  findings: Findings,
): Promise<Sheet | undefined> {
  const { csv } = rules;
  const { syntax, skipLines, titles, header, sample } = await inspectCsv(input, model, rules);
  const file = { input, encoding: csv.encoding, syntax, skipLines };
  const names = csv.header ?? header?.cells;
  if (!names) return reportHeaderless(file, findings);

  const headerLine = header?.line;
  const secret = names.flatMap((name, cell) => (isSecret(name) ? cell : []));
  const whole = originOf(file);
  const origin = withPlainHeader(originOf(file, secret), whole, headerLine);
  if (names.length > mostColumns) {
    findings.add(tooManyColumns, { origin, address: headerLine });
    return undefined;
  }
  if (titles.length > 0) {
    const lines = titles.map(({ line }) => line).sort((a, b) => a - b);
    const message = `skipped line${lines.length > 1 ? "s" : ""} ${listed(lines.map(String))}, above the header on line ${headerLine}`;
    const help = `if that is right, set the csv option skipLines to ${lines.at(-1)}`;
    findings.add({ code: "skipped-lines", message, help }, { origin: whole, address: lines[0] });
  }

  // Spreadsheets write separators for columns that once had something in them.
  const isEmpty = (cell: number) => !names[cell] && sample.every(({ cells }) => !cells[cell]);
  const sampleWidth = sample.length > 1 ? Math.min(...sample.map(({ cells }) => cells.length)) : 0;
  let most = names.length;
  while (most < sampleWidth && isEmpty(most)) most++;
  const cells = Array.from({ length: most }, (_, cell) => cell);
  const headers = cells.filter((cell) => !isEmpty(cell)).map((cell) => ({ name: names[cell]!, cell }));
  const layout: TextLayout = {
    syntax,
    least: (headers.at(-1)?.cell ?? 0) + 1,
    most,
    unnamed: cells.filter(isEmpty),
    nullStrings: nullStringsOf(csv),
    quotedNulls: csv.quotedNulls === true,
    escapeFormulas: csv.escapeFormulas !== false,
    headerQuoted: header?.allQuoted ?? (sample.length > 0 && sample.every(({ allQuoted }) => allQuoted)),
  };
  return {
    origin,
    rules,
    headers,
    headerLine,
    delimiter: syntax.delimiter,
    ...bodyOf(file, layout, headerLine ?? 0, origin, findings, secret.length > 0),
  };
}

/** The header is shown as it is, though the cells below it may be secret. */
function withPlainHeader(masked: Origin, plain: Origin, headerLine: number | undefined): Origin {
  return {
    file: masked.file,
    async locate(positions) {
      const locations = await masked.locate!(positions);
      if (!positions.some(({ address: line }) => line === headerLine)) return locations;
      const inHeader = await plain.locate!(positions.map(({ cell }) => ({ address: headerLine!, cell })));
      return positions.map(({ address: line }, i) => (line === headerLine ? inHeader[i]! : locations[i]!));
    },
  };
}

/** A file in which no header was found is empty, or else broken before its first row ends. */
async function reportHeaderless(file: TextFile, findings: Findings): Promise<undefined> {
  const origin = originOf(file);
  for await (const { broken, texts, lines } of rowsOf(file)) {
    const [row] = broken;
    const long = texts.findIndex((text) => text.length > 65_536);
    if (row)
      findings.add(row.problem, { origin, location: locationIn(row.text, row.line, row.offset, row.offset + 1) });
    else if (long >= 0) findings.add(tooManyColumns, { origin, address: lines[long] });
    if (row || long >= 0) return undefined;
  }
  const help = "give it a header, or remove it; an export that fails often leaves such a file";
  findings.add({ code: "ignored-file", message: "this file has no header and no row", help }, { origin });
  return undefined;
}

/** The rows below `headerLine`, as text. Rows that are broken go to the findings. */
function bodyOf(
  file: TextFile,
  layout: TextLayout,
  headerLine: number,
  origin: Origin,
  findings: Findings,
  hasSecrets = false,
): Pick<Sheet, "blocks" | "damaged" | "progress"> {
  const damaged: string[] = [];
  const progress = { total: file.input.size, done: 0 };
  async function* blocks(): AsyncGenerator<TextBlock> {
    const listener = {
      onRead(bytes: number) {
        progress.done += bytes;
      },
      warn: (problem: Problem) => findings.add(problem, { origin }),
    };
    for await (const { texts, lines, broken } of rowsOf(file, listener)) {
      for (const { problem, text, line, offset } of broken.filter(({ line }) => line > headerLine)) {
        const { excerpt, ...where } = locationIn(text, line, offset, offset + 1);
        findings.add(problem, { origin, address: line, location: hasSecrets ? where : { ...where, excerpt } });
        noteDamaged(damaged, text);
      }
      const first = lines.findIndex((line) => line > headerLine);
      for (let from = first; from >= 0 && from < texts.length; from += blockRows) {
        yield { layout, texts: texts.slice(from, from + blockRows), addresses: lines.slice(from, from + blockRows) };
      }
    }
  }
  return { blocks: blocks(), damaged, progress };
}

/** A block's rows as cells, in the order of the sheet's headers. */
export function cellsOf(block: Block, sheet: Sheet, findings: Findings): CellBlock {
  if ("rows" in block) return block;
  const { rows, addresses: lines } = splitRows(block, (problem, position, text) => {
    findings.add(problem, { origin: sheet.origin, ...position });
    noteDamaged(sheet.damaged, text);
  });
  const inOrder = sheet.headers.every(({ cell }, i) => cell === i);
  return {
    rows: inOrder ? rows : rows.map((row) => sheet.headers.map(({ cell }) => row[cell!] ?? null)),
    addresses: lines,
  };
}
