import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { addSeedCommand } from "@seedbed/runtime/tools/seed-command.ts";
import { describe, expect, test } from "vitest";
import { newFolder, run, writeFiles } from "../support/projects.ts";
import { csv, project } from "../support/sandbox.ts";

const client = 'generator client {\n  provider = "prisma-client"\n  output   = "../src/generated/prisma"\n}\n';
const datasource = 'datasource db {\n  provider = "sqlite"\n}\n';
const role = "model Role {\n  id   Int    @id @default(autoincrement())\n  name String @unique\n}\n";
const schema = [client, datasource, role].join("\n");

function bare(files) {
  const root = newFolder();
  writeFiles(root, { "package.json": '{\n\t"type": "module"\n}\n', ...files });
  return {
    root,
    read: (file) => readFileSync(path.join(root, file), "utf8"),
    init: (...args) => run("seedbed", ["init", ...args], root),
    generate: () => run("prisma", ["generate"], root),
  };
}

describe("the seed command", () => {
  const seed = 'seed: "seedbed apply"';
  // What is between « and » is added.
  test.each([
    `export default defineConfig({\n  schema: "s",«\n  migrations: { ${seed} },»\n});`,
    `export default {\r\n\tschema: "s"«,» // why }«\r\n\tmigrations: { ${seed} }»\r\n} satisfies PrismaConfig;`,
    `export default defineConfig({\n    migrations: {\n        path: 'm',«\n        seed: 'seedbed apply',»\n    },\n})`,
    `export default { migrations: { path: "m"«, ${seed}» } };`,
    `export default defineConfig({« migrations: { ${seed} } »});`,
    `export default {\n  // migrations: { seed: "old" }«\n  migrations: { ${seed} },»\n};`,
    `const migrations = {« ${seed} »};\nconst config = { migrations } as const;\nexport { config as default };`,
    `module.exports = prisma.defineConfig({ "migrations": {« ${seed} »}, views: { seed: 1 } });`,
  ])("is added to %j, once", (marked) => {
    const after = marked.replace(/[«»]/g, "");
    expect(addSeedCommand(marked.replace(/«.*?»/gs, ""))).toEqual({ is: "edited", text: after });
    expect(addSeedCommand(after).is).toBe("taken");
  });

  test.each(["export default { ...base };", "export default make();", "export default { migrations: shared };"])(
    "is not guessed into %j",
    (text) => expect(addSeedCommand(text)).toEqual({ is: "unclear" }),
  );
});

test("keeps the output out of git and line ends as they are, and says that production needs the package", () => {
  const t = bare({
    "prisma/schema.prisma": schema,
    ".gitignore": "node_modules\r\n.env",
    "package.json": JSON.stringify({ devDependencies: { "prisma-seedbed": "1" } }),
  });
  expect(t.init().stdout).toContain("move it to dependencies");
  expect(t.init().stdout).not.toContain(".git");
  expect(t.read(".gitignore")).toBe("node_modules\r\n.env\r\n/src/generated/seeds\r\n");

  const cell = 'name\n"two\nlines"\n';
  writeFiles(t.root, { "prisma/seeds/Role.csv": cell });
  const git = (line) => execSync(`git -c core.autocrlf=true ${line}`, { cwd: t.root, stdio: "pipe" });
  for (const line of ["init", "add prisma", "checkout-index --all --prefix=copy/"]) git(line);
  expect(t.read("copy/prisma/seeds/Role.csv")).toBe(cell);
  expect(t.read("copy/prisma/schema.prisma")).toContain("\r\n");

  const covered = bare({ "prisma/schema.prisma": schema, ".gitignore": "/src/generated/\n" });
  expect(covered.init().stdout).not.toMatch(/gitignore|dependenc/);
});

test("sets up a project that has no config, so that it generates and starts files, and changes nothing twice", () => {
  const t = bare({ "prisma/schema.prisma": schema.replaceAll("\n", "\r\n") });
  const early = t.init("Role");
  expect([early.status, early.text]).toEqual([1, expect.stringContaining("run prisma generate")]);
  const block =
    'generator seeds {\n  provider = "prisma-seedbed"\n  output   = "../src/generated/seeds"\n  discover = "all"\n}\n';
  const expected = [client, block, datasource, role].join("\n").replaceAll("\n", "\r\n");
  const config = t.read("prisma.config.ts");
  expect(config).toContain('seed: "seedbed apply"');
  expect(t.init()).toMatchObject({ status: 0, stdout: "This project is set up already.\n" });
  expect([t.read("prisma/schema.prisma"), t.read("prisma.config.ts")]).toEqual([expected, config]);

  expect(t.generate().status).toBe(0);
  expect(t.init("roles").status).toBe(0);
  expect(t.read("prisma/seeds/Role.csv")).toBe("name\n");
});

test("keeps a seed command that is there, and finds the generators in a schema folder", () => {
  const config = 'export default { schema: "db", migrations: { seed: "tsx seed.ts" } };\n';
  const t = bare({ "prisma.config.ts": config, "db/a.prisma": role, "db/main.prisma": `${datasource}\n${client}` });
  expect(t.init().stdout).toMatch(/Kept the seed command.*seedbed apply/);
  expect([t.read("prisma.config.ts"), t.read("db/a.prisma")]).toEqual([config, role]);
  expect(t.read("db/main.prisma")).toContain("prisma-seedbed");
  expect(existsSync(path.join(t.root, "db/seeds"))).toBe(true);
});

test("gives a Prisma 6 project without a config its seed command in package.json", () => {
  const t = bare({ "prisma/schema.prisma": schema.replace('"sqlite"', '"sqlite"\n  url = env("DATABASE_URL")') });
  expect(t.init().status).toBe(0);
  expect(t.read("package.json")).toBe('{\n\t"type": "module",\n\t"prisma": {\n\t\t"seed": "seedbed apply"\n\t}\n}\n');
  expect(existsSync(path.join(t.root, "prisma.config.ts"))).toBe(false);
});

test("gives a config that --config names a seed command that names it, since prisma db seed would not", () => {
  const t = bare({ "prisma/schema.prisma": schema, "my ci.config.ts": "export default {};" });
  expect(t.init("--config", "my ci.config.ts").status).toBe(0);
  expect(t.read("my ci.config.ts")).toContain(String.raw`seed: "seedbed apply --config my\\ ci.config.ts"`);
  expect(existsSync(path.join(t.root, "prisma.config.ts"))).toBe(false);
});

test("changes nothing if the config has a syntax error", () => {
  const t = bare({ "prisma/schema.prisma": schema, "prisma.config.ts": "\nexport default {" });
  expect(t.init()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("prisma.config.ts:2 error setup-error"),
  });
  expect(t.read("prisma/schema.prisma")).toBe(schema);
});

test("writes headers that pass the check, and never a second file for a model", async () => {
  const t = await project();
  const countries = csv("code,name", "DE,Germany");
  t.write({ "01_countries.csv": countries });
  expect(t.seedbed("init", "City", "Cuontry")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"Country"'),
  });
  expect(readdirSync(t.dir)).toEqual(["01_countries.csv"]);

  expect(t.seedbed("init", ...Object.keys(t.generated.models)).stdout).toContain("Kept prisma/seeds/01_countries.csv");
  expect((await t.check()).diagnostics).toEqual([]);
  expect(["01_countries", "Branch", "Book", "Notice"].map((name) => t.read(`prisma/seeds/${name}.csv`))).toEqual([
    countries,
    "slug,city.country,city.name\n",
    "isbn,title,price,format,note,genre\n",
    "id,message,topic\n",
  ]);
  expect(existsSync(path.join(t.dir, "Country.csv"))).toBe(false);

  rmSync(t.dir, { recursive: true });
  expect(t.seedbed("init", "City").status).toBe(0);
  expect(t.read("prisma/seeds/City.csv")).toBe("name,population,country\n");
});
