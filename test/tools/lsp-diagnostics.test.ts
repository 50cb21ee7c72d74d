import { rmSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { csv, project } from "../support/sandbox.ts";
import { editorOn } from "./editor.ts";

test("follows a JavaScript module that the config imports", async () => {
  const t = await project();
  const save = (code) => t.writeProject({ "lib/rows.js": `export const rows = [{ code: "${code}", name: "a" }];` });
  save("DE");
  t.write({
    "City.csv": "name,country\n",
    "seed.config.ts": 'import { rows } from "../../lib/rows.js";\nexport default { models: { Country: { rows } } };',
  });
  const editor = await editorOn(t);
  await editor.type("City.csv", "name,country\nParis,FR\n");
  await editor.shows("City.csv", ["unknown-reference 2 FR"]);
  save("FR");
  await editor.shows("City.csv", []);
});

const countries = csv("code,name", "DE,Germany", "FR,France");
const cities = csv("name,country", "Paris,FR");

test("checks unsaved text across files and sets, and goes back to the disk when a file is closed", async () => {
  const t = await project();
  t.write({ "Country.csv": countries, "City.csv": cities, "dev/City.csv": csv("name,country", "Lyon,FR") });
  const editor = await editorOn(t);
  await editor.type("Country.csv", csv("code,name", "DE,Germany", "FX,"));
  await editor.shows("Country.csv", ["missing-value 3"]);
  await editor.shows("City.csv", ["unknown-reference 2 FR"]);
  await editor.shows("dev/City.csv", ["unknown-reference 2 FR"]);
  await editor.close("Country.csv");
  for (const name of ["Country.csv", "City.csv", "dev/City.csv"]) await editor.shows(name, []);

  await editor.type("City.csv", 'name,country,population\r\n"🌍\r\n🌍🌍",FR,many\r\n🌍,XX,1\r\n');
  await editor.shows("City.csv", ["invalid-value 3 many", "unknown-reference 4 XX"]);
  await editor.type("Label.csv", csv("name", "never saved", "never saved"));
  await editor.shows("Label.csv", ["duplicate-key 3 never saved"]);

  await editor.connection.sendRequest("shutdown");
  await editor.connection.sendNotification("exit");
  expect((await editor.server.ended).status).toBe(0);
  expect(editor.logged).toEqual([]);
});

test("finds a project below the workspace, and leaves other files alone", async () => {
  const t = await project();
  t.write({ "Country.csv": countries, "City.csv": cities });
  t.writeProject({ "reports/City.csv": "nonsense\n" });
  const editor = await editorOn(t, path.dirname(t.root));
  expect(await editor.labels("../../reports/City.csv", "‸")).toEqual([]);
  await editor.type("City.csv", csv("name,country", "Paris,FRA"));
  await editor.shows("City.csv", ["unknown-reference 2 FRA"]);
  expect(editor.messages("../../reports/City.csv")).toBeUndefined();
});

test("reads again only the file that changed", async () => {
  const t = await project();
  t.write({ "Country.csv": countries, "City.csv": cities });
  t.config('{ models: { Country: { transform: { name: (text) => (console.log("read", text), text) } } } }');
  const editor = await editorOn(t);
  for (const code of ["XA", "XB", "XC"]) {
    await editor.type("City.csv", csv("name,country", `Paris,${code}`));
    await editor.shows("City.csv", [`unknown-reference 2 ${code}`]);
  }
  t.write({ "Country.csv": `${countries}XC,Elsewhere\n` });
  await editor.shows("City.csv", []);
  editor.server.stdin.end();
  const { stdout, stderr } = await editor.server.ended;
  expect(stderr.match(/read Germany/g)).toHaveLength(2);
  expect(stdout).not.toContain("read Germany");
});

test.each(["ts", "mjs", "cjs"])("follows edits of a seed.config.%s, and outlasts a broken one", async (extension) => {
  const t = await project();
  const name = `seed.config.${extension}`;
  const exporting = extension === "cjs" ? "module.exports =" : "export default";
  const configure = (config) => t.write({ [name]: `process.stdout.write("noise");\n${exporting} ${config};\n` });
  t.write({ "Country.csv": countries, "City.csv": cities });
  configure("{}");
  const editor = await editorOn(t);
  await editor.type("City.csv", csv("town,country", "Paris,FR"));
  await editor.shows("City.csv", ["unknown-column 1 town", "missing-column 1 town,country"]);
  configure("{ models: { Cty: {} } }");
  await editor.shows(name, ["invalid-config 2 Cty"]);
  await editor.shows("City.csv", ["invalid-config 1 town,country"]);
  expect(await editor.labels("City.csv", csv("name,country", "Paris,‸"))).toEqual(["DE", "FR"]);
  configure('(Promise.reject(new Error("late")), { models: { City: { columns: { town: "name" } } } })');
  await editor.type("City.csv", csv("town,country", "Paris,FR"));
  await editor.shows("City.csv", []);
  await editor.shows(name, []);
});

test("follows a module that the config imports", async () => {
  const t = await project();
  t.writeProject({ "src/external.ts": "export const external = false;" });
  t.write({
    "Country.csv": countries,
    "City.csv": cities,
    "seed.config.ts":
      'import { external } from "../../src/external.js";\nexport default { models: { Country: { external } } };',
  });
  const editor = await editorOn(t);
  await editor.type("City.csv", csv("name,country", "Rome,IT"));
  await editor.shows("City.csv", ["unknown-reference 2 IT"]);
  t.writeProject({ "src/external.ts": "export const external = true;" });
  await editor.shows("City.csv", []);
});

test("asks for prisma generate while the maps are missing or stale, and follows the new ones", async () => {
  const t = await project();
  const manifest = t.read("generated/seeds/seedbed.json");
  rmSync(path.join(t.root, "generated"), { recursive: true });
  t.write({ "Country.csv": countries });
  const editor = await editorOn(t);
  await editor.type("Country.csv", csv("code,name,motto", "DE,Germany,"));
  await editor.shows("Country.csv", ["stale-output 1 code,name,motto"]);
  expect(editor.messages("Country.csv")[0]).toContain("run prisma generate");
  t.writeProject({ "generated/seeds/seedbed.json": manifest });
  await editor.shows("Country.csv", ["unknown-column 1 motto"]);

  const schema = t.read("prisma/schema.prisma").replace("cities City[]", "cities City[]\n  motto String?");
  t.writeProject({ "prisma/schema.prisma": schema });
  await editor.shows("Country.csv", ["stale-output 1 code,name,motto"]);
  expect(t.run("prisma", ["generate", "--generator", "seeds"]).status).toBe(0);
  await editor.shows("Country.csv", []);
  await editor.shows("../schema.prisma", []);
});
