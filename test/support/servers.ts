import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createClient } from "@libsql/client";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import { PrismaPg } from "@prisma/adapter-pg";
import mariadb from "mariadb";
import pg from "pg";
import { prismaMajor } from "./prisma-major.ts";

export const serverUrls = { postgresql: process.env.POSTGRES_URL, mysql: process.env.MYSQL_URL };

/** The databases that this run of the tests has. */
export const providers =
  prismaMajor === 8
    ? ["postgresql"]
    : ["sqlite", ...Object.keys(serverUrls).filter((provider) => serverUrls[provider])];

const withDatabase = (url, name) => Object.assign(new URL(url), { pathname: `/${name}` }).href;

function mariadbOptions(url) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const [user, secret] = [username, password].map(decodeURIComponent);
  return {
    host: hostname,
    port: Number(port || 3306),
    user,
    password: secret,
    database: pathname.slice(1) || undefined,
    allowPublicKeyRetrieval: true,
  };
}

/** Each opens a plain connection. `query` takes "double-quoted" names, and gives rows as arrays. */
export const drivers = {
  async sqlite(url) {
    const client = createClient({ url, intMode: "bigint" });
    await client.execute("PRAGMA busy_timeout = 5000");
    return {
      query: async (sql) => (await client.execute(sql)).rows.map((row) => Array.from(row)),
      end: () => client.close(),
    };
  },
  async postgresql(url) {
    const client = new pg.Client({ connectionString: url });
    client.on("error", () => {});
    await client.connect();
    return {
      query: async (text) => (await client.query({ text, rowMode: "array" })).rows ?? [],
      end: () => client.end(),
    };
  },
  async mysql(url) {
    const connection = await mariadb.createConnection({
      ...mariadbOptions(url),
      rowsAsArray: true,
      dateStrings: true,
      autoJsonMap: false,
      multipleStatements: true,
    });
    connection.on("error", () => {});
    await connection.query("SET sql_mode = CONCAT(@@sql_mode, ',ANSI_QUOTES')");
    // MySQL otherwise shows a table's id counter as it was up to a day ago. MariaDB passes over the comment.
    await connection.query("/*!80000 SET information_schema_stats_expiry = 0 */");
    const query = (sql) => connection.query(sql).then((rows) => (Array.isArray(rows) ? [...rows] : []));
    return { query, end: () => connection.end() };
  },
};

export const adapters = {
  sqlite: (url, options?) => new PrismaLibSql({ url, intMode: "bigint" }, options),
  postgresql: (url, options?) => new PrismaPg({ connectionString: url }, options),
  mysql: (url, options?) => new PrismaMariaDb({ ...mariadbOptions(url), connectionLimit: 4 }, options),
};

/** What `new PrismaClient` takes to connect. `options` are the adapter's, of which a classic client has only `schema`. */
export function clientOptions(provider, url, options?) {
  if (prismaMajor !== 6) return { adapter: adapters[provider](url, options) };
  // The engine would leave a relay on loopback for MySQL's socket.
  const direct = provider === "mysql" && { prefer_socket: "false" };
  const query = new URLSearchParams({ connection_limit: "10", ...direct, ...options });
  return { datasourceUrl: `${url}${url.includes("?") ? "&" : "?"}${query}` };
}

async function onServer(provider, server, sql) {
  const connection = await drivers[provider](server);
  await connection.query(sql).finally(connection.end);
}

/** Makes a database of its own, with these tables. */
export async function createDatabase(provider, { statements, names }, server = serverUrls[provider]) {
  const name = `seedbed_test_${randomBytes(6).toString("hex")}`;
  const folder = provider === "sqlite" ? mkdtempSync(path.join(tmpdir(), name)) : undefined;
  const url = folder ? `file:${path.join(folder, "test.db")}` : withDatabase(server, name);
  if (!folder)
    await onServer(
      provider,
      server,
      `CREATE DATABASE ${name}${provider === "postgresql" ? " ENCODING 'UTF8' TEMPLATE template0" : ""}`,
    );
  const { query, end } = await drivers[provider](url);
  if (provider === "postgresql") await query("SET synchronous_commit = off");
  if (provider === "sqlite") await query("PRAGMA synchronous = OFF");
  for (const statement of statements) await query(statement);

  const emptying = {
    sqlite: ["PRAGMA foreign_keys = OFF", ...names.map((table) => `DELETE FROM ${table}`), "PRAGMA foreign_keys = ON"],
    postgresql: [
      `BEGIN; ${names.map((table, i) => `${i === 0 ? "WITH" : ","} d${i} AS (DELETE FROM ${table})`).join("")} SELECT 1; COMMIT`,
      "SELECT setval(oid, 1, false) FROM pg_class WHERE relkind = 'S'",
    ],
    mysql: [
      `SET foreign_key_checks = 0; ${names.map((table) => `DELETE FROM ${table};`).join(" ")} SET foreign_key_checks = 1`,
    ],
  }[provider];

  return {
    name,
    url,
    query,
    /** Removes every row, and starts ids at 1 again. */
    async empty() {
      for (const statement of emptying) await query(statement);
      if (provider === "sqlite" && statements.join().includes("AUTOINCREMENT"))
        await query("DELETE FROM sqlite_sequence");
      if (provider !== "mysql") return;
      const counting =
        "SELECT TABLE_NAME FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND AUTO_INCREMENT > 1";
      for (const [table] of await query(counting)) await query(`ALTER TABLE "${table}" AUTO_INCREMENT = 1`);
    },
    async drop() {
      await end();
      if (folder) rmSync(folder, { recursive: true, force: true });
      else await onServer(provider, server, `DROP DATABASE ${name}${provider === "postgresql" ? " WITH (FORCE)" : ""}`);
    },
  };
}
