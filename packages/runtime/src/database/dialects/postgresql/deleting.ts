import type { StoredTable } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import type { Names } from "../statements.ts";
import { arrayLiteral } from "./rows.ts";

/** Below this, DELETE is quicker than the new files that TRUNCATE makes. */
const worthTruncating = 2 ** 19;

export function deletingOf(session: Session, names: Names): Deleting {
  return {
    // A cascade that meets a row which the snapshot hides fails by itself, and the run is tried again.
    locks: { exclusive: "FOR UPDATE", latest: "" },
    emptiesAtOnce: true,
    empty: (tables) => empty(session, new Map([...tables].map(([name, table]) => [names.table(name), table]))),
  };
}

/**
 * Foreign keys are checked when a statement ends, so one statement needs no order. But each deleted row then scans
 * every table that refers to it without an index, which TRUNCATE does not. `tables` is by quoted name.
 */
async function empty(session: Session, tables: ReadonlyMap<string, StoredTable>): Promise<void> {
  const names = [...tables.keys()];
  const sizes = [...tables.values()].map(({ bytes = 0, partitions }) => (partitions?.length ? Number.NaN : bytes));
  const isSmall = sizes.reduce((sum, bytes) => sum + bytes, 0) <= worthTruncating;
  const truncates = !isSmall && (await mayTruncate(session, names));
  const deletes = names.map((name, i) => `seedbed_${i} AS (DELETE FROM ${name})`);
  await session.execute(truncates ? `TRUNCATE ${names.join(", ")}` : `WITH ${deletes.join(", ")} SELECT 1`);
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
