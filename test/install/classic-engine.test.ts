// Prisma 6's classic engine, with no driver adapter and no seed config. The engine is downloaded on first use.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase, serverUrls } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { mainJob, models } from "./main-job.ts";
import { outsideFolder, timeout } from "./outside.ts";

const schemaOf = (provider, blocks) => `generator client {
  provider = "prisma-client-js"
}
generator seeds {
  provider = "prisma-seedbed"
  output   = "../generated/seeds"
}
datasource db {
  provider = "${provider}"
  url      = env("DATABASE_URL")
}
${blocks}`;

const unit = `model Unit {
  id     Int    @id @default(autoincrement())
  symbol String @unique
}
`;

describe.skipIf(!process.env.TEST_INSTALLS)("Prisma 6's classic engine", { timeout }, () => {
  const app = outsideFolder();

  beforeAll(async () => {
    const dependencies = {
      prisma: "6.19.3",
      "@prisma/client": "6.19.3",
      "prisma-seedbed": `file:${app.tarball}`,
      typescript: "5.9.3",
      "@types/node": "20.19.43",
    };
    app.write({ "package.json": JSON.stringify({ dependencies, prisma: { seed: "seedbed apply" } }) });
    await app.succeeds("npm install --ignore-scripts");
  }, timeout);

  test("does the main job on SQLite, in the file beside the schema, and makes no other", async () => {
    // The engine starts a relative path at the schema, so the empty file in the root is not the app's database.
    app.write({
      ".env": 'DATABASE_URL="file:./dev.db"\n',
      "dev.db": "",
      "prisma/schema.prisma": schemaOf("sqlite", models),
    });
    const compilerOptions = { module: "nodenext" };
    await mainJob({ root: app.root, database: "prisma/dev.db", client: "@prisma/client", compilerOptions });

    const missing = await app.shell("seedbed apply --url file:./other.db");
    expect(missing).toMatchObject({ status: 1, text: expect.stringContaining("no database at prisma/other.db") });
    expect(existsSync(path.join(app.root, "prisma/other.db"))).toBe(false);

    app.write({ "prisma/seeds/seed.config.ts": 'export default { timestampFormat: "iso8601" };' });
    expect((await app.shell("seedbed apply")).text).toContain("invalid-config: timestampFormat");
  });

  test.skipIf(!serverUrls.postgresql)("resets the schema that the URL names, and leaves public alone", async () => {
    await app.succeeds("rm -rf prisma .env");
    app.write({
      "prisma/schema.prisma": schemaOf("postgresql", unit),
      "prisma/seeds/Unit.csv": "id,symbol\n5,km\n6,cm\n",
    });
    await app.succeeds("prisma generate");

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
});
