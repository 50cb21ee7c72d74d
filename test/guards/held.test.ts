// Deletes beside an app that writes.
import { expect } from "vitest";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";
import { afterDelete, appHolds, count, servers, someoneWaits } from "./app.ts";

/** Commits the app's transaction once the run waits for it. */
async function commitBeside(t, app, run) {
  await someoneWaits(t);
  await app.query("COMMIT");
  return run;
}

withEachWriter(
  (it) => {
    it("sync spares a row that the app takes out of its where meanwhile", async (t) => {
      await t.db.notice.createMany({ data: [1, 2].map((id) => ({ id, message: "old", topic: "seed" })) });
      t.write({ "Notice.csv": csv("id,message") });
      t.config({ models: { Notice: { mode: "sync", where: { topic: "seed" } } } });
      const app = await appHolds(t, `UPDATE "Notice" SET "topic" = 'app' WHERE "id" = 1`);
      const report = await commitBeside(t, app, t.seed({ acceptDataLoss: true }));
      expect([report.models[0].deleted, await t.rows("notice", "id")]).toEqual([1, [[1]]]);
    });

    it("sync spares a row whose parent the app takes out of its where meanwhile", async (t) => {
      await t.db.country.create({ data: { code: "HR", name: "Inside", cities: { create: { name: "Split" } } } });
      t.write({ "City.csv": csv("name,country") });
      t.config({ models: { City: { mode: "sync", where: { country: { name: "Inside" } } } } });
      const app = await appHolds(t, `UPDATE "City" SET "population" = 1`, `UPDATE "countries" SET "name" = 'Outside'`);
      expect(places(await commitBeside(t, app, t.seed({ acceptDataLoss: true })))).toEqual([]);
      expect(await t.db.city.count()).toBe(1);
    });
  },
  { only: servers },
);

onEachDatabase((it) => {
  for (const isolationLevel of ["ReadCommitted", "RepeatableRead"]) {
    it(
      `reset waits for the app's open insert, under ${isolationLevel} too`,
      async (t) => {
        t.write({ "Country.csv": csv("code,name", "DE,Germany") });
        t.config({ transaction: { isolationLevel } });
        await t.applies();
        const app = await appHolds(
          t,
          `INSERT INTO "City" ("name", "country_id") VALUES ('late', 1)`,
          `INSERT INTO "Label" ("name") VALUES ('late')`,
        );
        expect(places(await commitBeside(t, app, t.reset()))).toEqual([]);
        expect([await t.db.city.count(), await t.db.label.count()]).toEqual([0, 0]);
        expect((await t.db.label.create({ data: { name: "next" } })).id).toBe(1);
      },
      servers,
    );
  }

  it(
    "reset leaves no orphan in a kept table that the app is writing to",
    async (t) => {
      await t.db.country.create({ data: { id: 7, code: "DE", name: "Germany" } });
      const app = await appHolds(t, `INSERT INTO "City" ("name", "country_id") VALUES ('late', 7)`);
      expect(places(await commitBeside(t, app, t.reset({ keep: "City" })))).toEqual(["row-in-use"]);
      expect(await t.db.country.count()).toBe(1);
    },
    servers,
  );

  it("reset does not let a trigger leave an orphan in other tables", async (t) => {
    await t.db.genre.create({ data: { slug: "old" } });
    await t.alter("CREATE TABLE topics (id int PRIMARY KEY)");
    await t.sql("CREATE TABLE fans (topic int, FOREIGN KEY (topic) REFERENCES topics (id))");
    for (const table of ["topics", "fans"]) await t.sql(`INSERT INTO ${table} VALUES (1)`);
    await t.sql(afterDelete(t, "Genre", "DELETE FROM topics"));
    expect([places(await t.reset()), await count(t, "topics")]).toEqual([["database-error"], 1]);
  });

  it("reset empties an audit log that refers to a table which it empties later", async (t) => {
    await t.db.country.create({ data: { id: 7, code: "DE", name: "Germany" } });
    await t.db.city.create({ data: { id: 3, name: "Ulm", countryId: 7 } });
    await t.db.label.create({ data: { name: "old" } });
    await t.alter(afterDelete(t, "Label", `INSERT INTO "Branch" ("id", "slug", "cityId") VALUES ('log', 'log', 3)`));
    expect([places(await t.reset()), await t.db.branch.count(), await t.db.city.count()]).toEqual([[], 0, 0]);
  });
});
