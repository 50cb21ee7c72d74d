// Replays the README from an empty folder.
import { appendFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { blocksIn, sectionsOf } from "../docs/pages.ts";
import { drivers } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { outsideFolder, timeout } from "./outside.ts";

describe.skipIf(!process.env.TEST_INSTALLS)("the quick start", { timeout }, () => {
  const app = outsideFolder();
  const [opening, quickStart] = sectionsOf("README.md");
  const database = () => drivers.sqlite(`file:${path.join(app.root, "dev.db")}`);

  function addModelsAndFiles() {
    const { body: models } = opening.blocks.find(({ language }) => language === "prisma");
    appendFileSync(path.join(app.root, "prisma/schema.prisma"), `\n${models}`);
    for (const [, file, text] of opening.text.matchAll(/^\$ cat (\S+)\n([^$`]*)/gm)) app.write({ [file]: text });
  }

  /** Stands in for prisma db push, whose schema engine is a download that the tests do without. */
  async function makeTables() {
    await app.succeeds("npx prisma generate --generator seeds");
    const { query, end } = await database();
    const manifest = JSON.parse(readFileSync(path.join(app.root, "generated/seeds/seedbed.json"), "utf8"));
    for (const statement of tablesOf(manifest).statements) await query(statement);
    end();
  }

  test("seeds the files that the README opens with, and a second run writes nothing", async () => {
    const [first, second] = blocksIn(quickStart.text).filter(({ language }) => language === "sh");
    const outputs = [];
    async function replay({ body }) {
      for (const line of body.trim().split("\n")) {
        if (line.startsWith("npx prisma db push")) await makeTables();
        else outputs.push(await app.succeeds(line.replace(/(?<=^npm install.* )prisma-seedbed\b/, app.tarball)));
      }
    }
    await replay(first);
    addModelsAndFiles();
    await replay(second);
    expect(outputs.at(-1)).toContain("Changed 4 rows.");
    expect(await app.succeeds("npx prisma db seed")).toContain("Nothing to change");

    const { query, end } = await database();
    const rows = await query("SELECT City.name, code FROM City JOIN Country ON Country.id = countryId ORDER BY 1");
    end();
    expect(rows).toEqual([
      ["Berlin", "DE"],
      ["Paris", "FR"],
    ]);
    expect(readFileSync(path.join(app.root, ".gitignore"), "utf8")).toContain("/generated/seeds\n");
  });
});
