import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { environment } from "../support/projects.ts";
import { csv, numbered, sandbox } from "../support/sandbox.ts";

const shell = (t, command) =>
  spawnSync("bash", ["-c", command], { cwd: t.root, env: environment({ DATABASE_URL: t.url }), encoding: "utf8" });

async function withLabels() {
  const t = await sandbox();
  const labels = numbered(9000, (i) => `the label with the number ${i}`);
  t.write({ "Label.csv": csv("name", labels) });
  return t;
}

test.runIf(existsSync("/dev/full"))(
  "output that cannot be written is a failure, which says what was stored",
  async () => {
    const t = await withLabels();
    const incomplete = { status: 1, stderr: expect.stringContaining("could not be written") };
    const applied = shell(t, "seedbed apply --format json > /dev/full");
    expect(applied).toMatchObject(incomplete);
    expect([applied.stderr, await t.db.label.count()]).toEqual([
      expect.stringMatching(/Changed 9,000 rows\.\n$/),
      9000,
    ]);
    for (const command of ["export Label --out -", "plan", "check", "graph", "--help"])
      expect(shell(t, `seedbed ${command} > /dev/full`), command).toMatchObject(incomplete);
  },
);

test("a file with room for only a part is a failure, and a reader that has seen enough is none", async () => {
  const t = await withLabels();
  expect(shell(t, "ulimit -f 64; seedbed plan --format json > plan.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("could not be written"),
  });
  await t.applies();
  const toFolder = shell(t, "ulimit -f 64; seedbed export Label --out rows");
  expect([toFolder.status, existsSync(path.join(t.root, "rows"))]).toEqual([1, false]);
  expect(toFolder.stdout).toContain("cannot write here");
  const piped = shell(t, "set -o pipefail; seedbed export Label --out - | head -1");
  expect(piped).toMatchObject({
    status: 0,
    stdout: "name,books\n",
    stderr: expect.not.stringMatching(/written|EPIPE/),
  });
});

test("no text of the user's acts as a workflow command", async () => {
  const t = await sandbox();
  t.write({ "Label.csv": csv("name", "##[error]a") });
  const inActions = (...args) => t.run("seedbed", args, { GITHUB_ACTIONS: "true" }).text;
  const texts = [t.seedbed("plan", "--format", "github").text, inActions("plan"), inActions("find", "error")];
  for (const text of texts) expect(text).toContain("##\\u005berror]a");
  const json = t.run("seedbed", ["plan", "--format", "json"], { GITHUB_ACTIONS: "true" }).stdout;
  expect([json.includes("##["), JSON.parse(json).changes[0].key]).toEqual([false, { name: "##[error]a" }]);
  t.write({ "::stop-commands::x.csv": "a\n1" });
  const fromFolder = shell(t, "cd prisma/seeds; GITHUB_ACTIONS=true seedbed check").stdout;
  expect(fromFolder).toMatch(/^:\\u003astop-commands/m);
});
