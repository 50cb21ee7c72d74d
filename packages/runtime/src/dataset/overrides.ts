import { policyOf } from "../config/modes.ts";
import type { Rules } from "../config/rules.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { labelPath } from "../schema/labels.ts";
import { headerNames } from "../schema/names.ts";
import { keyOf } from "../values/codecs.ts";
import { isOmitted } from "./cell.ts";
import { batchOfCells, type Column } from "./column.ts";
import type { Dataset } from "./dataset.ts";
import { indexRows, keysOf, type Values } from "./key-index.ts";
import { claimsNothing, columnOfKey, pathsFor } from "./keys.ts";
import { labelColumnOf } from "./labels.ts";
import { isSupplement } from "./marks.ts";
import { cellsIn, evenBatches, type Part, partOf, pick, placeOf, valuesInColumn } from "./part.ts";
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
      if (earlier.rules.nesting?.kind === "fallback" && !isSupplement(later))
        return without(earlier, overridden, spool) ?? [];
      if (!isSupplement(later) && !isSupplement(earlier)) warnWithinSet(earlier, later, pairs, dataset, findings);
      const merged = bySilence(earlier, later, pairs).map(({ part, some }) => {
        const batches = evenBatches(earlier, some.size);
        return join(
          pick(earlier, [...some.values()], spool, batches),
          pick(part, [...some.keys()], spool, batches),
          spool,
        );
      });
      later = without(later, overriding, spool);
      return [without(earlier, overridden, spool) ?? [], merged].flat();
    });
    if (later) parts.push(later);
  }
  return parts;
}

/**
 * The pairs in groups, each with `later` less the references that its rows leave out. Those must not take the place of
 * the earlier file's, which may name the row by other fields.
 */
function bySilence(earlier: Part, later: Part, pairs: ReadonlyMap<RowRef, RowRef>) {
  const isRespelled = (column: Column) =>
    column.hasGaps &&
    earlier.columns.some(
      (old) => old.path !== column.path && (old.relation ?? column.relation) && overlaps(old, column),
    );
  const doubtful = later.columns.filter(isRespelled).map((column) => ({ column, cellIn: cellsIn(later, column) }));
  const groups = new Map<string, { part: Part; some: Map<RowRef, RowRef> }>();
  for (const [row, overridden] of pairs) {
    const silent = doubtful.filter(({ cellIn }) => isOmitted(cellIn(row))).map(({ column }) => column);
    const name = silent.map(({ path }) => path).join();
    let group = groups.get(name);
    if (!group) {
      group = { part: { ...later, columns: later.columns.filter((each) => !silent.includes(each)) }, some: new Map() };
      groups.set(name, group);
    }
    group.some.set(row, overridden);
  }
  return [...groups.values()];
}

function fieldsOf({ relation, field }: Column) {
  return relation ? relation.fields : [field];
}

function overlaps(first: Column, second: Column): boolean {
  return first.relation === second.relation || fieldsOf(first).some((field) => fieldsOf(second).includes(field));
}

/** In a format that loads row after row, a file that only inserts finds the earlier file's row there already. */
function yields({ rules }: Part): boolean {
  const { needsKey, updates } = policyOf(rules);
  return needsKey && !updates && rules.onRepeat !== undefined;
}

/** The rows of `later` that have the label or the key of a row of `earlier`, each with that row, in the order of `earlier`. */
function pairUp(earlier: Part, later: Part, dataset: Dataset): Map<RowRef, RowRef> {
  const pairs = new Map<RowRef, RowRef>();
  const keepsRepeats = [earlier, later].some(({ rules }) => policyOf(rules).keepsRepeats);
  if (keepsRepeats || earlier.rules.scope.name !== later.rules.scope.name) return pairs;
  // A document may come as several parts, but a key that it has twice is a mistake, as in any file.
  const { enclosures } = earlier.origin;
  if (enclosures && enclosures === later.origin.enclosures && !isSupplement(later)) return pairs;

  const paired = new Set<RowRef>();
  const byLabel = labelColumnOf(earlier) && labelColumnOf(later) && [labelPath];
  for (const paths of [byLabel, later.key && pathsFor(later, later.key)]) {
    if (!paths) continue;
    const keysIn = (part: Part) => keysOf(paths.map((path) => dataset.valuesIn(part, path) ?? nullsIn(part, path)));
    const index = indexRows(later.rows, keysIn(later));
    const keyIn = keysIn(earlier);
    const nulls = paths.map(() => null);
    const unnamed = claimsNothing(later, nulls) ? keyOf(nulls) : undefined;
    for (const row of earlier.rows) {
      const key = keyIn(row);
      const other = key === undefined || key === unnamed ? undefined : index.rows.get(key);
      if (other === undefined || pairs.has(other) || paired.has(row)) continue;
      pairs.set(other, row);
      paired.add(row);
    }
  }
  return byLabel ? new Map([...pairs].sort(([, a], [, b]) => a - b)) : pairs;
}

/** For a path through a reference that no file can follow. A blank reference is NULL there all the same. */
function nullsIn(part: Part, path: string): Values {
  const [first] = path.split(".");
  const reference = part.references.find(({ relation }) =>
    [relation, ...relation.fields].some(({ name }) => name === first),
  );
  const cells = reference?.columns.map((column) => valuesInColumn(part, column));
  return (row) => (cells?.every((cellIn) => cellIn(row) === null) ? null : undefined);
}

/** A set is there to override the base. Between two files of one folder, an override is more likely a slip. */
function warnWithinSet(
  earlier: Part,
  later: Part,
  pairs: ReadonlyMap<RowRef, RowRef>,
  dataset: Dataset,
  findings: Findings,
): void {
  const newest = earlier.columns.at(-1);
  if (dataset.setOf(newest ?? earlier) !== dataset.setOf(later)) return;
  for (const [row, overridden] of pairs) {
    const message = `this row overrides the one with the same ${later.key ? "key" : "label"} at ${mention(placeOf(earlier, overridden, newest))}`;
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
    rules: joinedRules(earlier, later),
    overriding: [...(earlier.overriding ?? []), { origin: later.origin, addresses: later.addresses }],
    key: earlier.key ?? later.key,
    columns: [...kept, ...added],
    suspected,
  });
}

/** A `connect` sets one reference of a row, and changes nothing else about it. */
function joinedRules(earlier: Part, later: Part): Rules {
  if (later.rules.nesting?.kind !== "connect") return later.rules;
  if (earlier.rules.nesting?.kind !== "fallback") return earlier.rules;
  const connected = later.references.flatMap(({ relation }) => [relation, ...relation.fields]).map(({ name }) => name);
  const untouched = headerNames(earlier.model).filter(
    (name) => !connected.includes(name) || later.rules.insertOnly?.includes(name),
  );
  return { ...earlier.rules, nesting: undefined, onRepeat: undefined, forceUpdate: false, insertOnly: untouched };
}
