import { DatabaseFailure } from "../database/connection/errors.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { describeKey } from "../dataset/describe.ts";
import { pathsFor } from "../dataset/keys.ts";
import { type Part, placeOf } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { Failure, mention } from "../diagnostics/diagnostic.ts";
import { folded } from "../diagnostics/suggest.ts";
import { EquatedKey } from "../reconcile/match/equated-keys.ts";
import type { Value } from "../values/codec.ts";

/**
 * The database blames a stored row for a clash, though that may be another seed row, which only its collation takes for
 * the same. Then it is no remedy to write the key as it is stored, or to match on it. Any other error is given back.
 */
export function blamingSeedRows(error: unknown, dataset: Dataset): unknown {
  const isClash = error instanceof EquatedKey || (error instanceof DatabaseFailure && error.kind === "duplicate");
  const place = isClash && error.place;
  if (!place) return error;
  for (const table of dataset.tables) {
    const { file, sheet } = place.origin;
    for (const part of table.parts.filter(({ origin }) => origin.file === file && origin.sheet === sheet)) {
      const row = part.rows.slice().find((each) => placeOf(part, each).address === place.address);
      const twin = row === undefined ? undefined : twinOf(row, part, table, dataset);
      if (!twin) continue;
      const remedy = `if the collation takes ${twin} for the same, remove or change one of the two rows, or give the column another collation`;
      const help = error instanceof EquatedKey ? remedy : `${remedy}; if not, ${error.problem.help}`;
      return new Failure({ ...error.problem, help }, place, error.cause);
    }
  }
  return error;
}

/** Names another seed row whose key or unique value differs from this one's only as collations let it. */
function twinOf(row: RowRef, part: Part, table: Table, dataset: Dataset): string | undefined {
  const { compare } = new Intl.Collator("en", { sensitivity: "base" });
  const isAlike = (a: Value | undefined, b: Value | undefined) =>
    typeof a === "string" && typeof b === "string" ? folded(a) === folded(b) || compare(a, b) === 0 : a === b;
  for (const fields of [part.key ?? [], ...table.model.uniques]) {
    const paths = pathsFor(part, fields) ?? [];
    const columns = paths.map((path) => dataset.values(table, path));
    const valuesOf = (each: RowRef) => columns.map((valueIn) => valueIn?.(each));
    const own = valuesOf(row);
    const twin = table.rows().find((other) => {
      const values = valuesOf(other);
      return values.some((value, i) => value !== own[i]) && values.every((value, i) => isAlike(value, own[i]));
    });
    if (twin === undefined) continue;
    return `${describeKey(table.model, paths, valuesOf(twin))} at ${mention(table.placeOf(twin))}`;
  }
  return undefined;
}
