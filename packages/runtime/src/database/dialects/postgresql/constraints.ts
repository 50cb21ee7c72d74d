// Only a table's owner may alter it, so the SQL writer's inserts do without all of this.
import type { Model } from "../../../schema/model.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Constraints } from "../dialect.ts";
import { doubleQuoted, type Names } from "../statements.ts";
import { arrayLiteral } from "./rows.ts";

export function constraintsOf(session: Session, names: Names): Constraints {
  return {
    deferForeignKeys: (models, writes) => deferForeignKeys(session, names, models, writes),

    async guard({ action, model, columns, route }, send) {
      const identity = columns.find(({ alwaysCounted }) => alwaysCounted);
      // An insert in SQL says OVERRIDING SYSTEM VALUE instead.
      if (!identity || (action === "insert" && route === "sql")) return send();
      if (!session.inTransaction) throw needsTransaction(`this write to the identity column ${identity.name}`);
      const alter = `ALTER TABLE ${names.table(model)} ALTER ${doubleQuoted(identity.name)} SET GENERATED`;
      await session.execute(`${alter} BY DEFAULT`);
      await send();
      await session.execute(`${alter} ALWAYS`);
    },
  };
}

async function deferForeignKeys(session: Session, names: Names, models: readonly Model[], writes: () => Promise<void>) {
  const constraints = await session.query<{
    owner: string;
    name: string;
    qualified: string;
    deferrable: boolean;
  }>(
    `SELECT conrelid::regclass::text AS owner, quote_ident(conname) AS name, condeferrable AS deferrable,
         connamespace::regnamespace::text || '.' || quote_ident(conname) AS qualified
       FROM pg_constraint WHERE contype = 'f' AND NOT condeferred
         AND conrelid = ANY($1::text[]::regclass[]) AND confrelid = ANY($1::text[]::regclass[])`,
    arrayLiteral(models.map((model) => names.table(model))),
  );
  const alter = async (how: string) => {
    for (const { owner, name } of constraints.filter(({ deferrable }) => !deferrable)) {
      await session.execute(`ALTER TABLE ${owner} ALTER CONSTRAINT ${name} ${how}`);
    }
  };
  const set = (when: string) =>
    constraints.length > 0 &&
    session.execute(`SET CONSTRAINTS ${constraints.map(({ qualified }) => qualified).join(", ")} ${when}`);
  await alter("DEFERRABLE");
  await set("DEFERRED");
  await writes();
  await set("IMMEDIATE");
  await alter("NOT DEFERRABLE");
}
