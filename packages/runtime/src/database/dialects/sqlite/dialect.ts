import type { DialectFactory } from "../dialect.ts";
import { SqliteCatalog } from "./catalog.ts";
import { lock } from "./connection.ts";
import { constraintsOf } from "./constraints.ts";
import { countersOf } from "./counters.ts";
import { deletingOf } from "./deleting.ts";
import { names } from "./names.ts";
import { statementsOf } from "./statements.ts";
import { traitsOf } from "./traits.ts";
import { typesOf } from "./types.ts";

export const sqlite: DialectFactory = {
  // Every SQLite transaction is serializable, and the adapters refuse any other level.
  levels: undefined,
  recovery: "savepoint",
  // Only a hosted database works while this process does.
  overlapsFrom: 100,
  async open(session, opening) {
    const ending = session.inTransaction ? await lock(session, opening) : {};
    const traits = await traitsOf(session);
    const catalog = new SqliteCatalog(session);
    return {
      names,
      catalog,
      types: typesOf(session, traits),
      statements: statementsOf(session, traits),
      counters: countersOf(session, catalog),
      constraints: constraintsOf(session),
      deleting: deletingOf(session, catalog),
      ending,
    };
  },
};
