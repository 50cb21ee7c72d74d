import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { writeFiles } from "../support/projects.ts";
import { csv, places, sandbox } from "../support/sandbox.ts";
import { exported, filesIn, newOut, tryExport } from "./exporting.ts";

async function withParis(options = {}) {
  const t = await sandbox(options);
  await t.db.country.create({ data: { code: "FR", name: "France", cities: { create: { name: "Paris" } } } });
  return t;
}

const models = ["Country", "City"];

test("overwrites nothing without force, and then writes no other file either", async () => {
  const t = await withParis();
  t.write({ "01_countries.csv": "mine" });
  for (const request of [{ models }, { models: ["City"], where: "{}" }]) {
    expect(places(await tryExport(t, { ...request, out: t.dir }))).toEqual(["data-loss 01_countries.csv"]);
    expect(filesIn(t.dir)).toEqual({ "01_countries.csv": "mine" });
  }
});

test("with force, leaves one file a model, under the name and in the form that it had", async () => {
  const t = await withParis();
  const others = { "Label.csv": csv("name", "new"), "notes.txt": "mine" };
  t.write({ ...others, "01_countries.tsv": "old", "Country.more.csv": "old", "cities.csv.gz": gzipSync("old") });
  const { files, texts } = await exported(t, { models, out: t.dir, force: true });
  expect(texts()).toEqual({
    ...others,
    "01_countries.tsv": "code\tname\nFR\tFrance\n",
    "cities.csv.gz": expect.anything(),
  });
  expect(String(gunzipSync(readFileSync(path.join(t.dir, "cities.csv.gz"))))).toContain("Paris,,FR");
  expect(files[0].removed).toEqual([expect.stringContaining("Country.more.csv")]);
  await t.applies({ City: { unchanged: 1 }, Country: { unchanged: 1 } });
});

test("follows the config in the seed folder and its sets, and writes for no config elsewhere", async () => {
  const t = await withParis();
  t.config({
    csv: { delimiter: ";" },
    models: {
      Country: { key: ["name"], csv: { header: ["name", "code"] } },
      City: { file: "towns.txt", columns: { Town: "name" }, where: { population: null } },
    },
  });
  await t.db.city.create({ data: { name: "Lyon", population: 1, country: { connect: { code: "FR" } } } });
  const expected = { "Country.csv": "France;FR\n", "towns.txt": csv("Town;population;country", "Paris;;France") };
  expect((await exported(t, { models, out: t.dir })).texts()).toMatchObject(expected);
  await t.settles();
  expect((await exported(t, { models, out: path.join(t.dir, "dev") })).texts()).toEqual(expected);
  expect((await exported(t, { models })).texts()["City.csv"]).toBe(
    csv("name,population,country.code", "Lyon,1,FR", "Paris,,FR"),
  );
});

test("drops the id of a model that the config gives a key, and warns where the config may spoil a load", async () => {
  const t = await sandbox();
  await t.db.notice.createMany({ data: ["b", "a"].map((message) => ({ message })) });
  t.config({ models: { Notice: { key: ["message"], onInsert() {} } } });
  const request = { models: ["Notice"], out: t.dir, force: true };
  const first = await exported(t, request);
  expect(first.texts()["Notice.csv"]).toBe(csv("message,topic", "a,", "b,"));
  expect(places(first, "warning")).toEqual(["suspicious-value Notice.csv"]);
  await t.db.notice.create({ data: { message: "a" } });
  expect(places(await exported(t, request), "warning")).toContain("duplicate-key Notice.csv");
});

test.each([
  ["Ōsaka", { csv: { encoding: "latin1" } }, 'has "Ō" (U+014C), which latin1 cannot hold'],
  ["a,b", { csv: { quote: "" } }, "without quotes"],
  ["", { csv: { quote: "" } }, "without quotes"],
  ["NULL", { csv: { quotedNulls: true } }, "would be read as NULL"],
])("refuses %j under %j, and leaves the old files and no new folder", async (topic, request, message) => {
  const t = await withParis();
  await t.db.notice.create({ data: { id: 4, message: "m", topic } });
  const out = path.join(newOut(t), "deep");
  const { diagnostics } = await tryExport(t, { ...request, out });
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/^topic of the Notice with id 4/) }]);
  expect(diagnostics[0].message).toContain(message);
  expect(existsSync(path.dirname(out))).toBe(false);

  writeFiles(out, { "Country.csv": "old" });
  expect((await tryExport(t, { ...request, out, force: true })).texts()).toEqual({ "Country.csv": "old" });
});

test('refuses "" where a file without a header would read it as a blank', async () => {
  const t = await sandbox();
  await t.db.label.create({ data: { name: "" } });
  expect(places(await tryExport(t, { models: ["Label", "Book"], header: false }))).toEqual(["invalid-value"]);
});

test("puts the old files back if one cannot take its place", async () => {
  const t = await withParis();
  t.write({ "Country.csv": "old" });
  mkdirSync(path.join(t.dir, "Branch.csv"));
  expect(places(await tryExport(t, { out: t.dir, force: true }))).toEqual(["setup-error Branch.csv"]);
  expect(t.read("prisma/seeds/Country.csv")).toBe("old");
  expect(existsSync(path.join(t.dir, "City.csv"))).toBe(false);
});

test("leaves nothing behind when it is interrupted", async () => {
  const t = await withParis();
  const stop = new AbortController();
  const report = await tryExport(t, { options: { signal: stop.signal, progress: () => stop.abort() } });
  expect(places(report)).toEqual(["interrupted"]);
  expect(existsSync(report.dir)).toBe(false);
});

test.each([
  [{ models: ["Cuntry"] }, 'did you mean "Country"'],
  [{ where: "{}" }, "which model"],
  [{ models, where: "code = 'FR'" }, "Prisma filter as JSON"],
  [{ models, where: "[]" }, "no object"],
  [{ models, where: '{"code":"FR"}' }, 'City has no field \\"code\\"'],
  [{ models, where: '{"name":{"begins":"F"}}' }, "Prisma refused the filter for Country"],
  [{ models, where: '{"id":9007199254740993}' }, "would lose digits"],
  [{ csv: { encoding: "utf-9" } }, "csv.encoding cannot be"],
  [{ csv: { delimiter: "" } }, "csv.delimiter cannot be"],
  [{ csv: { lineSeparator: ",," } }, "overlap"],
  [{ csv: { nullString: "a,b" } }, "would need quotes"],
])("explains what is wrong with %j", async (request, message) => {
  const { ok, diagnostics, dir } = await tryExport(await withParis(), request);
  expect([ok, existsSync(dir)]).toEqual([false, false]);
  expect(JSON.stringify(diagnostics)).toContain(message.replace(/(?<!\\)"/g, '\\"'));
});

test("says so if the folder is a file", async () => {
  const t = await withParis();
  const out = newOut(t);
  writeFileSync(out, "mine");
  expect(places(await tryExport(t, { out }))).toEqual([`setup-error ${path.basename(out)}`]);
});

test("passes over views and models that cannot be seeded, unless they are named", async () => {
  const t = await sandbox({
    models: `
generator client {
  provider        = "prisma-client"
  output          = "../generated/client"
  previewFeatures = ["views"]
}

generator seeds {
  provider = "prisma-seedbed"
  output   = "../generated/seeds"
}

model Place {
  id Int @id
}

model Area {
  id    Int    @id
  shape String @ignore
}

view Total {
  count Int
}
`,
  });
  const all = await exported(t);
  expect([all.texts(), places(all, "warning")]).toEqual([{ "Place.csv": "id\n" }, ["unwritable-model"]]);
  expect(places(await tryExport(t, { models: ["Total", "Area"] }))).toEqual(["unwritable-model", "unwritable-model"]);
});

test("the command lists its files, and the config that reads them", async () => {
  const t = await withParis();
  const { status, stdout } = t.seedbed("export", ...models, "--out", "out", "--delimiter", "\\t", "--null-string", "-");
  expect(status).toBe(0);
  expect(stdout).toContain("Exported 2 rows to 2 files.");
  expect(stdout).toContain('csv: { delimiter: "\\t", nullString: "-" },');
  expect(t.read("out/City.csv")).toBe(csv("name\tpopulation\tcountry", "Paris\t-\tFR"));
  expect(t.json("export", "City", "--out", "out", "--force")).toMatchObject({
    status: 0,
    files: [{ model: "City", file: "out/City.csv", rows: 1 }],
  });
});

test("the command prints one model, and nothing else, on standard output", async () => {
  const t = await withParis();
  t.config('(console.log("chatter"), {})');
  const printed = t.seedbed(
    "export",
    "City",
    "--out",
    "-",
    "--no-header",
    "--line-separator",
    "\\r\\n",
    "--where",
    "{}",
  );
  expect(printed).toMatchObject({ status: 0, stdout: "Paris,,FR\r\n" });
  expect(printed.stderr).toContain('City: { csv: { header: ["name","population","country"] } },');
  expect(t.seedbed("export", "--out", "-")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("standard output takes one model"),
  });
});

test("never cuts down a base file for rows that only come along, but replaces one elsewhere", async () => {
  const t = await withParis();
  const files = { "Country.csv": csv("code,name", "DE,Germany", "FR,France") };
  t.write(files);
  const request = { models: ["City"], where: "{}", force: true };
  expect(places(await tryExport(t, { ...request, out: t.dir }))).toEqual(["data-loss Country.csv"]);
  expect(filesIn(t.dir)).toEqual(files);
  const { dir } = await exported(t, request);
  expect((await exported(t, { ...request, out: dir })).files).toHaveLength(2);
});

test("warns where the base loses a column that is not written", async () => {
  const t = await withParis();
  t.config({ models: { Country: { columns: { Note: false } } } });
  t.write({ "Country.csv": csv("code,name,Note", "FR,France,mine") });
  const report = await exported(t, { models, out: t.dir, force: true });
  expect(places(report, "warning")).toEqual(["data-loss Country.csv"]);
});

test("leaves links on the side whose file lists them", async () => {
  const t = await sandbox();
  t.write({ "Label.csv": csv("name", "new"), "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new") });
  await t.applies();
  expect((await exported(t, { models: ["Label"], out: t.dir, force: true })).texts()["Label.csv"]).toBe("name\nnew\n");
});

test("quotes a text that looks like a merge conflict", async () => {
  const t = await sandbox();
  await t.db.label.create({ data: { name: "<<<<<<< HEAD" } });
  await exported(t, { models: ["Label"], out: t.dir });
  await t.settles();
});
