// npm run bench [-- PART…] [--rows N] [--rounds N] [--chart FILE] [--mysql URL]. See docs/performance.md.
import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { scratch } from "../test/support/projects.ts";
import { checks, formats } from "./checks.ts";
import { fastPaths } from "./fast-paths.ts";
import { ledger } from "./ledger.ts";
import { flat, growth, related } from "./loads.ts";
import { small } from "./small-runs.ts";
import { findServers } from "./stage.ts";
import { tests } from "./tests.ts";

const parts = { small, tests, flat, related, growth, ledger, formats, checks, "fast-paths": fastPaths };

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "3" },
    chart: { type: "string" },
    mysql: { type: "string", multiple: true, default: [] },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(parts, name));
if (unknown) throw new Error(`There is no part ${unknown}, only ${Object.keys(parts).join(", ")}.`);

process.env.SEEDBED_SCRATCH = path.join(scratch(), `bench-${process.pid}`);
try {
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  const servers = await findServers(flags.mysql);
  const settings = { servers, rows: Number(flags.rows), rounds: Number(flags.rounds), chartFile: flags.chart };
  for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) await parts[name](settings);
} finally {
  rmSync(scratch(), { recursive: true, force: true });
}
