import { byClock } from "@seedbed/runtime/values/clock.ts";
import { expect, test } from "vitest";
import { checked, csv, places, sandbox, withEachWriter } from "../support/sandbox.ts";

const day = 86_400_000;

withEachWriter((it) => {
  it("reads the clock once a run, on insert, and never compares the result", async (t) => {
    t.write({ "Specimen.csv": csv("id,at,int", "1,now,1", "2,now+14d,1", "3,today-1w,1") });
    t.config({ models: { Specimen: { rows: [{ id: 4, at: "now-90m" }] } } });
    expect((await t.plan()).changes[1].fields.at).toEqual({ to: "now+14d" });
    const before = Date.now();
    await t.applies();
    const stored = await t.rows("specimen", "id at");
    const [now, ...others] = stored.map(([, at]) => Date.parse(at));
    expect([before, now, Date.now()].toSorted()[1]).toBe(now);
    expect(others).toEqual([now + 14 * day, now - (now % day) - 7 * day, now - 90 * 60_000]);
    await t.settles();
    t.write({ "Specimen.csv": csv("id,at,int", "1,now+1y,2") });
    await t.applies({ Specimen: { updated: 1 } });
    expect(await t.rows("specimen", "id at")).toEqual(stored);
  });
});

test.each([
  ["today", "2025-03-29T23:30:00Z", "2025-03-29T23:00:00.000Z"],
  ["today+1d", "2025-03-29T23:30:00Z", "2025-03-30T22:00:00.000Z"],
  ["now+1d", "2025-03-29T11:00:00Z", "2025-03-30T10:00:00.000Z"],
  ["now+24h", "2025-03-29T11:00:00Z", "2025-03-30T11:00:00.000Z"],
  ["now+1d", "2025-03-29T01:30:00Z", "2025-03-30T01:30:00.000Z"],
  ["now+1mo", "2025-01-31T11:00:00Z", "2025-02-28T11:00:00.000Z"],
  ["now-1y", "2024-02-29T11:00:00Z", "2023-02-28T11:00:00.000Z"],
  ["Today + 9h+30m-5s", "2025-01-10T11:00:00Z", "2025-01-10T08:29:55.000Z"],
])("in Berlin, %s at %s is %s", (text, now, expected) => {
  const field = { name: "at", column: "at", type: "DateTime", provider: "postgresql" };
  expect(byClock(text, field, Date.parse(now), "Europe/Berlin")).toBe(expected);
});

test("a column of dates takes the zone's own day", () => {
  const field = { name: "on", column: "on", type: "DateTime", native: ["Date"], provider: "postgresql" };
  for (const text of ["now", "today"])
    expect(byClock(text, field, Date.parse("2025-01-10T23:30:00Z"), "Europe/Berlin")).toBe("2025-01-11T00:00:00.000Z");
});

test("a mistake in an offset is found by the check, and a text field takes now as text", async () => {
  const cells = ["now+14", "now+1M", "now+999999999y", "today+9000y", "now()"];
  const report = await checked({ "Specimen.csv": csv("id,at,text", ...cells.map((cell, i) => `${i},${cell},now`)) });
  expect(places(report)).toEqual(cells.map((_, i) => `invalid-value Specimen.csv:${i + 2}:3`));
});

test("it can be in no key, and name no row", async () => {
  const models = `model Day {
    date  DateTime @id
    slots Slot[]
  }

  model Slot {
    id      Int      @id
    dayDate DateTime
    day     Day      @relation(fields: [dayDate], references: [date])
  }`;
  const t = await sandbox({ models });
  for (const header of ["day", "dayDate"]) {
    t.write({ "Day.csv": csv("date", "today"), "Slot.csv": csv(`id,${header}`, "1,today") });
    expect(places(await t.check())).toEqual(["invalid-value Day.csv:2:1", "invalid-value Slot.csv:2:3"]);
  }
});
