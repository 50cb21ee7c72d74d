// Only a table's owner may alter it, so the SQL writer's inserts do without all of this.
import type { Model } from "../../../schema/model.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import type { Constraints, GuardedWrite } from "../dialect.ts";
import type { Names } from "../statements.ts";
import { arrayLiteral } from "./rows.ts";

export class PostgresqlConstraints implements Constraints {
  readonly skipsChecks = false;
  readonly #session: Session;
  readonly #names: Names;
  /** The columns that are GENERATED ALWAYS AS IDENTITY, and take values until the run ends. By table and column. */
  readonly #opened = new Map<string, string>();

  constructor(session: Session, names: Names) {
    this.#session = session;
    this.#names = names;
  }

  async guard({ action, model, columns, route }: GuardedWrite, send: () => Promise<void>): Promise<void> {
    // An insert in SQL says OVERRIDING SYSTEM VALUE instead.
    if (action === "insert" && route === "sql") return send();
    for (const { name } of columns.filter(({ alwaysCounted }) => alwaysCounted)) {
      if (!this.#session.inTransaction) throw needsTransaction(`this write to the identity column ${name}`);
      await this.#openIdentity(this.#names.table(model), name);
    }
    return send();
  }

  async #openIdentity(table: string, column: string): Promise<void> {
    const alter = `ALTER TABLE ${table} ALTER ${this.#names.quote(column)} SET GENERATED`;
    if (this.#opened.has(alter)) return;
    await checkDeferred(this.#session, [table]);
    await this.#session.execute(`${alter} BY DEFAULT`);
    this.#opened.set(alter, table);
  }

  async restoreIdentities(): Promise<void> {
    if (this.#opened.size > 0) await checkDeferred(this.#session, [...this.#opened.values()]);
    for (const alter of this.#opened.keys()) await this.#session.execute(`${alter} ALWAYS`);
  }

  async deferForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    const session = this.#session;
    const tables = models.map((model) => this.#names.table(model));
    // While a check is pending, no table can be altered. So the identity columns are opened first.
    const identities = await session.query<{ table: string; column: string }>(
      `SELECT name AS "table", attname::text AS "column" FROM unnest($1::text[]) name
         JOIN pg_class c ON c.oid = name::regclass JOIN pg_attribute ON attrelid = c.oid
       WHERE attidentity = 'a' AND pg_has_role(relowner, 'USAGE')`,
      arrayLiteral(tables),
    );
    for (const { table, column } of identities) await this.#openIdentity(table, column);

    const constraints = await session.query<{ owner: string; name: string; qualified: string; deferrable: boolean }>(
      `SELECT conrelid::regclass::text AS owner, quote_ident(conname) AS name, condeferrable AS deferrable, ${qualifiedName} AS qualified
       FROM pg_constraint WHERE contype = 'f' AND NOT condeferred
         AND conrelid = ANY($1::text[]::regclass[]) AND confrelid = ANY($1::text[]::regclass[])`,
      arrayLiteral(tables),
    );
    const alter = async (how: string) => {
      const fixed = constraints.filter(({ deferrable }) => !deferrable);
      if (fixed.length > 0) await checkDeferred(session, tables);
      for (const { owner, name } of fixed)
        await session.execute(`ALTER TABLE ${owner} ALTER CONSTRAINT ${name} ${how}`);
    };
    await alter("DEFERRABLE");
    await setConstraints(session, constraints, "DEFERRED");
    await writes();
    await setConstraints(session, constraints, "IMMEDIATE");
    await alter("NOT DEFERRABLE");
  }
}

const qualifiedName = "connamespace::regnamespace::text || '.' || quote_ident(conname)";

/** Makes the pending checks of these tables' INITIALLY DEFERRED constraints, since no DDL can run on a table until then. */
export async function checkDeferred(session: Session, tables: readonly string[]): Promise<void> {
  const constraints = await session.query<{ qualified: string }>(
    `SELECT DISTINCT ${qualifiedName} AS qualified FROM pg_constraint
     WHERE condeferred AND ARRAY[conrelid, confrelid] && $1::text[]::regclass[]::oid[]`,
    arrayLiteral(tables),
  );
  await setConstraints(session, constraints, "IMMEDIATE");
  await setConstraints(session, constraints, "DEFERRED");
}

async function setConstraints(session: Session, constraints: readonly { qualified: string }[], when: string) {
  if (constraints.length > 0)
    await session.execute(`SET CONSTRAINTS ${constraints.map(({ qualified }) => qualified).join(", ")} ${when}`);
}
