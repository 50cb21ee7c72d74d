import { mentionsOf } from "../check/references.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { placeOf } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";

/** A seed row, by where it is written. A row that a later file overrides is written in several places. */
export interface Written {
  readonly model: Model;
  readonly file: string;
  readonly line: number;
}

function idOf({ model, file, line }: Written): string {
  return `${model.name} ${line} ${file}`;
}

/** For each of these rows, the rows that refer to it in any of the runs, each once, at the cell that does. */
export function referrersOf(rows: readonly Written[], runs: readonly Dataset[]): Place[][] {
  const found = new Map(rows.map((row) => [idOf(row), new Map<string, Place>()]));
  const models = new Set(rows.map(({ model }) => model));
  for (const dataset of runs) {
    const parts = dataset.sources.flatMap(({ part }) => (part && part.rules.mode !== "ignore" ? part : []));
    for (const table of dataset.tables.filter(({ model }) => models.has(model))) {
      const ids = idsByNumber(table, found);
      for (const part of parts) {
        const references = [...part.references, ...part.links].filter(
          ({ relation }) => relation.related === table.model,
        );
        for (const reference of references) {
          for (const { row, target } of mentionsOf(reference, dataset, (target) => ids.has(target))) {
            const from = idOf({ model: part.model, file: part.origin.file, line: part.addresses[row]! });
            for (const id of ids.get(target)!) {
              if (!found.get(id)!.has(from)) found.get(id)!.set(from, placeOf(part, row, reference.columns[0]));
            }
          }
        }
      }
    }
  }
  return rows.map((row) => [...found.get(idOf(row))!.values()]);
}

/** The wanted rows, by their numbers in this table. */
function idsByNumber(table: Table, wanted: ReadonlyMap<string, unknown>): Map<number, string[]> {
  const ids = new Map<number, string[]>();
  for (const part of table.parts) {
    const files = new Map([part, ...part.columns].map(({ origin, addresses: lines }) => [lines, origin.file]));
    for (const [lines, file] of files) {
      for (const [row, line] of lines.entries()) {
        const [id, number] = [idOf({ model: table.model, file, line }), table.offsetOf(part) + row];
        if (wanted.has(id)) ids.set(number, [...(ids.get(number) ?? []), id]);
      }
    }
  }
  return ids;
}
