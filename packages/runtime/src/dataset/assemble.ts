import { policyOf } from "../config/modes.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { type Model, modelsAlong } from "../schema/model.ts";
import { Dataset } from "./dataset.ts";
import { withoutDuplicates } from "./duplicates.ts";
import { withLabelIds } from "./labels.ts";
import { mergeOverrides } from "./overrides.ts";
import { withPositionIds } from "./positions.ts";
import type { ReadSource } from "./read-source.ts";
import type { Spool } from "./spool.ts";
import { Table } from "./table.ts";

/** Gathers the sources' rows into a table for each model, with duplicates skipped, overrides merged and ids made. */
export function assemble(sources: readonly ReadSource[], spool: Spool, findings: Findings): Dataset {
  const tables = new Map<Model, Table>();
  for (const { part } of inOrderOfOverriding(sources)) {
    if (!part || !policyOf(part.rules).inserts) continue;
    const earlier = tables.get(part.model)?.parts;
    tables.set(part.model, new Table(earlier ? [...earlier, part] : [part]));
  }

  const visited = new Set<Model>();
  function merge(model: Model): void {
    const table = tables.get(model);
    if (!table || visited.has(model)) return;
    visited.add(model);
    // A key may hold a reference, whose row must be whole first. On a cycle, the rows have to do as they are.
    for (const other of modelsInKeys(table)) merge(other);
    const soFar = () => new Dataset(sources, tables.values(), spool);
    const parts = table.parts.some(({ rules }) => rules.skipDuplicates)
      ? withoutDuplicates(table, soFar())
      : table.parts;
    const duplicates = parts.reduce((rest, { rows }) => rest - rows.size, table.size);
    const merged = parts.length === 1 ? parts : mergeOverrides(parts, soFar(), findings);
    const [first, ...rest] = withPositionIds(merged, sources, spool).map((part) => withLabelIds(part, spool));
    if (first) tables.set(model, new Table([first, ...rest], duplicates));
  }
  for (const model of tables.keys()) merge(model);
  return new Dataset(sources, tables.values(), spool);
}

/** Within a set, the rows that only fill in come after all others, and then those that only connect. */
function inOrderOfOverriding(sources: readonly ReadSource[]): ReadSource[] {
  const sets = [...new Set([undefined, ...sources.map(({ source }) => source.set)])];
  const rankOf = ({ source, part }: ReadSource) =>
    sets.indexOf(source.set) * 3 + ["fallback", "connect"].indexOf(part?.rules.nesting?.kind ?? "");
  return sources.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function modelsInKeys({ parts }: Table): Model[] {
  const keyFields = parts.flatMap(({ key }) => key ?? []);
  return parts
    .flatMap(({ references }) => references)
    .filter(({ relation }) => relation.fields.some((field) => keyFields.includes(field)))
    .flatMap(({ relation, paths }) => modelsAlong(relation.related, paths));
}
