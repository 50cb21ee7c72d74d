import { inBatches } from "../../collections/lists.ts";
import type { Session } from "../connection/session.ts";
import type { Dialect } from "../dialects/dialect.ts";
import type { TableName } from "./tables.ts";

/** How many rows each table has, up to `most`, in one query for many tables. `lock` ends each table's own query. */
export async function rowCounts<T extends TableName>(
  { session, dialect }: { session: Session; dialect: Dialect },
  tables: readonly T[],
  most: number,
  lock = "",
): Promise<Map<T, number>> {
  const counts = new Map<T, number>();
  for (const some of inBatches(tables, session.connection.driver.mostParams ?? 500)) {
    const probes = some.map((table, i) => {
      const rows = `(SELECT 1 AS one FROM ${dialect.names.table(table)} LIMIT ${most} ${lock})`;
      return `${most === 1 ? rows : `(SELECT count(*) FROM ${rows} seedbed_rows)`} AS c${i}`;
    });
    const row = await session.one(`SELECT ${probes.join(", ")}`);
    for (const [i, table] of some.entries()) counts.set(table, Number(row[`c${i}`]));
  }
  return counts;
}
