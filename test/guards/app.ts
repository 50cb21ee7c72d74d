import { onTestFinished } from "vitest";
import { until } from "../support/sandbox.ts";
import { drivers } from "../support/servers.ts";

export const servers = ["postgresql", "mysql"];

/** An app's transaction that has run these statements, and is still open. */
export async function appHolds(t, ...statements) {
  const app = await drivers[t.provider](t.url);
  onTestFinished(() => app.end());
  for (const sql of ["BEGIN", ...statements]) await app.query(sql);
  return app;
}

/** Resolves once some statement in the test's database waits for a lock. */
export function someoneWaits(t) {
  return until("a statement that waits", async () => (await waitingStatements(t)) > 0);
}

export async function waitingStatements(t) {
  // InnoDB refreshes its list only if no one has read it for a tenth of a second.
  const sql = {
    postgresql: "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
    mysql: `DO SLEEP(0.15); SELECT 1 FROM information_schema.INNODB_TRX JOIN information_schema.PROCESSLIST ON ID = trx_mysql_thread_id
      WHERE trx_state = 'LOCK WAIT' AND DB = DATABASE()`,
  }[t.provider];
  const rows = await t.sql(sql);
  return (t.provider === "mysql" ? rows.at(-1) : rows).length;
}

export const count = async (t, table) => Number((await t.sql(`SELECT count(*) FROM ${table}`))[0][0]);

/** The SQL for a trigger that runs `body` after each deleted row. */
export function afterDelete(t, table, body) {
  return t.provider === "postgresql"
    ? `CREATE FUNCTION on_delete() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body}; RETURN NULL; END $$;
       CREATE TRIGGER on_delete AFTER DELETE ON "${table}" FOR EACH ROW EXECUTE FUNCTION on_delete()`
    : `CREATE TRIGGER on_delete AFTER DELETE ON "${table}" FOR EACH ROW BEGIN ${body}; END`;
}
