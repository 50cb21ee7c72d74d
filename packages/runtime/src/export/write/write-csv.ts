import path from "node:path";
import { pipeline } from "node:stream/promises";
import { types } from "node:util";
import { own } from "../../collections/records.ts";
import { aBoolean, arrayOf, aText, isRecord } from "../../config/expectations.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { orThrow, reporting } from "../../run/outcome.ts";
import { CsvWriter, type WritingOptions, type WrittenCell } from "./csv-writer.ts";
import { exists, Staging, wouldOverwrite } from "./staging.ts";

/**
 * What `writeCsv` takes.
 *
 * @example
 * const options: WriteCsvOptions = { columns: ["code", "name"], delimiter: ";", force: true };
 * await writeCsv(prisma.country.findMany(), "countries.csv", options);
 */
export interface WriteCsvOptions extends WritingOptions {
  /** The properties to write, in order. By default those of the first row. */
  columns?: readonly string[];
  /** With `false`, the column names are left out. */
  header?: boolean;
  /** Replaces the file if it exists. */
  force?: boolean;
}

export type QueryRows = Iterable<object> | AsyncIterable<object> | PromiseLike<Iterable<object>>;

const batchRows = 1000;
const batchCharacters = 2 ** 20;

export async function writeRows(
  rows: Awaited<QueryRows>,
  to: string | NodeJS.WritableStream,
  { columns, header = true, force = false, ...csv }: WriteCsvOptions,
): Promise<number> {
  let count = 0;

  async function* chunks(writer: CsvWriter): AsyncGenerator<Buffer> {
    let names = columns ?? [];
    let batch: WrittenCell[][] = [];
    let size = 0;
    const head = () =>
      writer.write(
        header && (columns || count > 0) ? [names.map((name) => writer.escapeFormula(name))] : [],
        () => "a name",
      );
    const body = () =>
      writer.write(batch, (row, at) => `${quoted(names[at]!)} in row ${count - batch.length + row + 1}`);
    for await (const row of rows) {
      if (!isRecord(row)) throw badRow(`row ${count + 1} is not an object`, "pass objects, as a Prisma query gives");
      if (count === 0) names = columns ?? Object.keys(row);
      if (count++ === 0) yield head();
      const stray = columns
        ? undefined
        : Object.keys(row).find((name, i) => name !== names[i] && !names.includes(name));
      if (stray !== undefined) {
        throw badRow(`row ${count} has ${quoted(stray)}, which the first row lacks`, "name the columns with columns");
      }
      const cells = names.map((name) => cellOf(own(row, name), writer));
      batch.push(cells);
      for (const cell of cells) size += cell?.length ?? 0;
      if (batch.length < batchRows && size < batchCharacters) continue;
      yield body();
      [batch, size] = [[], 0];
    }
    yield count === 0 ? head() : body();
  }

  const report = await reporting({}, async () => {
    const [complaint] = [
      ...aBoolean(header, ["header"]),
      ...aBoolean(force, ["force"]),
      ...(columns === undefined ? [] : arrayOf(aText(), 1)(columns, ["columns"])),
    ];
    if (complaint) throw new Failure({ code: "invalid-config", message: complaint.message, help: complaint.help });
    const bytes = chunks(new CsvWriter(csv));
    await (typeof to === "string" ? save(bytes, path.resolve(to), force) : pipeline(bytes, to, { end: false }));
    return { ok: true, diagnostics: [], models: [] };
  });
  orThrow(report);
  return count;
}

async function save(chunks: AsyncIterable<Buffer>, file: string, force: boolean): Promise<void> {
  const refuseExisting = () => {
    if (!force && exists(file)) throw wouldOverwrite(file, "force: true");
  };
  refuseExisting();
  const staging = new Staging(path.dirname(file));
  try {
    const { append } = staging.begin(file);
    for await (const chunk of chunks) append(chunk);
    refuseExisting();
    staging.commit();
  } finally {
    staging.close();
  }
}

function badRow(message: string, help: string): Failure {
  return new Failure({ code: "invalid-value", message, help });
}

function cellOf(value: unknown, writer: CsvWriter): WrittenCell {
  if (value === null || value === undefined) return null;
  const spelled = scalarText(value) ?? (typeof value === "object" ? JSON.stringify(value, asJson) : String(value));
  return writer.escapeFormula(spelled, typeof value !== "string");
}

/** Formats the values that Prisma Client returns and that JSON has no type for. Undefined for any other value. */
function scalarText(value: unknown): string | undefined {
  if (typeof value === "bigint") return String(value);
  if (types.isDate(value)) return value.toJSON() ?? String(value);
  if (types.isUint8Array(value)) return `0x${Buffer.from(value).toString("hex")}`;
  return isRecord(value) && typeof value.toFixed === "function" ? value.toFixed() : undefined;
}

/** A replacer for JSON.stringify. It reads the value from `this`, because `value` has been through `toJSON` already. */
function asJson(this: Record<string, unknown>, name: string, value: unknown): unknown {
  return scalarText(this[name]) ?? value;
}
