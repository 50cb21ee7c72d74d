// npm run test:model. Each database gets a process of its own.
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { newFolder, testFolder } from "../support/projects.ts";
import { providers } from "../support/servers.ts";
import { families } from "./pool.ts";
import { described, playerOn, search } from "./search.ts";

const { values: flags } = parseArgs({
  options: {
    histories: { type: "string" },
    minutes: { type: "string" },
    seed: { type: "string", default: String(Date.now() % 1_000_000) },
    from: { type: "string", default: "0" },
    db: { type: "string", multiple: true, default: providers },
    family: { type: "string", multiple: true, default: Object.keys(families) },
    survey: { type: "boolean" },
    "no-shrink": { type: "boolean" },
  },
});

function refuse(message) {
  console.error(message);
  process.exit(1);
}

for (const flag of ["histories", "minutes", "seed", "from"])
  if (!/^\d+(\.\d+)?$/.test(flags[flag] ?? "0")) refuse(`--${flag} takes a number.`);
if (flags.db.some((name) => !providers.includes(name)))
  refuse(`--db takes ${providers.join(", ")}. For postgresql set POSTGRES_URL, and for mysql MYSQL_URL.`);
if (flags.family.some((name) => !families[name])) refuse(`--family takes ${Object.keys(families).join(", ")}.`);

// Much of a history's time goes on small files, SQLite's among them.
if (existsSync("/dev/shm")) process.env.TMPDIR ??= "/dev/shm";

async function runOn(provider) {
  const scratch = newFolder();
  process.env.SEEDBED_SCRATCH = scratch;
  const player = playerOn(provider);
  const start = Date.now();
  const most = Number(flags.histories ?? (flags.minutes ? Number.POSITIVE_INFINITY : 1000));
  let end = start + Number(flags.minutes ?? Number.POSITIVE_INFINITY) * 60_000;
  // Ctrl-C ends the search, which then reports and drops its databases.
  process.once("SIGINT", () => {
    end = 0;
  });
  try {
    const { count, statistics, findings } = await search(player, {
      seed: Number(flags.seed),
      from: Number(flags.from),
      goesOn: (done) => done < most && Date.now() < end,
      survey: flags.survey,
      shrink: !flags["no-shrink"],
      names: flags.family,
    });
    const lines = Object.entries<any>(statistics).map(([group, counts]) => {
      const sorted = Object.entries<any>(counts).sort((a, b) => b[1] - a[1]);
      return `  ${group}: ${sorted.map(([name, times]) => `${times} ${name}`).join(group === "faults" ? "\n    " : ", ")}`;
    });
    const seconds = Math.round((Date.now() - start) / 1000);
    const summary = [
      `${provider}: ${count} histories with --seed ${flags.seed} --from ${flags.from}, in ${seconds} s`,
      ...lines,
    ].join("\n");
    console.log(
      `${[...findings.map((each) => described(provider, each, !flags.survey)), summary].join("\n\n----\n\n")}\n`,
    );
    return findings.length === 0;
  } finally {
    await player.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function runInChild(provider) {
  const others = Object.entries<any>({ ...flags, db: provider }).flatMap(([flag, value]) =>
    [value].flat().map((each) => (each === true ? `--${flag}` : `--${flag}=${each}`)),
  );
  const jiti = path.join(testFolder, "../node_modules/jiti/lib/jiti-cli.mjs");
  const [status] = await once(fork(jiti, [path.join(testFolder, "model/long-run.ts"), ...others]), "exit");
  return status === 0;
}

if (flags.db.length > 1) process.on("SIGINT", () => {});
const passed = await Promise.all(flags.db.map(flags.db.length > 1 ? runInChild : runOn));
process.exitCode = passed.every(Boolean) ? 0 : 1;
