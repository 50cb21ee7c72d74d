import { existsSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { csv, numbered, project, until } from "../support/sandbox.ts";
import { createDatabase, drivers } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { startCluster } from "./galera.ts";

/** Each run stops once, with its rows written but not committed, until the test lets it go on. */
const config = (round) => `{ models: { Notice: { key: ["message"], onEnd: async () => {
  const fs = await import("node:fs");
  fs.writeFileSync("waiting-${round}-" + process.pid, "");
  while (!fs.existsSync("go-${round}")) await new Promise((resolve) => setTimeout(resolve, 20));
} } } }`;

test("two runs on two nodes, and a node killed mid-run, leave the same complete rows on the survivors", {
  timeout: 300_000,
}, async () => {
  const t = await project({ provider: "mysql" });
  const { nodes, synced, kill, stop } = await startCluster();
  onTestFinished(stop);
  const { name } = await createDatabase(
    "mysql",
    tablesOf(JSON.parse(t.read("generated/seeds/seedbed.json"))),
    nodes[2].url,
  );
  const urls = nodes.map(({ url }) => url.replace(/mysql$/, name));

  async function seedThroughTwo(round, meanwhile) {
    t.write({
      "Country.csv": csv("code,name", "DE,Germany"),
      "City.csv": csv(
        "name,country,population",
        numbered(round * 3000, (i) => `c${i},DE,${round}`),
      ),
      "Notice.csv": csv(
        "message",
        numbered(500, (i) => `m${i}`),
      ),
    });
    t.config(config(round));
    const runs = urls.slice(0, 2).map((url) => t.start("apply", "--url", url));
    await until("both runs", () =>
      runs.every(({ pid, exitCode }) => exitCode !== null || existsSync(path.join(t.root, `waiting-${round}-${pid}`))),
    );
    await meanwhile();
    t.writeProject({ [`go-${round}`]: "" });
    return Promise.all(runs.map(({ ended }) => ended));
  }

  async function rowsOn(url) {
    const { query, end } = await drivers.mysql(url);
    await query("SET wsrep_sync_wait = 1");
    const rows = [await query('SELECT * FROM "City" ORDER BY id'), await query('SELECT * FROM "Notice" ORDER BY id')];
    await end();
    return rows;
  }

  expect(await seedThroughTwo(1, () => {})).toMatchObject([{ status: 0 }, { status: 0 }]);
  expect((await rowsOn(urls[2])).map(({ length }) => length)).toEqual([3000, 500]);

  const results = await seedThroughTwo(2, () => kill(nodes[0]).then(() => synced(nodes[1], 2)));
  expect(results).toMatchObject([{ status: 1, stdout: expect.stringContaining("no connection") }, { status: 0 }]);
  const [cities, notices] = await rowsOn(urls[1]);
  expect([cities.filter(([, , population]) => population === 2).length, cities.length, notices.length]).toEqual([
    6000, 6000, 500,
  ]);
  expect(await rowsOn(urls[2])).toEqual([cities, notices]);
  expect(t.seedbed("plan", "--exit-code", "--url", urls[2]).status).toBe(0);
});
