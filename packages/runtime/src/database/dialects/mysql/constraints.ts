import { Failure } from "../../../diagnostics/diagnostic.ts";
import type { Session } from "../../connection/session.ts";
import type { Dialect, ForeignKey } from "../dialect.ts";

type Names = Pick<Dialect, "quote" | "table">;

/** MySQL can only turn the checks off, and does not make up for them later. So they are made here. */
export async function withoutChecks(
  session: Session,
  names: Names,
  keys: readonly ForeignKey[],
  writes: () => Promise<void>,
): Promise<void> {
  const before = new Map<ForeignKey, number>();
  for (const key of keys) before.set(key, await orphansOf(session, names, key));
  const { was } = await session.one("SELECT CAST(@@foreign_key_checks + 0 AS CHAR) AS was");
  try {
    await session.execute("SET SESSION foreign_key_checks = 0");
    await writes();
    await session.flush();
  } finally {
    await session.restore(`SET SESSION foreign_key_checks = ${Number(was)}`);
  }
  for (const [key, orphans] of before) {
    if ((await orphansOf(session, names, key)) <= orphans) continue;
    const columns = key.columns.map(({ own }) => own).join(", ");
    const message = `a new row of ${key.from.table} has a ${columns} that no row of ${key.to.table} has`;
    throw new Failure({ code: "database-error", message, help: "add the row that it refers to" });
  }
}

async function orphansOf(session: Session, names: Names, { from, columns, to }: ForeignKey): Promise<number> {
  const pairs = columns.map(({ own, reference }) => [`own.${names.quote(own)}`, `other.${names.quote(reference)}`]);
  const on = pairs.map((pair) => pair.join(" = ")).join(" AND ");
  const dangles = pairs.map(([own, other]) => `${own} IS NOT NULL AND ${other} IS NULL`).join(" AND ");
  const { count } = await session.one(
    `SELECT CAST(COUNT(*) AS CHAR) AS count FROM ${names.table(from)} own LEFT JOIN ${names.table(to)} other ON ${on}
       WHERE ${dangles} LOCK IN SHARE MODE`,
  );
  return Number(count);
}
