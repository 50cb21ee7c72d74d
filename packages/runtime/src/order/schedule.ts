import type { Cell } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { batchRows, type Part, pick } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { components } from "./components.ts";
import { RowGraph } from "./row-graph.ts";
import { type Waves, wavesOf } from "./waves.ts";

/** A batch of rows of one part. */
export interface Step {
  readonly table: Table;
  readonly part: Part;
  /** The rows' numbers within the part. */
  readonly rows: readonly number[];
  /** Their cells, for each of the part's columns. */
  cells(): Cell[][];
}

/** Steps that are written together. There are several only for a cycle of required references. */
export interface Stage {
  readonly steps: readonly Step[];
  readonly entangled: boolean;
}

/** A table, or several that refer to each other. */
export interface Group {
  readonly tables: readonly Table[];
  /** Rows refer to rows of the same group. */
  readonly cyclic: boolean;
  stages(): Iterable<Stage>;
}

/** The groups in the order in which to write them. It reports cycles that no order can load. */
export function schedule(dataset: Dataset, findings: Findings): Group[] {
  const tables = dataset.tables.sort((a, b) => (a.model.name < b.model.name ? -1 : 1));
  const needs = tables.map(({ parts }) =>
    parts
      .flatMap(({ references }) =>
        references.map(({ relation }) => tables.findIndex(({ model }) => model === relation.related)),
      )
      .filter((index) => index >= 0),
  );
  return components(tables.length, (index) => needs[index]!).map((members) => {
    const group = members.sort((a, b) => a - b).map((index) => tables[index]!);
    if (members.length === 1 && !needs[members[0]!]!.includes(members[0]!)) {
      return { tables: group, cyclic: false, stages: () => inFileOrder(group[0]!) };
    }
    const graph = new RowGraph(group, dataset);
    const waves = wavesOf(graph, findings);
    let stages: Stage[] | undefined;
    return { tables: group, cyclic: true, stages: () => (stages ??= inWaves(graph, waves, dataset)) };
  });
}

/** A table's rows as the files have them. */
function* inFileOrder(table: Table): Generator<Stage> {
  for (const part of table.parts) {
    let from = 0;
    for (const [batch, size] of part.batches.entries()) {
      const rows = Array.from({ length: size }, (_, i) => from + i);
      yield {
        steps: [{ table, part, rows, cells: () => part.columns.map(({ chunks }) => chunks[batch]!()) }],
        entangled: false,
      };
      from += size;
    }
  }
}

function inWaves(graph: RowGraph, { order, wave, entangled }: Waves, dataset: Dataset): Stage[] {
  const stages: { steps: (Step & { rows: number[] })[]; entangled: boolean; wave: number }[] = [];
  const batches = new Map<Part, number[][]>();
  const reordered = new Map<Part, Part>();

  for (const node of order) {
    const { table, part, row } = graph.rowAt(node);
    let stage = stages.at(-1);
    const sameWave = stage && stage.wave === wave[node] && stage.entangled === (entangled[node] === 1);
    const last = sameWave ? stage?.steps.at(-1) : undefined;
    if (last?.part === part && last.rows.length < batchRows(part)) {
      last.rows.push(row);
      continue;
    }
    if (!stage || !sameWave || !stage.entangled) {
      stage = { steps: [], entangled: entangled[node] === 1, wave: wave[node]! };
      stages.push(stage);
    }
    const rows = [row];
    if (!batches.has(part)) batches.set(part, []);
    const batch = batches.get(part)!.push(rows) - 1;
    stage.steps.push({
      table,
      part,
      rows,
      cells: () => reordered.get(part)!.columns.map(({ chunks }) => chunks[batch]!()),
    });
  }
  for (const [part, all] of batches) {
    reordered.set(
      part,
      pick(
        part,
        all.flat(),
        dataset.spool,
        all.map(({ length }) => length),
      ),
    );
  }
  return stages;
}
