import type { DialectFactory } from "../dialect.ts";
import { MysqlCatalog } from "./catalog.ts";
import { setUp } from "./connection.ts";
import { constraintsOf } from "./constraints.ts";
import { MysqlCounters } from "./counters.ts";
import { deletingOf } from "./deleting.ts";
import { askServer, serverAddress } from "./server.ts";
import { Settings } from "./settings.ts";
import { statementsOf } from "./statements.ts";
import { typesOf } from "./types.ts";

/** MySQL and MariaDB. */
export const mysql: DialectFactory = {
  // Only REPEATABLE READ locks the gaps between rows, and so keeps new rows out.
  levels: { reading: "RepeatableRead", emptying: "RepeatableRead" },
  recovery: "statement",
  overlapsFrom: 0,
  async open(session, opening) {
    const server = await askServer(session, opening);
    const settings = new Settings(session, server.variables);
    if (!(await setUp(session, server, settings, opening))) return undefined;
    const catalog = new MysqlCatalog(session, server);
    const counters = new MysqlCounters(session, server);
    return {
      defaultSchema: server.database,
      names: server.names,
      catalog,
      counters,
      types: typesOf(session, server),
      statements: statementsOf(session, server),
      constraints: constraintsOf(session),
      deleting: deletingOf(session, server, catalog),
      ending: {
        // The lock belongs to the connection, which Prisma gives up as it commits. So the commit is sent from here.
        commit: () => session.execute("COMMIT").then(() => true),
        afterCommit: () => counters.afterCommit(settings, opening.warn),
        // Behind a load balancer, another connection may reach another server, where the id is someone else's.
        async cancelSql(other) {
          const [row] = await other.query<{ address: string }>(`SELECT ${serverAddress} AS address`, []);
          return row?.address === server.address ? `KILL QUERY ${server.connectionId}` : undefined;
        },
        mayBeRace: ({ kind, said }) =>
          kind === "duplicate" && (server.isClustered || (counters.hasHandedOutIds && /PRIMARY'$/.test(said))),
      },
    };
  },
};
