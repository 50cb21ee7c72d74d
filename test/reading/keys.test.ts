import { expect, test } from "vitest";
import { csv, onEachDatabase, places, project, sandbox } from "../support/sandbox.ts";

const models = `
enum State {
  OPEN
  DONE
}

model Folder {
  id       Int      @id @default(autoincrement())
  name     String
  parentId Int?
  parent   Folder?  @relation("tree", fields: [parentId], references: [id])
  children Folder[] @relation("tree")

  @@unique([parentId, name])
}

model Plan {
  id       Int       @id @default(autoincrement())
  code     String    @unique
  name     String?   @unique
  secret   String?
  since    DateTime?
  invoices Invoice[]
  projects Project[]
}

model Invoice {
  id     Int     @id @default(autoincrement())
  amount Int     @default(0)
  state  State   @default(OPEN)
  note   String?
  planId Int
  plan   Plan    @relation(fields: [planId], references: [id])
}

model Project {
  id     String @id @default(uuid())
  title  String
  planId Int
  plan   Plan   @relation(fields: [planId], references: [id])
  tasks  Task[]
}

model Task {
  name      String  @id
  projectId String
  project   Project @relation(fields: [projectId], references: [id])
}
`;

const helps = async (t) => (await t.check()).diagnostics.map(({ code, help }) => `${code}: ${help}`);

test("no-key offers a label first, and then only a key that all the rows obey", async () => {
  const t = await project({ models });
  t.write({ "Plan.csv": csv("code", "a"), "Project.csv": csv("title,plan", "Site,a") });
  expect(await helps(t)).toEqual([
    expect.stringMatching(/^no-key: give each row a \$label; or set key: \["title", "plan"\]/),
  ]);
  t.write({ "Project.more.csv": csv("title,plan", "Site,a") });
  expect(String(await helps(t))).not.toMatch(/set key/);
});

test("no-key offers no amount and no state as a key", async () => {
  const t = await project({ models });
  t.write({ "Plan.csv": csv("code", "a"), "Invoice.csv": csv("plan,amount,state", "a,1,OPEN", "a,2,DONE") });
  expect(await helps(t)).toEqual([expect.stringMatching(/^no-key: .*\$label.*ledger[^[]*$/)]);
});

onEachDatabase(
  (it) => {
    it("takes a top row without the parent that its key holds for a root", async (t) => {
      const misc = { name: "misc" };
      t.write({
        "Folder.json": JSON.stringify([{ name: "a", children: [{ ...misc, children: [misc] }] }, misc]),
        "Folder.more.yaml": csv("- { $label: b, name: b }", "- { name: misc, parent: b }"),
      });
      for (const options of [{}, { key: ["parent", "name"] }]) {
        t.config({ models: { Folder: options } });
        expect((await t.applies()).diagnostics).toEqual([]);
        expect((await t.rows("folder", "name parent.name")).join(" ")).toBe("a, b, misc,a misc,b misc,misc misc,");
        await t.settles();
      }
    });

    it("gives rows the ids of their positions, and refuses a stored row that is another", async (t) => {
      t.write({
        "Plan.json": '[{ "code": "b" }, { "code": "a", "name": "A" }]',
        "dev/Plan.csv": csv("code,name", "c,C", "b,B"),
        "dev/Invoice.csv": csv("id,planId", "1,2", "2,1", "3,3"),
      });
      expect((await t.seed({ set: "dev" })).diagnostics).toMatchObject([
        { code: "unknown-reference", help: expect.stringContaining("idsByPosition: true for Plan") },
      ]);
      t.config({ models: { Plan: { idsByPosition: true } } });
      await t.applies({}, { set: "dev" });
      expect((await t.rows("invoice", "id plan.name")).join(" ")).toBe("1,A 2,B 3,C");
      await t.settles({ set: "dev" });
      expect((await t.db.plan.create({ data: { code: "app" } })).id).toBe(4);

      t.write({ "Plan.json": '[{ "code": "a" }, { "code": "b" }]' });
      for (const mode of ["upsert", "insert"]) {
        t.config({ models: { Plan: { idsByPosition: true, mode } } });
        for (const run of [t.plan, t.seed]) expect(places(await run())).toEqual(["ambiguous-key Plan.json:1:12"]);
      }
    });
  },
  { models },
);

test("counts positions as the rows are written, however each names its references", async () => {
  const t = await sandbox({ models });
  t.write({
    "Plan.csv": csv("id,code", "7,a"),
    "Invoice.yaml": csv("- { note: x, plan: a }", "- { note: y, planId: 7 }", "- { note: z, plan: a }"),
  });
  t.config({ models: { Invoice: { idsByPosition: true } } });
  await t.applies();
  expect((await t.rows("invoice", "id note")).join(" ")).toBe("1,x 2,y 3,z");
  t.config({ models: { Project: { idsByPosition: true } } });
  expect((await t.check()).diagnostics).toMatchObject([{ code: "invalid-config" }]);
});

test("skipDuplicates keeps the first row with each key or unique value, and lets a set override it", async () => {
  const t = await sandbox({ models });
  t.write({
    "Plan.csv": csv("code,name", "a,A", "a,B", "b,A", "b,", "c,"),
    "Plan.more.csv": csv("code,name", "c,C"),
    "dev/Plan.csv": csv("code,name", "a,Dev", "a,Again"),
  });
  expect((await helps(t))[0]).toMatch(/skipDuplicates: true for Plan/);
  t.config({ models: { Plan: { skipDuplicates: true } } });
  expect((await t.applies({ Plan: { inserted: 3, skipped: 3 } })).diagnostics).toEqual([]);
  expect((await t.rows("plan", "code name")).join(" ")).toBe("a,A b, c,");
  await t.applies({ Plan: { updated: 1, skipped: 4 } }, { set: "dev" });
  expect((await t.rows("plan", "code name")).join(" ")).toBe("a,Dev b, c,");
});

test("skipDuplicates leaves no nested row without its parent", async () => {
  const t = await project({ models });
  t.write({ "Folder.json": '[{ "name": "a" }, { "name": "a", "children": [{ "name": "b" }] }]' });
  t.config({ models: { Folder: { skipDuplicates: true } } });
  expect((await t.check()).diagnostics).toMatchObject([{ code: "duplicate-key" }]);
});

test("a bare reference that holds part of a key gets the header that would work", async () => {
  const t = await project({ models });
  t.config({ models: { Project: { key: ["plan", "title"] } } });
  t.write({
    "Plan.csv": csv("code", "a", "b"),
    "Project.csv": csv("title,plan", "Site,a"),
    "Task.csv": csv("name,project", "Paint,Site", "Dry,Site"),
  });
  expect(await helps(t)).toEqual(["suspicious-value: write project.title in place of project"]);
  t.write({ "Project.csv": csv("title,plan", "Site,a", "Site,b") });
  expect(await helps(t)).toEqual(["suspicious-value: write project.plan.code and project.title in place of project"]);
});

test("a run that changes nothing names the fields that it did not compare", async () => {
  const t = await sandbox({ models });
  t.write({ "Plan.csv": csv("code,name,secret,since", "a,A,s,2024-01-31", "b,B,s,now") });
  t.config('{ models: { Plan: { insertOnly: ["name"], hash: { secret: (text) => text } } } }');
  expect((await t.applies()).uncompared).toBeUndefined();
  expect(t.seedbed("plan").text).toContain("values of Plan.name, Plan.secret and Plan.since were not compared.");
  t.write({ "Plan.csv": csv("code,since", "a,2024-01-31") });
  expect((await t.applies()).uncompared).toBeUndefined();
});

test("a reference in the config's rows may be a label that is too long for the key's column", async () => {
  const t = await project({ provider: "postgresql" });
  t.write({ "Country.csv": csv("$label,code,name", "home,NO,Norway") });
  t.config({ models: { City: { rows: [{ name: "Oslo", country: "home" }] } } });
  expect((await t.check()).diagnostics).toEqual([]);
});
