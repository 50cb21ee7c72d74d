// Prisma makes no index for a foreign key. Without one, each deleted row makes the database scan the referring table.
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Sql } from "../access/sql.ts";
import { rowCounts } from "../catalog/row-counts.ts";
import type { ForeignKey } from "../catalog/tables.ts";

/** From so many deleted rows on, and so many scanned rows in all, an index pays. */
const slowFrom = { deleted: 50, scanned: 1_000_000 };

/** A table with more rows than this is simply large. */
export const mostCounted = slowFrom.scanned / slowFrom.deleted;

export function mayBeSlow(deleted: number, referring = mostCounted): boolean {
  return deleted >= slowFrom.deleted && deleted * referring >= slowFrom.scanned;
}

/** Those of the keys that would make the delete of so many rows slow. */
export async function slowKeys(sql: Sql, keys: readonly ForeignKey[], deleted: number): Promise<ForeignKey[]> {
  const { indexes } = sql.dialect.deleting;
  if (!indexes || !mayBeSlow(deleted)) return [];
  const missing: ForeignKey[] = [];
  for (const key of keys) if (!(await indexes.has(key))) missing.push(key);
  const counts = await rowCounts(
    sql,
    missing.map(({ from }) => from),
    mostCounted,
  );
  return missing.filter(({ from }) => mayBeSlow(deleted, counts.get(from)));
}

export function missingIndex({ dialect: { names } }: Sql, { from, to, columns }: ForeignKey): Problem {
  const list = columns.map(({ own }) => own);
  const create = `CREATE INDEX ${names.quote(`${from.table}_${list.join("_")}_idx`)} ON ${names.table(from)} (${list.map(names.quote).join(", ")})`;
  return {
    code: "missing-index",
    message: `${from.table}.${list.join()} has no index, so each deleted row of ${to.table} scans all of ${from.table}`,
    help: `give its model an @@index on that foreign key and migrate, or run ${create}`,
  };
}
