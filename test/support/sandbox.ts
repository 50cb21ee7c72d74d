import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { prisma8Client } from "./prisma-8.ts";
import { prismaMajor } from "./prisma-major.ts";
import { copyOf, library, run, schemaFor, start, templateFor, writeFiles } from "./projects.ts";
import { clientOptions, createDatabase, providers } from "./servers.ts";
import { tablesOf } from "./tables.ts";

export { csv, numbered } from "./text.ts";

/** Diagnostics as `code File.csv:3:7`, with as much of the place as each has. */
export function places({ diagnostics }, severity = "error") {
  return diagnostics
    .filter((each) => each.severity === severity)
    .map(({ code, file, line, column }) =>
      `${code} ${[file && path.basename(file), line, column].filter(Boolean).join(":")}`.trim(),
    );
}

export async function until(what, condition) {
  for (let tries = 0; tries < 1200; tries++, await sleep(25)) if (await condition()) return;
  throw new Error(`waited in vain for ${what}`);
}

/** Dates, decimals, big integers and bytes as text, so that rows compare with plain literals. */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (typeof value === "bigint") return String(value);
  return typeof value === "object" && value?.toFixed ? value.toFixed() : (value ?? null);
}

/** Databases that tests have finished with, by template. Emptying one is much quicker than making one. */
const idle = new Map();

afterAll(async () => {
  for (const database of [...idle.values()].flat()) await database.close();
  idle.clear();
});

let configs = 0;

/** A user's project with an empty seed folder. It and its databases last until the test ends. */
export async function project({ provider = providers[0], models = library, writer = "auto" } = {}) {
  const template = templateFor(schemaFor(provider, models));
  const root = copyOf(template);
  const dir = path.join(root, "prisma/seeds");
  const generated = await import(path.join(template, "generated/seeds/index.ts"));
  const children = [];
  const databases = [];
  onTestFinished(async () => {
    for (const child of children) child.kill("SIGKILL");
    await Promise.all(children.map(({ ended }) => ended));
    for (const database of databases) {
      if (database.altered) await database.close();
      else idle.set(template, [...(idle.get(template) ?? []), database]);
    }
    rmSync(root, { recursive: true, force: true });
  });

  const t = {
    provider,
    writer,
    root,
    dir,
    generated,
    url: undefined,
    /** Writes files in the seed folder. */
    write: (files) => writeFiles(dir, files),
    writeProject: (files) => writeFiles(root, files),
    read: (file) => readFileSync(path.join(root, file), "utf8"),
    /** An object works in this process, closures and all. Source text works for the command line too. */
    config(config) {
      const name = `seedbedConfig${configs++}`;
      if (typeof config !== "string") globalThis[name] = config;
      const source = typeof config === "string" ? config : `globalThis.${name}`;
      t.write({
        "seed.config.ts": `export default ${writer === "auto" ? source : `{ writer: "${writer}", ...${source} }`};\n`,
      });
    },
    check: (options = {}) => generated.check({ dir, ...options }),
    run: (program, args, env = {}) => run(program, args, root, { DATABASE_URL: t.url, ...env }),
    seedbed: (...args) => t.run("seedbed", args),
    /** Runs the command line, and gives its JSON report with `status`. */
    json(...args) {
      const { status, stdout } = t.seedbed(...args, "--format", "json");
      return { ...JSON.parse(stdout), status };
    },
    start(...args) {
      children.push(start("seedbed", args, root, { DATABASE_URL: t.url }));
      return children.at(-1);
    },
    /** One more empty database with the schema's tables. */
    async database() {
      const reused = idle.get(template)?.pop();
      await reused?.empty();
      databases.push(reused ?? (await openDatabase(provider, template)));
      return databases.at(-1);
    },
  };
  if (writer !== "auto") t.config("{}");
  return t;
}

/** The report of checking these files in a project of their own. */
export async function checked(files, config?) {
  const t = await project();
  t.write(files);
  if (config) t.config(config);
  return t.check();
}

async function openDatabase(provider, template) {
  const manifest = JSON.parse(readFileSync(path.join(template, "generated/seeds/seedbed.json"), "utf8"));
  const { PrismaClient } = await import(path.join(template, "generated/client/client.ts"));
  const tables = tablesOf(manifest);
  const created = await createDatabase(provider, tables);
  const clients = [];
  const connect = (url = created.url, options?) =>
    clients[clients.push(new PrismaClient(clientOptions(provider, url, options))) - 1];
  const db = connect();
  const seeder = prismaMajor === 8 ? prisma8Client(template, created.url) : undefined;
  const database = {
    ...created,
    tables,
    altered: false,
    /** A Prisma client, and a way to get more. */
    db,
    connect,
    /** The client that Seedbed is given. */
    seeder: seeder ?? db,
    /** Raw SQL that leaves the tables as they are. */
    sql: created.query,
    /** Raw SQL after which no other test may use the database. */
    alter(sql) {
      database.altered = true;
      return created.query(sql);
    },
    /** A model's rows, sorted, as arrays of the named fields. `country.code` and `labels.name` follow a relation. */
    async rows(model, fields) {
      const paths = fields.split(" ").map((field) => field.split("."));
      const found = await database.db[model].findMany({
        select: Object.fromEntries(paths.map(([field]) => [field, true])),
      });
      const cell = (value, inner) =>
        !inner ? plain(value) : Array.isArray(value) ? value.map((each) => each[inner]).sort() : plain(value?.[inner]);
      const compare = new Intl.Collator("en", { numeric: true }).compare;
      return found
        .map((row) => paths.map(([field, inner]) => cell(row[field], inner)))
        .sort((a, b) => compare(JSON.stringify(a), JSON.stringify(b)));
    },
    async close() {
      for (const client of clients) await client.$disconnect();
      await seeder?.close();
      await created.drop();
    },
  };
  return database;
}

/** A project with an empty database. */
export async function sandbox(options = {}) {
  const t = await project(options);
  const { name, url, db, seeder, connect, sql, alter, rows, empty, tables } = await t.database();
  const reportOf = (promise) => promise.catch((error) => error.report ?? Promise.reject(error));
  const whole = Object.assign(t, {
    name,
    url,
    db,
    seeder,
    connect,
    sql,
    alter,
    rows,
    empty,
    tables,
    /** `seed`, `plan` and `reset`, giving the report whether they fail or not. */
    seed: (options = {}, prisma = seeder) => reportOf(t.generated.seed(prisma, { dir: t.dir, ...options })),
    plan: (options = {}, prisma = seeder) => reportOf(t.generated.plan(prisma, { dir: t.dir, ...options })),
    reset: (options = {}, prisma = seeder) => reportOf(t.generated.reset(prisma, { dir: t.dir, ...options })),
    /** Seeds, which must succeed, with these counts among the report's. */
    async applies(counts = {}, options = {}) {
      const report = await whole.seed(options);
      expect(report.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
      expect(Object.fromEntries(report.models.map((each) => [each.model, each]))).toMatchObject(counts);
      return report;
    },
    /** A further run must write nothing. */
    async settles(options = {}) {
      const { models } = await whole.applies({}, options);
      expect(models).not.toEqual([]);
      expect(models.filter(({ inserted, updated, deleted }) => inserted + updated + deleted > 0)).toEqual([]);
    },
  });
  return whole;
}

/** `it(name, body, only)` gives the body a sandbox. `only` narrows the providers. */
function suites(variants, define) {
  const wanted = variants.filter(({ provider, only = provider }) => [only].flat().includes(provider));
  if (wanted.length === 0) test.skip("needs a database that this run does not have", () => {});
  else
    describe.each(wanted)("$provider, $writer writer", (options) => {
      const it = (name, body, only = providers) => {
        if ([only].flat().includes(options.provider)) test(name, async () => body(await sandbox(options)));
      };
      define(it, options);
    });
}

/** Defines the same tests for each database. */
export function onEachDatabase(define, options = {}) {
  suites(
    providers.map((provider) => ({ provider, writer: "auto", ...options })),
    define,
  );
}

const writers = prismaMajor === 8 ? ["auto"] : ["auto", "client"];

/** Defines the same tests for each database, under the bulk writer and under the client writer. */
export function withEachWriter(define, options = {}) {
  suites(
    providers.flatMap((provider) => writers.map((writer) => ({ provider, writer, ...options }))),
    define,
  );
}
