import { escapeRegExp } from "../../../values/pattern.ts";
import type { SqlDriver } from "../../connection/driver.ts";

export async function checkClause(driver: SqlDriver, said: string): Promise<string> {
  // The message has the constraint's name, or the condition itself if it has none.
  const [, name] = /CHECK constraint failed: (.*)/s.exec(said) ?? [];
  if (name === undefined) return "";
  const tables = await driver.query<{ sql: string }>("SELECT sql FROM sqlite_master WHERE type = 'table'", []);
  const start = new RegExp(`CONSTRAINT\\s+\\W?${escapeRegExp(name)}\\W?\\s+CHECK\\s*\\(`, "i");
  const rest = tables.map(({ sql }) => sql.split(start)[1]).find((text) => text !== undefined);
  if (rest === undefined) return name;
  let [end, depth] = [0, 1];
  for (; end < rest.length && depth > 0; end++) depth += Number(rest[end] === "(") - Number(rest[end] === ")");
  return rest.slice(0, end);
}
