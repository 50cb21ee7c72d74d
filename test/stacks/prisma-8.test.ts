// Prisma 7 beside Prisma 8, as the upgrade guide sets them up.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { models } from "../install/main-job.ts";
import { outsideFolder, timeout } from "../install/outside.ts";
import { prisma8Packages } from "../support/prisma-8-packages.mjs";
import { schemaFor } from "../support/projects.ts";
import { drivers } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";

const app = outsideFolder();

test("installs, sets up, generates and seeds with prisma7", { timeout }, async () => {
  const dependencies = {
    "@prisma/adapter-libsql": "7.10.0",
    "@prisma/client": "7.10.0",
    "@prisma/prisma7": "7.10.0",
    prisma: prisma8Packages.dependencies.prisma,
    "prisma-seedbed": `file:${app.tarball}`,
  };
  app.write({
    "package.json": JSON.stringify({ type: "module", ...prisma8Packages, dependencies }),
    "prisma.config.ts": 'throw new Error("this is the config of Prisma 8");',
    "prisma7.config.ts": `import { defineConfig } from "@prisma/prisma7/config";
      export default defineConfig({ schema: "prisma/schema.prisma", datasource: { url: "file:./dev.db" } });`,
    "prisma/schema.prisma": schemaFor("sqlite", models),
    "prisma/seeds/Country.csv": "code\nFR\n",
  });
  await app.succeeds("npm install --ignore-scripts");
  expect(await app.succeeds("seedbed init")).toContain("Added the seed command to prisma7.config.ts.");
  await app.succeeds("prisma7 generate");

  const manifest = JSON.parse(readFileSync(path.join(app.root, "generated/seeds/seedbed.json"), "utf8"));
  const { query, end } = await drivers.sqlite(`file:${path.join(app.root, "dev.db")}`);
  for (const statement of tablesOf(manifest).statements) await query(statement);
  await app.succeeds("prisma7 db seed");
  expect(await query("SELECT code FROM Country").finally(end)).toEqual([["FR"]]);
});
