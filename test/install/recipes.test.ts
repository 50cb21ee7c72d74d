// Runs the blocks of docs/recipes.md and docs/in-tests.md in one project, on PostgreSQL. A block of code starts with the path of its file.
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { blocksIn, textOf } from "../docs/pages.ts";
import { prismaConfig, schemaFor } from "../support/projects.ts";
import { createDatabase, drivers, serverUrls } from "../support/servers.ts";
import { tablesOf } from "../support/tables.ts";
import { csv, numbered } from "../support/text.ts";
import { outsideFolder, succeeds, timeout } from "./outside.ts";

const blocks = blocksIn(textOf("docs/recipes.md"));
const filesIn = (some) =>
  Object.fromEntries(some.flatMap(({ body }) => (/^\/\/ \S+\n/.test(body) ? [[/\S+(?=\n)/.exec(body)[0], body]] : [])));
const files = filesIn(blocks);
const guide = blocksIn(textOf("docs/in-tests.md"));
const commandsIn = (wanted, pattern) => blocks.find(({ language }) => language === wanted).body.match(pattern);

const dependencies = {
  "@faker-js/faker": "10.6.0",
  "@prisma/adapter-pg": "7.10.1",
  "@prisma/client": "7.10.1",
  prisma: "7.10.1",
};
const devDependencies = {
  "@types/jest": "30.0.0",
  "@types/node": "20.19.43",
  esbuild: "0.25.12",
  jest: "30.5.2",
  "ts-jest": "29.4.15",
  typescript: "5.9.3",
  vitest: "4.1.12",
};

/** Values and errors that cross from the config's context to a test's, and back. */
const crossing = `import { Writable } from "node:stream";
import { writeCsv } from "prisma-seedbed";
import { seed, SeedError } from "../generated/seeds";
import { prisma } from "./db";

test("a config with dates, a filter and variables that the test has set", async () => {
  process.env.TOWN = "Lyon";
  await seed(prisma.$extends({}), { dir: "prisma/other" });
  await seed(prisma, { dir: "prisma/other" }).then(({ models }) => expect(models).toMatchObject([{ unchanged: 2 }]));
  const towns = await prisma.city.findMany({ where: { founded: { not: null } }, select: { name: true, founded: true } });
  let text = "";
  await writeCsv(towns, new Writable({ write: (chunk, _, done) => ((text += chunk), done()) }));
  expect(text).toMatch(/^name,founded\\nLyon,1970-01-01\\S*\\nOld Lyon,1970-01-02\\S*\\n$/);
  await expect(seed(prisma, { set: "none" })).rejects.toBeInstanceOf(SeedError);
});`;
/** What a runner's own hooks, contexts and timers could spoil. */
const underRunner = `import { SeedError } from "../generated/seeds";
import { prisma } from "../src/db";
import { fx } from "./kit";

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
let late: Promise<unknown>;
let isNext = false;
afterAll(async () => expect(await prisma.city.count()).toBe(0));

test("a test leaves work running", async () => {
  late = (async () => {
    while (!isNext) await sleep(20);
    return prisma.role.create({ data: { name: "late" } });
  })().catch((error) => error.message);
  expect(await fx.City.createMany(2, { founded: new Date(0) })).toStrictEqual(await prisma.city.findMany());
  await expect(prisma.role.create({ data: { name: "admin" } })).rejects.toMatchObject({ code: "P2002" });
  await expect(fx.User.create({ role: "nobody" })).rejects.toBeInstanceOf(SeedError);
});

test("the next one is spared it", async () => {
  isNext = true;
  expect(await late).toMatch(/rolled back/);
  expect([await prisma.city.count(), await prisma.role.count()]).toEqual([0, 2]);
});`;
const otherConfig = `import { defineSeeds, env } from "../../generated/seeds";
export default defineSeeds({ models: { City: { where: { name: { not: "" } }, rows: [
  { name: env("TOWN"), country: "FR", founded: new Date(0) },
  { name: "Old " + process.env.TOWN, country: "FR", founded: new Date(864e5) },
] } } });`;

describe.skipIf(!process.env.TEST_INSTALLS || !serverUrls.postgresql)("the recipes", { timeout }, () => {
  const app = outsideFolder();
  let database: any;
  const run = (command) => app.succeeds(command, { DATABASE_URL: database.url });
  async function count(table) {
    const { query, end } = await drivers.postgresql(database.url);
    return Number((await query(`SELECT count(*) FROM "${table}"`).finally(end))[0][0]);
  }

  beforeAll(async () => {
    const manifest = { dependencies: { ...dependencies, "prisma-seedbed": `file:${app.tarball}` }, devDependencies };
    const compilerOptions = { strict: true, skipLibCheck: true, target: "es2022", module: "commonjs" };
    app.write({
      ...files,
      "package.json": JSON.stringify(manifest),
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "prisma.config.ts": prismaConfig,
      "prisma/schema.prisma": schemaFor("postgresql", textOf("docs/models.prisma")).replace(
        '"prisma-client"',
        '"prisma-client"\n  moduleFormat = "cjs"',
      ),
      "prisma/seeds/Role.csv": csv("name", "admin", "member"),
      "prisma/seeds/Country.csv": csv("code,name", "FR,France"),
      "prisma/other/seed.config.ts": otherConfig,
      "test/more.test.ts": files["test/roles.test.ts"],
    });
    await app.succeeds("npm install --ignore-scripts && prisma generate");
    const tables = tablesOf(JSON.parse(readFileSync(path.join(app.root, "generated/seeds/seedbed.json"), "utf8")));
    database = await createDatabase("postgresql", tables);
    // A database that has a connection cannot be copied.
    await database.query("SELECT pg_terminate_backend(pg_backend_pid())").catch(() => {});
  }, timeout);

  afterAll(async () => {
    const { query, end } = await drivers.postgresql(serverUrls.postgresql);
    for (const [name] of await query(`SELECT datname FROM pg_database WHERE starts_with(datname, '${database.name}_')`))
      await query(`DROP DATABASE ${name} WITH (FORCE)`);
    await end();
    await database.drop();
  });

  test("Vitest runs test files side by side, each on a database of its own", async () => {
    expect(await run("vitest run --maxWorkers 2")).toMatch(/Tests +4 passed/);
    expect(await count("User")).toBe(0);
  });

  test("Jest does too, with no flag", async () => {
    app.write({ "test/crossing.test.ts": crossing });
    const { numPassedTests } = JSON.parse(await run("jest --maxWorkers 2 --json"));
    expect(numPassedTests).toBe(5);
  });

  test("a production install generates and seeds, as the Dockerfile and the CI job do", async () => {
    const image = `${app.root}-image`;
    for (const name of ["package.json", "package-lock.json", "prisma", "prisma.config.ts"])
      cpSync(path.join(app.root, name), path.join(image, name), { recursive: true });
    const lines = [
      ...commandsIn("dockerfile", /(?<=^(RUN|CMD) ).*/gm),
      ...commandsIn("yaml", /(?<=run: )npx seedbed.*/g),
    ];
    for (const line of lines) {
      // The tables are there. Migrating takes the schema engine, a download that the tests do without.
      await succeeds(image, line.replace("npx prisma migrate deploy && ", ""), { DATABASE_URL: database.url });
    }
    expect(() => readFileSync(path.join(image, "node_modules/jest/package.json"))).toThrow();
    expect([await count("Role"), await count("User")]).toEqual([2, 0]);
  });

  test("demo rows load as a set", async () => {
    await run(blocks.find(({ language }) => language === "sh").body);
    expect(await count("User")).toBe(50);
  });

  test.each([
    ["Vitest", /Tests +6 passed/, ""],
    ["Jest", /"numPassedTests":6/, "jest --json"],
  ])("the guide's tests run under %s, in workers that share a database and leave nothing", async (_, passed, jest) => {
    const written = filesIn(guide);
    app.write({
      ...written,
      "prisma/seeds/test/User.csv": guide.find(({ language }) => language === "csv").body,
      "test/users-again.test.ts": written["test/users.test.ts"],
      "test/users-runner.test.ts": underRunner,
    });
    // Vitest is installed already.
    const [, generate, seed, vitest] = guide.find(({ language }) => language === "sh").body.split("\n");
    if (!jest) await run(`${generate} && ${seed}`);
    const before = [await count("User"), await count("Country"), await count("Role")];
    expect(await run(`${jest || vitest} --maxWorkers 2 test/users`)).toMatch(passed);
    expect([await count("User"), await count("Country"), await count("Role")]).toEqual(before);
  });

  test("a bundle has none of the runtime unless the app calls it, and never the compiler", async () => {
    app.write({
      "src/index.ts": 'export * from "../generated/seeds"; export const other = 1;',
      "src/idle.ts": 'import { models, other } from "./index"; console.log(models.User.table, other);',
      "src/calls.ts": 'import { check } from "./index"; void check();',
    });
    // Prisma Client's runtime is in the app's bundle with or without Seedbed.
    await run(
      "esbuild src/idle.ts src/calls.ts --bundle --platform=node --format=esm --outdir=bundles --external:@prisma/client",
    );
    const [idle, calls] = ["idle", "calls"].map((name) =>
      readFileSync(path.join(app.root, `bundles/${name}.js`), "utf8"),
    );
    expect(idle.length).toBeLessThan(20_000);
    expect([calls.includes("unknown-reference"), calls.includes("createSourceFile(fileName")]).toEqual([true, false]);
    expect(calls.length).toBeLessThan(5_000_000);
  });

  test.each([
    ["cjs", "--define:import.meta.url=undefined"],
    ["esm", `--banner:js='import { createRequire as r } from "node:module"; const require = r(import.meta.url);'`],
  ])("a bundle in %s seeds with a config, a code page and a large file, and no node_modules", async (format, flag) => {
    const deployed = `${app.root}-${format}`;
    const bundle = `app.${format === "cjs" ? "cjs" : "mjs"}`;
    app.write({
      "src/app.ts": `import { PrismaPg } from "@prisma/adapter-pg";
        import { PrismaClient } from "../generated/client/client";
        import { seed } from "../generated/seeds";
        const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
        seed(prisma, { dir: "prisma/large" }).finally(() => prisma.$disconnect());`,
      "prisma/large/Permission.csv": Buffer.from(
        csv(
          "name",
          numbered(30_000, (i) => `é${i}`),
        ),
        "latin1",
      ),
      "prisma/large/seed.config.ts": `import { defineSeeds } from "../../generated/seeds";
        const transform = { name: (text: string) => text + "${format}" };
        export default defineSeeds({ csv: { encoding: "windows-1252" }, models: { Permission: { transform } } });`,
    });
    await run(`esbuild src/app.ts --bundle --platform=node --format=${format} ${flag} --outfile=${deployed}/${bundle}`);
    for (const name of ["prisma/large", "generated/seeds"])
      cpSync(path.join(app.root, name), path.join(deployed, name), { recursive: true });
    const before = await count("Permission");
    await succeeds(deployed, `node ${bundle}`, { DATABASE_URL: database.url });
    expect(await count("Permission")).toBe(before + 30_000);
  });
});
