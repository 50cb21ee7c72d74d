import { expect, test } from "vitest";
import { csv, places, sandbox } from "../support/sandbox.ts";

const models = `
model Event {
  name String   @id
  at   DateTime @map("starts at")
}
model Later {
  at DateTime @id
}`;

const [milliseconds, text, fromSql] = ["1735689600000", "'2025-01-01T00:00:00.000+00:00'", "CURRENT_TIMESTAMP"];

test.each([
  ["no dates", [], "{}", "text", []],
  ["milliseconds", [milliseconds, fromSql, fromSql], "{}", "integer", []],
  ["mostly milliseconds", [milliseconds, milliseconds, text], "{}", "integer", ["mixed-dates"]],
  ["mostly text", [milliseconds, text, text], "{}", "text", ["mixed-dates"]],
  ["no dates, and the option", [], '{ timestampFormat: "unixepoch-ms" }', "integer", []],
  ["milliseconds, and the option", [milliseconds], '{ timestampFormat: "iso8601" }', "text", []],
])("the command line writes dates as the app does, given %s", async (_, stored, config, type, warnings) => {
  const t = await sandbox({ models });
  await t.alter('DROP TABLE "Later"');
  for (const [i, value] of stored.entries()) await t.sql(`INSERT INTO "Event" VALUES ('${i}', ${value})`);
  t.write({ "Event.csv": csv("name,at", "seeded,2020-01-01") });
  t.config(config);
  const report = t.json("apply");
  expect([report.ok, places(report, "warning")]).toEqual([true, warnings]);
  const types = await t.db.$queryRawUnsafe(`SELECT typeof("starts at") AS type FROM "Event" WHERE name = 'seeded'`);
  expect(types).toEqual([{ type }]);
  expect(t.seedbed("plan", "--exit-code").status).toBe(0);
});

test("timestampFormat is refused beside a client, which would ignore it", async () => {
  const t = await sandbox({ models });
  t.config('{ timestampFormat: "unixepoch-ms", client: () => ({}) }');
  expect((await t.check()).diagnostics).toMatchObject([{ code: "invalid-config" }]);
});
