// Needs the registry, git and a C++ compiler, so it runs only with TEST_INSTALLS set. Git installs get the committed HEAD.
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { repository, writeFiles } from "../support/projects.ts";
import { mainJob, models } from "./main-job.ts";
import { pnpm, shell, succeeds, timeout } from "./outside.ts";

const nodenext = { module: "nodenext" };
const libsql = {
  6: ["PrismaLibSQL", "@prisma/adapter-libsql"],
  7: ["PrismaLibSql", "@prisma/adapter-libsql"],
} as const;

const block = (head, ...lines) => `${head} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
const clientBlock = (provider, ...lines) => block("generator client", `provider = "${provider}"`, ...lines);
const datasource = (...lines) => block("datasource db", 'provider = "sqlite"', ...lines);
const seedsBlock = (up = "..", ...lines) =>
  block("generator seeds", 'provider = "prisma-seedbed"', `output = "${up}/generated/seeds"`, ...lines);

function prismaConfig(schema, datasource = 'datasource: { url: "file:./dev.db" }') {
  return `import { defineConfig } from "prisma/config";
    export default defineConfig({ schema: "${schema}", migrations: { seed: "seedbed apply" }, ${datasource} });`;
}

function packageJson(version, devDependencies, rest = {}) {
  const prisma = { prisma: version, "@prisma/client": version };
  return JSON.stringify({
    private: true,
    devDependencies: { ...prisma, typescript: "5.9.3", "@types/node": "20.19.43", ...devDependencies },
    ...rest,
  });
}

/** Prints how a run ends whose commit fails, and how many of the app's later rows another connection sees. */
const failedCommit = `
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { PrismaClient } from "../generated/client/index.js";
import { seed } from "../generated/seeds/index.js";

const [app, other] = [1, 2].map(() => new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: "file:dev.db" }) }));
await app.$executeRawUnsafe("CREATE TABLE Visit (country INT REFERENCES Country DEFERRABLE INITIALLY DEFERRED)");
await app.$executeRawUnsafe("CREATE TRIGGER visit AFTER INSERT ON City BEGIN INSERT INTO Visit VALUES (99); END");
await app.city.deleteMany();
const error = await seed(app).catch((thrown) => thrown);
await app.country.create({ data: { code: "ES" } });
console.log(JSON.stringify([error.report.diagnostics[0].code, await other.country.count({ where: { code: "ES" } })]));
`;

describe.skipIf(!process.env.TEST_INSTALLS)("installs", { timeout }, () => {
  let home: string;
  let clone: string;
  let tarball: string;
  let gitUrl: string;

  function folderWith(name, files) {
    writeFiles(path.join(home, name), files);
    return path.join(home, name);
  }

  async function pack(folder, flags) {
    const [{ filename, files }] = JSON.parse(await succeeds(folder, `npm pack --json ${flags}`));
    return { filename, names: files.map((file) => file.path) };
  }

  beforeAll(async () => {
    home = realpathSync(mkdtempSync(path.join(tmpdir(), "seedbed-installs-")));
    tarball = `file:${path.join(home, (await pack(repository, `--ignore-scripts --pack-destination "${home}"`)).filename)}`;
    // Fetching HEAD works from a worktree, and from the shallow, detached checkout of a CI job.
    clone = path.join(home, "clone");
    await succeeds(home, "git init --quiet --initial-branch main clone");
    await succeeds(clone, `git pull --quiet --update-shallow "${repository}" HEAD`);
    gitUrl = `git+${pathToFileURL(clone).href}`;
  }, timeout);

  afterAll(() => rmSync(home, { recursive: true, force: true }), timeout);

  test("npm pack in a fresh clone builds a tarball that holds only what runs", async () => {
    const { names } = await pack(clone, "--dry-run");
    const expected = /^(package\.json|README\.md|LICENSE|bin\/[\w-]+\.js|dist\/[\w-]+\.(c?js|d\.c?ts))$/;
    expect(names.filter((name) => !expected.test(name))).toEqual([]);
    const entries = ["cli.js", "generator.js", "decode-worker.js", "index.d.ts", "generated.cjs", "generated.d.cts"];
    expect(names).toEqual(expect.arrayContaining(entries.map((name) => `dist/${name}`)));
  });

  test("npm, tarball: Prisma 7, prisma-client, a bundled ES module, a schema folder, a path with spaces", async () => {
    const dependencies = { "prisma-seedbed": tarball, "@prisma/adapter-libsql": "7.10.0", esbuild: "0.25.12" };
    const root = folderWith("my café app", {
      "package.json": packageJson("7.10.1", dependencies, { type: "module" }),
      "prisma.config.ts": prismaConfig("prisma/schema"),
      "prisma/schema/main.prisma": clientBlock("prisma-client", 'output = "../../generated/client"') + datasource(),
      "prisma/schema/seeds.prisma": seedsBlock("../..", 'dir = "../seeds"'),
      "prisma/schema/models/places.prisma": models,
    });
    await succeeds(root, "npm install --ignore-scripts");
    await mainJob({
      root,
      database: "dev.db",
      client: "../generated/client/client",
      adapter: libsql[7],
      compilerOptions: { module: "esnext", moduleResolution: "bundler", noEmit: true },
      bundle: "esbuild src/app.ts --bundle --packages=external --platform=node --format=esm --outdir=out/src",
    });
  });

  describe("pnpm, tarball: packages of a monorepo", () => {
    const inPackage = (name) => path.join(home, "monorepo/packages", name);
    const six = (rest?) =>
      packageJson("6.19.3", { "prisma-seedbed": tarball, "@prisma/adapter-libsql": "6.19.3" }, rest);
    const noEngine = 'engineType = "client"';
    const oldSchema = (...lines) =>
      seedsBlock("..", ...lines) + datasource('url = "file:./dev.db"') + models.replace(/.*Json.*\n/, "");

    beforeAll(async () => {
      const root = folderWith("monorepo", {
        "package.json": "{}",
        "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
      });
      writeFiles(inPackage("classic"), {
        "package.json": six({ prisma: { seed: "seedbed apply" } }),
        ".env": 'DATABASE_URL="file:./dev.db"\n',
        "prisma/schema.prisma":
          clientBlock("prisma-client-js", noEngine) + seedsBlock() + datasource('url = env("DATABASE_URL")') + models,
      });
      writeFiles(inPackage("modern"), {
        "package.json": six({ type: "module" }),
        "prisma.config.ts": prismaConfig("prisma", ""),
        "prisma/places.prisma": models,
        "prisma/schema.prisma":
          clientBlock("prisma-client", noEngine, 'output = "../generated/client"') +
          seedsBlock() +
          datasource('url = "file:./dev.db"'),
      });
      writeFiles(inPackage("old"), {
        "package.json": packageJson("5.22.0", { "prisma-seedbed": tarball }),
        "prisma/schema.prisma": oldSchema(),
      });
      writeFiles(inPackage("bare"), {
        "package.json": packageJson("7.10.1", { "prisma-seedbed": tarball }),
        "prisma/schema.prisma":
          clientBlock("prisma-client", 'output = "../generated/client"') +
          seedsBlock() +
          block("datasource db", 'provider = "postgresql"') +
          models,
      });
      await succeeds(root, `${pnpm} install --ignore-scripts`);
    }, timeout);

    const shared = { database: "prisma/dev.db", adapter: libsql[6], compilerOptions: nodenext };

    test("Prisma 6.19, prisma-client-js, CommonJS, nodenext, no Prisma config", () =>
      mainJob({ ...shared, root: inPackage("classic"), client: "@prisma/client" }));

    test("Prisma 6.19, prisma-client, an ES module, nodenext, a schema folder", () =>
      mainJob({ ...shared, root: inPackage("modern"), client: "../generated/client/client.js" }));

    test("a project without a driver adapter is told which to install", async () => {
      writeFiles(inPackage("bare"), { "prisma/seeds/Country.csv": "code\nFR\n" });
      await succeeds(inPackage("bare"), "prisma generate");
      const { status, text } = await shell(inPackage("bare"), "seedbed apply --url postgresql://127.0.0.1/unused");
      expect(text).toContain("no driver adapter for postgresql is installed\n  help: install @prisma/adapter-pg");
      expect(status).toBe(1);
    });

    test("Prisma 5 gets one sentence, which fails prisma generate unless the check only warns", async () => {
      const sentence = "prisma-seedbed needs Prisma 6, 7 or 8, but this project has Prisma 5.22.0; upgrade";
      // Prisma 5 would download its query engine first. No generator here runs it.
      const noDownload = { PRISMA_QUERY_ENGINE_LIBRARY: process.execPath };
      for (const command of ["prisma generate", "seedbed check"]) {
        const { status, text } = await shell(inPackage("old"), command, noDownload);
        expect(text).toContain(sentence);
        expect(text).not.toMatch(/^\s+at /m);
        expect(status).toBe(1);
      }
      writeFiles(inPackage("old"), { "prisma/schema.prisma": oldSchema('check = "warn"') });
      expect(await succeeds(inPackage("old"), "prisma generate", noDownload)).toContain(sentence);
      expect(existsSync(path.join(inPackage("old"), "generated"))).toBe(false);
    });
  });

  test("pnpm, git URL: Prisma 7.0, prisma-client, CommonJS, nodenext", async () => {
    const commit = (await succeeds(clone, "git rev-parse HEAD")).trim();
    const root = folderWith("pnpm-git", {
      "package.json": packageJson("7.0.0", { "@prisma/adapter-libsql": "7.0.0" }),
      // pnpm builds a git dependency only if it is listed here.
      "pnpm-workspace.yaml": `onlyBuiltDependencies:\n  - "prisma-seedbed@${gitUrl}#${commit}"\n`,
      "prisma.config.ts": prismaConfig("prisma/schema.prisma"),
      "prisma/schema.prisma":
        clientBlock("prisma-client", 'output = "../generated/client"', 'moduleFormat = "cjs"') +
        seedsBlock() +
        datasource() +
        models,
    });
    await succeeds(root, `${pnpm} add --save-dev "${gitUrl}"`);
    const client = "../generated/client/client";
    await mainJob({ root, database: "dev.db", client, adapter: libsql[7], compilerOptions: nodenext });
  });

  test("npm, git URL: Prisma 7, prisma-client-js, an ES module, nodenext, better-sqlite3", async () => {
    const adapter = ["PrismaBetterSqlite3", "@prisma/adapter-better-sqlite3"] as const;
    const root = folderWith("npm-git", {
      "package.json": packageJson("7.10.1", { [adapter[1]]: "7.10.1" }, { type: "module" }),
      "prisma.config.ts": prismaConfig("prisma/schema.prisma"),
      "prisma/schema.prisma":
        clientBlock("prisma-client-js", 'output = "../generated/client"') + seedsBlock() + datasource() + models,
      // The compiler copies no JavaScript to its output folder.
      "out/generated/client/index.js": 'export * from "../../../generated/client/index.js";\n',
    });
    // Unoptimized, better-sqlite3 compiles in a fraction of the time.
    await succeeds(root, `npm install --save-dev "${gitUrl}"`, { CFLAGS: "-O0", CXXFLAGS: "-O0" });
    const client = "../generated/client/index.js";
    await mainJob({ root, database: "dev.db", client, adapter, compilerOptions: nodenext });

    writeFiles(root, { "out/src/failed-commit.js": failedCommit });
    expect(JSON.parse(await succeeds(root, "node out/src/failed-commit.js"))).toEqual(["database-error", 1]);
  });
});
