import { expect } from "vitest";
import { csv, withEachWriter } from "../support/sandbox.ts";

const models = `
model Thing {
  id      Int      @id
  marked  Bytes    @default("0x12")
  digits  Bytes    @default("deadbeef")
  plain   Bytes    @default("aGk=")
  several Bytes[]  @default(["0x12", "aGk="]) // postgresql
  seenAt  DateTime @default("2020-01-02T03:04:05Z") @updatedAt
  note    String?
}`;

withEachWriter(
  (it) => {
    it("constant defaults are what Prisma Client inserts", async (t) => {
      const made = await t.db.thing.create({ data: { id: 1 } });
      t.write({ "Thing.csv": csv("id", "2"), "more/Thing.csv": csv("id,marked,digits,seenAt", "3,,,") });
      await t.applies({ Thing: { inserted: 2 } }, { set: "more" });
      expect(await t.db.thing.findMany({ orderBy: { id: "asc" } })).toEqual([1, 2, 3].map((id) => ({ ...made, id })));
      await t.settles({ set: "more" });
    });

    it("an update stamps an @updatedAt field that has a constant default", async (t) => {
      const { seenAt } = await t.db.thing.create({ data: { id: 1 } });
      t.write({ "Thing.csv": csv("id,note", "1,edited") });
      await t.applies({ Thing: { updated: 1 } });
      expect((await t.db.thing.findFirst()).seenAt.getTime()).toBeGreaterThan(seenAt.getTime());
      await t.settles();
    });
  },
  { models },
);
