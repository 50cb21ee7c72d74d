// What most projects have: a few small files, and a process that is warm already.
import path from "node:path";
import { writeFiles } from "../test/support/projects.ts";
import { relayTo } from "../test/support/tcp-relay.ts";
import { tenFiles } from "../test/support/ten-files.ts";
import { expectRows, printTable, projectFor } from "./stage.ts";
import { lookups, models, workloads } from "./workloads.ts";

const latency = 50;
const tables = Object.entries(tenFiles.rows).map(([model, rows]) => [model.toLowerCase(), rows] as const);

const wipeAndLoad = (db) =>
  db.$transaction([
    ...tables.toReversed().map(([model]) => db[model].deleteMany()),
    ...tables.map(([model, data]) => db[model].createMany({ data })),
  ]);

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each, as they take turns. */
export async function inTurns(turns, ...works) {
  const times = works.map(() => []);
  for (let turn = 0; turn < turns; turn++) for (const [i, work] of works.entries()) times[i].push(await work());
  return times.map((each) => each.sort((a, b) => a - b)[turns >> 1]);
}

/** The project's generated functions, and a way to give some work a client. */
export async function open(server, root) {
  const { PrismaClient } = await import(path.join(root, "generated/client/client.ts"));
  const { seed, reset } = await import(path.join(root, "generated/seeds/index.ts"));
  const dir = path.join(root, "prisma/seeds");
  async function withClient(url, work, options = {}) {
    const db = new PrismaClient({ adapter: server.adapter(url), ...options });
    return work(db).finally(() => db.$disconnect());
  }
  return { withClient, seed: (db) => seed(db, { dir }), reset: (db) => reset(db, { dir }) };
}

async function measureTenFiles(server) {
  const { root, withDatabase } = projectFor(server);
  writeFiles(path.join(root, "prisma/seeds"), tenFiles.files);
  const { withClient, seed, reset } = await open(server, root);

  async function countStatements(db) {
    let count = 0;
    db.$on("query", () => count++);
    await seed(db);
    const toLoad = count;
    await seed(db);
    return [toLoad, count - toLoad];
  }
  const resets = (turns) => (db) =>
    inTurns(
      turns,
      () => milliseconds(() => wipeAndLoad(db)),
      () => milliseconds(() => reset(db)),
    );

  return withDatabase([], async (database) => {
    const statements = await withClient(database.url, countStatements, { log: [{ emit: "event", level: "query" }] });
    const near = await withClient(database.url, resets(31));
    await expectRows(database, "Copy", 20);
    if (!server.url) return { statements, near };

    const relay = await relayTo(database.url, latency);
    const afar = await withClient(relay.url, async (db) => {
      const [byHand, ours] = await resets(3)(db);
      await database.empty();
      return { byHand, ours, load: await milliseconds(() => seed(db)), rerun: await milliseconds(() => seed(db)) };
    }).finally(relay.close);
    await expectRows(database, "Copy", 20);
    return { statements, near, afar };
  });
}

/** The time of a load through a client whose extensions cannot see it, divided by that through a plain one. */
async function measureExtensions(server, rows) {
  const { root, withDatabase } = projectFor(server, models);
  writeFiles(root, { "prisma/seeds/Place.csv": workloads.flat.file(rows) });
  const { withClient, seed } = await open(server, root);
  const extension = {
    result: { place: { title: { needs: { name: true }, compute: ({ name }) => name } } },
    query: { shop: { $allOperations: ({ args, query }) => query(args) } },
  };
  const load = (extend) => () =>
    withDatabase(lookups, async (database) => {
      const time = await withClient(database.url, (db) => milliseconds(() => seed(extend(db))));
      await expectRows(database, "Place", rows);
      return time;
    });
  const [plain, extended] = await inTurns(
    3,
    load((db) => db),
    load((db) => db.$extends(extension)),
  );
  return extended / plain;
}

export async function small({ servers, rows }) {
  const results = [];
  for (const server of servers) results.push({ name: server.name, ...(await measureTenFiles(server)) });
  const fromAfar =
    (pick) =>
    ({ afar }) =>
      afar ? `${(pick(afar) / afar.byHand).toFixed(2)} (${(pick(afar) / 1000).toFixed(2)} s)` : "";
  printTable("Ten files of twenty rows", results, {
    "statements to load": ({ statements }) => statements[0],
    "statements to change nothing": ({ statements }) => statements[1],
    "`reset()` ÷ by hand": ({ near: [byHand, ours] }) => `${(ours / byHand).toFixed(2)} (${Math.round(ours)} ms)`,
    [`at ${latency} ms: \`reset()\` ÷ by hand`]: fromAfar(({ ours }) => ours),
    [`at ${latency} ms: load ÷ by hand`]: fromAfar(({ load }) => load),
    [`at ${latency} ms: rerun ÷ by hand`]: fromAfar(({ rerun }) => rerun),
  });

  for (const [i, server] of servers.entries()) results[i].extended = await measureExtensions(server, rows / 20);
  printTable(`${(rows / 20).toLocaleString("en")} rows, flat`, results, {
    "extensions that cannot see the writes ÷ none": ({ extended }) => extended.toFixed(2),
  });
}
