// The server behind prisma dev, which is PGlite, at the URL that prisma init writes.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../support/ports.ts";
import { testFolder } from "../support/projects.ts";
import { project } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";
import { libraryJob } from "./job.ts";

test("the command line seeds and resets prisma dev through its prisma+postgres URL", async () => {
  const t = await project({ provider: "postgresql" });
  const fromPrisma = createRequire(realpathSync(path.join(testFolder, "node_modules/prisma/package.json")));
  const { startPrismaDevServer } = await import(fromPrisma.resolve("@prisma/dev"));
  const ports = { port: await freePort(), databasePort: await freePort(), shadowDatabasePort: await freePort() };
  const server = await startPrismaDevServer({ name: "seedbed-test", persistenceMode: "stateless", ...ports });
  onTestFinished(() => server.close());
  const { tables, connect } = await t.database();
  const { query, end } = await drivers.postgresql(server.database.connectionString);
  for (const statement of tables.statements) await query(statement);
  await end();

  t.url = server.ppg.url;
  expect(t.url).toMatch(/^prisma\+postgres:\/\/localhost/);
  // The server is in this process, which must not block.
  const run = async (...args) => JSON.parse((await t.start(...args, "--format", "json").ended).stdout);
  const db = connect(server.database.connectionString);
  await libraryJob(t, () => run("apply"), db);
  await db.$disconnect();
  expect(await run("reset", "--accept-data-loss")).toMatchObject({ ok: true });
});
