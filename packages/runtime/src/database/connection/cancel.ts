import { setTimeout as sleep } from "node:timers/promises";
import type { Dialect } from "../dialects/dialect.ts";
import type { Connection } from "./driver.ts";
import type { Session } from "./session.ts";

/** A connection that has not answered after this long is taken to be waiting. */
const patienceMs = 100;

/**
 * Ends the statement that keeps an interrupted run from rolling back, by way of a second connection. It resolves once
 * the run's connection answers again. The run holds that connection meanwhile, so no query of the app's can be hit.
 */
export async function cancelWaitingStatement(session: Session, { ending }: Dialect): Promise<void> {
  const pool = session.connection.pool();
  if (!ending.cancelSql || !pool) return;
  let isWaiting = true;
  let sent: Promise<unknown> | undefined;
  const answered = session
    .send(session.statement("SELECT 1"))
    .catch(() => {})
    .then(() => {
      isWaiting = false;
    });
  await Promise.race([answered, sleep(patienceMs)]);

  async function cancel({ driver }: Connection): Promise<void> {
    const sql = await ending.cancelSql?.(driver);
    if (sql === undefined || !isWaiting) return;
    sent = driver.execute(sql, []);
    await sent;
  }
  // The pool may have no second connection, so nothing waits for this until its statement is sent.
  if (isWaiting) pool.transaction(cancel, { maxWait: 5000, timeout: 5000 }).catch(() => {});
  await answered;
  await sent?.catch(() => {});
}
