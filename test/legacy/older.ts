import { readFileSync } from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { project } from "../support/sandbox.ts";
import { clientOptions, createDatabase } from "../support/servers.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** A database that these statements make, and not the schema. It lasts until the test ends. */
async function databaseFrom(provider, script, server?) {
  const statements = provider === "sqlite" ? script.split(/;\n/).filter((each) => each.trim()) : [script];
  const database = await createDatabase(provider, { statements, names: [] }, server);
  onTestFinished(() => database.drop());
  return database;
}

/** A project whose schema came from the database. `url` is that of one with the script's rows, and `copy` has none. */
export async function pulled({ provider, writer = "auto", models, script, server }: any) {
  const t = await project({ provider, writer, models: models ?? fixture(`${provider}.prisma`) });
  const whole = script ?? fixture(`${provider}.sql`);
  const source = await databaseFrom(provider, whole, server);
  const copy = await databaseFrom(provider, whole.split("-- Rows")[0], server);
  t.url = source.url;
  return Object.assign(t, {
    source,
    copy,
    async client(url = source.url) {
      const { PrismaClient } = await import(path.join(t.root, "generated/client/client.ts"));
      const prisma = new PrismaClient(clientOptions(provider, url));
      onTestFinished(() => prisma.$disconnect());
      return prisma;
    },
  });
}

const readers = {
  postgresql: {
    tables: "SELECT relname FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace",
    rows: (query, table) => query(`SELECT t::text FROM "${table}" t`),
  },
  mysql: {
    tables: "SHOW TABLES",
    async rows(query, table) {
      const columns = await query(`SHOW COLUMNS FROM "${table}"`);
      const cells = columns.map(([name, type]) =>
        /^(point|geometry|bit|vector)/.test(type) ? `HEX("${name}")` : `CAST("${name}" AS CHAR)`,
      );
      return query(`SELECT ${cells} FROM "${table}"`);
    },
  },
  sqlite: {
    tables: "SELECT name FROM sqlite_master WHERE type = 'table'",
    async rows(query, table) {
      const columns = await query(`SELECT name FROM pragma_table_info('${table}')`);
      return query(`SELECT ${columns.map(([name]) => `quote("${name}")`)} FROM "${table}"`);
    },
  },
};

/** Every row of every table, partitions too, in the database's own words. */
export async function everything(provider, { query }) {
  const { tables, rows } = readers[provider];
  const all = {};
  for (const [table] of await query(tables))
    all[table] = (await rows(query, table)).map((row) => JSON.stringify(row)).sort();
  return all;
}
