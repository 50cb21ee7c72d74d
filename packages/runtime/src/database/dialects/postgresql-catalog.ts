// What pg_catalog says. A `table` here is a quoted name with its schema.
import { doubleQuoted, type ForeignKey, gatherForeignKeys, type StoredColumn, type StoredTable } from "../dialect.ts";
import type { Session } from "../session.ts";

/** The table, its partitions at any depth, and the tables that it is a partition of. */
const family = `WITH RECURSIVE
  below(id) AS (SELECT to_regclass($1)::oid UNION SELECT inhrelid FROM pg_inherits JOIN below ON inhparent = id),
  above(id) AS (SELECT to_regclass($1)::oid UNION SELECT inhparent FROM pg_inherits JOIN above ON inhrelid = id),
  family(id) AS (SELECT id FROM below UNION SELECT id FROM above)`;

export async function describeTable(session: Session, table: string): Promise<StoredTable> {
  // A type comes without its length, because a cast to varchar(n) cuts text short where an insert would refuse it.
  // Through JSON, because there is no attgenerated before version 12.
  const columns = await session.query<StoredColumn & Omit<StoredTable, "columns">>(
    `${family} SELECT attname::text AS name, format_type(atttypid, -1) AS type,
       format_type(atttypid, atttypmod) AS "fullType",
       coalesce(to_jsonb(a)->>'attgenerated', '') <> '' AS computed,
       coalesce(to_jsonb(a)->>'attidentity', '') = 'a' AS "alwaysCounted",
       coalesce(to_jsonb(a)->>'attidentity', '') <> '' OR EXISTS (SELECT 1 FROM pg_attrdef
         WHERE (adrelid, adnum) = (attrelid, attnum) AND pg_get_expr(adbin, adrelid) LIKE 'nextval(%') AS counted,
       row_security_active(attrelid) AS "rowSecurity",
       EXISTS (SELECT 1 FROM pg_trigger JOIN family ON tgrelid = id WHERE NOT tgisinternal AND tgenabled <> 'D')
         OR EXISTS (SELECT 1 FROM pg_rewrite JOIN family ON ev_class = id) AS triggers
     FROM pg_attribute a WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped`,
    table,
  );
  return {
    columns,
    triggers: columns.some((row) => row.triggers),
    rowSecurity: columns.some((row) => row.rowSecurity),
  };
}

export function foreignKeysTo(session: Session, table: string): Promise<ForeignKey[]> {
  return foreignKeys(session, "c.confrelid IN (SELECT id FROM family)", table);
}

export function foreignKeysFrom(session: Session, table: string): Promise<ForeignKey[]> {
  return foreignKeys(session, "c.conrelid IN (SELECT id FROM family)", table);
}

async function foreignKeys(session: Session, condition: string, table: string): Promise<ForeignKey[]> {
  const action = (code: string) =>
    `CASE ${code} WHEN 'a' THEN 'NO ACTION' WHEN 'r' THEN 'RESTRICT' WHEN 'c' THEN 'CASCADE' ELSE 'SET' END`;
  const root = `WITH RECURSIVE up(id, depth) AS (SELECT c.confrelid, 0 UNION ALL SELECT inhparent, depth + 1 FROM up
    JOIN pg_inherits ON inhrelid = up.id JOIN pg_class p ON p.oid = inhparent AND p.relkind = 'p')
    SELECT id FROM up ORDER BY depth DESC LIMIT 1`;
  // A partition's copy of its parent's constraint is not local.
  return gatherForeignKeys(
    await session.query(
      `${family} SELECT c.oid::text AS id, n.nspname::text AS schema, t.relname::text AS table, a.attname::text AS own,
         m.nspname::text AS "toSchema", r.relname::text AS "toTable", b.attname::text AS reference,
         ${action("c.confdeltype")} AS "onDelete", ${action("c.confupdtype")} AS "onUpdate"
       FROM pg_constraint c JOIN pg_class t ON t.oid = c.conrelid JOIN pg_namespace n ON n.oid = t.relnamespace,
         LATERAL (${root}) root JOIN pg_class r ON r.oid = root.id JOIN pg_namespace m ON m.oid = r.relnamespace,
         unnest(c.conkey, c.confkey) k(own, other), pg_attribute a, pg_attribute b
       WHERE c.contype = 'f' AND ${condition} AND c.conislocal
         AND (a.attrelid, a.attnum, b.attrelid, b.attnum) = (c.conrelid, k.own, c.confrelid, k.other)`,
      table,
    ),
  );
}

/** By the parts of its name, since `to_regclass` fails in a schema that the role may not use. */
export async function whyHidden(session: Session, schema: string, name: string) {
  const [found] = await session.query<{ readable: boolean; filtered: boolean; role: string }>(
    `SELECT has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(t.oid, 'SELECT') AS readable,
       row_security_active(t.oid) AS filtered, quote_ident(current_user) AS role
     FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace WHERE n.nspname = $1 AND t.relname = $2`,
    schema,
    name,
  );
  const table = `${doubleQuoted(schema)}.${doubleQuoted(name)}`;
  if (found?.filtered) {
    return {
      reason: `row-level security could hide rows of ${table} from this role`,
      help: "connect as a role with BYPASSRLS, or as that table's owner unless it is FORCE ROW LEVEL SECURITY",
    };
  }
  if (!found || found.readable) return undefined;
  return {
    reason: `this role may not read ${table}`,
    help: `run GRANT USAGE ON SCHEMA ${doubleQuoted(schema)} TO ${found.role}; GRANT SELECT ON ${table} TO ${found.role}`,
  };
}
