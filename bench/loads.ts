// Large files, beside the databases' own loaders and the scripts that people write.
import { appendFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { repository, testFolder, writeFiles } from "../test/support/projects.ts";
import { chart } from "./chart.ts";
import { expectRows, printTable, projectFor, seedbed, timed } from "./stage.ts";
import { loaderCommand, lookups, models, workloads } from "./workloads.ts";

/** A script as people write it. It times itself from after its start-up, because its time is scaled up. */
const script = ({ provider, modules }, { table, prelude }, body) => `
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { adapters } from ${JSON.stringify(path.join(testFolder, "support/servers.ts"))};
import { PrismaClient } from "./generated/client/client.ts";
${modules ? 'import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";' : ""}
const url = process.env.DATABASE_URL;
const prisma = new PrismaClient({ adapter: ${modules ? "new PrismaBetterSqlite3({ url })" : `adapters.${provider}(url)`} });
await prisma.country.count();
const start = performance.now();
const rows = parse(readFileSync("prisma/seeds/${table}.csv"), { columns: true });
${prelude}
${body}
console.log((performance.now() - start) / 1000);
await prisma.$disconnect();`;

async function measure(server, workload, size, roundCount) {
  const { name, provider } = server;
  const { root, withDatabase } = projectFor(server, models);
  const file = `prisma/seeds/${workload.table}.csv`;

  /** Gives a contender a fresh database and a file, and makes sure that it has loaded every row. */
  const contest = (count, contender) =>
    withDatabase(lookups, async (database) => {
      writeFiles(root, { [file]: workload.file(count) });
      const result = contender(database.url);
      await expectRows(database, workload.table, count);
      await expectRows(database, "_ShopToTag", workload.table === "Shop" ? count * 2 : 0);
      return result;
    });
  const scaled = (count, body) =>
    contest(count, (url) => {
      writeFiles(root, { "script.ts": script(server, workload, body) });
      const jiti = path.join(repository, "node_modules/jiti/lib/jiti-cli.mjs");
      return (Number(timed(root, [process.execPath, jiti, "script.ts"], url).stdout) * size) / count;
    });
  const apply = (url) => timed(root, seedbed("apply"), url);

  // The first run of a project compiles the generated client into a cache.
  await contest(10, apply);
  // A shared machine's speed drifts, so the contenders take turns, and each counts with its best time.
  const rounds = [];
  for (let round = 0; round < roundCount; round++) {
    const own = await contest(size, (url) => timed(root, loaderCommand(provider, url, file, workload.loader)));
    rounds.push([own, ...(await contest(size, (url) => [apply(url), apply(url)]))]);
  }
  const [{ seconds: loader }, first, again] = [0, 1, 2].map((at) => ({
    seconds: Math.min(...rounds.map((round) => round[at].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[at].megabytes)),
  }));
  const change =
    workload === workloads.flat &&
    (await contest(size / 10, (url) => {
      const load = apply(url).seconds;
      writeFiles(root, { [file]: workload.file(size / 10, "coast") });
      return apply(url).seconds / load;
    }));
  const createMany = await scaled(Math.min(size, 20_000), workload.createMany);
  return {
    name,
    loader,
    first,
    again,
    change,
    createMany,
    upsert: await scaled(Math.min(size, 1000), workload.upsert),
  };
}

function printLoads(title, results) {
  const beside = (seconds, { loader }) =>
    `${seconds < 100 ? seconds.toFixed(1) : Math.round(seconds)} s (${(seconds / loader).toFixed(seconds / loader < 10 ? 2 : 0)}×)`;
  printTable(title, results, {
    "own loader": ({ loader }) => `${loader.toFixed(1)} s`,
    "Seedbed, first load": (each) => beside(each.first.seconds, each),
    "`createMany` script, scaled": (each) => beside(each.createMany, each),
    "`upsert` loop, scaled": (each) => beside(each.upsert, each),
    "Seedbed, rerun ÷ first load": ({ first, again }) => (again.seconds / first.seconds).toFixed(2),
    ...(results[0].change && {
      "Seedbed, change every row ÷ load (a tenth of the rows)": ({ change }) => change.toFixed(2),
    }),
    "Seedbed, peak memory": ({ first, again }) => `${Math.max(first.megabytes, again.megabytes)} MB`,
  });
}

async function compare(servers, name, size, rounds) {
  const results = [];
  for (const server of servers) results.push(await measure(server, workloads[name], size, rounds));
  printLoads(`${size.toLocaleString("en")} rows, ${name}`, results);
  return results;
}

export async function flat({ servers, rows, rounds, chartFile }) {
  const results = await compare(servers, "flat", rows, rounds);
  if (!chartFile) return;
  const bars = ({ loader, first, createMany, upsert }) =>
    Object.entries({ "own loader": loader, Seedbed: first.seconds, createMany, "upsert loop": upsert }).map(
      ([label, seconds]) => [label, seconds / loader],
    );
  const title = `Time to load ${rows.toLocaleString("en")} rows, as a multiple of the database's own loader (logarithmic)`;
  writeFileSync(
    chartFile,
    chart(
      title,
      results.map((each) => [each.name, bars(each)]),
    ),
  );
}

export function related({ servers, rows, rounds }) {
  return compare(servers, "related", rows / 4, rounds);
}

/** Ten times the rows, once, on the two databases that are quickest to load. */
export async function growth({ servers, rows }) {
  const results = [];
  for (const server of servers.filter(({ name }) => name === "SQLite" || name === "PostgreSQL")) {
    const { root, withDatabase } = projectFor(server, models);
    const file = path.join(root, "prisma/seeds/Place.csv");
    const load = (count) =>
      withDatabase(lookups, async (database) => {
        // The whole would be longer than a string can be.
        writeFileSync(file, "");
        for (let from = 0; from < count; from += rows)
          appendFileSync(file, workloads.flat.file(Math.min(rows, count), "river", from));
        const result = timed(root, seedbed("apply"), database.url);
        await expectRows(database, "Place", count);
        return result;
      });
    await load(10);
    results.push({ name: server.name, few: await load(rows), many: await load(rows * 10) });
    writeFileSync(file, "");
  }
  printTable(`${(rows * 10).toLocaleString("en")} rows ÷ a tenth of them`, results, {
    time: ({ few, many }) => `${(many.seconds / few.seconds).toFixed(1)} (${Math.round(many.seconds)} s)`,
    "peak memory": ({ few, many }) => `${(many.megabytes / few.megabytes).toFixed(1)} (${many.megabytes} MB)`,
  });
}
