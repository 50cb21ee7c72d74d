import { expect, test } from "vitest";
import { csv, places, sandbox } from "../support/sandbox.ts";

async function withConfig(source) {
  const t = await sandbox();
  await t.db.label.create({ data: { name: "real" } });
  t.write({ "Label.csv": csv("name", "seeded") });
  t.writeProject({ "prisma.config.ts": `import { defineConfig, env } from "prisma/config";\n${source}` });
  return t;
}

const withUrl = (url) => `export default defineConfig({ datasource: { url: ${url} } });`;

test.each([
  'env("T_URL")',
  "process.env.T_URL",
  'process.env["T_URL"] ?? ""',
  '`file:${env("T_URL")}.db`',
  "`file:${process.env.T_URL}.db`",
  'env("T_URL") ?? process.env.DATABASE_URL',
  'env("T_URL").trim()',
  'env("T_URL") ? "file:other.db" : process.env.DATABASE_URL',
])("a URL of %s is no reason to use DATABASE_URL", async (url) => {
  const t = await withConfig(withUrl(url));
  const { diagnostics } = t.json("reset", "--accept-data-loss");
  expect(diagnostics).toMatchObject([{ code: "setup-error", message: expect.stringContaining("T_URL") }]);
  expect(await t.rows("label", "name")).toEqual([["real"]]);
});

test("an unset URL stops import and the config's client, but neither check nor --url", async () => {
  const t = await withConfig(withUrl('env("T_URL")'));
  expect(places(t.json("import", "-i", "prisma/seeds/Label.csv"))).toEqual(["setup-error"]);
  expect([t.json("check").ok, t.json("plan", "--url", t.url).ok]).toEqual([true, true]);
  t.config('{ client({ url }) { throw new Error("called with " + url); } }');
  expect(places(t.json("apply"))).toEqual(["setup-error"]);
});

test("the variable of a Prisma 6 schema is no reason to use DATABASE_URL", async () => {
  const t = await withConfig("export default defineConfig({});");
  const schema = t.read("prisma/schema.prisma").replace('provider = "sqlite"', '$&\n  url = env("T_URL")');
  t.writeProject({ "prisma/schema.prisma": schema });
  expect(t.json("apply").diagnostics).toMatchObject([{ message: expect.stringContaining("T_URL") }]);
  expect(t.run("seedbed", ["apply"], { T_URL: t.url, DATABASE_URL: undefined }).status).toBe(0);
});

test.each(["() => config", "async () => config", "Promise.resolve(config)"])(
  "a config of %s names the database, whatever other variable is unset",
  async (form) => {
    const config = '{ datasource: { url: env("T_URL"), shadowDatabaseUrl: env("T_SHADOW") } }';
    const t = await withConfig(`const config = ${config};\nexport default ${form};`);
    const other = await t.database();
    expect(t.run("seedbed", ["apply"], { T_URL: other.url }).status).toBe(0);
    expect([await t.rows("label", "name"), await other.rows("label", "name")]).toEqual([[["real"]], [["seeded"]]]);
  },
);
