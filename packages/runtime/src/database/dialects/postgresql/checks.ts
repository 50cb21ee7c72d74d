import type { SqlDriver } from "../../connection/driver.ts";

export async function checkClause(driver: SqlDriver, said: string): Promise<string> {
  const [, table, name] = /relation "(.*)" violates check constraint "(.*)"/.exec(said) ?? [];
  if (name === undefined) return "";
  const sql = `SELECT pg_get_constraintdef(k.oid) AS clause FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid
    WHERE relname = $1::name AND conname = $2::name`;
  const [row] = await driver.query<{ clause: string }>(sql, [table, name]);
  return row?.clause ?? "";
}
