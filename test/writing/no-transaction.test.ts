import { expect } from "vitest";
import { libraryJob } from "../stacks/job.ts";
import { prismaMajor } from "../support/prisma-major.ts";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

const helpOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error").help;

withEachWriter((it) => {
  it("loads, changes and settles with no transaction", async (t) => {
    t.config({ transaction: false });
    const sent = [];
    await libraryJob(t, () => t.seed({ log: (line) => sent.push(line) }), t.db);
    expect(sent.filter((line) => /SAVEPOINT|set_config|SET SESSION|COMMIT/.test(line))).toEqual([]);
  });

  it("names the refused row, says what stays, and finishes on the next run", async (t) => {
    t.config({ transaction: false, models: { Label: { key: ["id"] } } });
    await t.db.label.create({ data: { id: 9, name: "c" } });
    t.write({ "Country.csv": csv("code,name", "FR,France"), "Label.csv": csv("id,name", "1,a", "2,b", "3,c", "4,d") });
    const report = await t.seed();
    expect(places(report)).toEqual(["database-error Label.csv:4:1"]);
    expect(report.diagnostics.find(({ code }) => code === "partly-written").message).toContain(
      "keeps 1 row of Country and 2 rows of Label",
    );
    expect(await t.rows("label", "id")).toEqual([[1], [2], [9]]);
    await t.db.label.delete({ where: { id: 9 } });
    await t.applies({ Country: { unchanged: 1 }, Label: { inserted: 2, unchanged: 2 } });
  });
});

onEachDatabase((it) => {
  it("refuses sync, reset and a required cycle before any write", async (t) => {
    await t.db.label.create({ data: { name: "mine" } });
    t.write({ "Country.csv": csv("code,name", "FR,France"), "Label.csv": csv("name", "a") });
    t.config({ transaction: false, models: { Label: { mode: "sync" } } });
    const reports = [await t.seed({ acceptDataLoss: true })];
    t.config({ transaction: false });
    reports.push(await t.reset());
    t.write({ "Desk.csv": csv("id,headId", "1,1"), "Librarian.csv": csv("id,deskId", "1,1") });
    reports.push(await t.seed());
    expect(reports.map((report) => places(report))).toEqual(Array(3).fill(["setup-error"]));
    for (const report of reports) expect(helpOf(report)).toContain("transaction: false");
    expect([await t.rows("label", "name"), await t.rows("country", "code")]).toEqual([[["mine"]], []]);
  });

  it("refuses a swap, which a failure would leave at a made-up value", async (t) => {
    t.config({ transaction: false });
    t.write({ "Label.csv": csv("id,name", "1,a", "2,b") });
    await t.applies();
    t.write({ "Label.csv": csv("id,name", "1,b", "2,a") });
    expect(places(await t.seed())).toEqual(["setup-error"]);
    expect((await t.rows("label", "id name")).join(" ")).toBe("1,a 2,b");
  });

  it("does not say that an interrupted run was rolled back", async (t) => {
    const stop = new AbortController();
    t.config({ transaction: false, models: { Label: { onEnd: () => stop.abort() } } });
    t.write({ "Label.csv": csv("name", "a") });
    const { diagnostics } = await t.seed({ signal: stop.signal });
    expect(diagnostics.map(({ message }) => message).sort()).toEqual([
      expect.stringContaining("keeps 1 row of Label"),
      "the run was interrupted",
    ]);
  });

  it("joins a transaction that it is given all the same", async (t) => {
    t.config({ transaction: false });
    t.write({ "Label.csv": csv("name", "a") });
    const undone = t.db.$transaction(async (tx) => Promise.reject(await t.reset({}, tx)));
    await expect(undone).rejects.toMatchObject({ ok: true });
    expect(await t.db.label.count()).toBe(0);
  });

  it(
    "refuses an id of 0, which the server would renumber",
    async (t) => {
      t.config({ transaction: false });
      t.write({ "Label.csv": csv("id,name", "0,a") });
      expect(places(await t.seed())).toEqual(["setup-error"]);
      expect(await t.db.label.count()).toBe(0);
    },
    "mysql",
  );

  it(
    "refuses a time zone that it cannot set, with a remedy that works",
    async (t) => {
      await t.alter(`ALTER DATABASE ${t.name} SET timezone TO 'Asia/Tokyo'`);
      t.config({ transaction: false });
      t.write({ "Specimen.csv": csv("id,instant", "1,2024-01-01T00:00:00Z") });
      const help = helpOf(await t.seed({}, t.connect()));
      await t.alter(/ALTER DATABASE[^;]*/.exec(help)[0].replace("…", t.name));
      expect(await t.seed({}, t.connect())).toMatchObject({ ok: true, diagnostics: [] });
    },
    "postgresql",
  );

  it("blames no row when the caller's own transaction runs out of time", async (t) => {
    t.config({ models: { Label: { onStart: () => new Promise((resolve) => setTimeout(resolve, 1200)) } } });
    t.write({ "Label.csv": csv("name", "a") });
    let report: any;
    await t.db.$transaction(async (tx) => (report = await t.seed({}, tx)), { timeout: 1000 }).catch(() => {});
    const help = `timeout of your own ${prismaMajor === 8 ? "transaction" : "$transaction"}`;
    expect(report.diagnostics).toMatchObject([{ help: expect.stringContaining(help) }]);
    expect(report.diagnostics[0].line).toBeUndefined();
  });
});
