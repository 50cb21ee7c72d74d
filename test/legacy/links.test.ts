import { expect } from "vitest";
import { exported, replace, seededAnew, seedFile, tryExport } from "../export/exporting.ts";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";

const models = `
model Crew {
  id      Int     @id @default(autoincrement())
  name    String  @unique
  note    String?
  grants  Grant[]
  leads   Crew[]  @relation("chain")
  follows Crew[]  @relation("chain")
}

model Grant {
  id       Int    @id @default(autoincrement())
  resource String
  action   String
  crews    Crew[]

  @@unique([resource, action])
}
`;

const rows = {
  "Crew.csv": csv("id,name", "1,editors", "2,guests"),
  "Grant.csv": csv("id,resource,action", "1,post,read", "2,post,write", "3,user,read"),
};
const parallel = (...lines) => ({ "Crew.csv": csv("name,grants.resource,grants.action", ...lines) });
const grants = (t) => t.rows("crew", "name grants.id");

withEachWriter(
  (it) => {
    it("a link table's dump adds its links, and removes none", async (t) => {
      t.write({ ...rows, "_CrewToGrant.csv": csv("A,B", "1,2", "2,1") });
      await t.applies({ _CrewToGrant: { inserted: 2 } });
      t.write({ "_CrewToGrant.csv": csv("b,a", "2,1", "3,1") });
      expect((await t.plan()).changes).toMatchObject([{ model: "_CrewToGrant", key: { A: "1", B: "3" }, line: 3 }]);
      await t.applies({ _CrewToGrant: { inserted: 1, unchanged: 1 } }, { only: "_CrewToGrant" });
      expect(await grants(t)).toEqual([
        ["editors", [2, 3]],
        ["guests", [1]],
      ]);
      await t.settles();
    });

    it("its sides are those of Prisma's own table, in a self-relation too", async (t) => {
      await t.db.crew.create({ data: { id: 1, name: "editors", leads: { create: { id: 2, name: "guests" } } } });
      const [pair] = await t.sql('SELECT "A", "B" FROM "_chain"');
      await t.empty();
      t.write({ ...rows, "_chain.csv": csv("A,B", String(pair)) });
      await t.applies();
      expect(await t.rows("crew", "name leads.name")).toEqual([
        ["editors", ["guests"]],
        ["guests", []],
      ]);
    });

    it("its ids mean the files' rows, even if those are stored under others", async (t) => {
      await t.db.crew.createMany({
        data: [
          { id: 5, name: "editors" },
          { id: 1, name: "the app's" },
        ],
      });
      t.config({ models: { Crew: { key: ["name"], mode: "insert" } } });
      t.write({ ...rows, "_CrewToGrant.csv": csv("A,B", "1,2") });
      await t.applies();
      expect(await grants(t)).toEqual([
        ["editors", [2]],
        ["guests", []],
        ["the app's", []],
      ]);
      await t.settles();
    });

    it("parallel lists name links by several fields, and are the row's whole set", async (t) => {
      t.write({ ...rows, ...parallel("editors,post|post|post,read|write|read", "guests,,") });
      await t.applies();
      expect(await grants(t)).toEqual([
        ["editors", [1, 2]],
        ["guests", []],
      ]);
      t.write(parallel("editors,user|post,read|read"));
      expect((await t.plan()).changes.map(({ action, fields }) => [action, fields])).toEqual([
        ["link", { "grants.resource": { to: "user" }, "grants.action": { to: "read" } }],
        ["unlink", { "grants.resource": { from: "post" }, "grants.action": { from: "write" } }],
      ]);
      await t.applies({ Crew: { updated: 1 } });
      expect(await grants(t)).toEqual([
        ["editors", [1, 3]],
        ["guests", []],
      ]);
      await t.settles();
    });

    it("they may name rows that only the database has, and a set may override them", async (t) => {
      await t.db.grant.createMany({
        data: ["read", "write"].map((action, i) => ({ id: i + 1, resource: "post", action })),
      });
      t.write({
        ...parallel("editors,post,read"),
        "dev/Crew.csv": csv("grants.action,name,grants.resource", "write,editors,post"),
      });
      await t.applies({}, { set: "dev" });
      expect(await grants(t)).toEqual([["editors", [2]]]);
      t.write(parallel("editors,user,read"));
      expect(places(await t.seed())).toEqual(["unknown-reference Crew.csv:2:9"]);
    });
  },
  { models },
);

onEachDatabase(
  (it) => {
    it(
      "the check finds lists of different lengths, and keys that no row has",
      async (t) => {
        t.write({ ...rows, ...parallel("a,post|user,read", "b,user,write", "c,,read") });
        expect(places(await t.check())).toEqual([
          "invalid-value Crew.csv:2:13",
          "unknown-reference Crew.csv:3:3",
          "invalid-value Crew.csv:4:4",
        ]);
      },
      "sqlite",
    );

    it(
      "the check finds a dump's unknown ids and repeats",
      async (t) => {
        t.write({ ...rows, "_CrewToGrant.csv": csv("A,B", "1,9", "2,1", "2,1") });
        expect(places(await t.check())).toEqual([
          "unknown-reference _CrewToGrant.csv:2:3",
          "duplicate-key _CrewToGrant.csv:4:1",
        ]);
      },
      "sqlite",
    );

    it(
      "a dump may not add to a row whose cell gives all its links",
      async (t) => {
        t.write({
          ...rows,
          "Crew.csv": csv("id,name,grants.id", "1,editors,1"),
          "dev/Crew.csv": csv("id,name", "2,guests"),
        });
        t.write({ "dev/_CrewToGrant.csv": csv("A,B", "2,1") });
        expect(places(await t.check())).toEqual([]);
        t.write({ "dev/_CrewToGrant.csv": csv("A,B", "2,1", "1,2") });
        expect(places(await t.check())).toEqual(["conflicting-links _CrewToGrant.csv:3:1"]);
        t.write({ "Crew.csv": csv("name,grants.id", "editors,1"), "dev/Crew.csv": csv("name") });
        expect(places(await t.check())).toEqual(["conflicting-links _CrewToGrant.csv:2:1"]);
      },
      "sqlite",
    );

    it("an export keeps links in the dump that the folder has", async (t) => {
      t.write({ ...rows, "_CrewToGrant.csv": csv("A,B", "1,2") });
      await t.applies();
      await t.db.crew.update({ where: { id: 2 }, data: { grants: { connect: { id: 3 } } } });
      const some = await replace(t, ["Crew", "Grant"]);
      expect(some.diagnostics).toContainEqual(
        expect.objectContaining({ help: expect.stringContaining("_CrewToGrant") }),
      );
      expect(seedFile(t, "Crew.csv")).toMatch(/^id,name,note,(leads|follows)\n/);
      await replace(t, [], { ids: true });
      expect(seedFile(t, "_CrewToGrant.csv")).toBe(csv("A,B", "1,2", "2,3"));
      await replace(t, []);
      expect(seedFile(t, "_CrewToGrant.csv")).toBe(
        csv("A.name,B.resource,B.action", "editors,post,write", "guests,user,read"),
      );
      expect(await (await seededAnew(t)).rows("crew", "name grants.action")).toEqual([
        ["editors", ["write"]],
        ["guests", ["read"]],
      ]);
    });

    it(
      "reset loads a dump anew, and does not pretend to keep a link table",
      async (t) => {
        t.write({ ...rows, "_CrewToGrant.csv": csv("A,B", "1,2") });
        await t.applies();
        t.write({ "_CrewToGrant.csv": csv("A,B", "2,3") });
        expect(places(t.json("reset", "--accept-data-loss", "--keep", "_CrewToGrant"))).toEqual(["unknown-model"]);
        expect(t.json("reset", "--accept-data-loss").status).toBe(0);
        expect(await grants(t)).toEqual([
          ["editors", []],
          ["guests", [3]],
        ]);
      },
      "sqlite",
    );

    it(
      "a link table can be exported by its name, but not filtered",
      async (t) => {
        t.write({ ...rows, ...parallel("editors,post,write") });
        await t.applies();
        expect((await exported(t, { models: ["_CrewToGrant"], ids: true })).texts()).toEqual({
          "_CrewToGrant.csv": csv("A,B", "1,2"),
        });
        expect(places(await tryExport(t, { models: ["_CrewToGrant"], where: '{"A":1}' }))).toEqual(["invalid-config"]);
      },
      "sqlite",
    );
  },
  { models },
);
