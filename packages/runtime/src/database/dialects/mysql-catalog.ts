// What information_schema says. Its texts are cast, because drivers give some of them as bytes.
import { type ForeignKey, gatherForeignKeys, type StoredColumn, type StoredTable, type TableName } from "../dialect.ts";
import type { Session } from "../session.ts";

export async function describeTable(session: Session, { schema, table }: TableName): Promise<StoredTable> {
  const database = schema === undefined ? "DATABASE()" : "?";
  const names = schema === undefined ? [table] : [schema, table];
  const rows = await session.query<
    StoredColumn & { formula: string | null; extra: string | null; bare: string; triggers: string }
  >(
    `SELECT CAST(COLUMN_NAME AS CHAR) AS name, CAST(COLUMN_TYPE AS CHAR) AS type,
       CAST(CHARACTER_SET_NAME AS CHAR) AS charset, CAST(COLLATION_NAME AS CHAR) AS \`collation\`,
       CAST(GENERATION_EXPRESSION AS CHAR) AS formula, CAST(EXTRA AS CHAR) AS extra,
       CAST(IS_NULLABLE = 'NO' AND COLUMN_DEFAULT IS NULL AND DATA_TYPE <> 'enum' AND EXTRA = '' AS CHAR) AS bare,
       CAST((SELECT COUNT(*) FROM information_schema.TRIGGERS
         WHERE EVENT_OBJECT_SCHEMA = ${database} AND EVENT_OBJECT_TABLE = ?) AS CHAR) AS \`triggers\`
     FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ${database} AND TABLE_NAME = ?`,
    ...names,
    ...names,
  );
  return {
    columns: rows.map((row) => ({
      ...row,
      computed: Boolean(row.formula),
      awaitsTrigger: row.bare === "1" && row.triggers !== "0",
      stamped: /on update/i.test(row.extra ?? ""),
    })),
    triggers: rows.some(({ triggers }) => triggers !== "0"),
  };
}

export function foreignKeysTo(session: Session, table: string): Promise<ForeignKey[]> {
  return foreignKeys(session, "REFERENCED_TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME = ?", table);
}

export function foreignKeysFrom(session: Session, table: string): Promise<ForeignKey[]> {
  const condition = "TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ? AND REFERENCED_TABLE_NAME IS NOT NULL";
  return foreignKeys(session, condition, table);
}

/** The keys' actions are not asked for. They matter only for rows that cannot be seen, and MySQL hides no rows. */
async function foreignKeys(session: Session, condition: string, table: string): Promise<ForeignKey[]> {
  const elsewhere = (schema: string) => `CAST(NULLIF(${schema}, DATABASE()) AS CHAR)`;
  return gatherForeignKeys(
    await session.query(
      `SELECT CAST(CONCAT_WS(' ', TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_NAME) AS CHAR) AS id,
         ${elsewhere("TABLE_SCHEMA")} AS \`schema\`, CAST(TABLE_NAME AS CHAR) AS \`table\`, CAST(COLUMN_NAME AS CHAR) AS own,
         ${elsewhere("REFERENCED_TABLE_SCHEMA")} AS toSchema, CAST(REFERENCED_TABLE_NAME AS CHAR) AS toTable,
         CAST(REFERENCED_COLUMN_NAME AS CHAR) AS reference, '' AS onDelete, '' AS onUpdate
       FROM information_schema.KEY_COLUMN_USAGE WHERE ${condition}`,
      table,
    ),
  );
}

/** The catalog lists only the tables on which the user has some right. */
export async function seesEveryDatabase(session: Session): Promise<boolean> {
  const grants = (await session.query("SHOW GRANTS")).flatMap((row) => Object.values(row));
  return grants.some((grant) => /^GRANT (ALL PRIVILEGES|SELECT\b.*?) ON \*\.\* /.test(String(grant)));
}
