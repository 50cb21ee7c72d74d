import { reportCutTimes } from "../cut-times.ts";
import { recordRun } from "../ledger/record.ts";
import { Drafter } from "../match/drafter.ts";
import { noteLeftovers, passOver, recheckLeftovers } from "../match/scope.ts";
import type { Operation, Operations } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { deleteAllLeftovers } from "./deletes.ts";
import { groupOperations } from "./group.ts";
import { Linker } from "./links.ts";
import { verifyWrittenRows } from "./verify.ts";

/** All that a run has to do, in order. The stream only reads, and throws when one of Seedbed's rules refuses the run. */
export async function* operationsOf(run: Run): Operations {
  await readStartingPoint(run);
  if (run.writes) for (const write of run.ledger?.clearing() ?? []) yield { kind: "record", write };

  const drafter = new Drafter(run);
  const linker = new Linker(run);
  const toCome = new Set(run.states.keys());
  let unlinked: TableState[] = [];
  for (const group of run.groups) {
    const states = group.tables.flatMap(({ model }) => run.states.get(model) ?? []);
    for (const state of states) {
      if (!state.isMatchOnly) yield { kind: "start-table", table: state.table };
      state.wasEmpty = await run.reader.isEmpty(state.table.model);
      state.isAllNew = state.wasEmpty && !run.ledger?.of(state.table.model)?.all.length;
      await recheckLeftovers(run, state);
    }
    yield* groupOperations({ run, group, states, drafter });
    for (const { model } of group.tables) toCome.delete(model);

    // Links wait for the rows at both of their ends.
    const mustWait = ({ table }: TableState) =>
      table.parts.flatMap(({ links }) => links).some(({ relation }) => toCome.has(relation.related));
    const open = [...unlinked, ...states.filter(({ isMatchOnly }) => !isMatchOnly)];
    unlinked = open.filter(mustWait);
    for (const state of open.filter((each) => !mustWait(each))) {
      yield* linker.link(state);
      if (!state.leftovers) yield endOf(state);
    }
  }

  yield* deleteAllLeftovers(run);
  for (const state of run.states.values()) if (state.leftovers) yield endOf(state);
  await verifyWrittenRows(run, drafter);
  yield* recordRun(run);
}

/** Reads what has to be known before the first write. */
async function readStartingPoint(run: Run): Promise<void> {
  await run.ledger?.read(run.reader, run.findings);
  const written = [];
  for (const state of run.states.values()) {
    written.push(...(await passOver(run, state)));
    await noteLeftovers(run, state);
  }
  for (const part of written) reportCutTimes(run, part);
  await run.storedReferents.resolveAll(written);
}

function endOf(state: TableState): Operation {
  return { kind: "end-table", table: state.table, counts: state.counts() };
}
