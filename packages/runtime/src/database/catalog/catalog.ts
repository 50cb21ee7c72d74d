import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Dialect, StoredColumn, StoredTable } from "../dialects/dialect.ts";
import type { StoredForm } from "../values/stored-form.ts";

/** The tables as the database has them, read once each. */
export class Catalog {
  readonly #dialect: Dialect;
  readonly #tables = new Map<string, StoredTable>();
  readonly #forms = new Map<Field, StoredForm | undefined>();
  #expected: readonly Model[];

  /** The first question brings the answers for all of `expected`. */
  constructor(dialect: Dialect, expected: readonly Model[]) {
    this.#dialect = dialect;
    this.#expected = expected;
  }

  /** Fails with a plain message if the table is missing. */
  async table(model: Model): Promise<StoredTable> {
    const table = this.#tables.get(keyOf(model)) ?? (await this.tables([model]))[0];
    if (!table?.columns.length) throw missing(`table ${this.#dialect.table(model)}`);
    return table;
  }

  /** The table, if it has been read. Those of the run's models are read before their first row. */
  known(model: Model): StoredTable | undefined {
    return this.#tables.get(keyOf(model));
  }

  /** One that is missing has no columns. */
  async tables(models: readonly Model[]): Promise<StoredTable[]> {
    const unknown = models.filter((model) => !this.#tables.has(keyOf(model)));
    if (unknown.length > 0) await this.#read(unknown, false);
    return models.map((model) => this.#tables.get(keyOf(model))!);
  }

  /** Reads these tables as they are now, with all that it takes to delete their rows. */
  readForDelete(models: readonly Model[]): Promise<void> {
    return this.#read(models, true);
  }

  async #read(wanted: readonly Model[], forDelete: boolean): Promise<void> {
    const models = new Map([...wanted, ...this.#expected].map((model) => [keyOf(model), model]));
    const tables = await this.#dialect.describe([...models.values()], forDelete);
    for (const [i, name] of [...models.keys()].entries()) this.#tables.set(name, tables[i]!);
    this.#expected = [];
  }

  /** Gives the function that has each field's column. That fails with a plain message if the column is missing. */
  async columns(model: Model): Promise<(field: Field) => StoredColumn> {
    const { columns } = await this.table(model);
    return ({ column }) => {
      const stored = columnNamed(columns, column);
      if (!stored) throw missing(`column ${this.#dialect.quote(column)} in ${this.#dialect.table(model)}`);
      return stored;
    };
  }

  /** See `Reader.storedForm`. */
  storedForm(model: Model, field: Field): StoredForm | undefined {
    if (this.#forms.has(field)) return this.#forms.get(field);
    const column = columnNamed(this.known(model)?.columns ?? [], field.column);
    const form = column && this.#dialect.storedForm?.(field, column);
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

/** A table of links may be several models. */
function keyOf({ schema, table }: Model): string {
  return schema === undefined ? table : `${schema}\0${table}`;
}

function missing(what: string): Failure {
  const help = "bring the database up to date with prisma migrate deploy, or prisma db push";
  return new Failure({ code: "database-error", message: `the database has no ${what}`, help });
}
