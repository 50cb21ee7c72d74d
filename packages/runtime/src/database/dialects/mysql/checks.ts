import type { SqlDriver } from "../../connection/driver.ts";

export async function checkClause(driver: SqlDriver, said: string): Promise<string> {
  // MariaDB calls a column's own check `table.column`, which says enough.
  const [, name = ""] = /^(?:CONSTRAINT `|Check constraint ')([^`']*)/.exec(said) ?? [];
  if (name === "") return "";
  const sql = `SELECT CAST(CHECK_CLAUSE AS CHAR) AS clause FROM information_schema.CHECK_CONSTRAINTS
    WHERE CONSTRAINT_SCHEMA = DATABASE() AND CONSTRAINT_NAME = ?`;
  return (await driver.query<{ clause: string }>(sql, [name])).map(({ clause }) => clause).join(" ");
}
