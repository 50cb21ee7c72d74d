import { execSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createClient } from "@libsql/client";

// Neither command runs Prisma's schema engine. Naming any program keeps Prisma from downloading it.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };

function step(why, command) {
  console.log(`\n# ${why}\n$ ${command}`);
  execSync(command, { env, stdio: "inherit" });
}

// What prisma migrate deploy would do.
rmSync("world.db", { force: true });
const database = createClient({ url: "file:world.db" });
await database.executeMultiple(readFileSync("prisma/migrations/0_init/migration.sql", "utf8"));

step("Check the files in prisma/seeds against the schema", "prisma generate");
step("Load them", "prisma db seed");

const queries = {
  "Some countries, with their languages (many-to-many) and time zones": `
    SELECT c.code, c.name,
      (SELECT group_concat(l.name, ', ') FROM _CountryToLanguage JOIN Language l ON l.id = B WHERE A = c.id) AS languages,
      (SELECT group_concat(name, ', ') FROM TimeZone WHERE countryId = c.id) AS zones
    FROM Country c WHERE c.code IN ('BE', 'JP', 'NA', 'NP')`,
  "Some languages, with their parents (a self-relation)": `
    SELECT l.tag, l.name, l.nativeName, p.name AS parent FROM Language l JOIN Language p ON p.id = l.parentId LIMIT 4`,
  "Some currencies": "SELECT * FROM Currency WHERE code IN ('EUR', 'JPY', 'KWD')",
};
for (const [title, sql] of Object.entries(queries)) {
  console.log(`\n# ${title}`);
  console.table((await database.execute(sql)).rows.map((row) => ({ ...row })));
}
database.close();

step("A second run changes nothing", "prisma db seed");
step("A drift check would exit with 2 if it did", "seedbed plan --exit-code");
