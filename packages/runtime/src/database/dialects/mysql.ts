import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Field, Model } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import type {
  Dialect,
  ForeignKey,
  IndexColumn,
  Opening,
  RowSource,
  SourceColumn,
  StoredTable,
  TableName,
} from "../dialect.ts";
import type { DatabaseFailure } from "../errors.ts";
import { needsTransaction } from "../no-transaction.ts";
import type { Session } from "../session.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";
import { MysqlCatalog } from "./mysql-catalog.ts";
import { Counters } from "./mysql-counters.ts";
import { withoutChecks } from "./mysql-deferral.ts";
import { packedAnswer, packedRow, rowsIn, unpack } from "./mysql-results.ts";
import { rowSource } from "./mysql-rows.ts";
import { Settings } from "./mysql-settings.ts";
import { spellingOf } from "./mysql-unsupported.ts";

/** A lock's name has at most 64 characters. MySQL 9.6 has no MD5. */
const lockName = "CONCAT('seedbed ', SHA2(COALESCE(DATABASE(), ''), 224))";

const noLimit = 2n ** 64n - 1n;

type Facts = Record<
  "version" | "mode" | "packet" | "wait" | "tableWait" | "most" | "autoNull" | "database" | "folds",
  string
>;

/** Only MariaDB has this outside a procedure. */
function inOneBlock(statements: readonly string[]): string {
  return `BEGIN NOT ATOMIC ${statements.join("; ")}; END`;
}

/** MySQL and MariaDB, in the SQL that both have. */
export class Mysql implements Dialect {
  mostBytes = 2 ** 20;
  readonly locks = { exclusive: "FOR UPDATE", latest: "LOCK IN SHARE MODE" };
  readonly #session: Session;
  readonly #settings: Settings;
  readonly #catalog: MysqlCatalog;
  #isLocked = false;
  /** An answer has been too long for one text. */
  #cutsAnswers = false;
  #tableWait = 0n;
  #version = "";
  #commits = false;
  #clustered = false;
  readonly #counters: Counters;
  #warn: Opening["warn"] = () => {};

  constructor(session: Session) {
    this.#session = session;
    this.#settings = new Settings(session);
    this.#catalog = new MysqlCatalog(session);
    this.#counters = new Counters(session, this, this.#catalog);
    session.recovery = "statement";
  }

  get rereadsForEachKey(): "test" | "join" {
    return this.#isMariadb ? "test" : "join";
  }

  get emptiesAtOnce(): boolean {
    return this.#isMariadb && !this.#clustered && this.whyNotBulk() === undefined;
  }

  get inTurn(): Dialect["inTurn"] {
    return this.emptiesAtOnce ? inOneBlock : undefined;
  }

  get tellsLastId(): boolean {
    return this.#session.inTransaction;
  }

  get renumbersZero(): boolean {
    return !this.#session.inTransaction;
  }

  get #isMariadb(): boolean {
    return /mariadb/i.test(this.#version);
  }

  async open(opening: Opening): Promise<boolean> {
    const { readOnly, joined, models, lockTimeout, timeout, warn } = opening;
    const session = this.#session;
    this.#warn = warn;
    const { version, mode, packet, wait, tableWait, most, autoNull, database, folds } = await session.one<Facts>(
      `SELECT VERSION() AS version, @@sql_mode AS mode, CAST(@@max_allowed_packet AS CHAR) AS packet,
         CAST(@@innodb_lock_wait_timeout AS CHAR) AS wait, CAST(@@lock_wait_timeout AS CHAR) AS tableWait,
         CAST(@@sql_select_limit AS CHAR) AS most, CAST(@@sql_auto_is_null + 0 AS CHAR) AS autoNull,
         CAST(DATABASE() AS CHAR) AS \`database\`, CAST(@@lower_case_table_names AS CHAR) AS folds LIMIT 1`,
    );
    this.#version = version;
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
    this.#clustered = variable("wsrep_on") === "ON";
    if (!this.#clustered) {
      const [lock] = await session.query(`SELECT CAST(GET_LOCK(${lockName}, 0) AS CHAR) AS taken`);
      this.#isLocked = lock?.taken === "1";
      if (!this.#isLocked) return false;
    }
    this.#commits = !joined;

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
      help: `run ALTER TABLE ${this.quote(found.name)} ENGINE = InnoDB`,
    });
  }

  /** The lock is the connection's, which Prisma gives up as it commits. So the commit comes first, and from here. */
  async finish(): Promise<void> {
    if (!this.#commits) return;
    await this.#session.execute("COMMIT");
    // Setting a counter back waits for every open transaction that has read its table, by default for a day or more.
    const limitWait = () => this.#settings.change([{ name: "lock_wait_timeout", to: 5n, from: this.#tableWait }]);
    await this.#counters.afterCommit(limitWait, this.#warn);
  }

  async close(): Promise<void> {
    await this.#settings.restore();
    if (this.#isLocked) await this.#session.restore(`DO RELEASE_LOCK(${lockName})`);
  }

  mayBeRace({ kind, said }: DatabaseFailure): boolean {
    return kind === "duplicate" && (this.#clustered || (this.#counters.handsOutIds && /PRIMARY'$/.test(said)));
  }

  quote(name: string): string {
    return `\`${name.replaceAll("`", "``")}\``;
  }

  table({ schema, table }: TableName): string {
    return (schema === undefined ? "" : `${this.quote(schema)}.`) + this.quote(table);
  }

  describe(names: readonly TableName[], forDelete: boolean): Promise<StoredTable[]> {
    return this.#catalog.describe(names, forDelete);
  }

  foreignKeysTo(name: TableName): Promise<ForeignKey[]> {
    return this.#catalog.keysTo(name);
  }

  uniqueIndexes(name: TableName): Promise<IndexColumn[]> {
    return this.#catalog.uniqueIndexes(name);
  }

  async blindSpot({ name }: Model): Promise<Problem | undefined> {
    if (await this.#catalog.seesEveryDatabase()) return undefined;
    return {
      code: "unseen-tables",
      message: `this user cannot see every table on the server, so one that it cannot may cascade from ${name}`,
      help: "if another database refers to this one, connect as a user with SELECT ON *.*",
    };
  }

  equatesLoosely({ type }: Field): boolean {
    return type === "String";
  }

  reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<bigint | undefined> {
    return this.#counters.reserve(model, field, highest, isEmpty);
  }

  async restartIds(models: readonly Model[]): Promise<void> {
    this.#counters.restart(models);
  }

  async empty(tables: ReadonlyMap<TableName, StoredTable>): Promise<void> {
    const deletes = [...tables.keys()].map((name) => `DELETE FROM ${this.table(name)}`);
    if (this.emptiesAtOnce) {
      await this.#session.start(inOneBlock(deletes.map((sql) => `SET STATEMENT foreign_key_checks = 0 FOR ${sql}`)));
    } else {
      await this.deferringForeignKeys([], async () => {
        for (const sql of deletes) await this.#session.execute(sql);
      });
    }
  }

  async deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    return withoutChecks(this.#session, this, await this.#catalog.keysFrom(models), writes);
  }

  whyNotBulk(): string | undefined {
    const [major = 0, minor = 0, patch = 0] = this.#version.split(/\D/).map(Number);
    const version = major * 1e4 + minor * 100 + patch;
    const isOld = version < (this.#isMariadb ? 100600 : 80021);
    return isOld ? "bulk statements need MySQL 8.0.21 or MariaDB 10.6" : undefined;
  }

  source(columns: readonly SourceColumn[], size: number): RowSource {
    const source = rowSource(columns, size, this.#isMariadb);
    // A driver that puts parameters into the SQL may escape every byte of a binary one.
    const bytesOf = (param: string | Buffer) => Buffer.byteLength(param) * (typeof param === "string" ? 1 : 2);
    return { ...source, bytes: source.params.reduce((sum, param) => sum + bytesOf(param), 0) };
  }

  read(field: Field, column: string): string {
    const spelling = spellingOf(field);
    if (spelling) return `CAST(${spelling.toText(column)} AS CHAR CHARACTER SET utf8mb4)`;
    if (field.type === "Bytes" && field.native?.[0] === "Bit")
      return `CAST(CONCAT('0x', LPAD(HEX(${column}), ${2 * (limitsOf(field).length ?? 1)}, '0')) AS CHAR CHARACTER SET utf8mb4)`;
    // As hex, a value of more than half the packet limit would come back as NULL.
    if (field.type === "Bytes") return column;
    if (field.type === "Boolean") return `CAST(${column} <> 0 AS CHAR CHARACTER SET utf8mb4)`;
    return `CAST(${field.type === "Float" ? this.#allDigits(column) : column} AS CHAR CHARACTER SET utf8mb4)`;
  }

  /** A FLOAT prints as six digits, unless it is widened first. MySQL prints at most 22 characters, except in JSON. */
  #allDigits(column: string): string {
    return this.#isMariadb ? `${column} * 1e0` : `CAST(${column} * 1e0 AS JSON)`;
  }

  /** MariaDB stores JSON as the text that it is given. */
  async parsedJson(texts: readonly string[]): Promise<unknown[] | undefined> {
    if (this.#isMariadb) return undefined;
    const parsed: unknown[] = [];
    // As items of an array, the deepest would be a level too deep.
    const json = "CAST(CAST(text AS JSON) AS CHAR CHARACTER SET utf8mb4)";
    const rows = await this.#session.query<{ at: unknown; json: string }>(
      `SELECT at, ${json} AS json FROM JSON_TABLE(?, '$[*]' COLUMNS (at FOR ORDINALITY, text LONGTEXT CHARACTER SET utf8mb4 PATH '$')) texts`,
      JSON.stringify(texts),
    );
    for (const row of rows) parsed[Number(row.at) - 1] = JSON.parse(row.json);
    return parsed;
  }

  asText(field: Field, expression: string): string {
    return field.type === "Bytes"
      ? `CONCAT('0x', HEX(${expression}))`
      : `CAST((${expression}) AS CHAR CHARACTER SET utf8mb4)`;
  }

  async select(
    expressions: readonly string[],
    rest: string,
    params: readonly unknown[],
    isBatch = false,
  ): Promise<unknown[][]> {
    const packed = packedRow(expressions);
    if (packed) {
      const joins = isBatch && !this.#cutsAnswers;
      const joined = joins
        ? rowsIn(await this.#session.one(`SELECT ${packedAnswer(packed)} ${rest}`, ...params))
        : undefined;
      this.#cutsAnswers ||= joins && !joined;
      const unpacked = unpack(joined ?? (await this.select([packed], rest, params)).flat(), expressions.length);
      if (unpacked) return unpacked;
    }
    const sql = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const rows = await this.#session.query(sql, ...params);
    return expressions.map((_, i) => {
      const name = `c${i}`;
      return rows.map((row) => row[name]);
    });
  }

  update(table: string, { from }: RowSource, on: string, assignments: readonly string[]): string {
    return `UPDATE ${from} STRAIGHT_JOIN ${table} ON ${on} SET ${assignments.map((each) => `${table}.${each}`).join(", ")}`;
  }

  delete(table: string, { from }: RowSource, on: string): string {
    return `DELETE ${table} FROM ${from} STRAIGHT_JOIN ${table} ON ${on}`;
  }
}
