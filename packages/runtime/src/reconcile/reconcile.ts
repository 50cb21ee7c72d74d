// The two ways into this folder. Both take the same stream of operations, and differ only in what consumes it.
import type { Counts } from "../config/options.ts";
import { carryOut } from "./apply/apply.ts";
import { operationsOf } from "./diff/stream.ts";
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
  const { dataset, groups, context, findings, reader } = request;
  const states = groups.flatMap((group) =>
    group.tables.map((table) => new TableState(table, group, dataset, context.has(table.model))),
  );
  return {
    ...request,
    writes,
    states: new Map(states.map((state) => [state.table.model, state])),
    storedReferents: new StoredReferents(reader, dataset, findings, writes),
  };
}

function countsOf({ states }: Run): Counts[] {
  return [...states.values()].filter(({ isContext }) => !isContext).map((state) => state.counts());
}
