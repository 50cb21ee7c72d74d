import { Failure } from "../../diagnostics/diagnostic.ts";
import type { SqlValue } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor, keyOf } from "../../values/codecs.ts";
import { SqlReader } from "../access/sql-reader.ts";
import { DatabaseFailure } from "../connection/errors.ts";
import { type Context, needSql } from "../context.ts";
import { rowNumbers } from "../dialects/statements.ts";

/** See `Reader.evaluate`. */
export async function evaluate(
  context: Context,
  expression: SqlValue,
  rows: number | readonly Row[],
): Promise<(Value | Objection)[] | undefined> {
  const { field, place } = expression;
  const parse = (text: unknown) => {
    if (text !== null && text !== undefined) return codecFor(field).parse(String(text), standard);
    const message = `the SQL gave NULL, but ${field.name} is required`;
    return field.optional ? null : new Objection({ code: "missing-value", message, help: "change the expression" });
  };
  try {
    const texts = await context.session.runUserCode(() =>
      typeof rows === "number" ? repeatedly(context, expression, rows) : forRows(context, expression, rows),
    );
    return texts.map(parse);
  } catch (error) {
    if (!(error instanceof DatabaseFailure)) throw error;
    if (error.kind === "read-only") return undefined;
    if (error.kind !== "refusal" && error.kind !== "missing") throw error;
    const message = `this SQL failed: ${error.said}`;
    throw new Failure({ code: "database-error", message, help: "correct the expression" }, place, error);
  }
}

async function repeatedly(context: Context, { field, sql }: SqlValue, times: number): Promise<unknown[]> {
  const { statements } = needSql(context, "an SQL value").dialect;
  const { from, params } = statements.source([rowNumbers(field, times)], times);
  const select = () => statements.select([statements.asText(field, `${sql}\n`)], `FROM ${from}`, params);
  return (await context.session.withSavepoint(select)).flat();
}

async function forRows(context: Context, { model, field, sql }: SqlValue, keys: readonly Row[]): Promise<unknown[]> {
  const parts = needSql(context, "an SQL value");
  const { statements } = parts.dialect;
  const by = model.identity;
  const found = await new SqlReader(parts).findWith(
    { model, select: by, by, keys },
    { extras: [statements.asText(field, `${sql}\n`)] },
  );
  const texts = new Map(found.map(({ row, extras: [text] }) => [row.keyAt(by), text]));
  return keys.map((key) => texts.get(keyOf(key)));
}
