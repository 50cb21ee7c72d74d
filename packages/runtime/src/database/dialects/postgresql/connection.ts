// Takes the run's lock, and sets the session up.

import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import { oncePerClient, schemaOfModelApi } from "../default-schema.ts";
import type { Opening } from "../dialect.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";

export interface Server {
  readonly version: number;
  /** The schema of the models that name none. */
  readonly schema: string;
  /** Cancels the statement of this very transaction, whichever connection runs it. */
  readonly cancelSql?: string;
}

const version = "current_setting('server_version_num')::int / 10000 AS version";

/** See `DialectFactory.open`. */
export async function setUp(session: Session, opening: Opening): Promise<Server | undefined> {
  const { readOnly, joined, models, lockTimeout, timeout, warn } = opening;
  if (session.inTransaction && readOnly && !joined) await session.execute("SET TRANSACTION READ ONLY");
  const schema = (await oncePerClient(session, () => defaultSchema(session, opening))) ?? "public";
  if (!session.inTransaction) return { schema, version: await checkSettings(session, opening) };

  const limits = { lock_timeout: lockTimeout, statement_timeout: timeout };
  const settings = [
    // adapter-pg sends and reads times without their offset, which is right only in UTC.
    ["TimeZone", "UTC"],
    // Before version 12, a lower value loses digits.
    ["extra_float_digits", "3"],
    // The driver and the codecs read these spellings. The order of day and month stays the session's.
    ["bytea_output", "hex"],
    ["DateStyle", "ISO"],
    ["IntervalStyle", "postgres"],
    ...Object.entries(limits).flatMap(([name, ms]) => (ms === undefined ? [] : [[name, String(Math.max(1, ms))]])),
  ];
  const lock =
    readOnly || opening.unlocked
      ? "$2::text IS NOT NULL"
      : "pg_try_advisory_xact_lock(hashtext('seedbed'), hashtext($2))";
  const before = await session.query<{
    name: string;
    value: string;
    taken: boolean;
    version: number;
    pid: number;
    began: string;
  }>(
    `SELECT s->>0 AS name, current_setting(s->>0) AS value, set_config(s->>0, s->>1, true), (SELECT ${lock}) AS taken,
       ${version}, pg_backend_pid() AS pid, extract(epoch FROM now())::numeric(20, 3)::text AS began FROM json_array_elements($1::json) s`,
    JSON.stringify(settings),
    schema,
  );
  if (joined) {
    const sql = "SELECT set_config(s->>0, s->>1, true) FROM json_array_elements($1::json) s";
    session.onClose(() => session.restore(sql, JSON.stringify(before.map(({ name, value }) => [name, value]))));
  }
  if (!before[0]?.taken) return undefined;

  const zone = before.find(({ name }) => name === "TimeZone")?.value;
  // Only the driver adapters of Prisma 6 and 7 drop the offset.
  const zoned = session.connection.models && fieldOfType(models, "Timestamptz");
  if (zoned && zone && !isUtc(zone)) warn(shiftedTime(zoned, zone, setInDatabase("timezone", "UTC")));
  const { pid, began } = before[0];
  const isThisTransaction = `pid = ${Number(pid)} AND extract(epoch FROM xact_start)::numeric(20, 3) = ${Number(began)}`;
  const cancelSql = `SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE ${isThisTransaction}`;
  return { schema, cancelSql, version: Number(before[0].version) };
}

async function defaultSchema(session: Session, opening: Opening): Promise<string | undefined> {
  const { models } = session.connection;
  // On Prisma 8 each model names its schema, but for those of an unbound namespace, which follow the search path.
  if (!models)
    return (await session.one<{ name: string | null }>("SELECT current_schema()::text AS name")).name ?? undefined;
  const told = await models.defaultSchema();
  if (told?.name) return told.name;
  // A client that names no schema uses either `public` or the search path, by its version. Mostly these agree.
  if (told && (await session.one("SELECT current_schema()::text AS name")).name === "public") return "public";
  return schemaOfModelApi(session, opening, async ({ table }) => {
    // In a transaction, the table that was just read is still locked.
    const rows = await session.query<{ name: string; locked: boolean }>(
      `SELECT nspname::text AS name, c.oid IN (SELECT relation FROM pg_locks WHERE pid = pg_backend_pid()) IS TRUE AS locked
       FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE relname = $1::name`,
      table,
    );
    const locked = rows.filter((row) => row.locked);
    return (locked.length > 0 ? locked : rows).map(({ name }) => name);
  });
}

/** Without a transaction, no setting can be changed for the run alone. Gives the server's version. */
async function checkSettings(session: Session, { schema }: Opening): Promise<number> {
  const { zone, digits, bytes, dates, ...server } = await session.one<
    Record<"zone" | "digits" | "bytes" | "dates" | "version", string>
  >(
    `SELECT current_setting('TimeZone') AS zone, current_setting('extra_float_digits') AS digits,
         current_setting('bytea_output') AS bytes, current_setting('DateStyle') AS dates, ${version}`,
  );
  const needs = [
    ["timezone", "UTC", isUtc(zone) || !fieldOfType(schema.models.values(), "Timestamptz")],
    ["extra_float_digits", "3", Number(digits) > 0],
    ["bytea_output", "hex", bytes === "hex"],
    ["datestyle", "ISO", dates.startsWith("ISO")],
  ] as const;
  const [name, value] = needs.find(([, , isMet]) => !isMet) ?? [];
  if (name && value) throw needsTransaction(`setting ${name} to ${value}`, setInDatabase(name, value));
  return Number(server.version);
}

function isUtc(zone: string): boolean {
  return /^(Etc\/)?(UTC|UCT|GMT|Zulu|Universal)([+-]?0)?$/i.test(zone);
}

/** PgBouncer refuses a setting in the URL, and keeps the old one on its open connections. */
function setInDatabase(name: string, value: string): string {
  return `run ALTER DATABASE … SET ${name} TO '${value}'; behind PgBouncer, then restart that`;
}
