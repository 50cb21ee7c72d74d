import { Failure } from "../../../diagnostics/diagnostic.ts";
import { autoIncrementField } from "../../../schema/model.ts";
import type { ForeignKey } from "../../catalog/tables.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Constraints } from "../dialect.ts";
import type { Names } from "../statements.ts";
import type { MysqlCatalog } from "./catalog.ts";

export function constraintsOf(session: Session, names: Names, catalog: MysqlCatalog): Constraints {
  return {
    deferForeignKeys: async (models, writes) => withoutChecks(session, names, await catalog.keysFrom(models), writes),

    async guard({ action, model, set, columns, placeOf }, send) {
      // MariaDB refuses a value for a computed column in an insert, but drops it without a word in an update of several rows.
      const computed = action === "update" && columns.find((column) => column.computed);
      if (computed) throw new DatabaseFailure(new Error(`cannot UPDATE generated column ${computed.name}`), placeOf(0));
      // Without the run's own sql_mode, an id of 0 asks for the next id.
      const ids = session.inTransaction ? undefined : set.find(({ field }) => field === autoIncrementField(model));
      if (ids?.values.some((id) => id === 0 || id === "0")) throw needsTransaction(`the id 0 in ${model.name}`);
      return send();
    },
  };
}

/** MySQL can only turn the checks off, and does not make up for them later. So they are made here. */
export async function withoutChecks(
  session: Session,
  names: Names,
  keys: readonly ForeignKey[],
  writes: () => Promise<void>,
): Promise<void> {
  const before = new Map<ForeignKey, number>();
  for (const key of keys) before.set(key, await orphansOf(session, names, key));
  const { was } = await session.one("SELECT CAST(@@foreign_key_checks + 0 AS CHAR) AS was");
  try {
    await session.execute("SET SESSION foreign_key_checks = 0");
    await writes();
    await session.flush();
  } finally {
    await session.restore(`SET SESSION foreign_key_checks = ${Number(was)}`);
  }
  for (const [key, orphans] of before) {
    if ((await orphansOf(session, names, key)) <= orphans) continue;
    const columns = key.columns.map(({ own }) => own).join(", ");
    const message = `a new row of ${key.from.table} has a ${columns} that no row of ${key.to.table} has`;
    throw new Failure({ code: "database-error", message, help: "add the row that it refers to" });
  }
}

async function orphansOf(session: Session, names: Names, { from, columns, to }: ForeignKey): Promise<number> {
  const pairs = columns.map(({ own, reference }) => [`own.${names.quote(own)}`, `other.${names.quote(reference)}`]);
  const on = pairs.map((pair) => pair.join(" = ")).join(" AND ");
  const dangles = pairs.map(([own, other]) => `${own} IS NOT NULL AND ${other} IS NULL`).join(" AND ");
  const { count } = await session.one(
    `SELECT CAST(COUNT(*) AS CHAR) AS count FROM ${names.table(from)} own LEFT JOIN ${names.table(to)} other ON ${on}
       WHERE ${dangles} LOCK IN SHARE MODE`,
  );
  return Number(count);
}
