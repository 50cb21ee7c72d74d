import { Failure } from "../diagnostics/diagnostic.ts";
import type { Field, Model } from "../schema/model.ts";
import type { Dialect, StoredColumn } from "./dialect.ts";

/** The tables as the database has them, read once each. */
export class Catalog {
  readonly #dialect: Dialect;
  readonly #tables = new Map<string, Map<string, StoredColumn>>();

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  /** Fails with a plain message if the table or one of the columns is missing. */
  async columnsFor(model: Model, fields: readonly Field[]): Promise<StoredColumn[]> {
    const name = this.#dialect.table(model);
    const columns = this.#tables.get(name) ?? (await this.#dialect.columns(model));
    this.#tables.set(name, columns);
    const missing = (what: string) => {
      const help = "bring the database up to date with prisma migrate deploy, or prisma db push";
      return new Failure({ code: "database-error", message: `the database has no ${what}`, help });
    };
    if (columns.size === 0) throw missing(`table ${name}`);
    return fields.map(({ column }) => {
      // MySQL and SQLite do not mind the case of a column's name.
      const stored =
        columns.get(column) ?? [...columns].find(([each]) => each.toLowerCase() === column.toLowerCase())?.[1];
      if (!stored) throw missing(`column ${this.#dialect.quote(column)} in ${name}`);
      return stored;
    });
  }
}
