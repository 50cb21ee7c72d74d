// A run ends when it is told to, and its last message is what happened.
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { executeOn8 } from "../support/prisma-8.ts";
import { startRelay } from "../support/relay.ts";
import { csv, onEachDatabase, places, until } from "../support/sandbox.ts";
import { appHolds, servers, someoneWaits, waitingStatements } from "./app.ts";

const files = { "Country.csv": csv("code,name", "DE,Germany"), "Label.csv": csv("id,name", "1,new") };

/** The run will write Country, and then wait for a Label that the app has locked. */
async function blockLabel(t) {
  await t.db.label.create({ data: { id: 1, name: "old" } });
  return appHolds(t, `UPDATE "Label" SET "name" = 'held'`);
}

onEachDatabase((it) => {
  it("a signal that arrives just before the commit rolls back", async (t) => {
    t.write(files);
    t.config('{ models: { Label: { onEnd() { process.kill(process.pid, "SIGINT"); } } } }');
    for (const _ of t.provider === "sqlite" ? [1, 2, 3] : [1]) {
      expect(t.seedbed("reset", "--accept-data-loss")).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("rolled back"),
      });
      expect(await t.db.country.count()).toBe(0);
    }
  });

  it(
    "a signal and a timeout each end a statement that waits",
    async (t) => {
      await blockLabel(t);
      t.write(files);
      const stop = new AbortController();
      const run = t.seed({ signal: stop.signal });
      await someoneWaits(t);
      stop.abort();
      expect([places(await run), await waitingStatements(t)]).toEqual([["interrupted"], 0]);

      t.config({
        transaction: { timeout: 1500 },
        models: {
          Label: { onStart: ({ prisma }) => prisma.label?.deleteMany() ?? executeOn8(prisma, 'DELETE FROM "Label"') },
        },
      });
      expect((await t.seed()).diagnostics[0].message).toContain("longer than 1500 ms");
      expect([await waitingStatements(t), await t.db.country.count()]).toEqual([0, 0]);
    },
    servers,
  );

  it(
    "a signal ends a run whose connection has gone silent",
    async (t) => {
      const relay = await startRelay(t.url);
      const stop = new AbortController();
      const onEnd = () => {
        relay.silence();
        setTimeout(() => stop.abort(), 100);
      };
      t.write(files);
      t.config({ models: { Country: { onEnd } } });
      expect(places(await t.seed({ signal: stop.signal }, t.connect(relay.url)))).toEqual(["interrupted"]);
      relay.close();
      expect(await t.db.country.count()).toBe(0);
    },
    servers,
  );

  it(
    "an interrupted run without a transaction says what is stored",
    async (t) => {
      await blockLabel(t);
      t.write(files);
      t.config("{ transaction: false }");
      const child = t.start("apply");
      await someoneWaits(t);
      child.kill("SIGTERM");
      const { status, text } = await child.ended;
      expect([status, await t.db.country.count()]).toEqual([1, 1]);
      expect(text).toMatch(/keeps 1 row of Country.*may be stored too/);
      expect(text).not.toMatch(/nothing was written/i);
    },
    "postgresql",
  );

  it(
    "a second Ctrl-C at a later target names the target that is stored",
    async (t) => {
      const first = await t.database();
      t.write(files);
      const onEnd = `async onEnd() { if (++globalThis.calls < 2) return;
        for (const _ of [1, 2]) process.emit("SIGINT");
        await new Promise(() => {}); }`;
      t.config(`(globalThis.calls = 0, { models: { Label: { ${onEnd} } } })`);
      const { status, text } = t.seedbed("apply", "--url", first.url, "--url", t.url);
      expect([status, await first.db.label.count(), await t.db.label.count()]).toEqual([1, 1, 0]);
      expect(text).toMatch(new RegExp(`is stored on \\S*${first.name}.*next database: .*rolled back`));
    },
    "sqlite",
  );

  it(
    "a commit that a reader holds up fails, and stores nothing",
    async (t) => {
      await t.alter("SELECT 1");
      t.write(files);
      t.config({ transaction: { lockTimeout: 200 } });
      await appHolds(t, 'SELECT count(*) FROM "Label"');
      expect([places(await t.seed()), await t.db.label.count()]).toEqual([["database-error"], 0]);
    },
    "sqlite",
  );

  it(
    "a commit waits for a plan on another client of the same process",
    async (t) => {
      let [isReading, hasWritten] = [false, false];
      async function findMany({ args, query }) {
        isReading = true;
        await until("the last write", () => hasWritten);
        await sleep(200);
        return query(args);
      }
      t.write(files);
      t.config({ transaction: { lockTimeout: 20_000 }, models: { Label: { onEnd: () => (hasWritten = true) } } });
      const planning = t.plan({}, t.connect().$extends({ query: { country: { findMany } } }));
      await until("the plan", () => isReading);
      expect([places(await t.seed()), (await planning).changes.length]).toEqual([[], 2]);
      await t.db.notice.create({ data: { message: "the app's" } });
    },
    "sqlite",
  );

  it(
    "a commit that a deferred foreign key fails leaves the client usable",
    async (t) => {
      await t.alter('ALTER TABLE "Label" ADD parent int REFERENCES "Notice" (id) DEFERRABLE INITIALLY DEFERRED');
      const sql = 'UPDATE "Label" SET parent = 99';
      const onEnd = ({ prisma }) => prisma.$executeRawUnsafe?.(sql) ?? executeOn8(prisma, sql);
      t.write(files);
      t.config({ models: { Label: { onEnd } } });
      expect(places(await t.seed())).toEqual(["database-error"]);
      await t.db.notice.create({ data: { message: "the app's" } });
      expect([await t.db.label.count(), await t.sql('SELECT message FROM "Notice"')]).toEqual([0, [["the app's"]]]);
    },
    "postgresql",
  );

  it(
    "without a transaction, a sequence is past the rows that a failed run has left",
    async (t) => {
      await t.alter(`ALTER TABLE "Label" ADD CHECK (name <> 'bad')`);
      t.config({ transaction: false });
      t.write({ "Label.csv": csv("id,name", "1,a", "2,b", "3,bad") });
      expect((await t.seed()).ok).toBe(false);
      expect((await t.db.label.create({ data: { name: "next" } })).id).toBeGreaterThan(2);
      await t.sql(`SELECT setval('"Label_id_seq"', 1, false)`);
      t.write({ "Label.csv": csv("id,name", "1,a", "2,b") });
      await t.applies({ Label: { unchanged: 2 } });
      await t.db.label.create({ data: { name: "last" } });
    },
    "postgresql",
  );
});
