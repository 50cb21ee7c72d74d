// What the ledger costs: the same file with and without it, as whole processes.

import { withLedger } from "../test/lifecycle/billing.ts";
import { writeFiles } from "../test/support/projects.ts";
import { inTurns } from "./small-runs.ts";
import { expectRows, printTable, projectFor, seedbed, timed } from "./stage.ts";
import { lookups, models, workloads } from "./workloads.ts";

async function measure(server, rows, rounds) {
  const projects = [models, withLedger(models)].map((each) => projectFor(server, each));
  for (const { root } of projects) writeFiles(root, { "prisma/seeds/Place.csv": workloads.flat.file(rows) });
  const apply = async (root, database) => {
    const { seconds } = timed(root, seedbed("apply"), database.url);
    await expectRows(database, "Place", rows);
    return seconds;
  };
  const load = ({ root, withDatabase }) => withDatabase(lookups, (database) => apply(root, database));
  const rerun = ({ root, withDatabase }) =>
    withDatabase(lookups, (database) => apply(root, database).then(() => apply(root, database)));
  const timesOf = (work) => inTurns(rounds, ...projects.map((project) => () => work(project)));
  return { name: server.name, loads: await timesOf(load), reruns: await timesOf(rerun) };
}

export async function ledger({ servers, rows, rounds }) {
  const results = [];
  for (const server of servers) results.push(await measure(server, rows / 10, rounds));
  const ratio = ([without, withIt]) => `${(withIt / without).toFixed(2)} (${withIt.toFixed(1)} s)`;
  printTable(`${(rows / 10).toLocaleString("en")} rows, with the ledger ÷ without`, results, {
    "first load": ({ loads }) => ratio(loads),
    rerun: ({ reruns }) => ratio(reruns),
  });
}
