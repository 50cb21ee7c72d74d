export type { Counts, CsvOptions } from "./config/options.ts";
export type { Diagnostic } from "./diagnostics/diagnostic.ts";
export type { Change } from "./plan/changes.ts";
export type { RunOptions } from "./run/options.ts";
export { type Report, SeedError } from "./run/report.ts";
