import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { isOmitted } from "./cell.ts";
import { pathsFor } from "./keys.ts";
import { type Column, columnsFor, evenBatches, type Part, partOf, pick, placeOf } from "./part.ts";
import type { Spool } from "./spool.ts";
import { indexRows, keyAt, type Values } from "./table.ts";

export interface Merging {
  readonly spool: Spool;
  readonly findings: Findings;
  valuesIn(part: Part, path: string): Values | undefined;
  /** The set that the part's file is in. */
  folderOf(part: Part): string | undefined;
}

/**
 * Gives parts in which no row has the key of a row of an earlier file. Each such pair becomes one row, with the
 * later file's columns and the rest of the earlier one's, so that nothing after this has to know of overrides.
 */
export function mergeOverrides(files: readonly Part[], merging: Merging): Part[] {
  let parts: Part[] = [];
  for (const file of files) {
    let later: Part | undefined = file;
    parts = parts.flatMap((earlier) => {
      const pairs = later ? pairUp(earlier, later, merging) : [];
      if (!later || pairs.length === 0) return earlier;
      const [overridden, overriding] = [pairs.map(([row]) => row), pairs.map(([, row]) => row)];
      if (yields(later)) {
        later = without(later, overriding, merging.spool);
        return earlier;
      }
      const batches = evenBatches(earlier, pairs.length);
      const merged = join(
        pick(earlier, overridden, merging.spool, batches),
        pick(later, overriding, merging.spool, batches),
        merging.spool,
      );
      later = without(later, overriding, merging.spool);
      return [without(earlier, overridden, merging.spool) ?? [], merged].flat();
    });
    if (later) parts.push(later);
  }
  return parts;
}

/** In a format that loads row after row, a file that only inserts finds the earlier file's row there already. */
function yields({ rules }: Part): boolean {
  return rules.mode === "insert" && rules.onRepeat !== undefined;
}

/** The rows of `earlier`, in order, that `later` has the key of, each with that row. */
function pairUp(earlier: Part, later: Part, { valuesIn, folderOf, findings }: Merging): [number, number][] {
  const appends = earlier.rules.mode === "append" || later.rules.mode === "append";
  const paths = later.key && pathsFor(later, later.key);
  if (!paths || appends || earlier.rules.condition !== later.rules.condition) return [];
  const [before, after] = [earlier, later].map((part) => paths.flatMap((path) => [valuesIn(part, path) ?? []]));
  const index = indexRows(after!, later.addresses.length);

  const pairs: [number, number][] = [];
  const taken = new Set<number>();
  for (let row = 0; row < earlier.addresses.length; row++) {
    const key = keyAt(before!, row);
    const other = key === undefined ? undefined : index.rows.get(key);
    if (other === undefined || taken.has(other)) continue;
    taken.add(other);
    pairs.push([row, other]);
    const lastSource = earlier.columns.at(-1)!;
    if (yields(later) || folderOf({ ...earlier, origin: lastSource.origin }) !== folderOf(later)) continue;
    const message = `this row overrides the one with the same key at ${mention(placeOf(earlier, row, lastSource))}`;
    const help = "keep the row in one file, or move this file into a set";
    findings.add(
      { code: "overridden-row", message, help },
      placeOf(later, other, columnsFor(later, later.key![0]!)[0]),
    );
  }
  return pairs;
}

function without(part: Part, rows: readonly number[], spool: Spool): Part | undefined {
  const gone = new Set(rows);
  const rest = [...part.addresses.keys()].filter((row) => !gone.has(row));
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
      const fallback = old.chunks[batch]!();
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
