// What becomes of edited and removed rows. The model-based test plays many more such histories.
import { expect } from "vitest";
import { appHolds, servers, someoneWaits } from "../guards/app.ts";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";
import { billing, codes, withLedger } from "./billing.ts";

const options = { models: withLedger(billing) };
const plans = (t, ...rows) => t.write({ "Plan.csv": csv("code,name,price", ...rows) });
const edit = (t, code, data) => t.db.plan.update({ where: { code }, data });
const stored = (t) => t.rows("plan", "code name price");

withEachWriter((it) => {
  it("keeps an edit, a new key and a deletion, and makes the file's other changes", async (t) => {
    plans(t, "free,Free,0", "pro,Pro,20", "trial,Trial,1");
    await t.applies();
    await edit(t, "pro", { price: 15 });
    await edit(t, "free", { code: "gratis" });
    await t.db.plan.delete({ where: { code: "trial" } });
    await t.applies({ Plan: { kept: 3, inserted: 0, updated: 0 } });

    plans(t, "free,Free,2", "pro,Professional,25", "trial,Trial,3");
    expect(places(await t.applies(), "warning")).toEqual(["edit-conflict Plan.csv:3:18"]);
    expect(await stored(t)).toEqual([
      ["gratis", "Free", 2],
      ["pro", "Professional", 15],
    ]);

    await t.applies({}, { restore: "Plan:trial" });
    expect(await stored(t)).toEqual([
      ["gratis", "Free", 2],
      ["pro", "Professional", 15],
      ["trial", "Trial", 3],
    ]);
    await t.applies({}, { overwriteEdits: true });
    expect(await stored(t)).toEqual([
      ["free", "Free", 2],
      ["pro", "Professional", 25],
      ["trial", "Trial", 3],
    ]);
    expect(codes(await t.applies({ Plan: { unchanged: 3 } }))).toEqual([]);
  });

  it("deletes a removed row, but not one that is edited, in use, or the app's", async (t) => {
    t.config({ models: { Plan: { onRemove: "delete" } } });
    plans(t, "stays,A,1", "goes,B,1", "edited,C,1", "used,D,1");
    await t.applies();
    await t.db.plan.create({ data: { code: "theirs", name: "E", price: 1 } });
    plans(t, "stays,A,1", "goes,B,1", "edited,C,1", "used,D,1", "theirs,E,1");
    await t.applies();
    await edit(t, "edited", { rank: 7 });
    await edit(t, "used", { subscriptions: { create: {} } });

    plans(t, "stays,A,1");
    expect(codes(await t.applies({ Plan: { deleted: 1 } }))).toEqual(["row-kept", "row-kept"]);
    await t.db.subscription.deleteMany();
    await t.applies({ Plan: { deleted: 1 } });
    expect(await t.rows("plan", "code")).toEqual([["edited"], ["stays"], ["theirs"]]);
  });

  it("brings back a row that only its archiving has put outside the where", async (t) => {
    const where = { archivedAt: null, price: { lt: 10 } };
    t.config({ models: { Plan: { where, onRemove: { set: { archivedAt: "now" } } } } });
    plans(t, "stays,A,1", "returns,B,1", "edited,C,1");
    await t.applies();
    plans(t, "stays,A,1");
    await t.applies({ Plan: { updated: 2 } });
    await edit(t, "edited", { price: 50 });
    plans(t, "stays,A,1", "returns,New,1", "edited,C,1");
    await t.applies({ Plan: { updated: 1, kept: 1 } });
    expect(await t.db.plan.findMany({ where, select: { name: true }, orderBy: { id: "asc" } })).toEqual([
      { name: "A" },
      { name: "New" },
    ]);
    expect(await t.db.plan.count({ where: { archivedAt: null } })).toBe(2);
    await t.applies({ Plan: { updated: 0, kept: 1 } });
  });

  it("keeps an edited natural key under idsByPosition, and still refuses another order", async (t) => {
    t.config({ models: { Plan: { idsByPosition: true } } });
    plans(t, "a,A,1", "b,B,1");
    await t.applies();
    await edit(t, "b", { code: "edited" });
    plans(t, "a,A,1", "b,B,2");
    await t.applies({ Plan: { updated: 1 } });
    expect(await t.rows("plan", "code price")).toEqual([
      ["a", 1],
      ["edited", 2],
    ]);
    plans(t, "b,B,2", "a,A,1");
    expect(places(await t.seed())).toEqual(["ambiguous-key Plan.csv:2:1"]);
  });

  it("names a row that it keeps by its label", async (t) => {
    t.config({ models: { Faq: { onRemove: "delete" } } });
    t.write({ "Faq.csv": csv("$label,question,answer", "stays,Why?,Because", "refunds,How?,So") });
    await t.applies();
    await t.db.faq.updateMany({ where: { question: "How?" }, data: { answer: "Otherwise" } });
    t.write({ "Faq.csv": csv("$label,question,answer", "stays,Why?,Because") });
    const { diagnostics } = await t.applies({ Faq: { deleted: 0 } });
    expect(diagnostics).toMatchObject([{ code: "row-kept", message: expect.stringContaining('the label "refunds"') }]);
  });

  it("merges links, and a cycle's references", async (t) => {
    const files = (features, parent) => ({
      "Feature.csv": csv("name", "a", "b", "c", "d"),
      "Plan.csv": csv("code,features", `pro,${features}`),
      "Faq.csv": csv("$label,question,answer,parent", "one,Why?,So,two", `two,How?,Thus,${parent}`),
    });
    t.write(files("a|b", "one"));
    await t.applies();
    await edit(t, "pro", { features: { disconnect: { name: "a" }, connect: { name: "c" } } });
    await t.db.faq.updateMany({ where: { question: "Why?" }, data: { parentId: null } });
    t.write(files("a|d", "two"));
    await t.applies();
    expect(await t.rows("plan", "features.name")).toEqual([[["c", "d"]]]);
    expect(await t.rows("faq", "question parent.question")).toEqual([
      ["How?", "How?"],
      ["Why?", null],
    ]);
    await t.settles();
  });
}, options);

onEachDatabase((it) => {
  it("takes a seeded database over, and then leaves the app's rows alone", async (t) => {
    await t.db.plan.createMany({
      data: [
        { code: "pro", price: 1 },
        { code: "team", price: 2 },
      ],
    });
    plans(t, "pro,Pro,20");
    await t.applies({ Plan: { updated: 1 } });
    plans(t, "pro,Pro,20", "team,,30");
    expect(places(await t.applies(), "warning")).toEqual(["edit-conflict Plan.csv:3:7"]);
    expect(await stored(t)).toEqual([
      ["pro", "Pro", 20],
      ["team", null, 2],
    ]);
  });

  it("takes no hook's work for an edit", async (t) => {
    const shout = (row) => {
      row.name = row.name.toUpperCase();
    };
    t.config({ models: { Plan: { onInsert: shout, onUpdate: shout } } });
    plans(t, "pro,Pro,20");
    await t.applies();
    await t.applies({ Plan: { unchanged: 1 } });
    plans(t, "pro,Best,20");
    expect(codes(await t.applies({ Plan: { updated: 1 } }))).toEqual([]);
    expect(await stored(t)).toEqual([["pro", "BEST", 20]]);
  });

  it(
    "keeps an edit that is committed while the run waits for the row",
    async (t) => {
      plans(t, "pro,Pro,20");
      await t.applies();
      plans(t, "pro,Pro,25");
      const app = await appHolds(t, 'UPDATE "Plan" SET price = 15');
      const running = t.seed();
      await someoneWaits(t);
      await app.query("COMMIT");
      expect(codes(await running)).toEqual(["edit-conflict"]);
      expect(await stored(t)).toEqual([["pro", "Pro", 15]]);
    },
    servers,
  );

  it("is refilled by a reset, but for a kept model, whose edits stay", async (t) => {
    t.write({ "Feature.csv": csv("name", "a", "b") });
    plans(t, "pro,Pro,20");
    await t.applies();
    await edit(t, "pro", { price: 15 });
    await t.db.feature.delete({ where: { name: "a" } });
    expect(await t.reset({ keep: ["Plan"] })).toMatchObject({ ok: true });
    expect(await t.rows("feature", "name")).toEqual([["a"], ["b"]]);
    expect(await stored(t)).toEqual([["pro", "Pro", 15]]);
    expect(await t.rows("seedLedger", "model")).toEqual([["Feature"], ["Feature"], ["Plan"]]);
  });

  it("finishes a run without a transaction that stopped half way", async (t) => {
    const fail = () => Promise.reject(new Error("stop"));
    const config = (Plan) => t.config({ transaction: false, models: { Plan } });
    config({});
    plans(t, "pro,Pro,20", "free,Free,0");
    await t.applies();
    await edit(t, "free", { price: 1 });
    plans(t, "pro,Pro,25", "free,Free,0", "team,Team,30");
    config({ onEnd: fail });
    expect(codes(await t.seed())).toContain("partly-written");

    config({ onRemove: "delete" });
    plans(t, "pro,Pro,26", "free,Free,0", "team,Team,31");
    const report = await t.applies({ Plan: { updated: 2, kept: 1 } }, { changes: true });
    expect(report.changes.map(({ key }) => key.code)).toEqual(["pro", "team"]);
    plans(t, "pro,Pro,26", "free,Free,0");
    await t.applies({ Plan: { deleted: 1 } });
    expect(await stored(t)).toEqual([
      ["free", "Free", 1],
      ["pro", "Pro", 26],
    ]);
  });
}, options);

onEachDatabase(
  (it) => {
    it("asks for consent on every run after all of a file's rows have vanished", async (t) => {
      t.config({ models: { Plan: { onRemove: "delete" } } });
      plans(t, "a,A,1", "b,B,1");
      await t.applies();
      plans(t, "c,C,1");
      for (const _ of [1, 2]) expect(codes(await t.applies({ Plan: { deleted: 0 } }))).toEqual(["row-kept"]);
      await t.applies({ Plan: { deleted: 2 } }, { acceptDataLoss: true });
    });

    it("takes no row of another set, folder or model for removed", async (t) => {
      t.config({ models: { Plan: { onRemove: "delete" }, Feature: { onRemove: "delete" } } });
      t.write({ "dev/Plan.csv": csv("code", "dev"), "Feature.csv": csv("name", "a") });
      t.writeProject({ "other/Plan.csv": csv("code", "other") });
      plans(t, "pro,Pro,20");
      await t.applies({}, { set: "dev" });
      await t.applies({}, { dir: `${t.root}/other` });
      await t.applies({}, { acceptDataLoss: true });
      await t.applies({}, { acceptDataLoss: true, only: "Feature" });
      expect(await t.rows("plan", "code")).toEqual([["dev"], ["other"], ["pro"]]);
    });

    it("brings back an archived row, and a renamed one, for an older release", async (t) => {
      plans(t, "pro,Pro,20", "trial,Trial,0");
      await t.applies();
      const before = await t.rows("plan", "id code archivedAt active");
      t.config({ models: { Plan: { onRemove: { set: { archivedAt: "now", active: false } } } } });
      t.write({ "Plan.csv": csv("code,name,price,$was", "team,Pro,20,pro") });
      await t.applies({ Plan: { updated: 2 } });
      await t.settles();
      expect(await t.rows("plan", "code active")).toEqual([
        ["team", true],
        ["trial", false],
      ]);

      t.config({});
      plans(t, "pro,Pro,20", "trial,Trial,0");
      await t.applies();
      expect(await t.rows("plan", "id code archivedAt active")).toEqual(before);
    });

    it("keeps the time at which the app has archived a row, also when the row comes back", async (t) => {
      t.config({ models: { Plan: { onRemove: { set: { archivedAt: "now" } } } } });
      plans(t, "pro,Pro,20", "trial,Trial,0");
      await t.applies();
      await edit(t, "trial", { archivedAt: new Date(0) });
      plans(t, "pro,Pro,20");
      await t.settles();
      plans(t, "pro,Pro,20", "trial,Trial,0");
      await t.settles();
      expect(await t.rows("plan", "archivedAt")).toEqual([["1970-01-01T00:00:00.000Z"], [null]]);
    });

    it("leaves a row alone that may be another, until the file has all its values", async (t) => {
      const faq = (question, answer) =>
        t.write({ "Faq.csv": csv("$label,question,answer,parent", "top,Top,Top,", `park,${question},${answer},top`) });
      faq("Parking?", "Hall");
      await t.applies();
      await t.db.faq.updateMany({ where: { answer: "Hall" }, data: { question: "Where?", answer: "Street" } });
      faq("Parking?", "Garage");
      const { diagnostics } = await t.applies({ Faq: { kept: 1 } });
      expect(diagnostics).toMatchObject([{ code: "edit-conflict", message: expect.stringContaining("another row") }]);

      faq("Where?", "Street");
      await t.settles();
      faq("Where?", "Garage");
      await t.applies({ Faq: { updated: 1, inserted: 0 } });
      expect(await t.rows("faq", "question answer")).toEqual([
        ["Top", "Top"],
        ["Where?", "Garage"],
      ]);
    });

    it("restores a deleted row only together with the deleted rows that it lists", async (t) => {
      t.write({ "Feature.csv": csv("name", "a", "b"), "Plan.csv": csv("code,features", "pro,a") });
      await t.applies();
      await t.db.feature.delete({ where: { name: "a" } });
      await t.db.plan.deleteMany();
      expect(codes(await t.seed({ restore: "Plan:pro" }))).toEqual(["unknown-reference"]);
      await t.applies({}, { restore: ["Plan:pro", "Feature:a"] });
      expect(await t.rows("plan", "features.name")).toEqual([[["a"]]]);
    });

    it("obeys onEdit by field", async (t) => {
      t.config({ models: { Plan: { onEdit: { name: "overwrite", price: "fail" } } } });
      plans(t, "pro,Pro,20");
      await t.applies();
      await edit(t, "pro", { name: "Mine", price: 15 });
      expect(places(await t.seed())).toEqual(["edited-row Plan.csv:2:9"]);
      await edit(t, "pro", { price: 20 });
      await t.applies({ Plan: { updated: 1 } });
      expect(await stored(t)).toEqual([["pro", "Pro", 20]]);
    });

    it("refuses a new row that needs a deleted one, until the database is empty", async (t) => {
      plans(t, "pro,Pro,20", "free,Free,0");
      await t.applies();
      await t.db.plan.delete({ where: { code: "pro" } });
      t.write({ "Limit.csv": csv("plan,name", "pro,seats") });
      const { diagnostics } = await t.seed();
      expect(diagnostics).toMatchObject([
        { code: "unknown-reference", help: expect.stringContaining("--restore Plan:pro") },
      ]);
      await t.db.plan.deleteMany();
      await t.applies({ Plan: { inserted: 2 }, Limit: { inserted: 1 } });
    });

    it("has a ledger in each target, no drift for an edit, and a saved plan that an edit makes stale", async (t) => {
      const other = await t.database();
      plans(t, "pro,Pro,20");
      const both = ["--url", t.url, "--url", other.url];
      expect(t.json("apply", ...both).status).toBe(0);
      await edit(t, "pro", { price: 15 });
      expect(t.json("plan", "--exit-code")).toMatchObject({ status: 0, changes: [], kept: [{ key: { code: "pro" } }] });

      plans(t, "pro,Best,25");
      t.seedbed("plan", "--out", "plan.json");
      await edit(t, "pro", { name: "Mine" });
      expect(codes(t.json("apply", "--plan", "plan.json"))).toContain("stale-plan");
      expect(t.json("apply", ...both).status).toBe(0);
      expect([await stored(t), await stored(other)]).toEqual([[["pro", "Mine", 15]], [["pro", "Best", 25]]]);
    });
  },
  { ...options, only: "sqlite" },
);
