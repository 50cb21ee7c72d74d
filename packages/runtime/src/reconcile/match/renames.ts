// Decides what `$was` means. These functions are pure.
import type { Dataset } from "../../dataset/dataset.ts";
import { type FormerName, formerColumnsOf } from "../../dataset/former-names.ts";
import { pathsFor } from "../../dataset/keys.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { labelPath } from "../../schema/labels.ts";
import { keyOf } from "../../values/codecs.ts";

/** A seed row with former names, and what is stored under its names. `Stored` stands for one stored row. */
export interface Renamable<Stored> {
  readonly part: Part;
  readonly row: RowRef;
  readonly current: Stored | undefined;
  /** `isNamed` says that another seed row has that name now. */
  readonly formers: readonly { readonly stored: Stored; readonly isNamed: boolean }[];
}

/**
 * Gives each row that has no stored row under its own name the one under a former name. That may leave another row
 * without its own, and so free to take a former one in turn. Fails where a row could mean two stored rows.
 */
export function chooseRenames<Stored>(rows: readonly Renamable<Stored>[]): Map<RowRef, Stored> {
  const renamed = new Map<RowRef, Stored>();
  const taken = new Set<Stored>();
  const hasOwn = ({ current }: Renamable<Stored>) => current !== undefined && !taken.has(current);
  const freeFormers = ({ formers, current }: Renamable<Stored>) =>
    formers.filter(({ stored }) => stored !== current && !taken.has(stored));
  for (let before = -1; before < renamed.size; ) {
    before = renamed.size;
    for (const each of rows) {
      const free = renamed.has(each.row) || hasOwn(each) ? [] : freeFormers(each);
      const former = free.find(({ isNamed }) => !isNamed) ?? free[0];
      if (!former) continue;
      renamed.set(each.row, former.stored);
      taken.add(former.stored);
    }
  }
  const doubled = rows.find((each) => freeFormers(each).some(({ isNamed }) => !isNamed));
  if (doubled) throw twoStoredRows(doubled);
  return renamed;
}

function twoStoredRows({ part, row }: Pick<Renamable<unknown>, "part" | "row">): Failure {
  const { name } = part.model;
  const message = `this row has a stored ${name} under two of its names, so it cannot be told which one to keep`;
  const help = `if they are two rows, take the former name out of $was; otherwise move what refers to one ${name}, and delete it`;
  return new Failure({ code: "ambiguous-key", message, help }, placeOf(part, row, formerColumnsOf(part)[0]));
}

/** Whether some seed row has this former name of a row as its label or its key. */
export function seedRowNamed(dataset: Dataset, part: Part, row: RowRef, { label, cells }: FormerName): boolean {
  const table = dataset.table(part.model);
  if (!table) return false;
  if (label !== undefined && dataset.index(table, [labelPath])?.rows.has(label)) return true;
  const paths = cells && pathsFor(part, part.key ?? []);
  if (!paths) return false;
  const former = new Map([...cells].map(([{ path }, value]) => [path, value]));
  const key = paths.map((path, i) => former.get(path) ?? dataset.keyColumns(table, paths)[i]?.(row) ?? null);
  return dataset.index(table, paths)?.rows.has(keyOf(key)) === true;
}
