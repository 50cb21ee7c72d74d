import { policyOf } from "../config/modes.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { keyOf } from "../values/codecs.ts";
import { isOmitted } from "./cell.ts";
import { batchOfCells, type Column } from "./column.ts";
import type { Dataset } from "./dataset.ts";
import { indexRows, keysOf } from "./key-index.ts";
import { claimsNothing, columnOfKey, pathsFor } from "./keys.ts";
import { evenBatches, type Part, partOf, pick, placeOf } from "./part.ts";
import type { RowRef } from "./row-ref.ts";
import type { Spool } from "./spool.ts";

/**
 * Gives parts in which no row has the key of a row of an earlier file. Each such pair becomes one row, with the
 * later file's columns and the rest of the earlier one's, so that nothing after this has to know of overrides.
 */
export function mergeOverrides(files: readonly Part[], dataset: Dataset, findings: Findings): Part[] {
  const { spool } = dataset;
  let parts: Part[] = [];
  for (const file of files) {
    let later: Part | undefined = file;
    parts = parts.flatMap((earlier) => {
      const pairs = later && pairUp(earlier, later, dataset);
      if (!later || !pairs?.size) return earlier;
      const [overridden, overriding] = [[...pairs.values()], [...pairs.keys()]];
      if (yields(later)) {
        later = without(later, overriding, spool);
        return earlier;
      }
      warnWithinSet(earlier, later, pairs, dataset, findings);
      const batches = evenBatches(earlier, pairs.size);
      const merged = join(pick(earlier, overridden, spool, batches), pick(later, overriding, spool, batches), spool);
      later = without(later, overriding, spool);
      return [without(earlier, overridden, spool) ?? [], merged].flat();
    });
    if (later) parts.push(later);
  }
  return parts;
}

/** In a format that loads row after row, a file that only inserts finds the earlier file's row there already. */
function yields({ rules }: Part): boolean {
  const { needsKey, updates } = policyOf(rules);
  return needsKey && !updates && rules.onRepeat !== undefined;
}

/** The rows of `later` that have the key of a row of `earlier`, each with that row, in the order of `earlier`. */
function pairUp(earlier: Part, later: Part, dataset: Dataset): Map<RowRef, RowRef> {
  const pairs = new Map<RowRef, RowRef>();
  const paths = later.key && pathsFor(later, later.key);
  const keepsRepeats = [earlier, later].some(({ rules }) => policyOf(rules).keepsRepeats);
  if (!paths || keepsRepeats || earlier.rules.scope.name !== later.rules.scope.name) return pairs;

  const keysIn = (part: Part) => keysOf(paths.map((path) => dataset.valuesIn(part, path) ?? (() => undefined)));
  const index = indexRows(later.rows, keysIn(later));
  const keyIn = keysIn(earlier);
  const nulls = paths.map(() => null);
  const unnamed = claimsNothing(later, nulls) ? keyOf(nulls) : undefined;
  for (const row of earlier.rows) {
    const key = keyIn(row);
    const other = key === undefined || key === unnamed ? undefined : index.rows.get(key);
    if (other !== undefined && !pairs.has(other)) pairs.set(other, row);
  }
  return pairs;
}

/** A set is there to override the base. Between two files of one folder, an override is more likely a slip. */
function warnWithinSet(
  earlier: Part,
  later: Part,
  pairs: ReadonlyMap<RowRef, RowRef>,
  { sources }: Dataset,
  findings: Findings,
): void {
  const newest = earlier.columns.at(-1);
  const setOf = ({ origin }: Column | Part) => sources.find(({ part }) => part?.origin === origin)?.source.set;
  if (setOf(newest ?? earlier) !== setOf(later)) return;
  for (const [row, overridden] of pairs) {
    const message = `this row overrides the one with the same key at ${mention(placeOf(earlier, overridden, newest))}`;
    const help = "keep the row in one file, or move this file into a set";
    findings.add({ code: "overridden-row", message, help }, placeOf(later, row, columnOfKey(later)));
  }
}

function without(part: Part, rows: readonly RowRef[], spool: Spool): Part | undefined {
  const gone = new Set(rows);
  const rest = part.rows.slice().filter((row) => !gone.has(row));
  return rest.length > 0 ? pick(part, rest, spool) : undefined;
}

/** Two parts with the same rows in the same batches, side by side. */
function join(earlier: Part, later: Part, spool: Spool): Part {
  const fieldsOf = ({ relation, field }: Column) => (relation ? relation.fields : [field]);
  const replaces = (column: Column, old: Column) => {
    if (column.relation && old.relation) return column.relation.name === old.relation.name;
    const [reference, other] = old.relation ? [old, column] : [column, old];
    // A shared field of a compound foreign key stays beside the reference that it narrows.
    const covered =
      !reference.relation ||
      fieldsOf(reference).every((field) =>
        [earlier, later].some((part) => part.columns.some(({ path }) => path === field.name)),
      );
    return covered && fieldsOf(reference).includes(other.field);
  };
  const kept = earlier.columns.filter((old) => !later.columns.some((column) => replaces(column, old)));
  const added = later.columns.map((column): Column => {
    const old = earlier.columns.find(({ path }) => path === column.path);
    if (!old || !column.hasGaps) return column;
    const chunks = column.chunks.map((chunk, batch) => {
      const fallback = batchOfCells(old, batch);
      return spool.keep(JSON.stringify(chunk().map((cell, i) => (isOmitted(cell) ? fallback[i] : cell))));
    });
    return { ...column, chunks };
  });
  const suspected = new Set([...earlier.suspected, ...later.suspected]);
  return partOf({
    ...earlier,
    rules: later.rules,
    key: earlier.key ?? later.key,
    columns: [...kept, ...added],
    suspected,
  });
}
