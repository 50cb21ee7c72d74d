import type { Provider } from "../../schema/data.ts";
import type { Session } from "../connection/session.ts";
import type { Dialect } from "./dialect.ts";
import { Mysql } from "./mysql/statements.ts";
import { Postgresql } from "./postgresql/statements.ts";
import { Sqlite } from "./sqlite/statements.ts";

interface Entry {
  readonly Dialect: new (session: Session) => Dialect;
  /** The level at which a transaction sees one snapshot. Nothing for a database that takes no level. */
  readonly snapshotLevel: string | undefined;
}

/** A provider that is not here is written through the client writer alone. */
export const dialects: Partial<Record<Provider, Entry>> = {
  postgresql: { Dialect: Postgresql, snapshotLevel: "RepeatableRead" },
  mysql: { Dialect: Mysql, snapshotLevel: "RepeatableRead" },
  // Every SQLite transaction is serializable, and its adapters refuse any other name for it.
  sqlite: { Dialect: Sqlite, snapshotLevel: undefined },
};
