import { placeOf } from "../dataset/part.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { components, membership } from "./components.ts";
import type { Edge, RowGraph } from "./row-graph.ts";

/** Each wave costs a few statements. Past this depth, setting optional foreign keys afterwards is quicker. */
const deepestWave = 64;

export interface Waves {
  /** The rows, in the order in which to write them. */
  readonly order: readonly number[];
  /** Rows of one wave need nothing from each other but their order. */
  readonly wave: Int32Array;
  /** Rows on a cycle of required references, which the database must take all at once. */
  readonly entangled: Uint8Array;
}

/** Puts each row after those that it refers to, breaking cycles at optional references. */
export function wavesOf(graph: RowGraph, findings: Findings): Waves {
  const { size } = graph;
  const targetsOf = (edges: readonly Edge[]) => edges.map(({ to }) => to);
  const cycle = membership(
    size,
    components(size, (node) => targetsOf(graph.edgesFrom(node))),
  );
  const binding = (node: number) =>
    graph.edgesFrom(node).filter((edge) => !edge.postponable || cycle[edge.to] !== cycle[node]);
  const knots = components(size, (node) => targetsOf(binding(node)));
  const knot = membership(size, knots);

  const wave = new Int32Array(size);
  const entangled = new Uint8Array(size);
  for (const members of knots) {
    let depth = 0;
    let stuck: { node: number; edge: Edge } | undefined;
    for (const node of members) {
      for (const edge of binding(node)) {
        if (knot[edge.to] === knot[node]) {
          if (!edge.literal) stuck ??= { node, edge };
          continue;
        }
        const { model, related } = edge.reference.relation;
        const inOneStatement = edge.literal && model === related && members.length === 1 && !entangled[edge.to];
        const needed = wave[edge.to]! + (inOneStatement ? 0 : 1);
        if (needed <= deepestWave || !edge.postponable) depth = Math.max(depth, needed);
      }
    }
    for (const node of members) [wave[node], entangled[node]] = [depth, members.length > 1 ? 1 : 0];
    if (stuck)
      reportCycle(
        graph,
        stuck.node,
        stuck.edge,
        (node) => binding(node).filter(({ to }) => knot[to] === knot[node]),
        findings,
      );
  }

  const table = Int32Array.from({ length: size }, (_, node) => graph.nodeOf(graph.rowAt(node).table, 0));
  const order = knots
    .flat()
    .sort((a, b) => wave[a]! - wave[b]! || entangled[a]! - entangled[b]! || table[a]! - table[b]!);
  return { order, wave, entangled };
}

function reportCycle(
  graph: RowGraph,
  start: number,
  first: Edge,
  edgesFrom: (node: number) => Edge[],
  findings: Findings,
): void {
  // The shortest way back from the edge's end.
  const cameBy = new Map([[first.to, { node: start, edge: first }]]);
  for (const node of cameBy.keys()) {
    if (cameBy.has(start)) break;
    for (const edge of edgesFrom(node)) if (!cameBy.has(edge.to)) cameBy.set(edge.to, { node, edge });
  }
  const steps = [cameBy.get(start)!];
  while (steps.at(-1)!.node !== start) steps.push(cameBy.get(steps.at(-1)!.node)!);

  const described = steps.reverse().map(({ node, edge }) => {
    const { part, row } = graph.rowAt(node);
    return `${part.model.name}.${edge.reference.relation.name} (${mention(placeOf(part, row))})`;
  });
  const shown = described.length > 6 ? [...described.slice(0, 5), `${described.length - 5} more`] : described;
  const { part, row } = graph.rowAt(start);
  const { related, references } = first.reference.relation;
  findings.add(
    {
      code: "required-cycle",
      message: `none of these rows can be inserted first: ${shown.join(" -> ")} -> this row`,
      help: `give ${related.name} its ${references.map(({ name }) => name).join(" and ")} in the file, or make one of the relations optional`,
    },
    placeOf(part, row, first.reference.columns[0]),
  );
}
