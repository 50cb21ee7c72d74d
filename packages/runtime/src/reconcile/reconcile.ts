// The two ways into this folder. Both take the same stream of operations, and differ only in what consumes it.
//
// For each group (a model, or the models of a cycle), `match` makes drafts of the seed rows and finds their stored rows,
// and `diff` compares the two and yields operations. Then `plan` lists those, or `apply` carries them out.
// A part is some rows of a table that have the same columns, a step is the rows of a group that are inserted together,
// and a leftover is a stored row that no seed row claims. docs/architecture.md has all such words.
import type { Counts } from "../config/options.ts";
import { carryOut } from "./apply/apply.ts";
import { operationsOf } from "./diff/stream.ts";
import { Ledger } from "./ledger/ledger.ts";
import { AsIfWritten } from "./plan/as-if-written/reader.ts";
import type { ChangeSink } from "./plan/change.ts";
import { listing } from "./plan/listing.ts";
import { follow } from "./plan/plan.ts";
import { StoredReferents } from "./references/stored-referents.ts";
import type { ReconcileRequest, Run } from "./run.ts";
import type { Writer } from "./store.ts";
import { TableState } from "./table-state.ts";

/** Tells the sinks what it would take to make the database agree with the seed rows. Writes nothing, and calls no hook. */
export async function plan(request: ReconcileRequest, sinks: readonly ChangeSink[]): Promise<Counts[]> {
  const reader = new AsIfWritten(request);
  const run = runOf({ ...request, reader, mayDelete: true }, false);
  await follow(run, reader, listing(run, operationsOf(run), sinks));
  return countsOf(run);
}

/** Makes the database agree with the seed rows. The sinks hear of each change before it is made. */
export async function apply(
  request: ReconcileRequest,
  writer: Writer,
  sinks: readonly ChangeSink[],
): Promise<Counts[]> {
  const run = runOf(request, true);
  await carryOut({ ...run, writer }, listing(run, operationsOf(run), sinks));
  return countsOf(run);
}

function runOf(request: ReconcileRequest, writes: boolean): Run {
  const { dataset, groups, matchOnly, findings, reader } = request;
  const states = groups.flatMap((group) =>
    group.tables.map((table) => new TableState(table, group, dataset, matchOnly.has(table.model))),
  );
  return {
    ...request,
    writes,
    states: new Map(states.map((state) => [state.table.model, state])),
    storedReferents: new StoredReferents(reader, dataset, findings, writes),
    ledger: request.ledgerRequest && new Ledger(request.ledgerRequest, dataset),
  };
}

function countsOf({ states }: Run): Counts[] {
  return [...states.values()].filter(({ isMatchOnly }) => !isMatchOnly).map((state) => state.counts());
}
