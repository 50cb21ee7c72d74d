// npm run bench [-- --rows N] [--rounds N] [--chart FILE] [--formats]. It needs GNU time, and the databases' own clients.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import {
  copyOf,
  environment,
  repository,
  schemaFor,
  scratch,
  templateFor,
  testFolder,
  writeFiles,
} from "../test/support/projects.ts";
import { createDatabase, providers } from "../test/support/servers.ts";
import { tablesOf } from "../test/support/tables.ts";
import { chart } from "./chart.ts";
import measureEditor from "./editor.mjs";
import { asJsonLines, loaderCommand, lookups, models, workloads } from "./workloads.ts";

const { values: flags } = parseArgs({
  options: {
    rows: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "3" },
    formats: { type: "boolean" },
    chart: { type: "string" },
  },
});
const rows = Number(flags.rows);
const names = { sqlite: "SQLite", postgresql: "PostgreSQL", mysql: "MariaDB" };
const bin = path.join(repository, "bin/seedbed.js");
const seedbed = (...args) => [process.execPath, bin, ...args];
process.env.SEEDBED_SCRATCH = path.join(scratch(), `bench-${process.pid}`);

/** Wall seconds and peak megabytes of a whole process. */
function timed(root, command, url?) {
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

/** A script as people write it. It times itself from after its start-up, because its time is scaled up. */
const script = (provider, { table, prelude }, body) => `
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { adapters } from ${JSON.stringify(path.join(testFolder, "support/servers.ts"))};
import { PrismaClient } from "./generated/client/client.ts";
const prisma = new PrismaClient({ adapter: adapters.${provider}(process.env.DATABASE_URL) });
await prisma.country.count();
const start = performance.now();
const rows = parse(readFileSync("prisma/seeds/${table}.csv"), { columns: true });
${prelude}
${body}
console.log((performance.now() - start) / 1000);
await prisma.$disconnect();`;

async function measure(provider, workload, size) {
  const root = copyOf(templateFor(schemaFor(provider, models)));
  const file = `prisma/seeds/${workload.table}.csv`;
  const tables = tablesOf(JSON.parse(readFileSync(path.join(root, "generated/seeds/seedbed.json"), "utf8")));

  /** Gives a contender a fresh database and a file, and makes sure that it has loaded every row. */
  async function contest(count, contender) {
    const database = await createDatabase(provider, { ...tables, statements: [...tables.statements, ...lookups] });
    try {
      writeFiles(root, { [file]: workload.file(count) });
      const result = contender(database.url);
      const [[stored, links]] = await database.query(
        `SELECT (SELECT count(*) FROM "${workload.table}"), (SELECT count(*) FROM "_ShopToTag")`,
      );
      if (Number(stored) !== count || Number(links) !== (workload.table === "Shop" ? count * 2 : 0))
        throw new Error(`${stored} rows and ${links} links`);
      return result;
    } finally {
      await database.drop();
    }
  }
  const scaled = (count, body) =>
    contest(count, (url) => {
      writeFiles(root, { "script.ts": script(provider, workload, body) });
      const jiti = path.join(repository, "node_modules/jiti/lib/jiti-cli.mjs");
      return (Number(timed(root, [process.execPath, jiti, "script.ts"], url).stdout) * size) / count;
    });
  const apply = (url) => timed(root, seedbed("apply"), url);

  // The first run of a project compiles the generated client into a cache.
  await contest(10, apply);
  // A shared machine's speed drifts, so the contenders take turns, and each counts with its best time.
  const rounds = [];
  for (let round = 0; round < Number(flags.rounds); round++) {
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
    provider,
    loader,
    first,
    again,
    change,
    createMany,
    upsert: await scaled(Math.min(size, 1000), workload.upsert),
  };
}

function printTable(title, results) {
  const beside = (seconds, { loader }) =>
    `${seconds < 100 ? seconds.toFixed(1) : Math.round(seconds)} s (${(seconds / loader).toFixed(seconds / loader < 10 ? 2 : 0)}×)`;
  const lines = {
    "own loader": ({ loader }) => `${loader.toFixed(1)} s`,
    "Seedbed, first load": (each) => beside(each.first.seconds, each),
    "`createMany` script, scaled": (each) => beside(each.createMany, each),
    "`upsert` loop, scaled": (each) => beside(each.upsert, each),
    "Seedbed, rerun ÷ first load": ({ first, again }) => (again.seconds / first.seconds).toFixed(2),
    ...(results[0].change && {
      "Seedbed, change every row ÷ load (a tenth of the rows)": ({ change }) => change.toFixed(2),
    }),
    "Seedbed, peak memory": ({ first, again }) => `${Math.max(first.megabytes, again.megabytes)} MB`,
  };
  console.log(
    `\n| ${title} | ${results.map(({ provider }) => names[provider]).join(" | ")} |\n|---|${"---|".repeat(results.length)}`,
  );
  for (const [label, cell] of Object.entries<any>(lines))
    console.log(`| ${label} | ${results.map(cell).join(" | ")} |`);
}

/** The same rows as CSV and as JSON Lines, checked and then loaded into SQLite, where reading weighs most. */
async function printFormats() {
  const text = workloads.flat.file(rows);
  const roots = [{ "Place.csv": text }, { "Place.jsonl": asJsonLines(text) }].map((files) => {
    const root = copyOf(templateFor(schemaFor("sqlite", models)));
    writeFiles(path.join(root, "prisma/seeds"), files);
    return root;
  });
  const tables = tablesOf(JSON.parse(readFileSync(path.join(roots[0], "generated/seeds/seedbed.json"), "utf8")));
  console.log(`\n| ${rows.toLocaleString("en")} rows, JSON Lines ÷ CSV | Time | Peak memory |\n|---|---|---|`);
  for (const command of ["check", "apply"]) {
    const runs = roots.map(() => []);
    for (let round = 0; round < Number(flags.rounds); round++) {
      for (const [i, root] of roots.entries()) {
        const database = await createDatabase("sqlite", { ...tables, statements: [...tables.statements, ...lookups] });
        runs[i].push(timed(root, seedbed(command), database.url));
        const [[stored]] = await database.query('SELECT count(*) FROM "Place"');
        await database.drop();
        if (command === "apply" && Number(stored) !== rows) throw new Error(`${stored} rows`);
      }
    }
    const [csvTime, time] = runs.map((each) => Math.min(...each.map(({ seconds }) => seconds)));
    const [csvPeak, peak] = runs.map((each) => Math.max(...each.map(({ megabytes }) => megabytes)));
    console.log(
      `| \`${command}\` | ${(time / csvTime).toFixed(2)} (${time.toFixed(1)} s) | ${(peak / csvPeak).toFixed(2)} (${peak} MB) |`,
    );
  }
}

async function printChecks() {
  const root = copyOf(templateFor(schemaFor("sqlite", models)));
  const check = (count, spoil = (text) => text) => {
    writeFiles(root, { "prisma/seeds/Place.csv": spoil(workloads.flat.file(count)) });
    return timed(root, ["sh", "-c", '"$@"; [ $? -le 1 ]', "-", ...seedbed("check")]);
  };
  const best = (run) => Math.min(...[1, 2, 3].map(() => run().seconds));
  const validate = best(() =>
    timed(root, [process.execPath, path.join(testFolder, "node_modules/prisma/build/index.js"), "validate"]),
  );
  const small = best(() => check(100));
  const [tenth, whole] = [check(rows / 10), check(rows)];
  const [clean, broken] = [check(rows / 5), check(rows / 5, (text) => text.replaceAll(" 00:00:00", " noon"))];
  const editor = await measureEditor(copyOf(templateFor(schemaFor("sqlite"))), bin);
  console.log(`
| Check | |
|---|---|
| 100 rows ÷ \`prisma validate\` | ${(small / validate).toFixed(2)} (${small.toFixed(2)} s) |
| ${rows.toLocaleString("en")} rows | ${whole.seconds.toFixed(1)} s, ${whole.megabytes} MB |
| that ÷ a tenth of the rows | ${(whole.seconds / tenth.seconds).toFixed(1)} |
| an error on each of ${(rows / 5).toLocaleString("en")} rows ÷ none | ${(broken.seconds / clean.seconds).toFixed(2)} |
| language server, edit to diagnostics, ${editor.rows.toLocaleString("en")} rows | median ${Math.round(editor.medianMs)} ms, worst ${Math.round(editor.worstMs)} ms |`);
}

try {
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  for (const [name, size] of [
    ["flat", rows],
    ["related", rows / 4],
  ] as const) {
    if (flags.formats) break;
    const results = [];
    for (const provider of providers) results.push(await measure(provider, workloads[name], size));
    printTable(`${size.toLocaleString("en")} rows, ${name}`, results);
    if (name !== "flat" || !flags.chart) continue;
    const bars = ({ loader, first, createMany, upsert }) =>
      Object.entries({ "own loader": loader, Seedbed: first.seconds, createMany, "upsert loop": upsert }).map(
        ([label, seconds]) => [label, seconds / loader],
      );
    const title = `Time to load ${size.toLocaleString("en")} rows, as a multiple of the database's own loader (logarithmic)`;
    writeFileSync(
      flags.chart,
      chart(
        title,
        results.map((each) => [names[each.provider], bars(each)]),
      ),
    );
  }
  await printFormats();
  if (!flags.formats) await printChecks();
} finally {
  rmSync(scratch(), { recursive: true, force: true });
}
