import { existsSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { prismaMajor } from "../support/prisma-major.ts";
import { startRelay } from "../support/relay.ts";
import { csv, numbered, onEachDatabase, places, until, withEachWriter } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";

const servers = ["postgresql", "mysql"];
const countries = csv("code,name", "DE,Germany", "FR,France");
const cities = (population, count = 2500) =>
  csv(
    "name,country,population",
    numbered(count, (i) => `c${i},DE,${population(i)}`),
  );
const counts = async (t) => [await t.db.country.count(), await t.db.city.count()];

async function forbidNegatives(t, how = "ABORT") {
  if (t.provider !== "sqlite")
    return t.alter('ALTER TABLE "City" ADD CONSTRAINT "populated" CHECK ("population" >= 0)');
  for (const event of ["INSERT", "UPDATE"]) {
    await t.alter(
      `CREATE TRIGGER on_${event} BEFORE ${event} ON City WHEN new.population < 0 BEGIN SELECT RAISE(${how}, 'populated'); END`,
    );
  }
}

withEachWriter((it) => {
  it("traces a refused insert or update to its line, inside a batch, and undoes everything", async (t) => {
    await forbidNegatives(t);
    t.write({ "Country.csv": countries, "City.csv": cities((i) => (i === 1777 ? -1 : i)) });
    const report = await t.seed();
    expect([places(report), report.diagnostics[0].message]).toEqual([
      ["database-error City.csv:1779:1"],
      expect.stringContaining("populated"),
    ]);
    expect(await counts(t)).toEqual([0, 0]);

    t.write({ "City.csv": cities(() => 1, 50) });
    await t.applies();
    t.write({ "City.csv": cities((i) => (i === 33 ? -1 : 2), 50) });
    expect(places(await t.seed())).toEqual(["database-error City.csv:35:1"]);
    expect(await t.db.city.count({ where: { population: 1 } })).toBe(50);
  });

  it(
    "sends nothing more after a trigger has rolled the transaction back",
    async (t) => {
      await forbidNegatives(t, "ROLLBACK");
      t.write({ "Country.csv": countries, "City.csv": cities((i) => (i === 40 ? -1 : i), 50) });
      expect((await t.seed()).diagnostics).toMatchObject([
        { code: "database-error", message: expect.stringContaining("populated") },
      ]);
      expect(await counts(t)).toEqual([0, 0]);
    },
    "sqlite",
  );

  it("traces a clash with a row that is not seeded", async (t) => {
    await t.db.label.create({ data: { id: 50, name: "taken" } });
    t.write({ "Label.csv": csv("id,name", "1,free", "2,taken", "3,too") });
    expect(places(await t.seed())).toEqual(["database-error Label.csv:3:1"]);
    expect(await t.rows("label", "id")).toEqual([[50]]);
  });

  it("says plainly that a table or a column is missing", async (t) => {
    await t.alter('DROP TABLE "Notice"');
    await t.alter('ALTER TABLE "Book" DROP COLUMN "note"');
    t.config({ models: { Notice: { mode: "append" } } });
    t.write({ "Notice.csv": csv("message", "hi"), "Book.csv": csv("isbn,title,price,note", "1,Emma,1,") });
    const migrate = prismaMajor === 8 ? "prisma db migrate" : "prisma migrate";
    for (const [only, what] of [
      ["Notice", /table.*Notice/],
      ["Book", /column.*note/],
    ]) {
      expect((await t.seed({ only })).diagnostics).toMatchObject([
        { message: expect.stringMatching(what), help: expect.stringContaining(migrate) },
      ]);
    }
  });

  it(
    "changes no row wherever the connection drops, and says so if it cannot know",
    async (t) => {
      t.write({ "Country.csv": countries, "City.csv": cities(() => 1, 20) });
      const relay = await startRelay(t.url);
      const outcomes = [];
      for (const cut of [/INSERT INTO [^ ]*countries/, /SELECT.*City/s, /INSERT INTO [^ ]*City/, /COMMIT/]) {
        relay.cutAt(cut);
        outcomes.push([(await t.seed({}, t.connect(relay.url))).diagnostics[0].code, ...(await counts(t))]);
      }
      expect(outcomes).toEqual([...Array(3).fill(["database-error", 0, 0]), ["unknown-outcome", 0, 0]]);
      await t.applies({ City: { inserted: 20 } });
    },
    servers,
  );

  it("has no time limit unless one is set, and keeps to one that is", async (t) => {
    t.write({ "Country.csv": countries, "City.csv": cities(() => 1, 3) });
    t.config({ transaction: { timeout: 300 }, models: { City: { onStart: () => sleep(600) } } });
    expect((await t.seed()).diagnostics[0].message).toContain("longer than 300 ms");
    await sleep(600);
    expect(await counts(t)).toEqual([0, 0]);
    // Longer than Prisma's own default.
    t.config({
      models: { City: { onStart: () => sleep(t.writer === "auto" && t.provider === "sqlite" ? 5200 : 600) } },
    });
    await t.applies({ City: { inserted: 3 } });
  });
});

onEachDatabase((it) => {
  const pausing = (model, hook) => `{ models: { ${model}: { ${hook}: async () => {
    (await import("node:fs")).writeFileSync("paused-${hook}", "");
    await new Promise((resolve) => setTimeout(resolve, 100_000));
  } } } }`;
  const paused = (t, hook) => until(hook, () => existsSync(path.join(t.root, `paused-${hook}`)));

  it("changes no row wherever it is killed, and the next run finishes", async (t) => {
    t.write({ "Country.csv": countries, "City.csv": cities(() => 1) });
    for (const hook of ["onStart", "onAfterInsert", "onEnd"]) {
      t.config(pausing("City", hook));
      const child = t.start("apply");
      await paused(t, hook);
      child.kill("SIGKILL");
      await child.ended;
      expect(await counts(t)).toEqual([0, 0]);
    }
    t.config({});
    await t.applies({ City: { inserted: 2500 } });
  });

  it("rolls back on Ctrl-C, and says so", async (t) => {
    t.write({ "Country.csv": countries });
    t.config(pausing("Country", "onEnd"));
    const child = t.start("apply");
    await paused(t, "onEnd");
    child.kill("SIGINT");
    expect(await child.ended).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("interrupted and rolled back"),
    });
    expect(await counts(t)).toEqual([0, 0]);
  });

  it("gives up on a row that stays locked past lockTimeout", async (t) => {
    t.write({ "Country.csv": countries });
    await t.applies();
    const other = await drivers[t.provider](t.url);
    await other.query("BEGIN");
    await other.query(`UPDATE "countries" SET "name" = 'Held'`);
    t.write({ "Country.csv": countries.replace("Germany", "Deutschland") });
    t.config({ transaction: { lockTimeout: 200 } });
    const report = await t.seed();
    await other.query("ROLLBACK");
    await other.end();
    expect(report.diagnostics).toMatchObject([
      { code: "database-error", help: expect.stringContaining("lockTimeout") },
    ]);
  });

  it(
    "refuses a table that cannot roll back",
    async (t) => {
      await t.alter('ALTER TABLE "Fee" DROP INDEX "kind", ENGINE = MyISAM');
      t.write({ "Fee.csv": csv("id,kind,cents", "1,late,1") });
      expect((await t.seed()).diagnostics[0].message).toContain("MyISAM");
    },
    "mysql",
  );
});
