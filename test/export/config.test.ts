import { expect, test } from "vitest";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { refused, replace, seedFile } from "./exporting.ts";

async function withCities(t) {
  await t.db.country.create({ data: { code: "FR", name: "France", cities: { create: { name: "Paris" } } } });
  await t.db.country.create({ data: { code: "IT", name: "Italy", cities: { create: { name: "Rome" } } } });
  return t;
}

onEachDatabase((it) => {
  it("writes no filtered file from which sync would delete the rest", async (t) => {
    await withCities(t);
    t.config({ models: { Country: { mode: "sync" } } });
    const where = '{"code":"FR"}';
    expect(places(await refused(t, ["Country"], { where }))).toEqual(["data-loss"]);
    expect(places(await refused(t, ["City"], { where: '{"name":"Rome"}', set: "dev" }))).toEqual(["data-loss"]);
    await replace(t, ["Country"]);
    expect(places(await refused(t, ["Country"], { where }))).toEqual(["data-loss Country.csv:3:1"]);
    await replace(t, ["Country"], { where, set: "dev" });
    await t.settles({ set: "dev" });
  });

  it("brings along no row from outside the config's where", async (t) => {
    await withCities(t);
    const where = { code: "FR" };
    t.config({ models: { Country: { where } } });
    expect(places(await refused(t, ["City"], { where: "{}" }))).toEqual(["invalid-config"]);
    expect(places(await replace(t, ["City", "Country"], { set: "dev" }), "warning")).toEqual([
      "unknown-reference City.csv:3:7",
    ]);
    t.config({ models: { Country: { where, external: true } } });
    expect(places(await replace(t, ["City"], { where: "{}", set: "dev" }), "warning")).toEqual([]);
    expect(seedFile(t, "dev/Country.csv")).toBe(csv("code,name", "FR,France"));
  });
});

test.each([
  ["a transform that changes a stored value", { transform: { name: (text) => `${text}!` } }, "would change name"],
  ["a map for other columns", { map: (row, emit) => emit({ code: row.iso, name: row.name }) }, "would change code"],
  ["a map that drops rows", { map: (row, emit) => row.code === "FR" && emit(row) }, "which rows there are"],
  ["columns that leaves out the key", { columns: { code: false } }, 'leaves out "code"'],
])("refuses to write for %s", async (_, options, message) => {
  const t = await withCities(await sandbox());
  t.config({ models: { Country: options } });
  expect((await refused(t, ["Country"])).diagnostics).toMatchObject([
    { code: "invalid-config", message: expect.stringContaining(message) },
  ]);
});

test("says nothing of a map and a transform that leave stored values as they are", async () => {
  const t = await withCities(await sandbox());
  t.config({
    models: { Country: { map: (row, emit) => emit(row), transform: { code: (text) => text.toUpperCase() } } },
  });
  expect((await replace(t, ["Country"], { header: false, csv: { delimiter: ";" } })).diagnostics).toEqual([]);
});

test("warns of an exported column that loading will pass over", async () => {
  const t = await withCities(await sandbox());
  t.config({ models: { City: { columns: { population: false } } } });
  t.write({ "City.csv": csv("name,population,country", "Paris,1,FR") });
  expect(places(await replace(t, ["Country", "City"]), "warning")).toEqual(["suspicious-value City.csv"]);
});

test("warns that a DBSeeder file's own action goes with it", async () => {
  const t = await withCities(await sandbox());
  t.write({ "all.csv": csv("code;name", "table: countries; keys: code; action: insert", "FR;France") });
  expect(places(await replace(t, ["Country"]), "warning")).toEqual(["data-loss Country.csv"]);
});
