// Projects outside the checkout, which have only what a package manager gives them.
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { environment, repository, writeFiles } from "../support/projects.ts";

export const timeout = 900_000;

/** An empty folder for a file's tests, and the package as a tarball. Both are there once the tests start. */
export function outsideFolder() {
  let home: string;
  const outside = {
    root: "",
    tarball: "",
    write: (files) => writeFiles(outside.root, files),
    shell: (command, env?) => shell(outside.root, command, env),
    succeeds: (command, env?) => succeeds(outside.root, command, env),
    /** Loads a package that has been installed there. */
    require: (name) => createRequire(path.join(outside.root, "index.js"))(name),
  };
  beforeAll(async () => {
    home = realpathSync(mkdtempSync(path.join(tmpdir(), "seedbed-outside-")));
    const packed = await succeeds(repository, `npm pack --json --ignore-scripts --pack-destination "${home}"`);
    Object.assign(outside, { root: path.join(home, "app"), tarball: path.join(home, JSON.parse(packed)[0].filename) });
    outside.write({ ".keep": "" });
    rmSync(path.join(outside.root, ".keep"));
  }, timeout);
  afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 10 }), timeout);
  return outside;
}

/** The pnpm that builds this repository. */
export const pnpm = `npx --yes ${/pnpm@[\d.]+/.exec(readFileSync(path.join(repository, "scripts/set-up.mjs"), "utf8"))[0]}`;

/** Leaves out all that would lead a program back to the checkout. */
function outsideEnvironment(cwd) {
  const leaks =
    /^(NODE_PATH|NODE_ENV|INIT_CWD|VITEST.*|npm_(package|lifecycle)_.*|npm_config_(local_|global_)?prefix)$/i;
  const folders = process.env.PATH.split(path.delimiter).filter((folder) => !folder.startsWith(repository));
  return {
    ...Object.fromEntries(Object.entries(environment()).filter(([name]) => !leaks.test(name))),
    PATH: [path.join(cwd, "node_modules/.bin"), ...folders].join(path.delimiter),
    LC_ALL: undefined,
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_prefer_offline: "true",
  };
}

/** Runs a command line as a user would type it. */
export function shell(cwd, command, env = {}) {
  const child = spawn(command, {
    cwd,
    env: { ...outsideEnvironment(cwd), ...env },
    shell: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", text: "" };
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    output.stdout += chunk;
    output.text += chunk;
  });
  child.stderr.setEncoding("utf8").on("data", (chunk) => (output.text += chunk));
  return new Promise<typeof output & { status: number }>((resolve) =>
    child.on("close", (status) => resolve({ ...output, status })),
  );
}

/** The same for a command that must succeed. Gives its standard output. */
export async function succeeds(cwd, command, env = {}) {
  const { status, stdout, text } = await shell(cwd, command, env);
  expect(status, `${command}\n${text}`).toBe(0);
  return stdout;
}
