// What information_schema says. Its texts are cast, because drivers give some of them as bytes.

import type { Problem } from "../../../diagnostics/diagnostic.ts";
import type { Model } from "../../../schema/model.ts";
import {
  type ForeignKey,
  gatherForeignKeys,
  type IndexColumn,
  type StoredColumn,
  type StoredTable,
  type TableName,
} from "../../catalog/tables.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import type { CatalogQueries } from "../dialect.ts";
import type { Server } from "./server.ts";

type ColumnRow = StoredColumn & { owner: string; formula: string | null; extra: string | null; bare: string };

/** The catalog lists only the tables that the user has some right to. */
export class MysqlCatalog implements CatalogQueries {
  readonly #session: Session;
  readonly #server: Server;
  #grants: Promise<string[]> | undefined;

  constructor(session: Session, server: Server) {
    this.#session = session;
    this.#server = server;
  }

  async describe(names: readonly TableName[], withIncoming: boolean): Promise<StoredTable[]> {
    const tables = names.map(({ table }) => table);
    const rows = await this.#session.query<ColumnRow>(
      `SELECT CAST(TABLE_NAME AS CHAR) AS owner, CAST(COLUMN_NAME AS CHAR) AS name, CAST(COLUMN_TYPE AS CHAR) AS type,
         CAST(CHARACTER_SET_NAME AS CHAR) AS charset, CAST(COLLATION_NAME AS CHAR) AS \`collation\`,
         CAST(GENERATION_EXPRESSION AS CHAR) AS formula, CAST(EXTRA AS CHAR) AS extra,
         CAST(IS_NULLABLE = 'NO' AND COLUMN_DEFAULT IS NULL AND DATA_TYPE <> 'enum' AND EXTRA = '' AS CHAR) AS bare
       FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ${this.#server.databaseSql} AND TABLE_NAME ${among(tables)}`,
      ...tables,
    );
    const triggered = await this.#session.query<{ owner: string }>(
      `SELECT CAST(EVENT_OBJECT_TABLE AS CHAR) AS owner FROM information_schema.TRIGGERS
       WHERE EVENT_OBJECT_SCHEMA = ${this.#server.databaseSql} AND EVENT_OBJECT_TABLE ${among(tables)}`,
      ...tables,
    );
    const engines = await this.#session.query<Record<"owner" | "type" | "engine", string | null>>(
      `SELECT CAST(TABLE_NAME AS CHAR) AS owner, CAST(TABLE_TYPE AS CHAR) AS type, CAST(ENGINE AS CHAR) AS engine
       FROM information_schema.TABLES WHERE TABLE_SCHEMA = ${this.#server.databaseSql} AND TABLE_NAME ${among(tables)}`,
      ...tables,
    );
    const keys = await (withIncoming ? this.keysOnServer() : this.#keysFrom(names));
    const seesTriggers = await this.#seesTriggers();
    return names.map(({ schema, table }): StoredTable => {
      // A table of another database is known only by its foreign keys.
      if (schema !== undefined) return { columns: [], triggers: true, isPlain: false, keys: [] };
      const found = engines.find(({ owner }) => this.#isSame(String(owner), table));
      const engine = found?.engine ?? "";
      const isRemote = /^(FEDERATED|CONNECT|SPIDER)$/i.test(engine);
      const kind = found?.type === "VIEW" ? "a view" : isRemote ? "a table on another server" : undefined;
      const cannotRollBack = isRemote || /^(MyISAM|MRG_MyISAM|Aria|MEMORY|CSV|ARCHIVE|BLACKHOLE)$/i.test(engine);
      // The triggers of a view are those of its base tables, which the catalog does not tell.
      const triggers = !seesTriggers || kind !== undefined || triggered.some(({ owner }) => this.#isSame(owner, table));
      return {
        columns: rows.filter(({ owner }) => this.#isSame(owner, table)).map((row) => columnOf(row, triggers)),
        kind,
        engineWithoutRollback: cannotRollBack ? engine : undefined,
        triggers,
        isPlain: !triggers && !cannotRollBack,
        keys: keys.filter(({ from }) => this.#names(from, table)),
        ...(withIncoming && { incoming: keys.filter(({ to }) => this.#names(to, table)) }),
      };
    });
  }

  async #keysFrom(names: readonly TableName[]): Promise<ForeignKey[]> {
    if (names.length === 0) return [];
    const tables = names.map(({ table }) => table);
    const keys = await this.#keys(`TABLE_SCHEMA = ${this.#server.databaseSql} AND TABLE_NAME ${among(tables)}`, tables);
    return keys.filter(({ from }) => tables.some((table) => this.#names(from, table)));
  }

  uniqueIndexes({ table }: TableName): Promise<IndexColumn[]> {
    return this.#session.query(
      `SELECT CAST(INDEX_NAME AS CHAR) AS \`index\`, CAST(COLUMN_NAME AS CHAR) AS \`column\`
       FROM information_schema.STATISTICS WHERE TABLE_SCHEMA = ${this.#server.databaseSql} AND TABLE_NAME = ? AND NON_UNIQUE = 0`,
      table,
    );
  }

  async blindSpot({ name }: Model): Promise<Problem | undefined> {
    const grants = await this.#allGrants();
    if (grants.some((grant) => /^GRANT (ALL PRIVILEGES|SELECT\b.*?) ON \*\.\* /.test(grant))) return undefined;
    return {
      code: "unseen-tables",
      message: `this user cannot see every table on the server, so one that it cannot may cascade from ${name}`,
      help: "if another database refers to this one, connect as a user with SELECT ON *.*",
    };
  }

  /** MariaDB's catalog ignores the case of a name in a query, even where the server itself does not. */
  #isSame(a: string, b: string): boolean {
    return this.#server.names.key({ table: a }) === this.#server.names.key({ table: b });
  }

  #names({ schema, table }: TableName, own: string): boolean {
    return schema === undefined && this.#isSame(table, own);
  }

  /** The keys that lead from or to this database. MariaDB opens each table that it is asked about, and `sys` has many. */
  keysOnServer(): Promise<ForeignKey[]> {
    const mayHaveKeys = "TABLE_SCHEMA NOT IN ('sys', 'information_schema', 'performance_schema')";
    return this.#keys(`${mayHaveKeys} AND ${this.#server.databaseSql} IN (TABLE_SCHEMA, REFERENCED_TABLE_SCHEMA)`, []);
  }

  async overwritesOnUpdate({ id, from }: ForeignKey): Promise<boolean> {
    const rows = await this.#session.query(
      `SELECT 1 AS found FROM information_schema.REFERENTIAL_CONSTRAINTS
       WHERE CONSTRAINT_SCHEMA = ? AND TABLE_NAME = ? AND CONCAT_WS(' ', CONSTRAINT_SCHEMA, TABLE_NAME, CONSTRAINT_NAME) = ?
         AND UPDATE_RULE LIKE 'SET %'`,
      from.schema ?? this.#server.database,
      from.table,
      id,
    );
    return rows.length > 0;
  }

  /** The keys' actions are not asked for, which would slow every run. Only a plan of a rename needs one. */
  async #keys(condition: string, params: readonly string[]): Promise<ForeignKey[]> {
    const elsewhere = (schema: string) => `CAST(NULLIF(${schema}, ${this.#server.databaseSql}) AS CHAR)`;
    return gatherForeignKeys(
      await this.#session.query(
        `SELECT CAST(CONCAT_WS(' ', TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME) AS CHAR) AS id,
           ${elsewhere("TABLE_SCHEMA")} AS \`schema\`, CAST(TABLE_NAME AS CHAR) AS \`table\`, CAST(COLUMN_NAME AS CHAR) AS own,
           ${elsewhere("REFERENCED_TABLE_SCHEMA")} AS toSchema, CAST(REFERENCED_TABLE_NAME AS CHAR) AS toTable,
           CAST(REFERENCED_COLUMN_NAME AS CHAR) AS reference, '' AS onDelete, '' AS onUpdate
         FROM information_schema.KEY_COLUMN_USAGE WHERE ${condition} AND REFERENCED_TABLE_NAME IS NOT NULL`,
        ...params,
      ),
    );
  }

  async #seesTriggers(): Promise<boolean> {
    // A proxy may not pass the question on.
    const grants = await this.#allGrants().catch((error) => {
      if (error instanceof DatabaseFailure && (error.kind === "refusal" || error.kind === "access")) return [];
      throw error;
    });
    const coversAll = (grant: string) => {
      const [, on] = /^GRANT (?:ALL PRIVILEGES|[A-Z ,]*\bTRIGGER\b[A-Z ,]*?) ON (\*|`.+?`)\.\* /.exec(grant) ?? [];
      return on === "*" || on?.replaceAll("\\_", "_") === `\`${this.#server.database}\``;
    };
    return grants.some(coversAll) && !grants.some((grant) => grant.startsWith("REVOKE"));
  }

  #allGrants(): Promise<string[]> {
    this.#grants ??= this.#session.query("SHOW GRANTS").then((rows) => rows.flatMap(Object.values).map(String));
    return this.#grants;
  }
}

/** The end of a condition, with a parameter for each of the values. */
export function among(values: readonly unknown[]): string {
  return `IN (${values.map(() => "?").join(", ")})`;
}

function columnOf(row: ColumnRow, hasTriggers: boolean): StoredColumn {
  return {
    ...row,
    computed: Boolean(row.formula),
    awaitsTrigger: row.bare === "1" && hasTriggers,
    stamped: /on update/i.test(row.extra ?? ""),
  };
}
