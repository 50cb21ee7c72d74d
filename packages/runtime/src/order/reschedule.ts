import { Dataset } from "../dataset/dataset.ts";
import { columnsFor, type Part } from "../dataset/part.ts";
import { directReferences } from "../dataset/reference.ts";
import { Table } from "../dataset/table.ts";
import { Findings } from "../diagnostics/findings.ts";
import type { Relation } from "../schema/model.ts";
import { components, togetherIn } from "./components.ts";
import { type Group, needsIn, schedule } from "./schedule.ts";

/**
 * The same rows in an order that also suits foreign keys which only the database has. Nothing if they have no bearing
 * on it, or if no order suits them all: a key that is checked at the commit needs none.
 */
export function reschedule(
  dataset: Dataset,
  undeclared: readonly Relation[],
): { dataset: Dataset; groups: readonly Group[] } | undefined {
  const relations = undeclared.filter((relation) => dataset.table(relation.related) && mayBeSet(relation, dataset));
  if (relations.length === 0) return undefined;

  // Between groups, the order of the tables is enough. Within one, each row must say which it waits for.
  const groups = components(dataset.tables, needsIn(dataset, relations));
  const inOneGroup = togetherIn(groups.map((tables) => tables.map(({ model }) => model)));
  const withReferences = (part: Part): Part => {
    const own = relations.filter(({ model, related }) => model === part.model && inOneGroup(model, related));
    const added = directReferences(own, part.columns).map((reference) => ({ ...reference, undeclared: true }));
    return { ...part, references: [...part.references, ...added] };
  };
  const tables = dataset.tables.map(
    ({ parts: [first, ...rest], duplicates }) =>
      new Table([withReferences(first), ...rest.map(withReferences)], duplicates),
  );
  const wider = new Dataset(dataset.sources, tables, dataset.spool);
  const findings = new Findings();
  const ordered = schedule(wider, findings, relations);
  return findings.failed ? undefined : { dataset: wider, groups: ordered };
}

/** A foreign key that stays NULL would only make cycles where there are none. */
function mayBeSet({ model, fields }: Relation, dataset: Dataset): boolean {
  const parts = dataset.table(model)?.parts ?? [];
  return fields.every((field) => {
    const hasDefault = field.default !== undefined || field.generated !== undefined;
    const isSetBy = (part: Part) =>
      columnsFor(part, field).length > 0 || part.rules.insertValues || part.rules.onInsert;
    return !field.optional || hasDefault || parts.some(isSetBy);
  });
}
