// What each fast path gains: the time of some work without it, divided by the time with it.
import path from "node:path";
import { writeFiles } from "../test/support/projects.ts";
import { relayTo } from "../test/support/tcp-relay.ts";
import { tenFiles } from "../test/support/ten-files.ts";
import { inTurns, milliseconds, open } from "./small-runs.ts";
import { expectRows, printTable, projectFor } from "./stage.ts";
import { lookups, models, workloads } from "./workloads.ts";

const latency = 2;

/** For each path, the work that it is meant for, and the databases on which it is taken. */
const paths = {
  verbatim: ["large rerun", /./],
  overlap: ["large load", /^(Postgre|Maria|MySQL)/],
  packedInserts: ["large load", /^Maria/],
  readAhead: ["large rerun", /./],
  packedResults: ["large rerun", /^(Maria|MySQL)/],
  writeQueue: ["small reset", /^(Postgre|Maria)/],
  noSavepoints: ["small reset", /^Postgre/],
  keptCheck: ["small reset", /./],
  emptyTables: ["small load", /./],
} as const;

/** Adds a ratio for each path that is meant for this work. `timeOf` does the work once. */
async function compare(result, work, turns, timeOf) {
  const names = Object.keys(paths).filter((name) => paths[name][0] === work && paths[name][1].test(result.name));
  const settings = ["", ...names.map((name) => `${name}=off`)];
  const under = (setting) => () => {
    process.env.SEEDBED_FAST_PATHS = setting;
    return timeOf().finally(() => delete process.env.SEEDBED_FAST_PATHS);
  };
  const [usual, ...others] = await inTurns(turns, ...settings.map(under));
  for (const [i, name] of names.entries()) result[name] = others[i] / usual;
}

async function measureSmall(server, result) {
  const { root, withDatabase } = projectFor(server);
  writeFiles(path.join(root, "prisma/seeds"), tenFiles.files);
  const { withClient, seed, reset } = await open(server, root);
  await withDatabase([], async (database) => {
    const relay = server.url && (await relayTo(database.url, latency));
    await withClient((relay || database).url, async (db) => {
      // The first reset brings back what another setting has dropped from the caches.
      await compare(result, "small reset", 21, () => reset(db).then(() => milliseconds(() => reset(db))));
      await compare(result, "small load", 21, () => database.empty().then(() => milliseconds(() => seed(db))));
    }).finally(relay?.close);
    await expectRows(database, "Copy", 20);
  });
}

async function measureLarge(server, result, rows, rounds) {
  const { root, withDatabase } = projectFor(server, models);
  writeFiles(root, { "prisma/seeds/Place.csv": workloads.flat.file(rows) });
  const { withClient, seed } = await open(server, root);
  const timeOn = async (database) => {
    const time = await withClient(database.url, (db) => milliseconds(() => seed(db)));
    await expectRows(database, "Place", rows);
    return time;
  };
  await withDatabase(lookups, async (database) => {
    await timeOn(database);
    await compare(result, "large rerun", rounds, () => timeOn(database));
  });
  await compare(result, "large load", rounds, () => withDatabase(lookups, timeOn));
}

export async function fastPaths({ servers, rows, rounds }) {
  const results = servers.map(({ name }) => ({ name }));
  for (const [i, server] of servers.entries()) {
    await measureSmall(server, results[i]);
    await measureLarge(server, results[i], rows / 10, rounds);
  }
  const lines = Object.entries(paths).map(([name, [work]]) => [
    `\`${name}\`, ${work}`,
    (result) => result[name]?.toFixed(2) ?? "",
  ]);
  printTable("Without a fast path ÷ with it", results, Object.fromEntries(lines));
}
