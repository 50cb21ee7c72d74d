// What each fast path gains: the time of some work without it, divided by the time with it.
import path from "node:path";
import { writeFiles } from "../test/support/projects.ts";
import { relayTo } from "../test/support/tcp-relay.ts";
import { tenFiles } from "../test/support/ten-files.ts";
import { inTurns, milliseconds, open } from "./small-runs.ts";
import { expectRows, printTable, projectFor } from "./stage.ts";
import { lookups, models, workloads } from "./workloads.ts";

const latency = 2;

/** The paths to turn off, the work that they are meant for, and the databases on which they are taken. */
const cases = [
  { paths: ["verbatim"], work: "large load", on: /./ },
  { paths: ["overlap"], work: "large load", on: /^(Postgre|Maria|MySQL)/ },
  // On a server, each of these two hides the cost that the other would save.
  { paths: ["verbatim", "overlap"], work: "large load", on: /^(Postgre|Maria|MySQL)/ },
  { paths: ["packedInserts"], work: "large load", on: /^Maria/ },
  { paths: ["verbatim"], work: "large rerun", on: /./ },
  { paths: ["readAhead"], work: "large rerun", on: /./ },
  { paths: ["packedResults"], work: "large rerun", on: /^(Maria|MySQL)/ },
  { paths: ["writeQueue"], work: "small reset", on: /^(Postgre|Maria)/ },
  { paths: ["noSavepoints"], work: "small reset", on: /^Postgre/ },
  { paths: ["keptCheck"], work: "small reset", on: /./ },
  { paths: ["emptyTables"], work: "small load", on: /./ },
];

const labelOf = ({ paths, work }) => `${paths.map((name) => `\`${name}\``).join(" and ")}, ${work}`;

/** Adds a ratio for each path that is meant for this work. `timeOf` does the work once. */
async function compare(result, work, turns, timeOf) {
  const some = cases.filter((each) => each.work === work && each.on.test(result.name));
  const settings = ["", ...some.map(({ paths }) => paths.map((name) => `${name}=off`).join())];
  const under = (setting) => () => {
    process.env.SEEDBED_FAST_PATHS = setting;
    return timeOf().finally(() => delete process.env.SEEDBED_FAST_PATHS);
  };
  const [usual, ...others] = await inTurns(turns, ...settings.map(under));
  for (const [i, each] of some.entries()) result[labelOf(each)] = others[i] / usual;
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
  const lines = cases.map(labelOf).map((label) => [label, (result) => result[label]?.toFixed(2) ?? ""]);
  printTable("Without a fast path ÷ with it", results, Object.fromEntries(lines));
}
