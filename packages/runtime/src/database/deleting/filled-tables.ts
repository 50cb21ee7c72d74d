import { inBatches } from "../../collections/lists.ts";
import type { Sql } from "../access/sql.ts";
import type { TableName } from "../catalog/tables.ts";

/** Those of the tables that have rows, asked in one query for many. */
export async function filledTables<T extends TableName>({ session, dialect }: Sql, tables: readonly T[]): Promise<T[]> {
  const filled: T[] = [];
  for (const some of inBatches(tables, session.connection.driver.mostParams ?? 500)) {
    const probes = some.map((table, i) => `(SELECT 1 FROM ${dialect.names.table(table)} LIMIT 1) AS c${i}`);
    const row = await session.one(`SELECT ${probes.join(", ")}`);
    filled.push(...some.filter((_, i) => row[`c${i}`] !== null));
  }
  return filled;
}
