import { batchOfCells } from "../dataset/column.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { batchesIn, batchRows, type Part, pick, type RowBatch } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Spool } from "../dataset/spool.ts";
import type { Table } from "../dataset/table.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { foreignKeys, type Model, type Relation } from "../schema/model.ts";
import { components } from "./components.ts";
import { RowGraph } from "./row-graph.ts";
import { type Wave, wavesOf } from "./waves.ts";

/** Batches that are inserted together. There are several only for a cycle of required references. */
export interface Step {
  readonly batches: readonly RowBatch[];
  readonly entangled: boolean;
}

/** A table, or several that refer to each other. */
export interface Group {
  readonly tables: readonly Table[];
  /** Rows refer to rows of the same group. */
  readonly cyclic: boolean;
  steps(): Iterable<Step>;
}

/** Gives the tables that a table refers to, by its references or by one of the `undeclared` relations. */
export function needsIn(dataset: Dataset, undeclared: readonly Relation[]): (table: Table) => Table[] {
  return ({ model, parts }) =>
    [
      ...parts.flatMap(modelsBefore),
      ...undeclared.filter((relation) => relation.model === model).map(({ related }) => related),
    ].flatMap((related) => dataset.table(related) ?? []);
}

/** The groups in the order in which to write them. It reports cycles that no order can load. */
export function schedule(dataset: Dataset, findings: Findings, undeclared: readonly Relation[] = []): Group[] {
  const needs = needsIn(dataset, undeclared);
  // A default foreign key names a row too, and a cascade may change the value that a reference names. Both have a say
  // in the order, but make no cycle.
  const mayNeed = (table: Table) => [
    ...needs(table),
    ...foreignKeys(table.model)
      .filter(({ fields }) => fields.every((field) => field.default !== undefined))
      .flatMap(({ related }) => dataset.table(related) ?? []),
    ...table.parts
      .flatMap(({ references }) => references)
      .flatMap(({ relation }) => cascadingInto(relation))
      .flatMap((model) => dataset.table(model) ?? []),
  ];
  const cycles = components(byName(dataset.tables), mayNeed).flatMap((loose) =>
    components(byName(loose), (table) => needs(table).filter((other) => loose.includes(other))),
  );
  return cycles.map((members) => {
    const tables = byName(members);
    const cyclic = tables.some((table) => needs(table).some((other) => tables.includes(other)));
    if (!cyclic) return { tables, cyclic, steps: () => inFileOrder(tables) };
    const waves = wavesOf(new RowGraph(tables, dataset), findings);
    let steps: Step[] | undefined;
    return { tables, cyclic, steps: () => (steps ??= inWaves(tables, waves, dataset.spool)) };
  });
}

/** Whether a nested row without a key is inserted depends on the row that encloses it. */
function modelsBefore({ references, rules: { nesting } }: Part): Model[] {
  return [
    ...references.map(({ relation }) => relation.related),
    ...(nesting?.kind === "keyless" ? [nesting.owner] : []),
  ];
}

/** If a relation refers to a foreign key, the models from which a change would cascade into that key. */
function cascadingInto({ related, references }: Relation, visited: readonly Relation[] = []): Model[] {
  return foreignKeys(related)
    .filter((relation) => !visited.includes(relation) && relation.fields.some((field) => references.includes(field)))
    .flatMap((relation) => [relation.related, ...cascadingInto(relation, [...visited, relation])]);
}

function byName(tables: readonly Table[]): Table[] {
  return tables.toSorted((a, b) => (a.model.name < b.model.name ? -1 : 1));
}

function* inFileOrder(tables: readonly Table[]): Generator<Step> {
  for (const part of tables.flatMap(({ parts }) => parts)) {
    for (const batch of batchesIn(part)) yield { batches: [batch], entangled: false };
  }
}

function inWaves(tables: readonly Table[], waves: readonly Wave[], spool: Spool): Step[] {
  const reordered = new Map<Part, Reordered>();
  const batchOf = (part: Part, rows: RowRef[]) => {
    const copy = reordered.get(part) ?? new Reordered(part, spool);
    reordered.set(part, copy);
    return copy.add(rows);
  };
  return waves.flatMap(({ rows, entangled }): Step[] => {
    const batches = tables.flatMap((table) => neighborsIn(table, rows)).map(({ part, rows }) => batchOf(part, rows));
    return entangled ? [{ batches, entangled }] : batches.map((batch) => ({ batches: [batch], entangled }));
  });
}

/** The table's rows among these, in their order, cut where the part changes or a batch is full. */
function neighborsIn({ parts }: Table, rows: readonly RowRef[]): { part: Part; rows: RowRef[] }[] {
  const stretches: { part: Part; rows: RowRef[] }[] = [];
  for (const row of rows) {
    const part = parts.find((each) => each.rows.has(row));
    const last = stretches.at(-1);
    if (part && last?.part === part && last.rows.length < batchRows(part)) last.rows.push(row);
    else if (part) stretches.push({ part, rows: [row] });
  }
  return stretches;
}

/** A part's cells in other batches than the file's. They are copied once, when the first is asked for. */
class Reordered {
  readonly #part: Part;
  readonly #spool: Spool;
  readonly #batches: RowRef[][] = [];
  #copy: Part | undefined;

  constructor(part: Part, spool: Spool) {
    this.#part = part;
    this.#spool = spool;
  }

  add(rows: RowRef[]): RowBatch {
    const batch = this.#batches.push(rows) - 1;
    const part = this.#part;
    return {
      part,
      rows,
      cells: (column) => batchOfCells(this.#copied().columns[part.columns.indexOf(column)]!, batch),
    };
  }

  #copied(): Part {
    const sizes = () => this.#batches.map(({ length }) => length);
    this.#copy ??= pick(this.#part, this.#batches.flat(), this.#spool, sizes());
    return this.#copy;
  }
}
