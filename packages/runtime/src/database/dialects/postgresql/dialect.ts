import type { TableName } from "../../catalog/tables.ts";
import type { DialectFactory } from "../dialect.ts";
import { doubleQuoted } from "../statements.ts";
import { describeTables, uniqueIndexes } from "./catalog.ts";
import { setUp } from "./connection.ts";
import { PostgresqlConstraints } from "./constraints.ts";
import { countersOf } from "./counters.ts";
import { deletingOf } from "./deleting.ts";
import { statementsOf } from "./statements.ts";
import { types } from "./types.ts";

export const postgresql: DialectFactory = {
  // A snapshot from before the tables were locked would hide the rows that the app has committed since.
  levels: { reading: "RepeatableRead", emptying: "ReadCommitted" },
  recovery: "savepoint",
  overlapsFrom: 0,
  async open(session, opening) {
    const server = await setUp(session, opening);
    if (!server) return undefined;
    const qualified = ({ schema = server.schema, table }: TableName) => ({ schema, table });
    const table = (name: TableName) => `${doubleQuoted(qualified(name).schema)}.${doubleQuoted(name.table)}`;
    const names = { quote: doubleQuoted, table, key: table };
    const constraints = new PostgresqlConstraints(session, names);
    return {
      names,
      defaultSchema: server.schema,
      types,
      statements: statementsOf(session, names),
      catalog: {
        describe: (tables) => describeTables(session, server.version, tables.map(qualified)),
        uniqueIndexes: (name) => uniqueIndexes(session, table(name)),
      },
      counters: countersOf(session, names),
      constraints,
      deleting: deletingOf(session, names),
      ending: { beforeEnd: () => constraints.restoreIdentities(), cancelSql: async () => server.cancelSql },
    };
  },
};
