import { expect } from "vitest";
import { csv, places, withEachWriter } from "../support/sandbox.ts";

const models = `
model Select {
  from        String  @id
  order       Int     @map("group by")
  constructor String?
  valueOf     Int     @default(7)
  rows        Table[]

  @@map("select")
}

model Table {
  key    Int      @id
  wheres Select[]
}

model Seed {
  id    Int    @id
  value String
  c0    Float

  @@map("seed")
}

model Tenant {
  id       Int       @id
  name     String    @unique
  people   Person[]
  projects Project[]
}

model Person {
  tenantId Int
  id       Int
  email    String    @unique
  tenant   Tenant    @relation(fields: [tenantId], references: [id])
  owns     Project[] @relation("owner")
  audits   Project[] @relation("auditor")

  @@id([tenantId, id])
}

model Project {
  code      String  @id
  tenantId  Int
  ownerId   Int
  auditorId Int?
  tenant    Tenant  @relation(fields: [tenantId], references: [id])
  owner     Person  @relation("owner", fields: [tenantId, ownerId], references: [tenantId, id])
  auditor   Person? @relation("auditor", fields: [tenantId, auditorId], references: [tenantId, id])
}
`;

const people = {
  "Tenant.csv": csv("id,name", "1,north", "2,south"),
  "Person.csv": csv("tenant,id,email", "north,1,ann", "north,2,bo", "south,1,cy"),
};

withEachWriter(
  (it) => {
    it("reserved words of SQL and of JavaScript may be names", async (t) => {
      t.write({ "Table.csv": csv("key", "1"), "select.csv": csv("from,group by,rows", "a,1,1") });
      await t.applies({ Select: { inserted: 1 } });
      t.write({ "select.csv": csv("from,order,constructor", "a,2,x", "b,3,") });
      await t.applies({ Select: { inserted: 1, updated: 1 } });
      expect((await t.sql('SELECT "constructor", "valueOf" FROM "select" ORDER BY "from"')).map(String)).toEqual([
        "x,7",
        ",7",
      ]);
      await t.settles();
    });

    it("a table and its columns may have the names that a statement might give to its rows", async (t) => {
      t.config({ models: { Seed: { mode: "sync" } } });
      t.write({ "Seed.csv": csv("id,value,c0", "1,a,1", "2,b,2") });
      await t.applies({ Seed: { inserted: 2 } });
      t.write({ "Seed.csv": csv("id,value,c0", "1,c,-1.1030161663305387") });
      await t.applies({ Seed: { updated: 1, deleted: 1 } }, { acceptDataLoss: true });
      expect(await t.rows("seed", "id value c0")).toEqual([[1, "c", -1.1030161663305387]]);
      await t.settles();
    });

    it("compound foreign keys may share a column, and a blank one leaves that column to the others", async (t) => {
      t.write({ ...people, "Project.csv": csv("code,owner,auditor", "a,ann,bo", "b,cy,") });
      await t.applies();
      expect(await t.rows("project", "code tenantId ownerId auditorId")).toEqual([
        ["a", 1, 1, 2],
        ["b", 2, 1, null],
      ]);
      await t.settles();
    });

    it("references that disagree on a shared column are refused", async (t) => {
      t.write({ ...people, "Project.csv": csv("code,owner,auditor", "a,cy,ann") });
      expect(places(await t.seed())).toEqual([expect.stringContaining("Project.csv:2")]);
      expect(await t.rows("project", "code")).toEqual([]);
    });
  },
  { models },
);
