import type { Session } from "../../connection/session.ts";
import type { StoredTable } from "../dialect.ts";
import { arrayLiteral } from "./rows.ts";

/** Below this, DELETE is quicker than the new files that TRUNCATE makes. */
const worthTruncating = 2 ** 19;

/**
 * Foreign keys are checked when a statement ends, so one statement needs no order. But each deleted row then scans
 * every table that refers to it without an index, which TRUNCATE does not. `tables` is by quoted name.
 */
export async function empty(session: Session, tables: ReadonlyMap<string, StoredTable>): Promise<void> {
  const names = [...tables.keys()];
  const sizes = [...tables.values()].map(({ bytes = 0, partitions }) => (partitions?.length ? Number.NaN : bytes));
  const isSmall = sizes.reduce((sum, bytes) => sum + bytes, 0) <= worthTruncating;
  const truncates = !isSmall && (await mayTruncate(session, names));
  const deletes = names.map((name, i) => `seedbed_${i} AS (DELETE FROM ${name})`);
  await session.start(truncates ? `TRUNCATE ${names.join(", ")}` : `WITH ${deletes.join(", ")} SELECT 1`);
}

async function mayTruncate(session: Session, names: readonly string[]): Promise<boolean> {
  const { truncates } = await session.one(
    `WITH RECURSIVE going(id) AS (
       SELECT unnest($1::text[]::regclass[])::oid UNION SELECT inhrelid FROM pg_inherits JOIN going ON inhparent = id)
     SELECT sum(pg_relation_size(id)) > ${worthTruncating} AND bool_and(has_table_privilege(id, 'TRUNCATE'))
       AND NOT EXISTS (SELECT 1 FROM pg_constraint WHERE contype = 'f'
         AND confrelid IN (SELECT id FROM going) AND conrelid NOT IN (SELECT id FROM going)) AS truncates FROM going`,
    arrayLiteral(names),
  );
  return truncates === true;
}
