import type { DialectFactory } from "../dialect.ts";
import { MysqlCatalog } from "./catalog.ts";
import { setUp } from "./connection.ts";
import { constraintsOf } from "./constraints.ts";
import { MysqlCounters } from "./counters.ts";
import { deletingOf } from "./deleting.ts";
import { askServer } from "./server.ts";
import { Settings } from "./settings.ts";
import { statementsOf } from "./statements.ts";
import { typesOf } from "./types.ts";

/** MySQL and MariaDB. */
export const mysql: DialectFactory = {
  snapshotLevel: "RepeatableRead",
  recovery: "statement",
  overlapsFrom: 0,
  async open(session, opening) {
    const server = await askServer(session, opening);
    const settings = new Settings(session, server.variables);
    if (!(await setUp(session, server, settings, opening))) return undefined;
    const catalog = new MysqlCatalog(session, server);
    const counters = new MysqlCounters(session, server);
    return {
      names: server.names,
      catalog,
      counters,
      types: typesOf(session, server),
      statements: statementsOf(session, server),
      constraints: constraintsOf(session, server.names, catalog),
      deleting: deletingOf(session, server),
      ending: {
        // The lock belongs to the connection, which Prisma gives up as it commits. So the commit is sent from here.
        async finish() {
          if (opening.readOnly || opening.joined || !session.inTransaction) return;
          await session.execute("COMMIT");
          await counters.afterCommit(settings, opening.warn);
        },
        mayBeRace: ({ kind, said }) =>
          kind === "duplicate" && (server.isClustered || (counters.hasHandedOutIds && /PRIMARY'$/.test(said))),
      },
    };
  },
};
