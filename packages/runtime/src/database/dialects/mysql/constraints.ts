import { autoIncrementField } from "../../../schema/model.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Constraints } from "../dialect.ts";

export function constraintsOf(session: Session): Constraints {
  return {
    skipsChecks: true,
    skipsCascades: true,
    deferForeignKeys: (_, writes) => withoutChecks(session, writes),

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

/** MySQL can only turn the checks off, and does not make up for them later. */
export async function withoutChecks(session: Session, writes: () => Promise<void>): Promise<void> {
  const { was } = await session.one("SELECT CAST(@@foreign_key_checks + 0 AS CHAR) AS was");
  try {
    await session.execute("SET SESSION foreign_key_checks = 0");
    await writes();
    await session.flush();
  } finally {
    await session.restore(`SET SESSION foreign_key_checks = ${Number(was)}`);
  }
}
