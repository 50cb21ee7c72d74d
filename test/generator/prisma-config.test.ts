import { rmSync } from "node:fs";
import path from "node:path";
import { externalTables } from "@seedbed/runtime/project/external-tables.ts";
import { loadPrismaConfig } from "@seedbed/runtime/project/prisma-config.ts";
import { expect, onTestFinished, test, vi } from "vitest";
import { newFolder, schemaFor, writeFiles } from "../support/projects.ts";
import { freshProject } from "./generated-project.ts";

function load(files) {
  const root = newFolder();
  writeFiles(root, { "package.json": '{ "type": "module" }', ...files });
  return loadPrismaConfig(root);
}

test.each([
  ["prisma.config.js", "prisma.config.ts"],
  ["prisma.config/index.ts", ".config/prisma.ts"],
  [".config/prisma7.ts", "prisma.config.js"],
])("%s comes before %s, as it does for Prisma", async (...names) => {
  const config = (url) => `export default { datasource: { url: "${url}" } };`;
  expect((await load(Object.fromEntries(names.map((name) => [name, config(name)])))).url).toBe(names[0]);
});

test("without a config, variables in .env are expanded, as they are by Prisma 6", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const preset = { T_URL: undefined, T_HOST: undefined, T_LOOP: undefined, T_USER: "ann", T_KEPT: "${T_USER}" };
  for (const [name, value] of Object.entries(preset)) vi.stubEnv(name, value);
  const lines = [
    'T_URL="db://${T_USER}:$a\\${b}@${T_HOST}${T_UNSET}"',
    "T_HOST=${T_USER}.test",
    "T_USER=bo",
    "T_LOOP=x${T_LOOP}",
  ];
  await load({ ".env": lines.join("\n") });
  expect(process.env).toMatchObject({ T_URL: "db://ann:$a${b}@ann.test", T_KEPT: "${T_USER}", T_LOOP: "x" });
});

test("the API reads tables.external without touching the environment, or else takes the generator's list", async () => {
  const config = (table) => `process.env.T_LEAKED = "yes";
    export default { experimental: { externalTables: true }, tables: { external: ["${table}"] } };`;
  const t = freshProject({
    "prisma/schema.prisma": schemaFor("postgresql", "model A {\n  id Int @id\n}"),
    "prisma.config.ts": config("auth.users"),
  });
  t.generates();
  const output = path.join(t.root, "generated/seeds");
  const generated = { output, manifest: JSON.parse(t.read("generated/seeds/seedbed.json")) };
  t.write({ "prisma.config.ts": `import "dotenv/config";\n${config("public.A")}` });
  expect(await externalTables(generated)).toEqual(["public.A"]);
  expect(process.env.T_LEAKED).toBeUndefined();
  t.write({ "prisma.config.ts": 'throw new Error("no URL");' });
  expect(await externalTables(generated)).toEqual(["auth.users"]);
  rmSync(path.join(t.root, "prisma.config.ts"));
  expect(await externalTables(generated)).toEqual(["auth.users"]);
});
