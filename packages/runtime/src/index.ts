import type { QueryRows, WriteCsvOptions } from "./export/write/write-csv.ts";
import { withApi } from "./load-api.ts";

export type { Counts, CsvOptions } from "./config/options.ts";
export type { Diagnostic } from "./diagnostics/diagnostic.ts";
export type { Change } from "./reconcile/plan/change.ts";
export type { ResetOptions, RunOptions } from "./run/options.ts";
export { type Report, SeedError } from "./run/report.ts";
export type { WriteCsvOptions };

/**
 * Writes the rows of any query as CSV, and resolves to their number. Values are spelled as seed files spell them,
 * and text that a spreadsheet would run is escaped. It throws a `SeedError` for what it cannot write exactly.
 *
 * @param rows Objects: a query, its result, or an async iterable, which is read a batch at a time.
 * @param to A path, where the file appears whole or not at all; or a stream, which is left open.
 *
 * @example
 * await writeCsv(prisma.city.findMany({ select: { name: true, population: true } }), "cities.csv");
 * await writeCsv(await prisma.$queryRaw<object[]>`SELECT * FROM totals`, process.stdout, { delimiter: ";" });
 */
export async function writeCsv(
  rows: QueryRows,
  to: string | NodeJS.WritableStream,
  options: WriteCsvOptions = {},
): Promise<number> {
  // A query that fails while the writer loads must reject this call, and not go unhandled.
  const promise = Promise.resolve(rows);
  promise.catch(() => {});
  return withApi(async (api) => api.writeRows(await promise, to, options));
}
