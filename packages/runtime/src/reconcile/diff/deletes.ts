import { grouped, inBatches } from "../../collections/lists.ts";
import { headerOf } from "../../dataset/part.ts";
import { components } from "../../order/components.ts";
import type { Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Applying } from "../apply/applying.ts";
import type { Leftovers } from "../operations.ts";
import { byField } from "../store.ts";
import type { Row } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";

/** Each wave costs a few statements. Past this depth, cutting optional references first is quicker. */
const deepestWave = 64;

interface Doomed {
  readonly state: TableState;
  readonly identity: Row;
  readonly referrers: { readonly relation: Relation; readonly row: Doomed }[];
  wave?: number;
}

/** Deletes each row after those that refer to it, so that no foreign key has anything to refuse or to pass on. */
export async function deleteLeftovers(run: Applying, all: readonly Leftovers[]): Promise<void> {
  const rows = graphOf(all);
  const cuts: Doomed["referrers"] = [];
  const knotted = new Set<TableState>();
  const required = (row: Doomed) => row.referrers.filter(({ relation }) => !canCut(relation));
  // Only a cycle is cut, and so only where it can be.
  const cycles = components(rows, (row) => row.referrers.map((each) => each.row));
  for (const row of cycles.flatMap((cycle) => inOrderOf(cycle, required))) {
    let wave = 0;
    for (const referrer of row.referrers) {
      const theirs = referrer.row.wave;
      if (canCut(referrer.relation) && (theirs === undefined || theirs >= deepestWave)) cuts.push(referrer);
      else if (theirs !== undefined) wave = Math.max(wave, theirs + 1);
      else knotted.add(row.state).add(referrer.row.state);
    }
    row.wave = wave;
  }

  for (const leftovers of all) await unlink(run, leftovers);
  for (const [relation, some] of grouped(cuts, (cut) => cut.relation)) {
    const set = relation.fields.filter(({ optional }) => optional);
    await write(
      run,
      some[0].row.state,
      some.map(({ row }) => row),
      set,
    );
  }
  const deletes = async () => {
    for (const [, wave] of [...grouped(rows, (row) => row.wave ?? 0)].sort(([a], [b]) => a - b)) {
      for (const [state, some] of [...grouped(wave, (row) => row.state)].reverse()) await write(run, state, some);
    }
  };
  const models = [...knotted].map(({ table }) => table.model);
  await (models.length > 0 ? run.writer.deferringForeignKeys(models, deletes) : deletes());
  for (const { state, identities } of all) state.deleted += identities.size;
}

function canCut({ fields }: Relation): boolean {
  return fields.some(({ optional }) => optional);
}

/** The rows of a cycle, each after its required referrers as far as that can be. */
function inOrderOf(cycle: Doomed[], required: (row: Doomed) => Doomed["referrers"]): Doomed[] {
  if (cycle.length === 1) return cycle;
  const members = new Set(cycle);
  return components(cycle, (row) => required(row).flatMap((each) => (members.has(each.row) ? each.row : []))).flat();
}

function graphOf(all: readonly Leftovers[]): Doomed[] {
  const byModel = new Map(
    all.map(({ state, identities }) => {
      const rows = [...identities].map(([key, identity]): [Value, Doomed] => [key, { state, identity, referrers: [] }]);
      return [state.table.model, new Map(rows)];
    }),
  );
  for (const { relation, from, to } of all.flatMap(({ referrers }) => referrers)) {
    const row = byModel.get(relation.model)?.get(keyOf(from));
    if (row) byModel.get(relation.related)?.get(to)?.referrers.push({ relation, row });
  }
  return [...byModel.values()].flatMap((rows) => [...rows.values()]);
}

/** Without foreign keys in the database, nothing else would take a row's links with it. */
async function unlink({ reader, writer }: Applying, { state: { table }, identities }: Leftovers): Promise<void> {
  const place = () => headerOf(table.parts[0]);
  for (const relation of [...table.model.relations.values()].filter(({ links }) => links)) {
    for (const some of inBatches([...identities.values()])) {
      const links = (await reader.links(relation, some.flat())).map((link) => ({ ...link, place }));
      if (links.length > 0) await writer.write({ action: "unlink", relation, links });
    }
  }
}

/** Deletes the rows; or, with `toNull`, only sets these fields to NULL. */
async function write(
  { writer }: Applying,
  { table }: TableState,
  rows: readonly Doomed[],
  toNull?: Relation["fields"],
) {
  const { model, parts } = table;
  for (const some of inBatches(rows)) {
    const where = byField(
      model.identity,
      some.map(({ identity }) => identity),
    );
    const set = (toNull ?? []).map((field) => ({ field, values: some.map(() => null) }));
    const batch = { model, size: some.length, where, set, placeOf: () => headerOf(parts[0]) };
    await writer.write({ action: toNull ? "update" : "delete", ...batch });
  }
}
