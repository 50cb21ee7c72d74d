import type { TableName } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import type { Opening } from "../dialect.ts";
import type { Names } from "../statements.ts";

/** What a server and its session are like when the run begins. */
export interface Server {
  readonly isMariadb: boolean;
  /** A Galera node. */
  readonly isClustered: boolean;
  /** See `Statements.whyUnavailable`. */
  readonly whyNoBulk: string | undefined;
  /** Several statements can go as one block. Only MariaDB has that outside a procedure. */
  readonly hasBlocks: boolean;
  /** The database of the models. */
  readonly database: string;
  readonly address: string | undefined;
  readonly connectionId: bigint;
  readonly names: Names;
  readonly variables: Variables;
}

/** An expression that tells one server from another. */
export const serverAddress = "CAST(CONCAT_WS(':', @@hostname, @@port, @@server_id) AS CHAR)";

const numbers = [
  "max_allowed_packet",
  "innodb_lock_wait_timeout",
  "lock_wait_timeout",
  "sql_select_limit",
  "sql_auto_is_null",
  "lower_case_table_names",
  "auto_increment_increment",
  "auto_increment_offset",
] as const;

/** A number is a bigint, since the server takes no text for it. */
export type Variables = Record<(typeof numbers)[number] | "information_schema_stats_expiry", bigint> &
  Record<"sql_mode" | "time_zone", string>;

export async function askServer(session: Session, { readOnly }: Opening): Promise<Server> {
  const row = await session.one<Record<string, string>>(
    `SELECT VERSION() AS version, CAST(DATABASE() AS CHAR) AS \`database\`, @@sql_mode AS mode, CAST(@@time_zone AS CHAR) AS zone,
       ${serverAddress} AS address, CAST(CONNECTION_ID() AS CHAR) AS id,
       ${numbers.map((name) => `CAST(@@${name} + 0 AS CHAR) AS ${name}`).join(", ")} LIMIT 1`,
  );
  // Not every server has these two, and only a transaction that writes needs them.
  const optional =
    readOnly || !session.inTransaction
      ? []
      : await session.query<Record<"Variable_name" | "Value", string>>(
          "SHOW VARIABLES WHERE Variable_name IN ('wsrep_on', 'information_schema_stats_expiry')",
        );
  const optionalValue = (name: string) => optional.find((each) => each.Variable_name === name)?.Value;
  const variables = {
    ...Object.fromEntries(numbers.map((name) => [name, BigInt(row[name] ?? 0)])),
    information_schema_stats_expiry: BigInt(optionalValue("information_schema_stats_expiry") ?? 0),
    sql_mode: row.mode,
    time_zone: row.zone,
  } as Variables;

  const { version = "", database = "" } = row;
  const isMariadb = /mariadb/i.test(version);
  const isClustered = optionalValue("wsrep_on") === "ON";
  const [major = 0, minor = 0, patch = 0] = version.split(/\D/).map(Number);
  const isOld = major * 1e4 + minor * 100 + patch < (isMariadb ? 100600 : 80021);
  const whyNoBulk = isOld ? "bulk statements need MySQL 8.0.21 or MariaDB 10.6" : undefined;
  const names = namesOf(variables.lower_case_table_names !== 0n);
  return {
    isMariadb,
    isClustered,
    whyNoBulk,
    hasBlocks: isMariadb && !isClustered && !isOld,
    database,
    address: row.address,
    connectionId: BigInt(row.id ?? 0),
    names,
    variables,
  };
}

/** With `foldsCase`, the server takes `City` and `city` for one table. */
function namesOf(foldsCase: boolean): Names {
  const quote = (name: string) => `\`${name.replaceAll("`", "``")}\``;
  const table = ({ schema, table }: TableName) => (schema === undefined ? "" : `${quote(schema)}.`) + quote(table);
  return { quote, table, key: (name) => (foldsCase ? table(name).toLowerCase() : table(name)) };
}

export function inOneBlock(statements: readonly string[]): string {
  return `BEGIN NOT ATOMIC ${statements.join("; ")}; END`;
}
