import { expect } from "vitest";
import { csv, numbered, places, withEachWriter } from "../support/sandbox.ts";

withEachWriter((it, { writer }) => {
  it("inserts parents before their children, whatever the file's order", async (t) => {
    t.write({ "Genre.csv": csv("slug,parent", "noir,crime", "crime,fiction", "fiction,") });
    const parents = [];
    t.config({ models: { Genre: { onInsert: (row) => parents.push(row.parentId) } } });
    await t.applies();
    expect(parents).toEqual([null, 1, 2]);
    expect(await t.rows("genre", "slug parent.slug")).toEqual([
      ["crime", "fiction"],
      ["fiction", null],
      ["noir", "crime"],
    ]);
    await t.settles();
  });

  it("closes cycles within one model, by key or by id", async (t) => {
    t.write({
      "Genre.csv": csv("slug,parent", "a,b", "b,a", "self,self"),
      "Genre.ids.csv": csv("id,slug,parentId", "20,x,21", "21,y,20", "22,z,22"),
    });
    await t.applies({ Genre: { inserted: 6, updated: 0 } });
    expect(await t.rows("genre", "slug parent.slug")).toEqual([
      ["a", "b"],
      ["b", "a"],
      ["self", "self"],
      ["x", "y"],
      ["y", "x"],
      ["z", "z"],
    ]);
    await t.settles();
  });

  it("closes a cycle through an optional relation, and keeps the direction of self links", async (t) => {
    t.write({
      "Club.csv": csv("name,host", "owls,ann"),
      "Reader.csv": csv("email,club,follows", "ann,owls,bob", "bob,owls,"),
    });
    await t.applies({ Club: { inserted: 1, updated: 0 } });
    expect(await t.rows("reader", "email follows.email followers.email")).toEqual([
      ["ann", ["bob"], []],
      ["bob", [], ["ann"]],
    ]);
    await t.settles();

    t.write({
      "Club.csv": csv("name,host", "owls,cy"),
      "Reader.csv": csv("email,club,followers", "ann,owls,", "bob,owls,ann", "cy,owls,ann"),
    });
    const { models } = await t.plan();
    expect((await t.applies({ Club: { updated: 1 }, Reader: { inserted: 1 } })).models).toEqual(models);
    expect(await t.rows("club", "host.email")).toEqual([["cy"]]);
    expect((await t.rows("reader", "email follows.email"))[0]).toEqual(["ann", ["bob", "cy"]]);
  });

  it("loads a cycle of required relations when the files give the ids", async (t) => {
    t.write({
      "Desk.csv": csv("id,name,head", "1,front,ann", "2,back,bob"),
      "Librarian.csv": csv("id,name,deskId", "10,ann,1", "20,bob,2", "30,cy,1"),
    });
    await t.applies({ Desk: { inserted: 2 }, Librarian: { inserted: 3 } });
    expect(await t.rows("librarian", "name desk.headId")).toEqual([
      ["ann", 10],
      ["bob", 20],
      ["cy", 10],
    ]);
    await t.settles();
    await expect(t.db.librarian.create({ data: { deskId: 99 } })).rejects.toThrow(/foreign key/i);
    expect((await t.db.librarian.create({ data: { deskId: 1 } })).id).toBeGreaterThan(30);
  });

  it("still verifies every foreign key of a required cycle", async (t) => {
    t.write({ "Desk.csv": csv("id,headId", "1,10"), "Librarian.csv": csv("id,deskId", "10,1") });
    t.config({ models: { Desk: { onInsert: (row) => Object.assign(row, { headId: 11 }) } } });
    const { diagnostics } = await t.seed();
    expect(diagnostics.map(({ code }) => code).sort()).toEqual(["database-error", "suspicious-value"]);
    expect([await t.db.desk.count(), await t.db.librarian.count()]).toEqual([0, 0]);
  });

  it("traces a refusal inside a required cycle to its row", async (t) => {
    t.write({ "Desk.csv": csv("id,name,headId", "1,front,10"), "Librarian.csv": csv("id,name,deskId", "10,ann,1") });
    await t.applies();
    t.write({
      "Desk.csv": csv("id,name,headId", "2,back,20", "3,side,30"),
      "Librarian.csv": csv("id,name,deskId", "20,bob,2", "30,ann,3"),
    });
    expect(places(await t.seed())).toEqual(["database-error Librarian.csv:3:1"]);
  });

  const depth = writer === "auto" ? 20_000 : 2000;
  it(`loads a chain ${depth} deep, with generated ids or its own`, async (t) => {
    const child = (i) => (i + 1 < depth ? i + 1 : "");
    await t.alter('CREATE INDEX "parents" ON "Genre" ("parentId")');
    for (const file of [
      csv(
        "slug,parent",
        numbered(depth, (i) => `${i},${child(i)}`),
      ),
      csv(
        "id,slug,parentId",
        numbered(depth, (i) => `${i + 1},${i},${child(i) && child(i) + 1}`),
      ),
    ]) {
      await t.sql('UPDATE "Genre" SET "parentId" = NULL');
      await t.empty();
      t.write({ "Genre.csv": file });
      await t.applies({ Genre: { inserted: depth } });
      const pairs = await t.sql('SELECT c."slug", p."slug" FROM "Genre" c JOIN "Genre" p ON p."id" = c."parentId"');
      expect(pairs.filter(([slug, parent]) => Number(parent) === Number(slug) + 1)).toHaveLength(depth - 1);
      await t.settles();
    }
    await t.alter("SELECT 1");
  });
});

withEachWriter(
  (it) => {
    it("orders rows whose key holds their parent", async (t) => {
      t.write({
        "Org.csv": csv("id", "1", "2"),
        "Folder.csv": csv("orgId,name,parent.name", "1,c,b", "1,b,a", "1,a,", "2,b,a", "2,a,"),
      });
      await t.applies({ Folder: { inserted: 5 } });
      expect(await t.rows("folder", "orgId name parent.name parent.orgId")).toEqual([
        [1, "a", null, null],
        [1, "b", "a", 1],
        [1, "c", "b", 1],
        [2, "a", null, null],
        [2, "b", "a", 2],
      ]);
      await t.settles();
    });
  },
  {
    only: ["sqlite", "postgresql"],
    models: `
model Org {
  id      Int      @id
  folders Folder[]
}

model Folder {
  id       Int      @id @default(autoincrement())
  orgId    Int
  org      Org      @relation(fields: [orgId], references: [id])
  name     String
  parentId Int?
  parent   Folder?  @relation("in", fields: [orgId, parentId], references: [orgId, id], onDelete: Restrict)
  children Folder[] @relation("in")

  @@unique([orgId, parentId, name])
  @@unique([orgId, id])
}`,
  },
);
