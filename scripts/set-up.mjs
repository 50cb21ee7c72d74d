// Installs the workspace if it needs it, and builds the package. It takes only Node and npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const pnpm = "pnpm@10.34.9";
const root = fileURLToPath(new URL("..", import.meta.url));
const read = (file) => (existsSync(root + file) ? readFileSync(root + file, "utf8") : undefined);

// npm passes its own settings on to scripts. A dry run of npm pack, say, must not make a dry run of the install.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(dry_run|json|global|prefix|omit)$/i.test(name)),
);

/** Output goes to standard error, so that `npm pack --json` stays JSON. */
function run(command) {
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm 10 runs prepare for npm pack --ignore-scripts all the same, which would empty dist/ under tests that are running.
if (process.env.npm_command === "pack" && process.env.npm_config_ignore_scripts === "true") process.exit(0);

// For a git dependency, npm has installed the root's dependencies by now, and the build needs no others.
const canBuild = existsSync(`${root}node_modules/tsdown`);
const upToDate = read("node_modules/.pnpm/lock.yaml") === read("pnpm-lock.yaml");
const byNpm = !existsSync(`${root}node_modules/.pnpm`);
if (!upToDate && !(process.argv.includes("--prepare") && canBuild && byNpm)) {
  run(`npx --yes ${pnpm} install --frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false`);
}
run("node node_modules/tsdown/dist/run.mjs --log-level warn");
