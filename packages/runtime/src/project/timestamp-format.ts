// SQLite has no date type. Prisma's adapters write text, and Prisma 6's own engine wrote milliseconds. A filter on
// a date finds only the rows in the format of the client that asks, so Seedbed must write what the app does.
import { setTimeout as sleep } from "node:timers/promises";
import type { TimestampFormat } from "../config/options.ts";
import { Failure, messageOf, type Problem } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";
import type { Project } from "./project.ts";

/** As much of a driver adapter as it takes to ask a question. */
export interface AdapterFactory {
  connect(): Promise<{
    queryRaw(query: { sql: string; args: []; argTypes: [] }): Promise<{ rows: unknown[][] }>;
    dispose(): Promise<void>;
  }>;
}

export interface Listener {
  warn(problem: Problem): void;
  onWaiting(): void;
}

type Tally = Record<TimestampFormat, number>;

/** How many rows are looked at, at each end of a table. */
const sampleRows = 1000;

/** The config's format, or else that of most of the dates that the database holds. */
export async function timestampFormatOf(
  { config, schema }: Project,
  adapter: AdapterFactory,
  listener: Listener,
): Promise<TimestampFormat> {
  if (config.timestampFormat) return config.timestampFormat;
  const models = [...schema.models.values()].filter((model) => dateColumnsOf(model).length > 0);
  if (models.length === 0) return "iso8601";
  const { lockTimeout: patience = Number.POSITIVE_INFINITY } = config.transaction || {};
  const tally = await onceUnlocked(() => countDates(adapter, models), patience, listener);
  const format = tally["unixepoch-ms"] > tally.iso8601 ? "unixepoch-ms" : "iso8601";
  if (tally.iso8601 > 0 && tally["unixepoch-ms"] > 0) {
    listener.warn({
      code: "mixed-dates",
      message: `the database holds dates both as text and as milliseconds; this run uses ${format === "iso8601" ? "text" : "milliseconds"}, as most do`,
      help: 'set timestampFormat in seed.config.ts to what the app writes, "iso8601" or "unixepoch-ms", and convert the others',
    });
  }
  return format;
}

async function onceUnlocked(count: () => Promise<Tally>, patience: number, { onWaiting }: Listener): Promise<Tally> {
  const deadline = performance.now() + patience;
  for (let tries = 0; ; tries++) {
    try {
      return await count();
    } catch (error) {
      const said = `${messageOf(error)} ${JSON.stringify(Object(error).cause)}`;
      const isLocked = /SQLITE_BUSY|database is locked/.test(said);
      if (!isLocked || performance.now() > deadline) {
        const message = `the database could not be asked how it holds dates: ${isLocked ? "it is locked" : messageOf(error)}`;
        const help = isLocked ? "try again, or raise transaction.lockTimeout" : "check the URL, and the database";
        throw new Failure({ code: "database-error", message, help }, undefined, error);
      }
    }
    if (tries === 0) onWaiting();
    await sleep(100);
  }
}

function dateColumnsOf({ fields }: Model): string[] {
  return [...fields.values()].filter(({ type }) => type === "DateTime").map(({ column }) => column);
}

/** Views and virtual tables have no root page. A view could take any time to give its first row. */
const storedColumns = `SELECT lower(t.name), lower(c.name), t.sql LIKE '%WITHOUT%ROWID%'
  FROM (SELECT name, sql FROM sqlite_master WHERE type = 'table' AND rootpage > 0 LIMIT -1) t, pragma_table_info(t.name) c`;

async function countDates(adapter: AdapterFactory, models: readonly Model[]): Promise<Tally> {
  const connection = await adapter.connect();
  const ask = async (sql: string) => (await connection.queryRaw({ sql, args: [], argTypes: [] })).rows;
  const lower = (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const tally = { iso8601: 0, "unixepoch-ms": 0 };
  try {
    const stored = await ask(storedColumns);
    for (const model of models) {
      const own = stored.filter(([table]) => table === lower(model.table));
      const columns = dateColumnsOf(model).filter((name) => own.some(([, column]) => column === lower(name)));
      if (columns.length === 0) continue;
      const [[texts, numbers] = []] = await ask(countingQuery(model.table, columns, Number(own[0]?.[2]) === 0));
      tally.iso8601 += Number(texts);
      tally["unixepoch-ms"] += Number(numbers);
    }
    return tally;
  } finally {
    await connection.dispose();
  }
}

/** Text without a `T` comes from SQL, such as a column's CURRENT_TIMESTAMP, and says nothing of the app's client. */
function countingQuery(table: string, columns: readonly string[], hasRowid: boolean): string {
  const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;
  const sum = (test: (column: string) => string) => columns.map((name) => `total(${test(quote(name))})`).join(" + ");
  const texts = sum((column) => `typeof(${column}) = 'text' AND substr(${column}, 11, 1) = 'T'`);
  const numbers = sum((column) => `typeof(${column}) = 'integer'`);
  const end = (order: string) =>
    `_rowid_ IN (SELECT _rowid_ FROM ${quote(table)} ORDER BY _rowid_ ${order} LIMIT ${sampleRows})`;
  const sample = hasRowid ? `WHERE ${end("ASC")} OR ${end("DESC")}` : `LIMIT ${sampleRows}`;
  return `SELECT ${texts}, ${numbers} FROM (SELECT ${columns.map(quote).join(", ")} FROM ${quote(table)} ${sample})`;
}
