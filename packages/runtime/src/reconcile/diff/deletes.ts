// Deletes each leftover after the leftovers that refer to it, so that no foreign key has anything to refuse or pass on.
import { grouped, inBatches } from "../../collections/lists.ts";
import { headerOf } from "../../dataset/part.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import { components } from "../../order/components.ts";
import type { Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Operations } from "../operations.ts";
import type { Run } from "../run.ts";
import { type Row, StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { deferringForeignKeys } from "./edits.ts";
import { findLeftovers, type Leftovers, requireConsent } from "./leftovers.ts";

/** Each wave costs a few statements. Past this depth, setting optional references to NULL first is quicker. */
const deepestWave = 64;

/** A row in the graph of references among leftovers. */
interface RowToDelete {
  readonly state: TableState;
  readonly identity: Row;
  readonly referrers: Edge[];
  wave?: number;
}

/** A reference from `row`. */
interface Edge {
  readonly relation: Relation;
  readonly row: RowToDelete;
}

/** The run's last writes: it deletes what every table has left over, unless a row is in use or consent is missing. */
export async function* deleteAllLeftovers(run: Run): Operations {
  const all = await findLeftovers(run);
  for (const { state, identities } of all) await requireConsent(run, state, identities);
  if (run.findings.failed) throw new Halt();
  yield* deleteLeftovers(run, all);
}

export async function* deleteLeftovers(run: Run, all: readonly Leftovers[]): Operations {
  for (const { state, identities } of all) {
    if (identities.size > 0) yield { kind: "prepare-delete", table: state.table, identities: [...identities.values()] };
  }
  const { waves, toNull, onRequiredCycle } = deleteOrder(graphOf(all));
  if (onRequiredCycle.size > 0) run.requireTransaction("deleting rows that require each other");
  for (const leftovers of all) yield* unlink(run, leftovers);
  for (const [relation, edges] of grouped(toNull, (edge) => edge.relation)) {
    const { model } = relation;
    const fields = relation.fields.filter(({ optional }) => optional);
    const values = new Map(fields.map((field) => [field, null]));
    for (const some of inBatches(edges)) {
      const edits = some.map(({ row: { state, identity } }) => {
        return { stored: StoredRow.of(model.identity, identity), values, part: state.table.parts[0] };
      });
      yield { kind: "update", model, fields, edits, isTemporary: false, cascades: [] };
    }
  }

  async function* deletes(): Operations {
    for (const wave of waves) {
      for (const [{ table }, rows] of [...grouped(wave, (row) => row.state)].reverse()) {
        for (const identities of inBatches(rows.map(({ identity }) => identity))) {
          yield { kind: "delete", table, identities };
        }
      }
    }
  }
  const deferred = [...onRequiredCycle].map(({ table }) => table.model);
  yield* deferringForeignKeys(deferred, deletes());
  for (const { state, identities } of all) state.deleted += identities.size;
}

/** Sorts the rows into waves. A cycle is broken at an optional reference, or else needs its foreign keys deferred. */
function deleteOrder(rows: readonly RowToDelete[]) {
  const toNull: Edge[] = [];
  const onRequiredCycle = new Set<TableState>();
  const cycles = components(rows, (row) => row.referrers.map((edge) => edge.row));
  for (const row of cycles.flatMap(afterRequiredReferrers)) {
    let wave = 0;
    for (const edge of row.referrers) {
      const theirs = edge.row.wave;
      if (isOptional(edge) && (theirs === undefined || theirs >= deepestWave)) toNull.push(edge);
      else if (theirs !== undefined) wave = Math.max(wave, theirs + 1);
      else onRequiredCycle.add(row.state).add(edge.row.state);
    }
    row.wave = wave;
  }
  const waves = [...grouped(rows, (row) => row.wave ?? 0)].sort(([a], [b]) => a - b).map(([, wave]) => wave);
  return { waves, toNull, onRequiredCycle };
}

function isOptional({ relation }: Edge): boolean {
  return relation.fields.some(({ optional }) => optional);
}

/** The rows of a cycle, each after its required referrers as far as that is possible. */
function afterRequiredReferrers(cycle: RowToDelete[]): RowToDelete[] {
  if (cycle.length === 1) return cycle;
  const members = new Set(cycle);
  const required = ({ referrers }: RowToDelete) =>
    referrers.filter((edge) => !isOptional(edge) && members.has(edge.row)).map((edge) => edge.row);
  return components(cycle, required).flat();
}

function graphOf(all: readonly Leftovers[]): RowToDelete[] {
  const byModel = new Map(
    all.map(({ state, identities }) => {
      const rows = [...identities].map(([key, identity]): [Value, RowToDelete] => [
        key,
        { state, identity, referrers: [] },
      ]);
      return [state.table.model, new Map(rows)];
    }),
  );
  for (const { relation, from, to } of all.flatMap(({ referrers }) => referrers)) {
    const row = byModel.get(relation.model)?.get(keyOf(from));
    if (row && !relation.links) byModel.get(relation.related)?.get(to)?.referrers.push({ relation, row });
  }
  return [...byModel.values()].flatMap((rows) => [...rows.values()]);
}

/** Without foreign keys in the database, nothing else would delete a row's links. */
async function* unlink({ reader }: Run, { state: { table }, identities }: Leftovers): Operations {
  const place = headerOf(table.parts[0]);
  for (const relation of [...table.model.relations.values()].filter(({ links }) => links)) {
    for (const some of inBatches([...identities.values()])) {
      const links = (await reader.links(relation, some.flat())).map((link) => ({ ...link, place }));
      if (links.length > 0) yield { kind: "unlink", relation, links };
    }
  }
}
