import { describe, expect, test } from "vitest";
import { filesIn } from "../export/exporting.ts";
import { csv, places } from "../support/sandbox.ts";
import { providers } from "../support/servers.ts";
import { everything, pulled } from "./older.ts";

const written = ({ models }) => models.filter(({ inserted, updated, deleted }) => inserted + updated + deleted > 0);

describe.each(providers)("%s: a database that Prisma did not design", (provider) => {
  test("comes back row for row from an export with its ids, with no config", async () => {
    const t = await pulled({ provider });
    expect(t.json("export", "--ids", "--out", "prisma/seeds")).toMatchObject({ status: 0, diagnostics: [] });
    expect(t.json("plan")).toMatchObject({ status: 0, diagnostics: [], changes: [] });
    expect(t.json("apply", "--url", t.copy.url)).toMatchObject({ status: 0, diagnostics: [] });

    const original = await everything(provider, t.source);
    expect(Object.values(original)).not.toContainEqual([]);
    expect(await everything(provider, t.copy)).toEqual(original);
    expect(written(t.json("apply", "--url", t.copy.url))).toEqual([]);
  });

  test("is exported to the same bytes under the client writer", async () => {
    const t = await pulled({ provider });
    t.seedbed("export", "--ids", "--out", "bulk");
    t.config('{ writer: "client" }');
    expect(t.json("export", "--ids", "--out", "client")).toMatchObject({ status: 0, diagnostics: [] });
    expect(filesIn(`${t.root}/client`)).toEqual(filesIn(`${t.root}/bulk`));
  });

  test("keeps the ids that only the database's foreign keys refer to", async () => {
    const t = await pulled({ provider });
    const report = t.json("export", "port", "--out", "out");
    expect(places(report)).toEqual([]);
    expect(t.read("out/port.csv")).toMatch(/^id,name,/);
  });

  test("has the rows behind those keys come along with a filtered export", async () => {
    const t = await pulled({ provider });
    const { files } = t.json("export", "booking", "--where", '{"port_id":1}', "--ids", "--out", "out");
    expect(files.map(({ model }) => model)).toEqual(expect.arrayContaining(["booking", "port"]));
    expect(t.json("apply", "--dir", "out", "--url", t.copy.url)).toMatchObject({ status: 0, diagnostics: [] });
  });
});

test.runIf(providers.includes("postgresql"))("an export lists links by a key of several fields", async () => {
  const t = await pulled({ provider: "postgresql" });
  for (const model of ["crew", "duty"]) t.seedbed("export", model, "--out", "prisma/seeds");
  expect(t.read("prisma/seeds/crew.csv")).toBe(
    csv(
      "name,hired,note,duty.deck,duty.task",
      'Aud,2001-02-03,,"[""car"",""car"",""sun|top""]",lash|sweep|sweep',
      "Brit,2011-12-13,,,",
    ),
  );
  expect(t.json("apply", "--url", t.copy.url).diagnostics).toEqual([]);
  expect(await t.copy.query('SELECT deck, task FROM duty JOIN "_crewToduty" ON id = "B" ORDER BY 1, 2')).toEqual([
    ["car", "lash"],
    ["car", "sweep"],
    ["sun|top", "sweep"],
  ]);
});
