import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { prismaMajor } from "./prisma-major.ts";

export const testFolder = fileURLToPath(new URL("..", import.meta.url));
export const repository = path.dirname(testFolder);

/** The folder whose packages the projects use. */
const home = process.env.TEST_PRISMA_HOME ?? testFolder;

/** Projects lie inside that folder, so that they find its packages. Each run of the tests has its own folder. */
export const scratch = () => process.env.SEEDBED_SCRATCH ?? path.join(home, ".scratch");

export const generators = `generator client {
  provider = "prisma-client"
  output   = "../generated/client"
}

generator seeds {
  provider = "prisma-seedbed"
  output   = "../generated/seeds"
}
`;

export const library = readFileSync(path.join(testFolder, "schemas/library.prisma"), "utf8");

/** A whole schema for one provider. See the top of library.prisma for what is left out. */
export function schemaFor(provider, models = library) {
  const own = models.replace(/^.* \/\/ (postgresql|mysql|sqlite)\n/gm, (line, only) => (only === provider ? line : ""));
  const blocks = provider === "sqlite" ? own.replace(/ @db\.\w+(\([^)]*\))?/g, "") : own;
  const schema = `${/^generator /m.test(models) ? "" : generators}\n${/^datasource /m.test(models) ? "" : `datasource db {\n  provider = "${provider}"\n}\n`}\n${blocks}`;
  return prismaMajor === 6 ? schema.replace(/^datasource \w+ \{$/m, '$&\n  url = env("DATABASE_URL")') : schema;
}

export const prismaConfig = `import { defineConfig } from "prisma/config";

export default defineConfig({
  schema: "prisma/schema.prisma",
  migrations: { seed: "seedbed apply" },
  datasource: { url: process.env.DATABASE_URL },
});
`;

/** `contract` is the source text of that option. */
export const prisma8Config = (contract) => `import { definePrismaConfig } from "prisma/config";
import { defineConfig, postgres15, postgresDriver, prisma7Schema } from "@prisma/orm-postgres/config";

export default definePrismaConfig({
  orm: defineConfig({ contract: ${contract}, db: { connection: process.env.DATABASE_URL! } }),
});
`;

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries<any>(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
}

const programs = {
  seedbed: path.join(repository, "bin/seedbed.js"),
  prisma: path.join(prismaMajor === 6 ? home : testFolder, "node_modules/prisma/build/index.js"),
  prisma8: path.join(home, "node_modules/.bin/prisma"),
  tsc: path.join(repository, "node_modules/typescript/bin/tsc"),
};

/** A machine in an odd zone and locale, with no colour, and with no way to download Prisma's schema engine. */
export function environment(extra = {}) {
  return {
    ...process.env,
    PATH: [...[home, testFolder].map((each) => path.join(each, "node_modules/.bin")), process.env.PATH].join(
      path.delimiter,
    ),
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: "1",
    DO_NOT_TRACK: "1",
    DATABASE_URL: undefined,
    GITHUB_ACTIONS: undefined,
    GITHUB_WORKSPACE: undefined,
    FORCE_COLOR: undefined,
    NO_COLOR: "1",
    TZ: "Asia/Kathmandu",
    LC_ALL: "tr_TR.UTF-8",
    // Through this path the command line would find Prisma 7's adapters, and prefer them to Prisma 6's engine.
    ...(prismaMajor === 6 && { NODE_PATH: undefined }),
    ...extra,
  };
}

/** Runs seedbed, prisma or tsc to its end. */
export function run(program, args, cwd, env = {}) {
  const options = { cwd, env: environment(env), encoding: "utf8" as const, maxBuffer: 2 ** 28, timeout: 120_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [programs[program], ...args], options);
  return { status, stdout, stderr, text: stdout + stderr };
}

/** Starts one. `ended` resolves as `run` returns, and `text()` is what it has printed so far. */
export function start(program, args, cwd, env = {}) {
  const child = spawn(process.execPath, [programs[program], ...args], { cwd, env: environment(env) });
  const output = { stdout: "", stderr: "", text: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (chunk) => {
      output[stream] += chunk;
      output.text += chunk;
    });
  }
  const ended = new Promise<any>((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  return Object.assign(child, { ended, text: () => output.text });
}

export function newFolder() {
  mkdirSync(scratch(), { recursive: true });
  return mkdtempSync(path.join(scratch(), "project-"));
}

function mustRun(program, args, cwd) {
  const { status, text } = run(program, args, cwd);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${text}`);
}

/** Prisma 8 reads the Prisma 7 schema. Prisma 7's client plays the app, so that what reads the rows back is no part of Seedbed. */
function generateOn8(folder) {
  mustRun("prisma", ["generate", "--generator", "client"], folder);
  const contract =
    'prisma7Schema("prisma/schema.prisma", { requiredCapabilities: [...postgres15, ...postgresDriver] })';
  writeFiles(folder, { "prisma.config.ts": prisma8Config(contract) });
  mustRun("prisma8", ["contract", "emit"], folder);
  mustRun("seedbed", ["generate"], folder);
}

/** A project on which the real Prisma CLI has generated. It is made once for each schema, and must not be changed. */
export function templateFor(schema) {
  const folder = path.join(scratch(), createHash("md5").update(schema).digest("hex"));
  if (existsSync(folder)) return folder;
  const draft = newFolder();
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    types: ["node"],
  };
  writeFiles(draft, {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src", "prisma/seeds", "generated/seeds"] }),
    ...(prismaMajor !== 8 && { "prisma.config.ts": prismaConfig }),
    "prisma/schema.prisma": schema,
  });
  if (prismaMajor === 8) generateOn8(draft);
  else mustRun("prisma", ["generate"], draft);
  try {
    renameSync(draft, folder);
  } catch {
    // Another worker has made the same template meanwhile.
    rmSync(draft, { recursive: true });
  }
  return folder;
}

export function copyOf(template) {
  const folder = newFolder();
  cpSync(template, folder, { recursive: true });
  mkdirSync(path.join(folder, "prisma/seeds"));
  return folder;
}
