import { policyOf } from "../config/modes.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { mentionsOf } from "../dataset/mentions.ts";
import { placeOf } from "../dataset/part.ts";
import type { Referent } from "../dataset/reference.ts";
import type { Table } from "../dataset/table.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";

/** A seed row, by where it is written. A row that a later file overrides is written in several places. */
export interface Written {
  readonly model: Model;
  readonly file: string;
  readonly sheet?: string | undefined;
  readonly line: number;
}

function idOf({ model, file, sheet, line }: Written): string {
  return `${model.name} ${line} ${file} ${sheet}`;
}

/** The cells that refer to one row, by the row that each is in. */
type Referrers = Map<string, Place>;

/** Gives, for each of these rows, the rows that refer to it in any of the runs: each once, at the cell that does. */
export function referrersOf(rows: readonly Written[], runs: readonly Dataset[]): (row: Written) => Place[] {
  const found = new Map(rows.map((row): [string, Referrers] => [idOf(row), new Map()]));
  const models = new Set(rows.map(({ model }) => model));
  for (const dataset of runs) {
    for (const table of dataset.tables.filter(({ model }) => models.has(model))) {
      collect(dataset, table.model, wantedIn(table, found));
    }
  }
  return (row) => [...(found.get(idOf(row))?.values() ?? [])];
}

function collect(dataset: Dataset, model: Model, wanted: ReadonlyMap<Referent, readonly Referrers[]>): void {
  for (const part of dataset.sources.flatMap(({ part }) => (part && policyOf(part.rules).inserts ? part : []))) {
    for (const reference of [...part.references, ...part.links].filter(({ relation }) => relation.related === model)) {
      for (const { row, referent } of mentionsOf(part, reference, dataset, (each) => wanted.has(each))) {
        const { file, sheet } = part.origin;
        const from = idOf({ model: part.model, file, sheet, line: placeOf(part, row).address });
        for (const referrers of wanted.get(referent) ?? []) {
          if (!referrers.has(from)) referrers.set(from, placeOf(part, row, reference.columns[0]));
        }
      }
    }
  }
}

/** The table's rows that are written in any of the wanted places. */
function wantedIn(table: Table, wanted: ReadonlyMap<string, Referrers>): Map<Referent, Referrers[]> {
  const rows = new Map<Referent, Referrers[]>();
  for (const part of table.parts) {
    const origins = new Map([part, ...part.columns].map(({ origin, addresses }) => [addresses, origin]));
    for (const [addresses, { file, sheet }] of origins) {
      const lineOf = part.rows.over(addresses);
      for (const row of part.rows) {
        const referrers = wanted.get(idOf({ model: table.model, file, sheet, line: lineOf(row) }));
        if (referrers) rows.set(row, [...(rows.get(row) ?? []), referrers]);
      }
    }
  }
  return rows;
}
