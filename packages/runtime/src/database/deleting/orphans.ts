import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Sql } from "../access/sql.ts";
import type { ForeignKey } from "../catalog/tables.ts";

type Key = Pick<ForeignKey, "from" | "to" | "columns">;

/** Runs writes under which the database does not check these keys, and fails if they leave a new orphan. */
export async function withoutNewOrphans(sql: Sql, keys: readonly Key[], writes: () => Promise<void>): Promise<void> {
  const before = new Map<Key, number>();
  for (const key of keys) before.set(key, await orphansOf(sql, key));
  await writes();
  for (const [key, orphans] of before) {
    if ((await orphansOf(sql, key)) <= orphans) continue;
    const columns = key.columns.map(({ own }) => own).join(", ");
    const message = `this run would leave a row of ${key.from.table} with a ${columns} that no row of ${key.to.table} has`;
    throw new Failure({
      code: "database-error",
      message,
      help: "add the row that it refers to, or change the reference",
    });
  }
}

async function orphansOf({ session, dialect: { names, deleting } }: Sql, { from, columns, to }: Key): Promise<number> {
  const pairs = columns.map(({ own, reference }) => [`own.${names.quote(own)}`, `other.${names.quote(reference)}`]);
  const on = pairs.map(([own, other]) => `${other} = ${own}`).join(" AND ");
  const dangles = pairs.map(([own, other]) => `${own} IS NOT NULL AND ${other} IS NULL`).join(" AND ");
  const { count } = await session.one(
    `SELECT count(*) AS count FROM ${names.table(from)} own LEFT JOIN ${names.table(to)} other ON ${on}
     WHERE ${dangles} ${deleting.locks?.latest ?? ""}`,
  );
  return Number(count);
}
