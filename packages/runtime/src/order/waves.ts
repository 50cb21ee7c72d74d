import { placeOf } from "../dataset/part.ts";
import { RowMap, type RowRef } from "../dataset/row-ref.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { components, togetherIn } from "./components.ts";
import type { Edge, RowGraph } from "./row-graph.ts";

/** Each wave costs a few statements. Past this depth, setting optional foreign keys afterwards is quicker. */
const deepestWave = 64;

/** Rows that need nothing from each other but their order. */
export interface Wave {
  readonly depth: number;
  readonly rows: RowRef[];
  /** The rows are on cycles of required references, which the database must take all at once. */
  readonly entangled: boolean;
}

/** Puts each row after those that it refers to, breaking cycles at optional references. */
export function wavesOf(graph: RowGraph, findings: Findings): Wave[] {
  const cyclesOf = (edgesFrom: (row: RowRef) => Edge[]) =>
    components(graph.rows(), (row) => edgesFrom(row).map(({ to }) => to), new RowMap());
  const onOneCycle = togetherIn(
    cyclesOf((row) => graph.edgesFrom(row)),
    new RowMap(),
  );
  const required = (row: RowRef) =>
    graph.edgesFrom(row).filter((edge) => !edge.postponable || !onOneCycle(row, edge.to));

  const waves = new Map<number, Wave>();
  const waveOf = new RowMap<Wave>();
  for (const rows of cyclesOf(required)) {
    const entangled = rows.length > 1;
    let depth = 0;
    let stuck: Edge | undefined;
    for (const edge of rows.flatMap(required)) {
      const earlier = waveOf.get(edge.to);
      if (!earlier) {
        if (!edge.literal) stuck ??= edge;
        continue;
      }
      const { model, related } = edge.reference.relation;
      const inOneStatement = edge.literal && !edge.inKey && model === related && !entangled && !earlier.entangled;
      const needed = earlier.depth + (inOneStatement ? 0 : 1);
      if (needed <= deepestWave || !edge.postponable) depth = Math.max(depth, needed);
    }
    if (stuck) reportCycle(stuck, (row) => required(row).filter(({ to }) => !waveOf.get(to)), findings);

    const rank = depth * 2 + Number(entangled);
    const wave = waves.get(rank) ?? { depth, entangled, rows: [] };
    waves.set(rank, wave);
    for (const row of rows) {
      wave.rows.push(row);
      waveOf.set(row, wave);
    }
  }
  return [...waves].sort(([a], [b]) => a - b).map(([, wave]) => wave);
}

function reportCycle(first: Edge, edgesFrom: (row: RowRef) => Edge[], findings: Findings): void {
  // The shortest way back from the edge's end.
  const cameBy = new Map([[first.to, first]]);
  for (const row of cameBy.keys()) {
    if (cameBy.has(first.from)) break;
    for (const edge of edgesFrom(row)) if (!cameBy.has(edge.to)) cameBy.set(edge.to, edge);
  }
  const way: Edge[] = [];
  for (let edge = cameBy.get(first.from); edge && edge !== first; edge = cameBy.get(edge.from)) way.push(edge);

  const described = [first, ...way.reverse()].map(
    ({ part, reference, from }) => `${part.model.name}.${reference.relation.name} (${mention(placeOf(part, from))})`,
  );
  const shown = described.length > 6 ? [...described.slice(0, 5), `${described.length - 5} more`] : described;
  const { related, references } = first.reference.relation;
  // A foreign key in the row's key cannot wait for a second pass, even if it is optional.
  const inKey = [first, ...way].find(({ part, reference: { relation } }) => {
    return relation.optional && relation.fields.some((field) => part.key?.includes(field));
  });
  const otherwise = inKey
    ? `give ${inKey.part.model.name} a key without ${inKey.reference.relation.name}`
    : "make one of the relations optional";
  findings.add(
    {
      code: "required-cycle",
      message: `none of these rows can be inserted first: ${shown.join(" -> ")} -> this row`,
      help: `give ${related.name} its ${references.map(({ name }) => name).join(" and ")} in the file, or ${otherwise}`,
    },
    placeOf(first.part, first.from, first.reference.columns[0]),
  );
}
