import { Failure } from "../../../diagnostics/diagnostic.ts";
import type { Model } from "../../../schema/model.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Dialect, Opening } from "../dialect.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";
import type { MysqlCatalog } from "./catalog.ts";
import { Settings } from "./settings.ts";

/** A lock's name has at most 64 characters. MySQL 9.6 has no MD5. */
const lockName = "CONCAT('seedbed ', SHA2(COALESCE(DATABASE(), ''), 224))";

const noLimit = 2n ** 64n - 1n;

type Facts = Record<
  "version" | "mode" | "packet" | "wait" | "tableWait" | "most" | "autoNull" | "database" | "folds" | "step" | "offset",
  string
>;

/** Learns what the server is like, takes the lock, and sets the session up for a run and back after it. */
export class MysqlConnection {
  version = "";
  mostBytes = 2 ** 20;
  clustered = false;
  /** `auto_increment_increment` and `auto_increment_offset`. */
  series = { step: 1n, offset: 1n };
  /** The transaction writes, and is the run's own to commit. */
  commits = false;
  readonly #session: Session;
  readonly #catalog: MysqlCatalog;
  readonly #quote: Dialect["quote"];
  readonly #settings: Settings;
  #isLocked = false;
  #tableWait = 0n;

  constructor(session: Session, catalog: MysqlCatalog, quote: Dialect["quote"]) {
    this.#session = session;
    this.#catalog = catalog;
    this.#quote = quote;
    this.#settings = new Settings(session);
  }

  /** See `Dialect.open`. */
  async open(opening: Opening): Promise<boolean> {
    const { readOnly, joined, models, lockTimeout, timeout } = opening;
    const session = this.#session;
    const { version, mode, packet, wait, tableWait, most, autoNull, database, folds, step, offset } =
      await session.one<Facts>(
        `SELECT VERSION() AS version, @@sql_mode AS mode, CAST(@@max_allowed_packet AS CHAR) AS packet,
         CAST(@@innodb_lock_wait_timeout AS CHAR) AS wait, CAST(@@lock_wait_timeout AS CHAR) AS tableWait,
         CAST(@@sql_select_limit AS CHAR) AS most, CAST(@@sql_auto_is_null + 0 AS CHAR) AS autoNull,
         CAST(DATABASE() AS CHAR) AS \`database\`, CAST(@@lower_case_table_names AS CHAR) AS folds,
         CAST(@@auto_increment_increment AS CHAR) AS step, CAST(@@auto_increment_offset AS CHAR) AS \`offset\` LIMIT 1`,
      );
    this.version = version;
    this.series = { step: BigInt(step), offset: BigInt(offset) };
    this.#tableWait = BigInt(tableWait);
    Object.assign(this.#catalog, { database, foldsCase: folds !== "0" });
    this.mostBytes = Math.min(Number(packet) * 0.9 - 16_384, 32 * 2 ** 20);
    // These would cut a result short, and take the last inserted id for NULL.
    await this.#settings.change([
      { name: "sql_select_limit", to: noLimit, from: BigInt(most) },
      { name: "sql_auto_is_null", to: 0n, from: BigInt(autoNull) },
    ]);
    await this.#useUtc(opening);
    if (readOnly) return true;
    if (!session.inTransaction) {
      if (/STRICT_/.test(mode) && !mode.includes("EMPTY_STRING_IS_NULL")) return true;
      throw needsTransaction("setting a strict sql_mode", "make that the server's own sql_mode");
    }

    // Not every server has these.
    const variables = await session.query<Record<"Variable_name" | "Value", string>>(
      "SHOW VARIABLES WHERE Variable_name IN ('wsrep_on', 'information_schema_stats_expiry')",
    );
    const variable = (name: string) => variables.find((each) => each.Variable_name === name)?.Value;
    // A Galera node's locks are its own. There, the runs that lose a conflict at commit are tried again.
    this.clustered = variable("wsrep_on") === "ON";
    if (!this.clustered) {
      const [lock] = await session.query(`SELECT CAST(GET_LOCK(${lockName}, 0) AS CHAR) AS taken`);
      this.#isLocked = lock?.taken === "1";
      if (!this.#isLocked) return false;
    }
    this.commits = !joined;

    const seconds = Math.ceil(Math.min(lockTimeout ?? Number(wait) * 1000, timeout ?? Number.POSITIVE_INFINITY) / 1000);
    const kept = mode.split(",").filter((name) => name !== "" && name !== "EMPTY_STRING_IS_NULL");
    const expiry = "information_schema_stats_expiry";
    await this.#settings.change([
      // Strict, so that nothing is cut to fit; an id of 0 stays 0, and an empty text stays empty.
      { name: "sql_mode", to: [...kept, "STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO"].join(), from: mode },
      { name: "innodb_lock_wait_timeout", to: BigInt(Math.max(1, seconds)), from: BigInt(wait) },
      // MySQL's catalog otherwise gives the AUTO_INCREMENT that a table had up to a day ago.
      { name: expiry, to: 0n, from: BigInt(variable(expiry) ?? 0) },
    ]);
    await this.#refuseWithoutTransactions(models);
    return true;
  }

  /** A TIMESTAMP is given and shown in the session's zone. Without one, `NOW()` may as well stay what it is. */
  async #useUtc({ schema, models, warn }: Opening): Promise<void> {
    if (!fieldOfType(schema.models.values(), "Timestamp")) return;
    const { setting, zone, moments } = await this.#session.one<Record<"setting" | "zone" | "moments", string>>(
      `SELECT CAST(@@time_zone AS CHAR) AS setting,
         CAST(IF(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone) AS CHAR) AS zone,
         CAST(CONCAT(FROM_UNIXTIME(1704067200), ' ', FROM_UNIXTIME(1719792000)) AS CHAR) AS moments`,
    );
    // Both winter and summer, since a zone may be at UTC for half the year.
    const isUtc = moments === "2024-01-01 00:00:00 2024-07-01 00:00:00";
    if (!this.#session.inTransaction) {
      if (isUtc) return;
      throw needsTransaction("setting time_zone to UTC", "set the server's default_time_zone to '+00:00'");
    }
    await this.#settings.change([{ name: "time_zone", to: "+00:00", from: setting }]);
    const zoned = fieldOfType(models, "Timestamp");
    if (!zoned || isUtc) return;
    warn(
      shiftedTime(
        zoned,
        zone,
        `give the app's adapter initSql: "SET time_zone = '+00:00'", or set the server's default_time_zone to that`,
      ),
    );
  }

  async #refuseWithoutTransactions(models: readonly Model[]): Promise<void> {
    const rows = await this.#session.query<{ name: string; engine: string }>(
      `SELECT CAST(t.TABLE_NAME AS CHAR) AS name, CAST(t.ENGINE AS CHAR) AS engine FROM information_schema.TABLES t
       WHERE t.TABLE_SCHEMA = DATABASE() AND t.ENGINE IN ('MyISAM', 'Aria', 'MEMORY', 'CSV', 'ARCHIVE')`,
    );
    const found = rows.find(({ name }) => models.some(({ table }) => table === name));
    if (!found) return;
    const message = `the table ${found.name} uses ${found.engine}, which cannot undo a run that fails`;
    throw new Failure({
      code: "database-error",
      message,
      help: `run ALTER TABLE ${this.#quote(found.name)} ENGINE = InnoDB`,
    });
  }

  /** ALTER TABLE waits for every open transaction that has read its table, by default for a day or more. */
  limitWaitForTables(): Promise<void> {
    return this.#settings.change([{ name: "lock_wait_timeout", to: 5n, from: this.#tableWait }]);
  }

  async close(): Promise<void> {
    await this.#settings.restore();
    if (this.#isLocked) await this.#session.restore(`DO RELEASE_LOCK(${lockName})`);
  }
}
