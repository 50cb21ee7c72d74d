// A `tables` here is an array literal of quoted names with their schemas.
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { TableName } from "../dialect.ts";
import type { Session } from "../session.ts";

const withPartitions = `WITH RECURSIVE going(id) AS (
  SELECT unnest($1::text[]::regclass[])::oid UNION SELECT inhrelid FROM pg_inherits JOIN going ON inhparent = id)`;

/** Below this, DELETE is quicker than the new files that TRUNCATE makes. */
const worthTruncating = 2 ** 19;

export function partitionsOf(session: Session, tables: string): Promise<TableName[]> {
  return session.query(
    `${withPartitions} SELECT nspname::text AS schema, relname::text AS table
     FROM going JOIN pg_class c ON c.oid = id JOIN pg_namespace n ON n.oid = relnamespace`,
    tables,
  );
}

/**
 * Foreign keys are checked when a statement ends, so one statement needs no order. But each deleted row then scans
 * every table that refers to it without an index, which TRUNCATE does not.
 */
export async function empty(session: Session, tables: string, names: readonly string[]): Promise<void> {
  const { truncates } = await session.one(
    `${withPartitions} SELECT sum(pg_relation_size(id)) > ${worthTruncating} AND bool_and(has_table_privilege(id, 'TRUNCATE'))
       AND NOT EXISTS (SELECT 1 FROM pg_constraint WHERE contype = 'f'
         AND confrelid IN (SELECT id FROM going) AND conrelid NOT IN (SELECT id FROM going)) AS truncates FROM going`,
    tables,
  );
  const deletes = names.map((name, i) => `seedbed_${i} AS (DELETE FROM ${name})`);
  await session.execute(truncates ? `TRUNCATE ${names.join(", ")}` : `WITH ${deletes.join(", ")} SELECT 1`);
}

/** Restarts the sequences that only these tables draw on. Unlike setval, a rollback undoes that. */
export async function restartSequences(session: Session, tables: string): Promise<void> {
  const sequences = await session.query<{ name: string; isOwn: boolean; role: string }>(
    `${withPartitions}, uses(counter, id) AS (
       SELECT objid, refobjid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype IN ('a', 'i')
         AND refclassid = classid
       UNION SELECT refobjid, adrelid FROM pg_depend JOIN pg_attrdef f ON f.oid = objid
         WHERE classid = 'pg_attrdef'::regclass AND refclassid = 'pg_class'::regclass)
     SELECT s.oid::regclass::text AS name, pg_has_role(s.relowner, 'USAGE') AS "isOwn", quote_ident(current_user) AS role
     FROM pg_class s WHERE s.relkind = 'S' AND s.oid IN (
       SELECT counter FROM uses GROUP BY counter HAVING bool_and(id IN (SELECT id FROM going)))`,
    tables,
  );
  for (const { name, isOwn, role } of sequences) {
    if (!isOwn) {
      const message = `reset cannot start ids from 1 again, because ${role} does not own the sequence ${name}`;
      throw new Failure({ code: "database-error", message, help: "connect as the owner of the tables" });
    }
    await session.execute(`ALTER SEQUENCE ${name} RESTART`);
  }
}
