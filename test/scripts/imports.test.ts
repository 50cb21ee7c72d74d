// What a config imports: the project's own files as they are now, and packages as the app has them.
import { createRequire } from "node:module";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { places, sandbox } from "../support/sandbox.ts";

const seedConfig = (imports, options) => ({ "seed.config.ts": `${imports}\nexport default ${options};` });

const chains = {
  JSON: ["rows.json", { "../rows.json": '[{ "name": "one" }]' }],
  CommonJS: [
    "rows.cjs",
    { "../rows.cjs": 'module.exports = [{ name: require("./word.json") }];', "../word.json": '"one"' },
  ],
  "ES modules in a cycle": [
    "rows.js",
    {
      "../rows.js": 'import { name } from "./middle.mjs"; export default [{ name }];',
      "../middle.mjs": 'import "./rows.js"; export const { name } = (await import("./word.cjs")).default;',
      "../word.cjs": 'exports.name = "one";',
    },
  ],
  createRequire: [
    "rows.mjs",
    {
      "../rows.mjs":
        'import { createRequire } from "node:module"; export default [createRequire(import.meta.url)("./row.json")];',
      "../row.json": '{ "name": "one" }',
    },
  ],
};

test.each(Object.entries<any>(chains))("a warm process sees an edit behind %s", async (_, [entry, files]) => {
  const t = await sandbox();
  t.write({ ...files, ...seedConfig(`import rows from "../${entry}";`, "{ models: { Label: { rows } } }") });
  const [name, text] = Object.entries<string>(files).at(-1);
  for (const word of ["one", "two", "two", "six"]) {
    t.write({ [name]: text.replace("one", word) });
    expect(places(await t.reset())).toEqual([]);
    expect(await t.rows("label", "name")).toEqual([[word]]);
  }
});

test("JavaScript that has not changed runs once, and the app's copy of it stays the app's", async () => {
  const t = await sandbox();
  onTestFinished(() => void delete globalThis.timesRun);
  const source = "globalThis.timesRun = (globalThis.timesRun ?? 0) + 1;";
  t.write({ "../state.cjs": source, ...seedConfig('import "../state.cjs";', "{}") });
  const appsCopy = () => createRequire(import.meta.url)(path.join(t.root, "prisma/state.cjs"));
  const first = appsCopy();
  for (const _ of [1, 2, 3]) await t.reset();
  expect(globalThis.timesRun).toBe(2);
  t.write({ "../state.cjs": `${source}\n` });
  await t.reset();
  expect([globalThis.timesRun, appsCopy() === first]).toEqual([3, true]);
});

test.each([
  ["statically", 'import { prisma } from "../db";', ""],
  ["dynamically", "", 'const { prisma } = await import("../db");'],
])("hooks and rows may use a client of the app's that is imported %s", async (_, above, inside) => {
  const t = await sandbox();
  const other = await t.database();
  await other.db.label.create({ data: { name: "theirs" } });
  onTestFinished(() => void delete globalThis.clientsMade);
  const db = `import { PrismaLibSql } from "@prisma/adapter-libsql";
    import { PrismaClient } from "../generated/client/client";
    globalThis.clientsMade = (globalThis.clientsMade ?? 0) + 1;
    export const prisma = new PrismaClient({ adapter: new PrismaLibSql({ url: ${JSON.stringify(other.url)} }) });`;
  const read = `async () => { ${inside} return prisma.label.findMany({ select: { name: true } }); }`;
  const options = `{ writer: "client", models: { Label: { rows: ${read}, onStart: ${read} } } }`;
  t.write({ "../db.ts": db, ...seedConfig(above, options) });
  expect(t.json("apply")).toMatchObject({ ok: true, diagnostics: [] });
  for (const _ of [1, 2]) expect(places(await t.reset())).toEqual([]);
  expect([await t.rows("label", "name"), globalThis.clientsMade]).toEqual([[["theirs"]], 1]);
});
