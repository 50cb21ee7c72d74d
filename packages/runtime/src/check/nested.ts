import { policyOf } from "../config/modes.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { describeKey } from "../dataset/describe.ts";
import { columnOfKey, pathsFor } from "../dataset/keys.ts";
import { labelColumnOf } from "../dataset/labels.ts";
import { linkItemsOf } from "../dataset/link-lists.ts";
import { isSupplement } from "../dataset/marks.ts";
import { headerOf, type Part, placeOf, valuesInColumn } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { labelPath } from "../schema/labels.ts";
import { isMark, isMarkPath, markFromJson } from "../schema/mark.ts";

/** Reports what keeps nested rows from meaning the same on every run. */
export function checkNested(part: Part, table: Table, dataset: Dataset, findings: Findings): void {
  const { model, rules, origin } = part;
  if (!origin.enclosures) return;
  if (rules.nesting?.kind === "keyless" && policyOf(rules).deletes) {
    const message = `this ${model.name} has no key, so a later sync could not tell it from the rows to delete`;
    findings.add({ code: "no-key", message, help: `set the key of ${model.name}, or another mode` }, headerOf(part));
  }
  if (rules.nesting?.kind === "connect") checkConnected(part, table, dataset, findings);

  for (const column of part.columns.filter(({ path, relation }) => relation?.links ?? isMarkPath(path))) {
    const related = column.relation && dataset.table(column.relation.related);
    const valueIn = valuesInColumn(part, column);
    for (const row of related ? part.rows : []) {
      const value = valueIn(row);
      const items = column.relation?.links ? linkItemsOf(value ?? "[]") : [markFromJson(value)];
      const marks = items.filter(isMark);
      if (!related || marks.every((mark) => dataset.marked(related.model, mark) !== undefined)) continue;
      const message = `another ${related.model.name} takes the place of the one that is nested here, and this row cannot name it by its key`;
      findings.add({ code: "unknown-reference", message, help: "use connect" }, placeOf(part, row, column));
    }
  }
}

/** A `connect` that names a seed row has become one with it, so those that are left name none. */
function checkConnected(part: Part, { parts }: Table, dataset: Dataset, findings: Findings): void {
  const paths = connectedBy(part);
  const others = parts.filter((each) => !isSupplement(each));
  const holdsKey = (each: Part) => paths.every((path) => dataset.valuesIn(each, path));
  if (part.rules.external || others.length === 0 || !others.every(holdsKey)) return;
  const help = `correct it; if that row is only in the database, set external: true for ${part.model.name}`;
  const problemOf = unconnected(part, dataset, "");
  for (const row of part.rows) findings.add({ ...problemOf(row), help }, placeOf(part, row, columnOfKey(part)));
}

/** Gives the problem of a `connect` whose row is not `where` it was looked for. */
export function unconnected(part: Part, dataset: Dataset, where: string): (row: RowRef) => Problem {
  const paths = connectedBy(part);
  const columns = paths.map((path) => dataset.valuesIn(part, path));
  return (row) => {
    const key = describeKey(
      part.model,
      paths,
      columns.map((valueIn) => valueIn?.(row)),
    );
    return { code: "unknown-reference", message: `no ${part.model.name}${where} has ${key}` };
  };
}

function connectedBy(part: Part): string[] {
  return labelColumnOf(part) ? [labelPath] : (pathsFor(part, part.key ?? []) ?? []);
}
