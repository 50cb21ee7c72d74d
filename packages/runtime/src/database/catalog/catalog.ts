import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Dialect } from "../dialects/dialect.ts";
import type { StoredForm } from "../values/stored-form.ts";
import type { StoredColumn, StoredTable, TableName } from "./tables.ts";

/** The tables as the database has them, read once each. */
export class Catalog {
  readonly #dialect: Dialect;
  readonly #tables = new Map<string, StoredTable>();
  readonly #forms = new Map<Field, StoredForm | undefined>();
  #expected: readonly TableName[];

  /** The first query reads all the `expected` tables too. */
  constructor(dialect: Dialect, expected: readonly TableName[]) {
    this.#dialect = dialect;
    this.#expected = expected;
  }

  /** Fails with a plain message if the table is missing. */
  async table(name: TableName): Promise<StoredTable> {
    const table = this.known(name) ?? (await this.tables([name]))[0];
    if (!table?.columns.length) throw missing(`table ${this.#dialect.names.table(name)}`);
    return table;
  }

  /** The table, if it has been read. The tables of the run's models are read before their first row. */
  known(name: TableName): StoredTable | undefined {
    return this.#tables.get(this.#dialect.names.key(name));
  }

  /** A table that is missing has no columns. */
  async tables(names: readonly TableName[]): Promise<StoredTable[]> {
    const unknown = names.filter((name) => !this.known(name));
    if (unknown.length > 0) await this.#read(unknown, false);
    return names.map((name) => this.known(name)!);
  }

  /** Reads these tables as they are now, with the foreign keys to them. */
  async withIncoming(names: readonly TableName[]): Promise<StoredTable[]> {
    await this.#read(names, true);
    return names.map((name) => this.known(name)!);
  }

  async #read(wanted: readonly TableName[], withIncoming: boolean): Promise<void> {
    const { names, catalog } = this.#dialect;
    const byKey = new Map([...wanted, ...this.#expected].map((name) => [names.key(name), name]));
    const tables = await catalog.describe([...byKey.values()], withIncoming);
    for (const [i, key] of [...byKey.keys()].entries()) this.#tables.set(key, tables[i]!);
    this.#expected = [];
  }

  /** Gives a function that finds each field's column, and fails with a plain message if the column is missing. */
  async columns(model: Model): Promise<(field: Field) => StoredColumn> {
    const { names } = this.#dialect;
    const { columns } = await this.table(model);
    return ({ column }) => {
      const stored = columnNamed(columns, column);
      if (!stored) throw missing(`column ${names.quote(column)} in ${names.table(model)}`);
      return stored;
    };
  }

  /** The model's fields whose columns pass a test. */
  async fieldsWhere(model: Model, test: (column: StoredColumn) => unknown): Promise<Field[]> {
    const passing = (await this.table(model)).columns.filter(test);
    return [...model.fields.values()].filter(({ column }) => columnNamed(passing, column));
  }

  /** Fails for a table that a rollback would leave changed. */
  requireRollback(name: TableName): void {
    const engine = this.known(name)?.engineWithoutRollback;
    if (engine === undefined) return;
    const message = `the table ${name.table} uses ${engine}, which cannot undo a run that fails`;
    const help = `run ALTER TABLE ${this.#dialect.names.table(name)} ENGINE = InnoDB`;
    throw new Failure({ code: "database-error", message, help });
  }

  /** See `Reader.storedForm`. */
  storedForm(model: Model, field: Field): StoredForm | undefined {
    if (this.#forms.has(field)) return this.#forms.get(field);
    const column = columnNamed(this.known(model)?.columns ?? [], field.column);
    const form = column && this.#dialect.types.storedForm?.(field, column);
    if (column) this.#forms.set(field, form);
    return form;
  }
}

/** MySQL and SQLite do not mind the case of a column's name. */
function columnNamed(columns: readonly StoredColumn[], wanted: string): StoredColumn | undefined {
  return (
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  );
}

function missing(what: string): Failure {
  const help = "bring the database up to date with prisma migrate deploy, or prisma db push";
  return new Failure({ code: "database-error", message: `the database has no ${what}`, help });
}
