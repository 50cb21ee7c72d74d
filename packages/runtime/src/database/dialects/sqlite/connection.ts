// Takes a lock, sets the connection up, and commits. A driver that waits for a lock blocks the whole process, and with
// it any other client in this process that has the lock. So the driver waits for nothing, and the run tries again.
import type { Model } from "../../../schema/model.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import type { Ending, Opening } from "../dialect.ts";
import { names } from "./names.ts";

/** From so many rows on, an index may outgrow the driver's own cache. */
const rowsWorthACache = 20_000;

/** The files that this process's plans and exports are reading, once for each. */
const filesBeingRead: string[] = [];

/** Fails as busy if another connection is in the way. */
export async function lock(session: Session, opening: Opening): Promise<Ending> {
  const { readOnly, models, rows = rowsWorthACache, lockTimeout = 5000 } = opening;
  // libSQL opens a connection for each transaction, and takes no statement on it after the commit.
  const isLibsql = session.connection.driver.adapterName === "@prisma/adapter-libsql";
  let isDropped = false;
  async function setUntilClose(name: string, value: number): Promise<boolean> {
    const old = await setPragma(session, name, value);
    if (old === undefined) return false;
    session.onClose(async () => (isDropped ? undefined : session.restoreByQuery(`PRAGMA ${name} = ${old}`)));
    return true;
  }

  const isLocal = await setUntilClose("busy_timeout", 0);
  if (!readOnly) await takeWriteLock(session, models);
  else if (isLocal) await takeReadLock(session);
  if (rows >= rowsWorthACache) await setUntilClose("cache_size", -32 * 1024);
  if (!isLocal) return {};

  // After a failed commit of their own, Prisma's adapters leave the transaction open. After a failure here, they roll back.
  if (!isLibsql) {
    // Prisma still has a commit to send, for which an empty transaction will do.
    return { commit: () => tryCommit(session), afterCommit: () => session.restore("BEGIN") };
  }
  return {
    // libSQL never resets a COMMIT that was busy, which then keeps a reader's lock until it is collected. So the driver
    // has to do the waiting, once no reader in this process needs the time.
    async commit() {
      if (filesBeingRead.length > 0 && filesBeingRead.includes(await fileOf(session))) return false;
      await session.query(`PRAGMA busy_timeout = ${lockTimeout}`);
      await session.execute("COMMIT");
      isDropped = true;
      return true;
    },
  };
}

async function tryCommit(session: Session): Promise<boolean> {
  try {
    await session.execute("COMMIT");
    return true;
  } catch (error) {
    if (error instanceof DatabaseFailure && error.kind === "busy") return false;
    throw error;
  }
}

/** This query reads a table too, and so takes a reader's lock. */
async function fileOf(session: Session): Promise<string> {
  const sql =
    "SELECT file, (SELECT count(*) FROM sqlite_master) AS tables FROM pragma_database_list WHERE name = 'main'";
  return String((await session.one(sql)).file);
}

async function takeReadLock(session: Session): Promise<void> {
  const file = await fileOf(session);
  filesBeingRead.push(file);
  // The lock lasts until Prisma has ended the transaction, just after the session closes.
  session.onClose(async () => void setImmediate(() => filesBeingRead.splice(filesBeingRead.indexOf(file), 1)));
}

/** Prisma's transactions begin without a lock. Any write takes it, even of no row, but a view takes no write. */
async function takeWriteLock(session: Session, models: readonly Model[]): Promise<void> {
  for (const model of models) {
    try {
      await session.execute(`DELETE FROM ${names.table(model)} WHERE 0`);
      return;
    } catch (error) {
      if (!(error instanceof DatabaseFailure) || error.kind !== "refusal") throw error;
    }
  }
}

/** Sets a pragma and gives its old value. Gives undefined on a hosted database that does not allow it. */
export async function setPragma(session: Session, name: string, value: number): Promise<number | undefined> {
  try {
    const [row = {}] = await session.query(`PRAGMA ${name}`);
    await session.query(`PRAGMA ${name} = ${value}`);
    return Number(Object.values(row)[0]);
  } catch (error) {
    if (error instanceof DatabaseFailure && error.kind === "refusal") return undefined;
    throw error;
  }
}
