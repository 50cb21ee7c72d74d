// format-1/ is what a user of the first format has on disk. It must never be generated again.
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.ts";

const stored = (name) => path.join(import.meta.dirname, "format-1", name);

test("seed files, a config and generated output of format 1 compile and load", async () => {
  const t = await sandbox({ models: readFileSync(stored("models.prisma"), "utf8") });
  cpSync(stored("seeds"), t.dir, { recursive: true });
  cpSync(stored("output"), path.join(t.root, "generated/seeds"), { recursive: true });
  expect(t.run("tsc", []).text).toBe("");
  expect(t.json("apply")).toMatchObject({ status: 0, models: [{ inserted: 1 }, { inserted: 1 }] });
  const { plan } = await import(path.join(t.root, "generated/seeds/index.ts"));
  expect((await plan(t.db)).models).toMatchObject([{ unchanged: 1 }, { unchanged: 1 }]);
  expect(await t.rows("city", "name country.code")).toEqual([["Paris", "FR"]]);
});
