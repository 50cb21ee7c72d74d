import { existsSync } from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { csv, project } from "../support/sandbox.ts";
import { editorOn } from "../tools/editor.ts";

test("underlines and mends mistakes in JSON, JSON Lines and YAML as they are typed", async () => {
  const t = await project();
  t.write({ "Country.json": "[]", "Branch.csv": csv("slug,city.name,city.country", "a,Paris,FR") });
  const editor = await editorOn(t);
  const countries = (city) => csv("[", '  { "code": "FR", "name": "🌍", "cities": [', `    ${city}`, "] }]");
  await editor.type("Country.json", countries('{ "name": "Pari", "population": "many" }'));
  await editor.shows("Country.json", ['invalid-value 3 "many"']);
  await editor.shows("Branch.csv", ["unknown-reference 2 Paris"]);
  expect(await editor.fixes("Country.json", countries('{ "nme": "Paris" }‸'))).toEqual([
    countries('{ "name": "Paris" }'),
  ]);
  await editor.type("Country.json", countries('{ "name": "Paris" }'));
  for (const name of ["Country.json", "Branch.csv"]) await editor.shows(name, []);
  expect(await editor.definition("Branch.csv", csv("slug,city.name,city.country", "a,Pa‸ris,FR"))).toEqual([
    expect.stringMatching(/^Country\.json:3 /),
  ]);

  const book = (format) => csv("- isbn: a", "  title: A", "  price: 1", `  format: ${format}`);
  await editor.type("Book.yaml", book("AUDO"));
  await editor.shows("Book.yaml", ["invalid-value 4 AUDO"]);
  expect(await editor.fixes("Book.yaml", book("AUDO‸"))).toEqual([book("AUDIO")]);
  await editor.type("Label.jsonl", csv('{"name":"a"}', '{"name":"a"}', '{"name" 1}'));
  await editor.shows("Label.jsonl", ["malformed-file 3 1", 'duplicate-key 2 "a"']);
  expect(editor.logged).toEqual([]);
});

test("writes a JSON Schema for each model, which follows relations, and removes those of models that are gone", async () => {
  const t = await project();
  const ajv = new Ajv({ allowUnionTypes: true });
  for (const name of Object.keys(t.generated.models))
    ajv.addSchema(JSON.parse(t.read(`generated/seeds/${name}.schema.json`)), `${name}.schema.json`);
  const fits = (book) => ajv.validate("Genre.schema.json", [{ slug: "a", parent: null, books: { create: [book] } }]);
  expect(fits({ isbn: 7, format: "e-book", note: null, labels: ["a", { name: "b" }] })).toBe(true);
  expect([{ format: "PAPER" }, { title: null }, { price: [] }].map(fits)).toEqual([false, false, false]);
  expect(t.read("generated/seeds/Country.schema.json")).toContain("Two capital letters.");

  t.writeProject({
    "generated/seeds/Gone.schema.json": t.read("generated/seeds/Book.schema.json"),
    "generated/seeds/mine.schema.json": "{}",
  });
  expect(t.run("prisma", ["generate", "--generator", "seeds"])).toMatchObject({ status: 0 });
  const exists = (name) => existsSync(path.join(t.root, `generated/seeds/${name}.schema.json`));
  expect(["Gone", "mine", "Book"].map(exists)).toEqual([false, true, true]);
});
