import { expect } from "vitest";
import { csv, withEachWriter } from "../support/sandbox.ts";
import { roundTrip } from "./exporting.ts";

const models = `
model Square {
  id   Int  @id
  side Int
  area Int? @default(dbgenerated("(side * side)"))
}
`;

withEachWriter(
  (it) => {
    it("leaves out a column that the database computes, and would refuse", async (t) => {
      const copy = await t.database();
      const kind = t.provider === "sqlite" ? "VIRTUAL" : "STORED";
      for (const { alter } of [t, copy]) {
        await alter('ALTER TABLE "Square" DROP COLUMN "area"');
        await alter(`ALTER TABLE "Square" ADD COLUMN "area" integer GENERATED ALWAYS AS ("side" * "side") ${kind}`);
      }
      t.write({ "Square.csv": csv("id,side", "1,3") });
      await t.applies();
      expect(await roundTrip(t, {}, copy)).toEqual({ "Square.csv": csv("id,side", "1,3") });
      expect(await copy.rows("square", "area")).toEqual([[9]]);
    });
  },
  { models },
);
