// Takes the write lock, sets the connection up, and learns what this SQLite can do.

import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Model } from "../../../schema/model.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import type { Ending, Opening } from "../dialect.ts";
import { names } from "./names.ts";

/** What this SQLite, and the client's adapter, are like. */
export interface Traits {
  /** The functions of version 3.41 are there. */
  readonly isModern: boolean;
  /** The function that makes a table of a JSON array. */
  readonly each: string;
  /** The function that raises a number to a power. */
  readonly power: string;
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
  const power = isD1 ? "pow" : "power";
  const isModern = await has(`SELECT '[1]' ->> 0, unhex('00') IS NULL, ${power}(2, 2)`);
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

/** From so many rows on, an index may outgrow the driver's own cache. */
const rowsWorthACache = 20_000;

/**
 * Takes the write lock, or a reader's lock, and gives the way to commit. It fails as busy if another connection is in
 * the way. The driver's own waiting would block the whole process, and with it any other client in this process that
 * has the lock. So the driver waits for nothing, and the caller tries again.
 */
export async function lock(session: Session, { readOnly, models, rows = rowsWorthACache }: Opening): Promise<Ending> {
  const { adapterName } = session.connection.driver;
  // libSQL opens a connection for each transaction, and takes no statement on it after the commit.
  const dropsConnection = adapterName === "@prisma/adapter-libsql";
  let isDropped = false;
  let hasFailed = false;
  async function setUntilClose(name: string, value: number): Promise<boolean> {
    const old = await setPragma(session, name, value);
    if (old === undefined) return false;
    session.onClose(async () => (isDropped ? undefined : session.restore(`PRAGMA ${name} = ${old}`)));
    return true;
  }

  const isLocal = await setUntilClose("busy_timeout", 0);
  if (readOnly) await session.query("SELECT 1 FROM sqlite_master LIMIT 1");
  else await takeWriteLock(session, models);
  if (rows >= rowsWorthACache) await setUntilClose("cache_size", -32 * 1024);
  if (!isLocal) return {};

  return {
    // After a failed commit of their own, Prisma's adapters leave the transaction open. After a failure here, they roll back.
    async commit() {
      try {
        await session.execute("COMMIT");
      } catch (error) {
        if (dropsConnection && !hasFailed) session.onClose(collectFailedStatements);
        hasFailed = true;
        if (error instanceof DatabaseFailure && error.kind === "busy") return false;
        throw error;
      }
      isDropped = dropsConnection;
      return true;
    },
    // Prisma still has a commit to send.
    async afterCommit() {
      if (!isDropped) await session.execute("BEGIN");
    },
  };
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

/** libSQL never resets a COMMIT that has failed. Until that statement is collected, it keeps the database locked. */
async function collectFailedStatements(): Promise<void> {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  await sleep(10);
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
