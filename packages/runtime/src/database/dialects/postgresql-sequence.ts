import { Failure } from "../../diagnostics/diagnostic.ts";
import { doubleQuoted } from "../dialect.ts";
import type { Session } from "../session.ts";

interface Sequence {
  readonly name: string;
  readonly mayRead: boolean;
  readonly mayUse: boolean;
  readonly mayMove: boolean;
  readonly role: string;
}

/** Moves a column's sequence on to `id`, or else to the highest stored one; never back. */
export async function advanceSequence(session: Session, table: string, column: string, id?: bigint): Promise<void> {
  // A sequence that a column's default merely names is not "its" sequence to pg_get_serial_sequence.
  const [sequence] = await session.query<Sequence>(
    `SELECT name, has_sequence_privilege(name, 'SELECT') AS "mayRead", has_sequence_privilege(name, 'USAGE') AS "mayUse",
       has_sequence_privilege(name, 'UPDATE') AS "mayMove", quote_ident(current_user) AS role
     FROM (SELECT coalesce(pg_get_serial_sequence($1, $2), (
       SELECT d.refobjid::regclass::text FROM pg_attribute a JOIN pg_attrdef f ON (f.adrelid, f.adnum) = (a.attrelid, a.attnum)
       JOIN pg_depend d ON d.objid = f.oid JOIN pg_class s ON s.oid = d.refobjid AND s.relkind = 'S'
       WHERE a.attrelid = to_regclass($1) AND a.attname = $2 LIMIT 1)) AS name) found WHERE name IS NOT NULL`,
    table,
    column,
  );
  if (!sequence) return;
  const { name, mayRead, mayUse, mayMove, role } = sequence;
  const highest = id === undefined ? `(SELECT max(${doubleQuoted(column)}) FROM ${table})` : `'${id}'::bigint`;
  const state = mayRead
    ? name
    : "(SELECT coalesce(last, 0) AS last_value, true AS is_called FROM pg_sequence_last_value($1::regclass) last)";
  const behind = `FROM (SELECT ${highest} AS wanted, $1::regclass AS counter) w, ${state} s
    WHERE wanted > s.last_value OR (wanted = s.last_value AND NOT s.is_called)`;
  if (mayRead || mayUse) {
    const moved = await session.query(`SELECT ${mayMove ? "setval(counter, wanted)" : "wanted"} ${behind}`, name);
    if (mayMove || moved.length === 0) return;
  }
  throw new Failure({
    code: "database-error",
    message: `the files give ids to ${table}, but this role may not move its sequence ${name} past them`,
    help: `run GRANT SELECT, UPDATE ON SEQUENCE ${name} TO ${role}`,
  });
}
