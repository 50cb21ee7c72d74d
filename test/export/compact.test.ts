import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { csv, numbered, onEachDatabase, sandbox } from "../support/sandbox.ts";
import { exported, filesIn, replace, roundTrip } from "./exporting.ts";

const compact = true;

onEachDatabase((it) => {
  it("leaves out empty tables, timestamps, and columns that are all blank or all default", async (t) => {
    t.write({
      "Book.csv": csv("isbn,title,price", "1,Emma,5", "2,Kim,6"),
      "Fee.csv": csv("kind,region,cents", "late,,50"),
      "Genre.csv": csv("slug,parent", "novel,", "satire,novel"),
    });
    await t.applies();
    expect(await roundTrip(t, { compact })).toEqual({
      "Book.csv": csv("isbn,title,price", "1,Emma,5", "2,Kim,6"),
      "Fee.csv": csv("kind,region,cents", "late,,50"),
      "Genre.csv": csv("slug,parent", "novel,", "satire,novel"),
    });
  });
});

test("keeps a column for one row far down, and a link column for one link", async () => {
  const t = await sandbox();
  const rows = numbered(6000, (i) => `${1000 + i},T,5,PRINT,,`);
  t.write({
    "Label.csv": csv("name", "new"),
    "Book.csv": csv("isbn,title,price,format,note,labels", rows, '9999,T,5,AUDIO,"",new'),
  });
  await t.applies();
  expect((await exported(t, { compact })).texts()["Book.csv"]).toBe(t.read("prisma/seeds/Book.csv"));
});

const models = `
model Plan {
  name    String   @id
  seats   Int?     @default(5)
  token   String?  @default(uuid())
  tier    Int      @default(1)
  note    String?
  created DateTime @default(now())
  uses    Use[]
}

model Use {
  planName String   @default("free")
  plan     Plan     @relation(fields: [planName], references: [name])
  at       DateTime @default(now())

  @@id([at])
}
`;

async function withPlan() {
  const t = await sandbox({ models });
  await t.db.plan.create({ data: { name: "free", seats: null, token: null } });
  return t;
}

test("keeps what a missing column would not give back: NULL in place of a default, and a time that is a key", async () => {
  const t = await withPlan();
  await t.db.use.create({ data: { at: new Date(0), planName: "free" } });
  expect(await roundTrip(t, { compact })).toEqual({
    "Plan.csv": csv("name,seats,token", "free,,"),
    "Use.csv": csv("planName,at", "free,1970-01-01T00:00:00Z"),
  });
});

test("keeps a column that insertValues, where, the base or a reference depends on", async () => {
  const t = await withPlan();
  const header = async (set = "") => (await replace(t, ["Plan"], { compact, set })).texts()["Plan.csv"].split("\n")[0];
  t.config({ models: { Plan: { insertValues: { note: "seeded" }, where: { tier: 1 } } } });
  expect(await header()).toBe("name,seats,token,tier,note");
  t.config({});
  t.write({ "Plan.csv": csv("name,tier", "free,2") });
  expect(await header("dev")).toBe("name,seats,token,tier");

  const other = await withPlan();
  other.write({ "Use.csv": csv("at,plan.tier", "2024-01-01,1") });
  await replace(other, ["Plan"], { compact });
  expect(other.read("prisma/seeds/Plan.csv")).toBe(csv("name,seats,token,tier", "free,,,1"));
});

test("removes the old file of an empty table, unless sync needs it", async () => {
  const t = await withPlan();
  t.write({ "uses.csv": csv("at", "2024-01-01") });
  t.config('{ models: { Use: { mode: "sync" } } }');
  await replace(t, [], { compact });
  expect(filesIn(t.dir)["uses.csv"]).toBe(csv("planName,at"));
  t.config("{}");
  const { stdout } = t.seedbed("export", "--compact", "--force", "--out", "prisma/seeds");
  expect(stdout).toContain("Removed prisma/seeds/uses.csv, which would have no rows.\n\nExported 1 row to 1 file.");
  expect(readdirSync(t.dir).sort()).toEqual(["Plan.csv", "seed.config.ts"]);
});
