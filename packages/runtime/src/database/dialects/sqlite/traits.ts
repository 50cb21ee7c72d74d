import type { Session } from "../../connection/session.ts";

/** What this SQLite, and the client's adapter, are like. */
export interface Traits {
  /** The functions of version 3.41 are there. */
  readonly isModern: boolean;
  /** The function that makes a table of a JSON array. */
  readonly each: string;
  /** The function that raises a number to a power. Prisma 6's classic engine has none. */
  readonly power: string | undefined;
  readonly datesAsText: boolean;
  readonly mostBytes: number;
}

/** By client. A library's version and an adapter's options do not change. */
const knownTraits = new WeakMap<object, Traits>();

export async function traitsOf(session: Session): Promise<Traits> {
  const { identity, adapterName = "" } = session.connection.driver;
  const known = knownTraits.get(identity);
  if (known) return known;
  const isD1 = adapterName.startsWith("@prisma/adapter-d1");
  const [facts] = await session.query("SELECT typeof(?) AS dates", new Date(0));
  const has = (sql: string) => session.query(sql).then(Boolean, () => false);
  // D1 allows only one of this function's two names, and libSQL has only the other.
  const name = isD1 ? "pow" : "power";
  const modern = "SELECT '[1]' ->> 0, unhex('00') IS NULL";
  const power = (await has(`${modern}, ${name}(2, 2)`)) ? name : undefined;
  const isModern = power !== undefined || (await has(modern));
  // From 3.51 on, a row need not be printed and parsed again for its cells to be picked out.
  // D1 lacks it, and its adapter would print the failure of the question.
  const each = !isD1 && (await has("SELECT key FROM jsonb_each('[]')")) ? "jsonb_each" : "json_each";
  const traits = {
    isModern,
    each,
    power,
    datesAsText: facts?.dates === "text",
    mostBytes: isD1 ? 1_900_000 : 32 * 2 ** 20,
  };
  // A query may have failed for another reason than a missing function, so only good news is kept.
  if (isModern) knownTraits.set(identity, traits);
  return traits;
}
