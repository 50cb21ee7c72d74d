import { Failure } from "../diagnostics/diagnostic.ts";
import type { Field, Model } from "../schema/model.ts";
import type { Dialect, StoredColumn, StoredTable } from "./dialect.ts";

/** The tables as the database has them, read once each. */
export class Catalog {
  readonly #dialect: Dialect;
  readonly #tables = new Map<string, StoredTable>();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  /** Fails with a plain message if the table is missing. */
  async table(model: Model): Promise<StoredTable> {
    const name = this.#dialect.table(model);
    const table = this.#tables.get(name) ?? (await this.#dialect.describe(model));
    this.#tables.set(name, table);
    if (table.columns.length === 0) throw missing(`table ${name}`);
    return table;
  }

  /** Gives the function that has each field's column. That fails with a plain message if the column is missing. */
  async columns(model: Model): Promise<(field: Field) => StoredColumn> {
    const { columns } = await this.table(model);
    return ({ column }) => {
      // MySQL and SQLite do not mind the case of a column's name.
      const stored =
        columns.find(({ name }) => name === column) ??
        columns.find(({ name }) => name.toLowerCase() === column.toLowerCase());
      if (!stored) throw missing(`column ${this.#dialect.quote(column)} in ${this.#dialect.table(model)}`);
      return stored;
    };
  }
}

function missing(what: string): Failure {
  const help = "bring the database up to date with prisma migrate deploy, or prisma db push";
  return new Failure({ code: "database-error", message: `the database has no ${what}`, help });
}
