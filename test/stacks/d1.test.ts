// Cloudflare D1, in the real workerd that miniflare starts on loopback.
import path from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { outsideFolder, timeout } from "../install/outside.ts";
import { csv, places, project } from "../support/sandbox.ts";
import { libraryJob } from "./job.ts";

const tools = outsideFolder();

beforeAll(async () => {
  tools.write({ "package.json": "{}" });
  await tools.succeeds("npm install --ignore-scripts miniflare@4.20260730.0 @prisma/adapter-d1@7.10.0");
}, timeout);

async function onD1(writer = "auto") {
  const t = await project({ writer });
  const { Miniflare } = tools.require("miniflare");
  // Without cf: false, miniflare fetches sample data from Cloudflare.
  const worker = new Miniflare({ modules: true, script: "export default {}", d1Databases: ["DB"], cf: false });
  onTestFinished(() => worker.dispose());
  const d1 = await worker.getD1Database("DB");
  const sql = (statement) => d1.prepare(statement).run();
  for (const statement of (await t.database()).tables.statements) await sql(statement);
  const { PrismaClient } = await import(path.join(t.root, "generated/client/client.ts"));
  const db = new PrismaClient({ adapter: new (tools.require("@prisma/adapter-d1").PrismaD1)(d1) });
  const sent = [];
  const seed = () =>
    t.generated
      .seed(db, { dir: t.dir, log: (line) => sent.push(line) })
      .catch((error) => error.report ?? Promise.reject(error));
  t.config({ transaction: false });
  return { t, db, seed, sql, sent };
}

test.each(["auto", "client"])("transaction: false seeds D1, with the %s writer", { timeout }, async (writer) => {
  const { t, db, seed, sent } = await onD1(writer);
  await libraryJob(t, seed, db);
  expect(sent.some((line) => line.includes("goes through the client writer"))).toBe(writer === "client");
});

test("without that option D1 gets an error that names it, and no row", async () => {
  const { t, db, seed } = await onD1();
  t.config({});
  t.write({ "Label.csv": csv("name", "a") });
  expect((await seed()).diagnostics).toMatchObject([{ help: expect.stringContaining("transaction: false") }]);
  expect(await db.label.count()).toBe(0);
});

test("a row that D1 refuses is named, and what a trigger writes is not taken for a miscount", async () => {
  const { t, db, seed, sql } = await onD1();
  await sql(`CREATE TRIGGER refuse BEFORE INSERT ON Label WHEN NEW.name = 'c' BEGIN SELECT RAISE(ABORT, 'no c'); END`);
  await sql("CREATE TRIGGER log AFTER INSERT ON Label BEGIN INSERT INTO Notice (message) VALUES (NEW.name); END");
  t.write({ "Label.csv": csv("name", "a", "b", "c") });
  expect(places(await seed())).toEqual(["database-error Label.csv:4:1"]);
  await sql("DROP TRIGGER refuse");
  expect((await seed()).ok).toBe(true);
  expect([await db.label.count(), await db.notice.count()]).toEqual([3, 3]);
});
