// Takes the run's lock, and sets the session up.
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Opening } from "../dialect.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";
import type { Server } from "./server.ts";
import type { Settings } from "./settings.ts";

/** See `DialectFactory.open`. Gives false if another run has the lock. */
export async function setUp(session: Session, server: Server, settings: Settings, opening: Opening): Promise<boolean> {
  const { readOnly, lockTimeout, timeout = Number.POSITIVE_INFINITY } = opening;
  const { sql_mode: mode, innodb_lock_wait_timeout: wait } = server.variables;
  // Other values would cut a result short, and take the last inserted id for NULL.
  await settings.change({ sql_select_limit: 2n ** 64n - 1n, sql_auto_is_null: 0n });
  await useUtc(session, settings, opening);
  if (readOnly) return true;
  if (!session.inTransaction) {
    if (/STRICT_/.test(mode) && !mode.includes("EMPTY_STRING_IS_NULL")) return true;
    throw needsTransaction("setting a strict sql_mode", "make that the server's own sql_mode");
  }

  // A lock holds only on its own Galera node. There, a run that loses a conflict at its commit is tried again.
  if (!server.isClustered && !opening.unlocked) {
    // A lock's name has at most 64 characters. MySQL 9.6 has no MD5.
    const lockName = `CONCAT('seedbed ', SHA2(COALESCE(${server.databaseSql}, ''), 224))`;
    const { taken } = await session.one(`SELECT CAST(GET_LOCK(${lockName}, 0) AS CHAR) AS taken`);
    if (taken !== "1") return false;
    session.onClose(() => session.restore(`DO RELEASE_LOCK(${lockName})`));
  }

  const seconds = Math.ceil(Math.min(lockTimeout ?? Number(wait) * 1000, timeout) / 1000);
  const kept = mode.split(",").filter((name) => name !== "" && name !== "EMPTY_STRING_IS_NULL");
  await settings.change({
    // Nothing is cut to fit, an id of 0 stays 0, and an empty text stays empty.
    sql_mode: [...kept, "STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO"].join(),
    innodb_lock_wait_timeout: BigInt(Math.max(1, seconds)),
    // MySQL's catalog otherwise gives the AUTO_INCREMENT that a table had up to a day ago.
    information_schema_stats_expiry: 0n,
    // Safe updates would refuse a reset, and any statement that finds its rows by a join.
    sql_safe_updates: 0n,
  });
  return true;
}

/** A TIMESTAMP is given and shown in the session's zone. A schema that has none keeps its zone, and so its `NOW()`. */
async function useUtc(session: Session, settings: Settings, { schema, models, warn }: Opening): Promise<void> {
  if (!fieldOfType(schema.models.values(), "Timestamp")) return;
  const { zone, moments } = await session.one<Record<"zone" | "moments", string>>(
    `SELECT CAST(IF(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone) AS CHAR) AS zone,
       CAST(CONCAT(FROM_UNIXTIME(1704067200), ' ', FROM_UNIXTIME(1719792000)) AS CHAR) AS moments`,
  );
  // The moments are in winter and in summer, since a zone may be at UTC for half the year.
  const isUtc = moments === "2024-01-01 00:00:00 2024-07-01 00:00:00";
  if (!session.inTransaction) {
    if (isUtc) return;
    throw needsTransaction("setting time_zone to UTC", "set the server's default_time_zone to '+00:00'");
  }
  await settings.change({ time_zone: "+00:00" });
  const zoned = fieldOfType(models, "Timestamp");
  const help = `give the app's adapter initSql: "SET time_zone = '+00:00'", or set the server's default_time_zone to that`;
  if (zoned && !isUtc) warn(shiftedTime(zoned, zone, help));
}
