import type { ForeignKey } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import type { Names } from "../statements.ts";
import { checkDeferred } from "./constraints.ts";
import { arrayLiteral } from "./rows.ts";

/** No table is ever truncated, since TRUNCATE skips delete triggers and rules. */
export function deletingOf(session: Session, names: Names): Deleting {
  return {
    // A cascade that meets a row which the snapshot hides fails by itself, and the run is tried again.
    locks: { exclusive: "FOR UPDATE", latest: "" },

    // This mode lets the app read. It also holds up a new referrer in any other table, which has to lock its row.
    async lockTables(tables) {
      await session.execute(`LOCK TABLE ${tables.map(names.table).join(", ")} IN EXCLUSIVE MODE`);
    },

    // Foreign keys are checked when a statement ends, so one statement needs no order. A rule cannot be part of a WITH.
    async deleteAll(groups) {
      const deletes = groups.flatMap(({ tables }) => tables).map((name) => `DELETE FROM ${names.table(name)}`);
      const parts = deletes.map((sql, i) => `seedbed_${i} AS (${sql})`);
      await session.execute(deletes.length === 1 ? String(deletes[0]) : `WITH ${parts.join(", ")} SELECT 1`);
    },

    indexes: {
      has: (key) => isIndexed(session, key),

      async add({ from, columns }, name) {
        const table = names.table(from);
        const { allowed } = await session.one(
          `SELECT pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'CREATE') AS allowed
           FROM pg_class WHERE oid = $1::text::regclass`,
          table,
        );
        if (!allowed) return undefined;
        await checkDeferred(session, [table]);
        await session.execute(
          `CREATE INDEX ${name} ON ${table} (${columns.map(({ own }) => names.quote(own)).join(", ")})`,
        );
        return async () => {
          await checkDeferred(session, [table]);
          await session.execute(`DROP INDEX ${names.table({ ...from, table: name })}`);
        };
      },
    },
  };
}

/** Whether an index starts with the key's columns. The table is found by name, since its schema may be closed to the role. */
async function isIndexed(session: Session, { from, columns }: ForeignKey): Promise<boolean> {
  const { indexed } = await session.one(
    `SELECT EXISTS (SELECT FROM pg_index JOIN pg_class c ON c.oid = indrelid JOIN pg_namespace n ON n.oid = relnamespace
       WHERE nspname = $1::name AND relname = $2::name AND indisvalid AND $3::name[] <@ ARRAY(SELECT attname FROM pg_attribute
         WHERE attrelid = indrelid AND attnum = ANY (indkey[0:${columns.length - 1}]))) AS indexed`,
    from.schema,
    from.table,
    arrayLiteral(columns.map(({ own }) => own)),
  );
  return indexed === true;
}
