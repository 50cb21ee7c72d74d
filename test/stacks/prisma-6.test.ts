// Prisma 6's classic engine, which has no driver adapter to tell where it connects. It is downloaded on first use.
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { outsideFolder, timeout } from "../install/outside.ts";
import { createDatabase } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";

const app = outsideFolder();

const schema = `generator client {
  provider = "prisma-client-js"
}
generator seeds {
  provider = "prisma-seedbed"
  output   = "../generated/seeds"
}
datasource db {
  provider = "postgresql"
  url      = env("DATABASE_URL")
}
model Unit {
  id     Int    @id @default(autoincrement())
  symbol String @unique
}
`;

test("a classic client with ?schema= resets that schema, and leaves public alone", { timeout }, async () => {
  const dependencies = { prisma: "6.19.3", "@prisma/client": "6.19.3", "prisma-seedbed": `file:${app.tarball}` };
  app.write({
    "package.json": JSON.stringify({ dependencies }),
    "prisma/schema.prisma": schema,
    "prisma/seeds/Unit.csv": "id,symbol\n5,km\n6,cm\n",
    "prisma/seeds/seed.config.ts": `import { PrismaClient } from "@prisma/client";
      export default { client: () => new PrismaClient() };`,
  });
  await app.succeeds("npm install --ignore-scripts && prisma generate");

  const tables = tablesOf(JSON.parse(readFileSync(path.join(app.root, "generated/seeds/seedbed.json"), "utf8")));
  const { url, query, drop } = await createDatabase("postgresql", tables);
  onTestFinished(drop);
  await query(`INSERT INTO "Unit" (symbol) VALUES ('in public'); CREATE SCHEMA tenant; SET search_path = tenant`);
  for (const statement of tables.statements) await query(statement);
  await query(`INSERT INTO "Unit" (symbol) VALUES ('stray')`);

  await app.succeeds("seedbed reset --accept-data-loss", { DATABASE_URL: `${url}?schema=tenant` });
  await query(`INSERT INTO "Unit" (symbol) VALUES ('next')`);
  expect(await query('SELECT id, symbol FROM public."Unit"')).toEqual([[1, "in public"]]);
  expect(await query('SELECT id, symbol FROM tenant."Unit" ORDER BY id')).toEqual([
    [5, "km"],
    [6, "cm"],
    [7, "next"],
  ]);
});
