// reset empties only the base tables that Prisma manages, and sync deletes only where it can see every referrer.
import { expect } from "vitest";
import { csv, onEachDatabase, places, withEachWriter } from "../support/sandbox.ts";
import { count } from "./app.ts";

const kept = ({ diagnostics }) => diagnostics.filter(({ code }) => code === "kept-table").map(({ message }) => message);

async function noticeAsView(t) {
  for (const sql of [
    'DROP TABLE "Notice"',
    "CREATE TABLE trail (id int PRIMARY KEY, message varchar(20) NOT NULL, topic varchar(20))",
    'CREATE VIEW "Notice" AS SELECT * FROM trail',
    "CREATE TABLE remark (trail int, FOREIGN KEY (trail) REFERENCES trail (id) ON DELETE CASCADE)",
    "INSERT INTO trail VALUES (1, 'theirs', NULL)",
    "INSERT INTO remark VALUES (1)",
  ])
    await t.alter(sql);
}

onEachDatabase((it) => {
  it("reset keeps and names a model over a view", async (t) => {
    await noticeAsView(t);
    await t.db.label.create({ data: { name: "old" } });
    const report = await t.reset();
    expect([report.ok, kept(report)]).toEqual([true, [expect.stringMatching(/Notice.*a view/)]]);
    expect([await count(t, "remark"), await t.db.label.count()]).toEqual([1, 0]);
    expect((await t.reset({ keep: "Notice" })).diagnostics).toEqual([]);
  });

  it("sync deletes nothing through a view, and plan says so too", async (t) => {
    await noticeAsView(t);
    t.write({ "Notice.csv": csv("id,message") });
    t.config({ models: { Notice: { mode: "sync" } } });
    for (const run of [t.plan, t.seed])
      expect(places(await run({ acceptDataLoss: true }))).toEqual(["row-in-use Notice.csv"]);
    expect(await count(t, "remark")).toBe(1);
  });

  it("reset keeps an external table, whose seed rows are applied as usual", async (t) => {
    await t.db.label.create({ data: { id: 9, name: "theirs" } });
    await t.db.notice.create({ data: { message: "ours" } });
    const external = t.provider === "postgresql" ? "public.Label" : "Label";
    t.writeProject({
      "prisma.config.ts": `export default { tables: { external: ["${external}"] }, datasource: { url: process.env.DATABASE_URL } };`,
    });
    t.write({ "Label.csv": csv("name", "theirs", "seeded") });
    expect(kept(t.json("reset", "--accept-data-loss"))).toEqual([expect.stringMatching(/Label.*tables.external/)]);
    expect([await t.db.label.count({ where: { id: 9 } }), await t.db.label.count(), await t.db.notice.count()]).toEqual(
      [1, 2, 0],
    );
  });

  it(
    "reset keeps an extension's table, and refuses a table whose heir is kept",
    async (t) => {
      await t.alter('CREATE EXTENSION cube; ALTER EXTENSION cube ADD TABLE "Notice"');
      await t.db.notice.create({ data: { message: "theirs" } });
      expect([kept(await t.reset()), await t.db.notice.count()]).toEqual([
        [expect.stringMatching(/Notice.*extension/)],
        1,
      ]);
      await t.sql('CREATE TABLE archive () INHERITS ("Fee"); ALTER EXTENSION cube ADD TABLE archive');
      await t.sql("INSERT INTO archive (kind, cents) VALUES ('old', 1)");
      expect([places(await t.reset()), await count(t, "archive")]).toEqual([["row-in-use"], 1]);
    },
    "postgresql",
  );

  it(
    "sync does not delete a second row that has the same id in a table which inherits",
    async (t) => {
      await t.alter(`CREATE TABLE archive () INHERITS ("Notice"); INSERT INTO archive VALUES (1, 'theirs', 'app')`);
      await t.db.notice.create({ data: { id: 1, message: "old", topic: "seed" } });
      t.write({ "Notice.csv": csv("id,message") });
      t.config({ models: { Notice: { mode: "sync", where: { topic: "seed" } } } });
      expect([(await t.seed({ acceptDataLoss: true })).ok, await count(t, "archive")]).toEqual([false, 1]);
    },
    "postgresql",
  );
});

onEachDatabase(
  (it) => {
    it("reset leaves a full-text index whole", async (t) => {
      for (const table of ["search", "search_config", "search_docsize"]) await t.alter(`DROP TABLE ${table}`);
      await t.sql("CREATE VIRTUAL TABLE search USING fts5(body)");
      await t.sql("INSERT INTO search VALUES ('needle')");
      await t.db.search_log.create({ data: {} });
      expect(kept(await t.reset())).toEqual([
        expect.stringMatching(/search,.*virtual/),
        expect.stringMatching(/search_config.*shadow/),
        expect.stringMatching(/search_docsize.*shadow/),
      ]);
      await t.sql("INSERT INTO search(search) VALUES ('integrity-check')");
      expect([await count(t, "search('needle')"), await t.db.search_log.count()]).toEqual([1, 0]);
    });
  },
  {
    only: "sqlite",
    models: `
model search {
  body String @id
}

model search_config {
  k String @id
}

model search_docsize {
  id Int @id
}

model search_log {
  id Int @id @default(autoincrement())
}`,
  },
);

withEachWriter(
  (it) => {
    it("neither sync nor reset deletes a row that an ignored model refers to, with no foreign key", async (t) => {
      await t.db.plan.create({ data: { id: 1, code: "old" } });
      await t.alter('CREATE TABLE notes ("plan_id" int)');
      await t.sql("INSERT INTO notes VALUES (1)");
      t.write({ "Plan.csv": csv("code") });
      t.config({ models: { Plan: { mode: "sync" } } });
      for (const run of [t.seed, t.reset]) {
        const { diagnostics } = await run({ acceptDataLoss: true });
        expect(diagnostics).toMatchObject([{ code: "row-in-use", message: expect.stringContaining("Note.plan") }]);
      }
      // Prisma Client itself cannot delete a row that an ignored model may refer to.
      if (t.writer === "client") return;
      await t.sql("DROP TABLE notes");
      await t.applies({ Plan: { deleted: 1 } }, { acceptDataLoss: true });
    });
  },
  {
    only: "sqlite",
    models: `
datasource db {
  provider     = "sqlite"
  relationMode = "prisma"
}

model Plan {
  id    Int    @id @default(autoincrement())
  code  String @unique
  notes Note[] @ignore
}

model Note {
  planId Int  @map("plan_id")
  plan   Plan @relation(fields: [planId], references: [id])

  @@index([planId])
  @@map("notes")
  @@ignore
}`,
  },
);
