// The databases, projects and clock that every part of the benchmark uses.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import {
  copyOf,
  environment,
  newFolder,
  repository,
  schemaFor,
  templateFor,
  testFolder,
} from "../test/support/projects.ts";
import { adapters, createDatabase, drivers, serverUrls } from "../test/support/servers.ts";
import { tablesOf } from "../test/support/tables.ts";

export const bin = path.join(repository, "bin/seedbed.js");
export const seedbed = (...args) => [process.execPath, bin, ...args];

/** Wall seconds and peak megabytes of a whole process. */
export function timed(root, command, url?) {
  const file = path.join(root, "time.txt");
  const env = environment({ DATABASE_URL: url, LC_ALL: "C.UTF-8" });
  const { status, stdout, stderr } = spawnSync("/usr/bin/time", ["-o", file, "-f", "%e %M", ...command], {
    cwd: root,
    env,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${command[0]} failed:\n${stdout}${stderr}`);
  const [seconds, kilobytes] = readFileSync(file, "utf8").split(" ").map(Number);
  return { seconds, megabytes: Math.round(kilobytes / 1024), stdout };
}

/** It is compiled or downloaded as it is installed, so the workspace does without it. */
function betterSqlite() {
  const folder = newFolder();
  const { version } = createRequire(testFolder)("prisma/package.json");
  const name = "@prisma/adapter-better-sqlite3";
  execFileSync("npm", ["install", "--prefix", folder, "--no-audit", "--loglevel=error", `${name}@${version}`]);
  const { PrismaBetterSqlite3 } = createRequire(path.join(folder, "index.js"))(name);
  return { modules: path.join(folder, "node_modules"), adapter: (url) => new PrismaBetterSqlite3({ url }) };
}

/** SQLite under each of its adapters, and the servers that there are URLs for. */
export async function findServers(moreMysql) {
  const servers: any[] = [
    { name: "SQLite", provider: "sqlite", ...betterSqlite() },
    { name: "libSQL", provider: "sqlite" },
  ];
  if (serverUrls.postgresql) servers.push({ name: "PostgreSQL", provider: "postgresql", url: serverUrls.postgresql });
  for (const url of [serverUrls.mysql ?? [], moreMysql].flat()) {
    const { query, end } = await drivers.mysql(url);
    const [[version]] = await query("SELECT VERSION()").finally(end);
    servers.push({
      name: /mariadb/i.test(version) ? "MariaDB" : `MySQL ${/^\d+\.\d+/.exec(version)}`,
      provider: "mysql",
      url,
    });
  }
  return servers.map((server) => ({ adapter: adapters[server.provider], ...server }));
}

/** A project for the server. `withDatabase` gives its work a fresh database, with the tables and these statements run. */
export function projectFor({ provider, url, modules }, models?) {
  const root = copyOf(templateFor(schemaFor(provider, models)));
  if (modules) symlinkSync(modules, path.join(root, "node_modules"));
  const tables = tablesOf(JSON.parse(readFileSync(path.join(root, "generated/seeds/seedbed.json"), "utf8")));
  async function withDatabase(statements, work) {
    const database = await createDatabase(
      provider,
      { ...tables, statements: [...tables.statements, ...statements] },
      url,
    );
    try {
      return await work(database);
    } finally {
      await database.drop();
    }
  }
  return { root, withDatabase };
}

export async function expectRows({ query }, table, count) {
  const [[stored]] = await query(`SELECT count(*) FROM "${table}"`);
  if (Number(stored) !== count) throw new Error(`${table} has ${stored} rows, not ${count}`);
}

/** A column for each result, and a line for each of the functions. */
export function printTable(title, results, lines) {
  console.log(`\n| ${title} | ${results.map(({ name }) => name).join(" | ")} |\n|---|${"---|".repeat(results.length)}`);
  for (const [label, cell] of Object.entries<any>(lines))
    console.log(`| ${label} | ${results.map(cell).join(" | ")} |`);
}
