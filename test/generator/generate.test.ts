import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/projects.ts";
import { csv, places } from "../support/sandbox.ts";
import { freshProject } from "./generated-project.ts";

const datasource = 'datasource db {\n  provider = "sqlite"\n}\n';
const role = "model Role {\n  name String @id\n  rank Int?\n}\n";
const client = (output, more = "", name = "client") =>
  `generator ${name} {\n  provider = "prisma-client"\n  output = "${output}"\n  ${more}\n}\n`;

/** Without a client generator unless a test asks for one, since that takes half of the time. */
const schema = (options = "", rest = datasource + role) =>
  `generator seeds {\n  provider = "prisma-seedbed"\n  output = "../generated/seeds"\n  ${options}\n}\n${rest}`;

const good = csv("name,rank", "admin,1");
const bad = csv("name,rank", "admin,first");
const outputs = ["generated/seeds/index.ts", "generated/seeds/seedbed.json"];

function withRoles(text, options?, rest?) {
  return freshProject({ "prisma/schema.prisma": schema(options, rest), "prisma/seeds/Role.csv": text });
}

test("the output is the same in any folder, holds no absolute path, and is not touched if nothing changed", () => {
  const [one, other] = [1, 2].map(() => withRoles(good, "", client("../generated/client") + datasource + role));
  const times = () => outputs.map((file) => statSync(path.join(one.root, file)).mtimeMs);
  one.generates();
  other.generates();
  expect(outputs.map(one.read)).toEqual(outputs.map(other.read));
  expect(outputs.map(one.read).join()).not.toContain(repository);

  const before = times();
  one.generates("--generator", "seeds");
  expect(times()).toEqual(before);
});

test("a renamed row changes the keys", () => {
  const t = withRoles(good);
  t.generates();
  t.write({ "prisma/seeds/Role.csv": csv("name", "owner") });
  t.generates();
  expect(t.read(outputs[0])).toContain('"Role": "owner";');
});

test("a mistake fails generate with its place, but only after the module is written", () => {
  const t = withRoles(bad);
  const { status, text } = t.generate();
  expect(status).toBe(1);
  expect(text).toContain("prisma/seeds/Role.csv:2:7 error invalid-value");
  expect(t.read(outputs[0])).toContain('"Role": "admin";');
});

test("a config may import the module on the very first generate", () => {
  const t = withRoles(csv("title", "admin"));
  t.write({
    "prisma/seeds/seed.config.ts": `import { defineSeeds } from "../../generated/seeds";
      export default defineSeeds({ models: { Role: { columns: { title: "name" } } } });`,
  });
  t.generates();
  expect(t.read(outputs[0])).toContain('"Role": "admin";');
});

test('check = "warn" prints a mistake and succeeds', () => {
  expect(withRoles(bad, 'check = "warn"').generates()).toContain("Role.csv:2:7 error invalid-value");
});

test('check = "off" reads no seed file, and leaves the command line its check', () => {
  const t = withRoles(bad, 'check = "off"');
  expect(t.generates()).not.toContain("invalid-value");
  expect(t.read(outputs[0])).toContain('"Role": string;');
  expect(places(t.check())).toEqual(["invalid-value Role.csv:2:7"]);
});

test("a missing folder is a note, and keys are then plain, so that an image without seed files builds", () => {
  const t = freshProject({ "prisma/schema.prisma": schema() });
  expect(t.generates()).toContain("note missing-folder: there is no seed folder at prisma/seeds");
  expect(t.read(outputs[0])).toContain('"Role": string;');
});

test("dir and the default output start at the file that holds the block, in a schema folder too", () => {
  const t = freshProject({
    "prisma.config.ts": 'export default { schema: "db" };',
    "db/main.prisma": datasource + role,
    "db/tools/seeds.prisma": 'generator seeds {\n  provider = "prisma-seedbed"\n  dir = "../../my data"\n}\n',
    "my data/Role.csv": bad,
  });
  expect(t.generate().text).toContain("my data/Role.csv:2:7 error invalid-value");
  expect(existsSync(path.join(t.root, "db/generated/seeds/index.ts"))).toBe(true);
  expect(places(t.check())).toEqual(["invalid-value Role.csv:2:7"]);
});

test("bad options are all named, with what would be right", () => {
  const { status, text } = withRoles(good, 'check = "warning"\n  dri = "x"').generate();
  expect(status).toBe(1);
  expect(text).toMatch(/check.*"warning".*"warn"/);
  expect(text).toMatch(/dri.*"dir"/);
});

test("sharing the client's folder is refused", () => {
  const { status, text } = withRoles(good, "", client("../generated/seeds") + datasource + role).generate();
  expect(status).toBe(1);
  expect(text).toContain("generator seeds has the same output as generator client");
});

test("of several clients, the one for Node is used", () => {
  const clients = client("../edge", 'runtime = "workerd"', "edge") + client("../node", "", "node");
  const t = withRoles(good, "", clients + datasource + role);
  t.generates("--generator", "seeds");
  expect(JSON.parse(t.read(outputs[1])).paths.client).toBe("../../node/client");
});

test("output is stale before generate and after a change of the schema, but not of its comments or layout", () => {
  const t = withRoles(good);
  expect(places(t.check())).toEqual(["stale-output schema.prisma"]);
  t.generates();

  const relaid = `/// Who may do what.\n${role.replace("@id", "    @id // see https://example.com }")}\n${datasource}`;
  t.write({ "prisma/schema.prisma": schema("", relaid).replaceAll("\n", "\r\n") });
  expect(t.check()).toMatchObject({ ok: true, diagnostics: [] });

  t.write({ "prisma/schema.prisma": schema("", datasource + role.replace("Int?", "Int")) });
  expect(places(t.check())).toEqual(["stale-output schema.prisma"]);
});
