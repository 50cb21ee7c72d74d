import { Failure } from "../../../diagnostics/diagnostic.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Constraints } from "../dialect.ts";
import { setPragma } from "./connection.ts";
import { names } from "./names.ts";

export function constraintsOf(session: Session): Constraints {
  return {
    skipsChecks: true,
    deferForeignKeys: (_, writes) => deferForeignKeys(session, writes),

    // ON CONFLICT REPLACE deletes a row without a word, so the table's rows are counted before and after.
    async guard({ action, model, table, size, placeOf }, send) {
      if (!table.replaces) return send();
      if (!session.inTransaction) throw needsTransaction(`${model.table}, which is ON CONFLICT REPLACE,`);
      const count = async () =>
        Number((await session.one(`SELECT count(*) AS count FROM ${names.table(model)}`)).count);
      const expected = (await count()) + (action === "insert" ? size : 0);
      await send();
      if ((await count()) >= expected) return;
      const message = `a row from this one on would delete a stored row, because ${model.table} is ON CONFLICT REPLACE`;
      const help = "change the unique value that they share, or set the model's key to match on it";
      throw new Failure({ code: "database-error", message, help }, placeOf(0));
    },
  };
}

/** Turning the pragma off again forgets the violations that it has let through. */
export async function deferForeignKeys(session: Session, writes: () => Promise<void>): Promise<void> {
  const deferred = await setPragma(session, "defer_foreign_keys", 1);
  try {
    await writes();
  } finally {
    await session.restore(`PRAGMA defer_foreign_keys = ${deferred ?? 0}`);
  }
}
