import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Batch, FieldValues } from "../../reconcile/store.ts";
import type { Field, Model, Schema } from "../../schema/model.ts";
import type { Catalog } from "../catalog/catalog.ts";
import type { Session } from "../connection/session.ts";
import type { Dialect } from "../dialects/dialect.ts";
import type { KeyedSource } from "../dialects/statements.ts";

/** What it takes to use SQL in a transaction. A provider without a dialect has none of it. */
export interface Sql {
  readonly session: Session;
  readonly dialect: Dialect;
  readonly catalog: Catalog;
}

export const needsDialect = "it needs PostgreSQL, MySQL 8.0.21, MariaDB 10.6 or SQLite 3.41";

export function unsupportedOn({ provider }: Schema, feature: string): Failure {
  const message = `${feature} is not supported on ${provider}`;
  return new Failure({
    code: "database-error",
    message,
    help: needsDialect,
  });
}

export function columnIn({ dialect: { names } }: Sql, { table }: Model, { column }: Field): string {
  return `${names.quote(table)}.${names.quote(column)}`;
}

/** Makes a batch a table in SQL. `used` parameters come before the batch's in the statement. */
export type SourceMaker = (batch: Pick<Batch, "size" | "where" | "set">, used?: number) => KeyedSource;

/** `by` has every field that the batches' `where` will have. */
export async function sourceMaker(sql: Sql, model: Model, by: readonly Field[]): Promise<SourceMaker> {
  const { types, statements } = sql.dialect;
  const storedColumn = await sql.catalog.columns(model);
  const spellings = new Map<Field, ((expression: string) => string) | undefined>();
  for (const field of by) spellings.set(field, await types.oneSpelling?.(model, field));
  const described = (columns: readonly FieldValues[], compared: boolean) =>
    columns.map((column) => ({ ...column, stored: storedColumn(column.field), compared }));

  return ({ size, where, set }, used = 0) => {
    const source = statements.source([...described(where, true), ...described(set, false)], size, used);
    const pairs = where.map(({ field }, i) => {
      const comparable = spellings.get(field) ?? String;
      return { column: comparable(columnIn(sql, model, field)), value: comparable(source.values[i]!) };
    });
    return { ...source, pairs };
  };
}

/** Whether one of these fields is stored in spellings that Prisma Client would not find. */
export async function hasOtherSpellings(sql: Sql | undefined, model: Model, fields: readonly Field[]) {
  for (const field of fields) if (await sql?.dialect.types.oneSpelling?.(model, field)) return true;
  return false;
}
