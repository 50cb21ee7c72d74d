import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { csv, numbered, until, withEachWriter } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";

const notices = csv(
  "message",
  numbered(500, (i) => `m${i}`),
);

withEachWriter((it) => {
  it("queues runs that start at once, so that all succeed and each row is inserted once", async (t) => {
    t.write({ "Notice.csv": notices });
    for (const isolationLevel of [undefined, "Serializable"]) {
      await t.empty();
      t.config({ transaction: { isolationLevel }, models: { Notice: { key: ["message"], onEnd: () => sleep(50) } } });
      const reports = await Promise.all([1, 2, 3].map(() => t.seed({}, t.connect())));
      expect(reports.map(({ ok, models }) => [ok, models[0]?.inserted]).sort()).toEqual([
        [true, 0],
        [true, 0],
        [true, 500],
      ]);
      expect(await t.db.notice.count()).toBe(500);
    }
  });

  it("stops waiting for another run after lockTimeout", async (t) => {
    let release;
    t.write({ "Label.csv": csv("name", "a") });
    t.config({
      transaction: { lockTimeout: 200 },
      models: { Label: { onEnd: () => new Promise((resolve) => (release = resolve)) } },
    });
    const first = t.seed();
    await until("the first run", () => release);
    expect((await t.seed({}, t.connect())).diagnostics[0].message).toContain("another run");
    release();
    expect((await first).ok).toBe(true);
  });

  it(
    "tries again after a deadlock",
    async (t) => {
      await t.db.country.create({ data: { code: "DE", name: "Old" } });
      await t.db.fee.create({ data: { kind: "late", region: "eu", cents: 0 } });
      const other = await drivers[t.provider](t.url);
      let tries = 0;
      let rival;
      // The rival takes the same two rows in the other order. It has done more and waited less, so the run is the victim.
      async function onStart() {
        if (tries++ > 0) return;
        await other.query("BEGIN");
        if (t.provider === "postgresql") await other.query("SET deadlock_timeout = '1min'");
        await other.query(`INSERT INTO "Notice" ("message") VALUES ${Array(50).fill("('weight')")}`);
        await other.query('UPDATE "Fee" SET "cents" = 1');
        rival = other.query(`UPDATE "countries" SET "name" = 'Rival'`).then(() => other.query("COMMIT"));
        await sleep(100);
      }
      t.write({ "Country.csv": csv("code,name", "DE,Germany"), "Fee.csv": csv("kind,region,cents", "late,eu,5") });
      t.config({ models: { Fee: { onStart } } });
      await t.applies();
      await rival;
      await other.end();
      expect([tries, await t.rows("country", "name"), await t.rows("fee", "cents")]).toEqual([2, [["Germany"]], [[5]]]);
    },
    ["postgresql", "mysql"],
  );

  it(
    "gives up after a bounded number of serialization failures",
    async (t) => {
      await t.db.country.create({ data: { code: "DE", name: "Old" } });
      let tries = 0;
      const onStart = () => t.sql(`UPDATE "countries" SET "name" = 'Rival ${++tries}'`);
      t.write({ "Country.csv": csv("code,name", "DE,Germany") });
      t.config({ transaction: { isolationLevel: "RepeatableRead" }, models: { Country: { onStart } } });
      expect([(await t.seed()).diagnostics[0].message, tries]).toEqual([expect.stringContaining("serialize"), 6]);
    },
    "postgresql",
  );
});
