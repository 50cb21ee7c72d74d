import { loadPrismaConfig } from "@seedbed/runtime/project/prisma-config.ts";
import { expect, onTestFinished, test, vi } from "vitest";
import { newFolder, writeFiles } from "../support/projects.ts";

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
