import type { TableName } from "../../catalog/tables.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import { oncePerClient, schemaOfModelApi } from "../default-schema.ts";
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
  /** The same as a literal in SQL. */
  readonly databaseSql: string;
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
  "sql_safe_updates",
  "lower_case_table_names",
  "auto_increment_increment",
  "auto_increment_offset",
] as const;

/** A number is a bigint, since the server takes no text for it. */
export type Variables = Record<(typeof numbers)[number] | "information_schema_stats_expiry", bigint> &
  Record<"sql_mode" | "time_zone", string>;

export async function askServer(session: Session, opening: Opening): Promise<Server> {
  const row = await session.one<Record<string, string>>(
    `SELECT VERSION() AS version, CAST(DATABASE() AS CHAR) AS \`database\`, @@sql_mode AS mode, CAST(@@time_zone AS CHAR) AS zone,
       ${serverAddress} AS address, CAST(CONNECTION_ID() AS CHAR) AS id,
       ${numbers.map((name) => `CAST(@@${name} + 0 AS CHAR) AS ${name}`).join(", ")} LIMIT 1`,
  );
  // Not every server has these two, and only a transaction that writes needs them.
  const optional =
    opening.readOnly || !session.inTransaction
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

  const { version = "", address } = row;
  const isMariadb = /mariadb/i.test(version);
  const isClustered = optionalValue("wsrep_on") === "ON";
  const whyNoBulk = await whyNoBulkStatements(session, version, isMariadb);
  const foldsCase = variables.lower_case_table_names !== 0n;
  const other = await oncePerClient(session, () => otherDatabase(session, opening));
  const database = (foldsCase ? other?.toLowerCase() : other) ?? row.database ?? "";
  return {
    isMariadb,
    isClustered,
    whyNoBulk,
    hasBlocks: isMariadb && !isClustered && !whyNoBulk,
    database,
    databaseSql: other === undefined ? "DATABASE()" : `_utf8mb4 x'${Buffer.from(database).toString("hex")}'`,
    address,
    connectionId: BigInt(row.id ?? 0),
    names: namesOf(foldsCase, other),
    variables,
  };
}

/** The database that the model API names in its SQL, if it names one. Otherwise it uses the connection's. */
async function otherDatabase(session: Session, opening: Opening): Promise<string | undefined> {
  const { driver, models } = session.connection;
  // Only this adapter has an option for the database apart from its connection's.
  if (driver.adapterName !== "@prisma/adapter-mariadb") return undefined;
  const told = await models?.defaultSchema();
  if (told) return told.name;
  return schemaOfModelApi(session, opening, async ({ table }) => {
    const sql = "SELECT CAST(TABLE_SCHEMA AS CHAR) AS name FROM information_schema.TABLES WHERE TABLE_NAME = ?";
    return (await session.query<{ name: string }>(sql, table)).map(({ name }) => name);
  });
}

/** The clients whose server has JSON_TABLE. */
const withJsonTable = new WeakSet<object>();

async function whyNoBulkStatements(session: Session, version: string, isMariadb: boolean): Promise<string | undefined> {
  const [major = 0, minor = 0, patch = 0] = version.split(/\D/).map(Number);
  if (major * 1e4 + minor * 100 + patch < (isMariadb ? 100600 : 80021))
    return "bulk statements need MySQL 8.0.21 or MariaDB 10.6";
  const { identity } = session.connection.driver;
  // A proxy or a sharding layer may give the version of a server whose SQL it does not have in full.
  try {
    if (!withJsonTable.has(identity))
      await session.query("SELECT 1 FROM JSON_TABLE('[]', '$[*]' COLUMNS (n FOR ORDINALITY)) t");
    withJsonTable.add(identity);
    return undefined;
  } catch (error) {
    if (error instanceof DatabaseFailure && error.kind === "refusal") return "this server has no JSON_TABLE";
    throw error;
  }
}

/** With `foldsCase`, the server takes `City` and `city` for one table. */
function namesOf(foldsCase: boolean, database: string | undefined): Names {
  const quote = (name: string) => `\`${name.replaceAll("`", "``")}\``;
  const table = ({ schema = database, table }: TableName) =>
    (schema === undefined ? "" : `${quote(schema)}.`) + quote(table);
  return { quote, table, key: (name) => (foldsCase ? table(name).toLowerCase() : table(name)) };
}

export function inOneBlock(statements: readonly string[]): string {
  return `BEGIN NOT ATOMIC ${statements.join("; ")}; END`;
}
