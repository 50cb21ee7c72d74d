import { expect, test } from "vitest";
import { csv, onEachDatabase, places, project, withEachWriter } from "../support/sandbox.ts";
import { billing } from "./billing.ts";

const options = { models: billing };
const stored = (t, ...codes) => t.db.plan.createMany({ data: codes.map((code, i) => ({ id: i + 1001, code })) });

test("$was must hold a former key", async () => {
  const t = await project(options);
  t.write({
    "Plan.csv": csv("id,code,$was", "1,team,pro"),
    "Limit.csv": csv("plan,name,$was,amount.$was", "team,a,b,", "team,c,,1"),
  });
  expect(places(await t.check())).toEqual([
    "invalid-value Limit.csv:2:8",
    "invalid-value Limit.csv:3:9",
    "invalid-value Plan.csv:2:8",
  ]);
});

withEachWriter((it) => {
  it("renames a row, which keeps its id and its referrers", async (t) => {
    await stored(t, "basic");
    await t.db.subscription.create({ data: { planId: 1001 } });
    t.write({ "Plan.csv": csv("code,$was", "team,pro|basic", "free,"), "Limit.csv": csv("plan,name", "team,seats") });
    expect((await t.plan()).changes).toContainEqual(
      expect.objectContaining({
        action: "update",
        key: { code: "team" },
        fields: { code: { from: "basic", to: "team" } },
      }),
    );
    await t.applies({ Plan: { inserted: 1, updated: 1 } });
    expect(await t.rows("subscription", "planId plan.code")).toEqual([[1001, "team"]]);
    await t.settles();
    await t.db.plan.create({ data: { code: "pro" } });
    expect(places(await t.seed())).toEqual(["ambiguous-key Plan.csv:2:6"]);
  });
}, options);

onEachDatabase((it) => {
  it("hands a former key on to another row, in any order of the rows", async (t) => {
    await stored(t, "a", "b");
    t.write({ "Plan.json": '[{ "code": "a" }, { "code": "b", "$was": "a" }, { "code": "c", "$was": ["b"] }]' });
    await t.applies({ Plan: { inserted: 1, updated: 2 } });
    expect(await t.rows("plan", "code")).toEqual([["a"], ["b"], ["c"]]);
    expect(await t.rows("plan", "id code")).toEqual(
      expect.arrayContaining([
        [1001, "b"],
        [1002, "c"],
      ]),
    );
    await t.settles();
  });

  it("renames a row whose key changes only in case, and sync does not delete it", async (t) => {
    await stored(t, "pro");
    t.config({ models: { Plan: { mode: "sync", rows: [{ code: "Pro", $was: "pro" }] } } });
    await t.applies({ Plan: { updated: 1, deleted: 0 } });
    expect(await t.rows("plan", "id code")).toEqual([[1001, "Pro"]]);
    await t.settles();
  });

  it("renames one field of a key, and moves a row to another parent", async (t) => {
    t.write({
      "Plan.csv": csv("code", "free", "pro"),
      "Limit.csv": csv("plan,name,amount", "pro,users,1", "pro,disk,2"),
    });
    await t.applies();
    const before = await t.rows("limit", "id amount");
    t.write({
      "Plan.csv": csv("code,$was", "free,", "team,pro"),
      "Limit.csv": csv("plan,name,amount,name.$was,plan.$was", "team,seats,1,users,", "free,disk,2,,team"),
    });
    await t.applies({ Limit: { inserted: 0, updated: 2 } });
    expect(await t.rows("limit", "id amount")).toEqual(before);
    expect(await t.rows("limit", "plan.code name")).toEqual([
      ["free", "disk"],
      ["team", "seats"],
    ]);
    await t.settles();
  });

  it("finds a row by its former label, and leaves it its id", async (t) => {
    t.write({ "Topic.csv": csv("$label,title", "old,Title") });
    await t.applies();
    const before = await t.rows("topic", "id");
    t.write({
      "Topic.csv": csv("$label,$was,title", "new,old,Changed"),
      "Note.csv": csv("$label,text,topic", "n,N,new"),
    });
    await t.applies({ Topic: { inserted: 0, updated: 1 } });
    expect(await t.rows("note", "topicId")).toEqual(before);
    await t.settles();
  });

  it("writes a refreshed time on every run, which is no drift and fits a saved plan", async (t) => {
    t.write({ "Plan.csv": csv("code,startsAt,archivedAt", "pro,now+1d,now", "old,2020-01-01,") });
    t.config('{ models: { Plan: { refresh: ["startsAt"] } } }');
    await t.applies();
    await t.db.plan.updateMany({ where: { code: "pro" }, data: { startsAt: new Date(0), archivedAt: new Date(0) } });
    expect(t.seedbed("plan", "--exit-code", "--out", "plan.json").status).toBe(0);
    await t.applies({ Plan: { updated: 1, refreshed: 1, unchanged: 1 } });
    expect(t.json("apply", "--plan", "plan.json").models).toMatchObject([{ updated: 1 }]);
    const { startsAt, archivedAt } = await t.db.plan.findUnique({ where: { code: "pro" } });
    expect([startsAt > Date.now(), +archivedAt]).toEqual([true, 0]);
  });

  it("tells the time in insertValues and updateValues", async (t) => {
    t.config({ models: { Plan: { insertValues: { startsAt: "today+2d" }, updateValues: { archivedAt: "now-1y" } } } });
    for (const price of [1, 2]) {
      t.write({ "Plan.csv": csv("code,price", `pro,${price}`) });
      await t.applies();
    }
    const { startsAt, archivedAt } = await t.db.plan.findFirst();
    expect([startsAt > Date.now(), startsAt % 86_400_000, archivedAt < Date.now() - 3e10]).toEqual([true, 0, true]);
  });
}, options);
