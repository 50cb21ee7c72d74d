// What sync must find before it deletes a row, wherever that is hidden.
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { roleIn } from "../support/roles.ts";
import { csv, places, withEachWriter } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";

const servers = ["postgresql", "mysql"];
const consent = { acceptDataLoss: true };

/** A stored country with the id 1, which the next run is to delete. */
async function retiredCountry(t, rules = {}) {
  await t.db.country.create({ data: { code: "DD", name: "Gone" } });
  t.write({ "Country.csv": csv("code,name", "DE,Germany") });
  t.config({ models: { Country: { mode: "sync", ...rules } } });
}

async function expectInUse(t, through, prisma = t.db) {
  for (const report of [await t.plan({}, prisma), await t.seed(consent, prisma)]) {
    expect(report.diagnostics).toMatchObject([{ code: "row-in-use", message: expect.stringContaining(through) }]);
  }
  expect(await t.rows("country", "code")).toEqual([["DD"]]);
}

/** A table in another schema or database, for as long as `body` runs. */
async function withLedger(t, body) {
  const other = `${t.name}_books`;
  const home = t.provider === "mysql" ? t.name : "public";
  await t.alter(`CREATE SCHEMA ${other}`);
  try {
    await t.sql(`CREATE TABLE ${other}.ledger (country int,
      FOREIGN KEY (country) REFERENCES ${home}."countries" ("id") ON DELETE CASCADE)`);
    await body(`${other}.ledger`);
  } finally {
    await t.sql(`DROP TABLE ${other}.ledger; DROP SCHEMA ${other}`);
  }
}

withEachWriter((it) => {
  it("finds a referrer that a soft-delete extension hides", async (t) => {
    await retiredCountry(t);
    await t.db.city.create({ data: { name: "hidden", countryId: 1 } });
    const hiding = t.db.$extends({
      query: {
        city: {
          $allOperations: ({ args, query }) =>
            query({ ...args, where: { AND: [args.where ?? {}, { name: { not: "hidden" } }] } }),
        },
      },
    });
    await expectInUse(t, "City.country", hiding);
  });

  it("finds a referrer in a column that the schema does not have", async (t) => {
    await retiredCountry(t);
    const refers = 'REFERENCES "countries" ("id") ON DELETE SET NULL';
    const key = t.provider === "mysql" ? ', ADD FOREIGN KEY ("about")' : "";
    await t.alter(`ALTER TABLE "Notice" ADD "about" int ${key} ${refers}`);
    await t.sql(`INSERT INTO "Notice" ("message", "about") VALUES ('m', 1)`);
    await expectInUse(t, "Notice");
  });

  it(
    "finds a referrer in another schema or database, and deletes the row once that is gone",
    async (t) => {
      await retiredCountry(t);
      await withLedger(t, async (ledger) => {
        await t.sql(`INSERT INTO ${ledger} VALUES (1)`);
        await expectInUse(t, "ledger");
        await t.sql(`DELETE FROM ${ledger}`);
        await t.applies({ Country: { deleted: 1 } }, consent);
      });
    },
    servers,
  );

  it(
    "finds a referrer that was committed after the run began, at any isolation level",
    async (t) => {
      for (const isolationLevel of [undefined, "ReadCommitted", "RepeatableRead"]) {
        await t.empty();
        // By now the run has read, so its snapshot is older than the city.
        const late = [`INSERT INTO "City" ("name", "country_id") VALUES ('late', 1)`];
        const onInsert = () => Promise.all(late.splice(0).map(t.sql));
        await retiredCountry(t);
        t.config({ transaction: { isolationLevel }, models: { Country: { mode: "sync", onInsert } } });
        expect([places(await t.seed(consent)), await t.db.city.count()]).toEqual([["row-in-use Country.csv:1:1"], 1]);
      }
    },
    servers,
  );

  it(
    "waits for a transaction that is adding a referrer, and then finds it",
    async (t) => {
      await retiredCountry(t);
      const app = await drivers[t.provider](t.url);
      await app.query("BEGIN");
      await app.query(`INSERT INTO "City" ("name", "country_id") VALUES ('late', 1)`);
      const run = t.seed(consent);
      await sleep(500);
      await app.query("COMMIT").finally(app.end);
      expect([places(await run), await t.db.city.count()]).toEqual([["row-in-use Country.csv:1:1"], 1]);
    },
    servers,
  );

  it(
    "lets no referrer appear between its look and its delete",
    async (t) => {
      await retiredCountry(t);
      const app = await drivers[t.provider](t.url);
      let adding;
      const meddling = t.db.$extends({
        query: {
          country: {
            async deleteMany({ args, query }) {
              adding = app.query(`INSERT INTO "City" ("name", "country_id") VALUES ('late', 1)`).catch(String);
              await Promise.race([adding, sleep(500)]);
              return query(args);
            },
          },
        },
      });
      expect((await t.seed(consent, meddling)).ok).toBe(true);
      expect(await adding.finally(app.end)).toMatch(/foreign key constraint/);
    },
    servers,
  );

  it(
    "warns a user from whom the catalog hides other databases; its help works",
    async (t) => {
      await retiredCountry(t);
      const role = await roleIn(t);
      expect(places(await t.plan({}, role.client), "warning")).toEqual(["unseen-tables"]);
      await withLedger(t, async (ledger) => {
        await t.sql(`INSERT INTO ${ledger} VALUES (1); GRANT SELECT ON *.* TO ${role.accounts}`);
        await expectInUse(t, "ledger", t.connect(role.url));
      });
    },
    "mysql",
  );
});
