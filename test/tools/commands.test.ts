import { readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { paintFor } from "@seedbed/runtime/cli/terminal.ts";
import { commandHelp, commands } from "@seedbed/runtime/cli/usage.ts";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { repository, run } from "../support/projects.ts";
import { csv, project, until } from "../support/sandbox.ts";

const countries = csv("code,name", "BR,Brazil", "DE,Germany", "PL,Poland");

test("check --watch follows seed files, sets, the config, the schema, and a folder that is made again", async () => {
  const t = await project();
  t.write({ "Country.csv": countries });
  const child = t.start("check", "--watch");
  async function prints(text, act) {
    const seen = child.text().length;
    act();
    await until(text, () => child.text().slice(seen).includes(text));
  }
  await prints("Checked 3 rows in 1 file", () => {});
  await prints("duplicate-key", () => {
    t.write({ ".saving": `${countries}DE,Again\n` });
    renameSync(path.join(t.dir, ".saving"), path.join(t.dir, "Country.csv"));
  });
  await prints("unknown-reference", () => t.write({ "dev/City.csv": csv("name,country", "Rome,IT") }));
  await prints("invalid-config", () => t.config("{ nonsense"));
  await prints("missing-folder", () => rmSync(t.dir, { recursive: true }));
  await prints("Checked 1 row in 1 file", () => t.write({ "Label.csv": csv("name", "new") }));
  const schema = `${t.read("prisma/schema.prisma")}\nmodel Extra {\n  id Int @id\n}\n`;
  await prints("stale-output", () => t.writeProject({ "prisma/schema.prisma": schema }));
  child.kill("SIGINT");
  expect((await child.ended).status).toBe(0);
});

test.each([
  ["rows.ts", "export default"],
  ["rows.js", "export default"],
  ["rows.mjs", "export default"],
  ["rows.cjs", "module.exports ="],
  ["rows.json", ""],
])("check --watch reads %s again, which the config imports through another module", async (name, start) => {
  const t = await project();
  const save = (...names) =>
    t.writeProject({ [`lib/${name}`]: `${start} ${JSON.stringify(names.map((name) => ({ name })))}` });
  save("a");
  const attributes = name.endsWith("json") ? ' with { type: "json" }' : "";
  t.writeProject({ "lib/index.js": `export { default as rows } from "./${name}"${attributes};` });
  t.write({
    "seed.config.ts": 'import { rows } from "../../lib/index.js";\nexport default { models: { Label: { rows } } };',
  });
  const child = t.start("check", "--watch");
  await until("the first check", () => child.text().includes("Checked 1 row"));
  save("a", "b");
  await until("the second check", () => child.text().includes("Checked 2 rows"));
  expect(child.text()).not.toContain("error");
});

describe("find", () => {
  const files = {
    "Country.csv": countries,
    "City.csv": csv("name,country", "São Paulo,BR", "Łódź,PL", "Gießen,DE", "Berlin,DE", "東京都,DE"),
    "dev/City.csv": csv("name,country", "Paulo Afonso,BR"),
    "Club.csv": csv("name", "chess"),
    "Reader.csv": csv("email,password,club", "ann@example.com,hunter2,chess"),
  };

  test("matches every word whatever the case or accents, in every set", async () => {
    const t = await project();
    t.write(files);
    const found = (...words) => t.json("find", ...words).rows.map(({ file, line }) => `${file.slice(13)}:${line}`);
    expect(found("PAULO").sort()).toEqual(["City.csv:2", "dev/City.csv:2"]);
    expect(found("pau", "sao")).toEqual(["City.csv:2"]);
    expect([found("lodz"), found("giessen"), found("京都")]).toEqual([["City.csv:3"], ["City.csv:4"], ["City.csv:6"]]);
  });

  test("gives model, key, place and the number of rows that refer to each, even beside an error", async () => {
    const t = await project();
    t.write({ ...files, "Book.csv": csv("isbn,title,price", "1,Emma,free") });
    t.config('{ models: { Label: { rows: [{ name: "Brazil\\u001b[2J" }] } } }');
    const { status, stdout, stderr } = t.seedbed("find", "brazil");
    expect(stdout).toContain('Country code "BR"  prisma/seeds/Country.csv:2  2 rows refer to it\n    name "Brazil"');
    expect(stdout).toContain('Label name "Brazil\\u001b[2J"  prisma/seeds/seed.config.ts  0 rows refer to it');
    expect([status, stderr]).toEqual([0, expect.stringContaining("seedbed check")]);
    expect(t.json("find", "br", "--only", "Country").rows).toMatchObject([{ key: { code: "BR" }, referrers: 2 }]);
  });

  test("neither searches nor shows a password, and wants a word", async () => {
    const t = await project();
    t.write(files);
    expect(t.seedbed("find", "hunter2")).toMatchObject({ status: 0, stdout: 'No row has "hunter2".\n' });
    expect(t.json("find", "ann").rows).toMatchObject([{ model: "Reader" }]);
    expect(t.seedbed("find", "ann").text).not.toContain("hunter2");
    expect(t.seedbed("find").status).toBe(1);
  });
});

test("graph numbers the models in load order, and draws cycles, links and models with no file", async () => {
  const t = await project();
  t.write({
    "Country.csv": countries,
    "City.csv": csv("name,country", "Berlin,DE"),
    "Book.csv": csv("isbn,title,price,labels", "1,Emma,1,new"),
    "Club.csv": csv("name,host", "chess,ann"),
    "Reader.csv": csv("email,club", "ann,chess"),
  });
  t.config('(console.log("noise"), {})');
  expect(t.seedbed("graph").stdout).toBe(`flowchart RL
  Book["1. Book (1 row)"]
  Country["2. Country (3 rows)"]
  City["3. City (1 row)"]
  subgraph step4["loaded together"]
    Club["4. Club (1 row)"]
    Reader["4. Reader (1 row)"]
  end
  Label[("Label (in the database)")]
  Book -.->|"labels"| Label
  City -->|"country"| Country
  Club -->|"host"| Reader
  Reader -->|"club"| Club
`);
});

test("--format github gives one annotation a problem, by its path in the repository, whatever a cell holds", async () => {
  const t = await project();
  t.write({ "City.a,b.csv": csv("name,countryId,population", 'Rome,1,"5%\n::stop-commands::x"') });
  const { status, stdout } = t.run("seedbed", ["check", "--format", "github"], {
    GITHUB_WORKSPACE: path.dirname(t.root),
  });
  const annotations = stdout.split("\n").filter((line) => line.startsWith("::"));
  const file = `${path.basename(t.root)}/prisma/seeds/City.a%2Cb.csv`;
  expect([status, annotations.length]).toEqual([1, 1]);
  expect(annotations[0]).toContain(`::error file=${file},line=2,col=8,title=invalid-value::`);
  expect(annotations[0]).toContain("5%25");
});

test("every command's help has its flags and an example", async () => {
  for (const [name, { load, summary }] of Object.entries(commands)) {
    const command = await load();
    const help = commandHelp(name, summary, command);
    expect(help).toContain(`Example:\n  seedbed ${name}`);
    for (const flag of Object.keys(command.flags)) expect(help).toContain(`--${flag}`);
  }
  const { stdout } = run("seedbed", ["--help"], repository);
  for (const name of Object.keys(commands)) expect(stdout).toContain(`  ${name} `);
  expect(run("seedbed", ["lsp", "--help"], repository).stdout).toContain("--stdio");
});

test("--version prints the package's", () => {
  const { version } = JSON.parse(readFileSync(path.join(repository, "package.json"), "utf8"));
  expect(run("seedbed", ["--version"], repository)).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [true, { TERM: "dumb" }, false],
  [false, { FORCE_COLOR: "1" }, true],
])("with isTTY %s and %j, colour is %s", (isTTY, variables, coloured) => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const all = { NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: "xterm", ...variables };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  expect(paintFor({ isTTY } as never)("error", "text") !== "text").toBe(coloured);
});

test("a report is coloured only when colour is wanted", async () => {
  const t = await project();
  t.write({ "Country.csv": csv("code,name", "DE,") });
  expect(t.run("seedbed", ["check"], { NO_COLOR: undefined }).stdout).not.toContain("\u001b[");
  expect(t.run("seedbed", ["check"], { NO_COLOR: undefined, FORCE_COLOR: "1" }).stdout).toContain("\u001b[1;31m");
});
