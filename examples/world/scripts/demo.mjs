import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createClient } from "@libsql/client";

// No command here runs Prisma's schema engine. Naming any program keeps Prisma from downloading it.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };

function run(command, expectedStatus = 0) {
  console.log(`$ ${command}`);
  const { status } = spawnSync(command, { env, stdio: "inherit", shell: true });
  if (status !== expectedStatus) throw new Error(`${command} has exited with ${status}`);
}

function edit(file, change) {
  writeFileSync(`edited/${file}`, change(readFileSync(`edited/${file}`, "utf8")));
}

// What prisma migrate deploy would do.
rmSync("world.db", { force: true });
const database = createClient({ url: "file:world.db" });
await database.executeMultiple(readFileSync("prisma/migrations/0_init/migration.sql", "utf8"));
const show = async (sql) => console.table((await database.execute(sql)).rows.map((row) => ({ ...row })));

console.log("\n# Check the files in prisma/seeds against the schema, and load them");
run("prisma generate");
run("prisma db seed");

// The steps below edit a copy, so that the repository's files stay as they are.
cpSync("prisma/seeds", "edited", { recursive: true });

console.log("\n# A mistake is caught before anything is written");
edit("Country.csv", (text) => text.replace("JP,Japan,7,en|ja", "JP,Japan,Sunday,en|ja"));
run("seedbed check --dir edited", 1);

console.log("\n# An admin renames the euro. The next deploy brings a new symbol from the file, and the edit stays");
await database.execute("UPDATE Currency SET name = 'European euro' WHERE code = 'EUR'");
edit("Country.csv", (text) => text.replace("Sunday", "7"));
edit("Currency.csv", (text) => text.replace("EUR,Euro,€", "EUR,Euro,EUR"));
run("seedbed apply --dir edited --only Currency --changes");
await show("SELECT * FROM Currency WHERE code = 'EUR'");

console.log(
  "\n# The file gives the United Kingdom the code UK, with GB under $was. The row keeps its id and its time zone",
);
const britain = `SELECT c.id, c.code, z.name AS zone FROM Country c JOIN TimeZone z ON z.countryId = c.id WHERE c.name = 'United Kingdom'`;
await show(britain);
edit("Country.csv", (text) =>
  text
    .replace(/\n/g, ",\n")
    .replace(",\n", ",$$was\n")
    .replace(/^GB,(.*)$/m, "UK,$1GB"),
);
edit("TimeZone.csv", (text) => text.replaceAll(",GB,", ",UK,"));
run("seedbed apply --dir edited --changes");
await show(britain);

console.log("\n# A drift check would exit with 2 if anything were left to change");
run("seedbed plan --dir edited --exit-code");
database.close();
rmSync("edited", { recursive: true });
