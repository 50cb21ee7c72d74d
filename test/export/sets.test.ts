import { expect, test } from "vitest";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { refused, replace, seededAnew, seedFile } from "./exporting.ts";

const dev = { set: "dev" };
const france = csv("code,name", "FR,France");
const italy = csv("code,name", "IT,Italy");

onEachDatabase((it) => {
  it("leaves the rows of a set, and of the config, where they are", async (t) => {
    t.config({ models: { Country: { rows: [{ code: "ES", name: "Spain" }] } } });
    t.write({
      "Country.csv": france,
      "dev/Country.csv": italy,
      "dev/City.csv": csv("name,country.name", "Nice,France", "Rome,Italy"),
    });
    await t.applies({}, dev);
    await t.db.city.create({ data: { name: "Vigo", country: { connect: { code: "ES" } } } });
    const report = await replace(t, ["Country", "City"]);
    expect(seedFile(t, "Country.csv")).toBe(france);
    expect(seedFile(t, "City.csv")).toBe(csv("name,population,country", "Vigo,,ES"));
    expect([places(report, "warning"), report.files.map(({ rows }) => rows)]).toEqual([[], [1, 1]]);
    expect(report.diagnostics[0].message).toMatch(/leaves out 2 rows of .*dev\/City.csv$/);
    expect(await (await seededAnew(t, dev)).rows("city", "name")).toEqual([["Nice"], ["Rome"], ["Vigo"]]);
  });

  it("keeps the base's values, references and links in a row that a set overrides", async (t) => {
    t.write({
      "Genre.csv": csv("slug", "noir", "poetry"),
      "Label.csv": csv("name", "new"),
      "Book.csv": csv("isbn,title,price,genre,labels", "1,Emma,1,noir,new", "2,Kim,2,,"),
      "dev/Genre.csv": csv("slug", "test"),
      "dev/Label.csv": csv("name", "fake"),
      "dev/Book.csv": csv(
        "isbn,title,note,format,genre,labels,createdAt",
        "1,Dev,dev,AUDIO,test,fake|new,2001-01-01",
        "2,Dev,dev,AUDIO,poetry,new,2001-01-01",
      ),
    });
    await t.applies({}, dev);
    await t.db.book.update({ where: { isbn: "2" }, data: { price: 3, title: "Edited" } });
    await replace(t, ["Genre", "Label", "Book"], { csv: { lineSeparator: "\r\n" } });
    expect(seedFile(t, "Book.csv")).not.toContain("2001-");
    const fields = "isbn title price note format genre.slug labels.name";
    expect(await (await seededAnew(t)).rows("book", fields)).toEqual([
      ["1", "Emma", "1", null, "PRINT", "noir", ["new"]],
      ["2", "Edited", "3", null, "PRINT", null, []],
    ]);
    expect((await (await seededAnew(t, dev)).rows("book", fields))[0]).toEqual((await t.rows("book", fields))[0]);
  });

  it("finds an override that is keyed otherwise than the base, in a database with other ids", async (t) => {
    await t.db.country.create({ data: { id: 7, code: "FR", name: "Dev" } });
    t.write({ "Country.csv": csv("id,code,name", "1,FR,France"), "dev/Country.csv": csv("code,name", "FR,Dev") });
    await replace(t, ["Country"]);
    expect(seedFile(t, "Country.csv")).toBe(france);
  });

  it("names no row by a key that a set changes", async (t) => {
    const files = {
      "Country.csv": csv("id,code,name", "1,FR,France"),
      "City.csv": csv("name,population,countryId", "Paris,,1"),
    };
    t.write({ ...files, "dev/Country.csv": csv("id,code", "1,XX") });
    await t.applies({}, dev);
    for (const models of [["City"], ["Country", "City"]]) {
      expect(places(await replace(t, models), "warning")).toEqual([]);
      for (const [name, text] of Object.entries(files)) expect(seedFile(t, name)).toBe(text);
    }
  });

  it("refuses a base row that refers or links to a set's row, until it is in that set", async (t) => {
    t.write({ "Country.csv": france, "dev/Country.csv": italy, "dev/Label.csv": csv("name", "fake") });
    await t.applies({}, dev);
    for (const [id, code] of ["FR", "FR", "IT"].entries()) {
      const country = await t.db.country.findUnique({ where: { code } });
      await t.db.city.create({ data: { id: id + 1, name: `c${id}`, countryId: country.id } });
    }
    for (const models of [["City"], ["City", "Country"]]) {
      const report = await refused(t, models);
      expect(places(report)).toEqual(["unknown-reference Country.csv:2:1"]);
      expect(report.diagnostics[0].message).toContain("country of the City with id 3");
    }
    await replace(t, ["City"], { ...dev, where: '{"id":3}' });
    await replace(t, ["City", "Country"]);
    expect(await (await seededAnew(t)).rows("city", "name")).toEqual([["c0"], ["c1"]]);

    await t.db.book.create({ data: { isbn: "1", title: "t", price: 1, labels: { connect: { name: "fake" } } } });
    expect(places(await refused(t, ["Book"]))).toEqual(["unknown-reference Label.csv:2:1"]);
  });

  it("knows a set's rows without a key by their cells", async (t) => {
    t.config({ models: { Notice: { mode: "append" } } });
    t.write({ "Notice.csv": csv("message,topic", "hello,"), "dev/Notice.csv": csv("message,topic", "hello,dev") });
    await t.applies({}, dev);
    expect(places(await replace(t, ["Notice"]), "warning")).toEqual([]);
    expect(await (await seededAnew(t)).rows("notice", "message topic")).toEqual([["hello", null]]);
  });

  it("gives a set neither the rows nor the values of another set", async (t) => {
    t.write({ "Country.csv": france, "dev/Country.csv": csv("code,name", "FR,Dev", "IT,Italy") });
    await t.applies({}, dev);
    await t.db.country.create({ data: { code: "ES", name: "Spain" } });
    await replace(t, ["Country"], { set: "demo" });
    expect(seedFile(t, "demo/Country.csv")).toBe(csv("code,name", "ES,Spain", "FR,France"));
  });

  it("gives a set no base row that it would repeat and not override", async (t) => {
    t.write({ "Country.csv": france });
    await t.applies();
    await t.db.country.create({ data: { id: 90, code: "IT", name: "Italy" } });
    await replace(t, ["Country"], { ...dev, ids: true });
    expect(seedFile(t, "dev/Country.csv")).toBe(csv("id,code,name", "90,IT,Italy"));
  });
});

test("lets the base go on referring to a row that each set has", async () => {
  const t = await sandbox();
  t.write({ "City.csv": csv("name,country", "Paris,FR"), "dev/Country.csv": france, "live/Country.csv": france });
  await t.db.country.create({ data: { code: "FR", name: "France", cities: { create: { name: "Paris" } } } });
  await replace(t, ["City"]);
  expect(seedFile(t, "City.csv")).toBe(csv("name,population,country", "Paris,,FR"));
});

test("takes no value from a set that a hook has rewritten, and warns if it may have missed a row", async () => {
  const t = await sandbox();
  const onInsert = (row) => void Object.assign(row, { code: row.code.toUpperCase(), name: `#${row.name}` });
  t.config({ models: { Country: { insertOnly: ["name"], onInsert } } });
  t.write({ "Country.csv": france, "dev/Country.csv": csv("code,name", "FR,Dev", "it,Italy") });
  await t.applies({}, dev);
  const { diagnostics } = await replace(t, ["Country"]);
  expect(seedFile(t, "Country.csv")).toContain("FR,France");
  expect(JSON.stringify(diagnostics)).toContain("dev/Country.csv are not in the database as they are written");
});

test("refuses an override whose base value only insertValues knows", async () => {
  const t = await sandbox();
  t.config({ models: { Country: { insertValues: { name: () => "made up" } } } });
  t.write({ "Country.csv": csv("code", "FR"), "dev/Country.csv": france });
  await t.applies({}, dev);
  expect(places(await refused(t, ["Country"]))).toEqual(["data-loss Country.csv:2:1"]);
});

test("does not replace a set's override by a file that could not have it", async () => {
  const t = await sandbox();
  t.write({ "Country.csv": france, "dev/Country.csv": csv("code,name", "FR,Dev") });
  await t.applies({}, dev);
  expect(places(await refused(t, ["Country"], { ...dev, ids: true }))).toEqual(["data-loss Country.csv:2:1"]);
  t.config({ models: { Country: { key: ["code"] } } });
  await replace(t, ["Country"], { ...dev, ids: true });
  expect(seedFile(t, "dev/Country.csv")).toContain("FR,Dev");
});

test("leaves links to the side that a set lists", async () => {
  const t = await sandbox();
  t.write({ "Label.csv": csv("name", "new"), "dev/Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new") });
  await t.applies({}, dev);
  await replace(t, ["Label"]);
  expect(seedFile(t, "Label.csv")).toBe(csv("name", "new"));
});

test("does not cut down a set's file for rows that only come along", async () => {
  const t = await sandbox();
  t.write({
    "dev/Country.csv": csv("code,name", "FR,France", "IT,Italy"),
    "dev/City.csv": csv("name,country", "Nice,FR"),
  });
  await t.applies({}, dev);
  expect(places(await refused(t, ["City"], { ...dev, where: "{}" }))).toEqual(["data-loss Country.csv:3:1"]);
});

test.each([
  [{ "dev/Country.csv": 'code,name\n"IT,Italy\n' }, "malformed-csv Country.csv:2:1"],
  [{ "dev/City.csv": csv("name,countryId", "Nice,one") }, "invalid-value City.csv:2:6"],
  [{ "City.csv": csv("name,contryId", "Nice,1") }, "unknown-column City.csv:1:6"],
  [{ "dev/Cuntry.csv": italy }, "unknown-model Cuntry.csv"],
  [{ "dev/Country.csv": italy, "Country.csv": csv("kode,name", "IT,Italia") }, "unknown-column Country.csv:1:1"],
])("refuses to guess what %j names", async (files, error) => {
  const t = await sandbox();
  t.write({ "Country.csv": france, ...files });
  expect(places(await refused(t, ["Country"]))).toEqual(["data-loss", error]);
});

test("brings the row that a set misses, but takes none away from it", async () => {
  const t = await sandbox();
  t.write({ "Country.csv": italy, "dev/City.csv": csv("name,country", "Nice,FR") });
  await t.db.country.create({ data: { code: "FR", name: "France" } });
  await replace(t, ["Country"]);
  await t.db.country.updateMany({ data: { code: "FX" } });
  expect(places(await refused(t, ["Country"]))).toEqual(["unknown-reference City.csv:2:6"]);
});
