import { Failure } from "../../diagnostics/diagnostic.ts";
import type { SqlValue } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor, keyOf } from "../../values/codecs.ts";
import type { Routes } from "../access/access.ts";
import { DatabaseFailure } from "../connection/errors.ts";

/** See `Reader.evaluate`. */
export async function evaluate(
  routes: Routes,
  expression: SqlValue,
  rows: number | readonly Row[],
): Promise<(Value | Objection)[] | undefined> {
  const { field, place } = expression;
  const parse = (text: unknown) => {
    if (text !== null && text !== undefined) return codecFor(field).parse(String(text), standard);
    const message = `the SQL gave NULL, but ${field.name} is required`;
    return field.optional ? null : new Objection({ code: "missing-value", message, help: "change the expression" });
  };
  await routes.session.lend();
  try {
    const texts = typeof rows === "number" ? repeatedly(routes, expression, rows) : forRows(routes, expression, rows);
    return (await texts).map(parse);
  } catch (error) {
    if (!(error instanceof DatabaseFailure)) throw error;
    if (error.kind === "read-only") return undefined;
    if (error.kind !== "refusal" && error.kind !== "missing") throw error;
    const message = `this SQL failed: ${error.said}`;
    throw new Failure({ code: "database-error", message, help: "correct the expression" }, place, error);
  }
}

async function repeatedly(routes: Routes, { field, sql }: SqlValue, times: number): Promise<unknown[]> {
  const { dialect } = routes.needSql("an SQL value");
  const counter = {
    field: { ...field, type: "Int", list: false, members: undefined } as const,
    values: Array.from({ length: times }, (_, i) => i),
    stored: { name: "", type: "integer" },
    compared: false,
  };
  const { from, params } = dialect.source([counter], times);
  const select = () => dialect.select([dialect.asText(field, `${sql}\n`)], `FROM ${from}`, params);
  return (await routes.session.sparing(select)).flat();
}

async function forRows(routes: Routes, { model, field, sql }: SqlValue, keys: readonly Row[]): Promise<unknown[]> {
  const { dialect, bulk } = routes.needSql("an SQL value");
  const by = model.identity;
  const found = await bulk.findWith({ model, select: by, by, keys }, { extras: [dialect.asText(field, `${sql}\n`)] });
  const texts = new Map(found.map(({ row, extras: [text] }) => [row.keyAt(by), text]));
  return keys.map((key) => texts.get(keyOf(key)));
}
