/** A stack of savepoints in one transaction. `release` and `undo` throw if the transaction has lost the top one. */
export interface Savepoints {
  set(): Promise<void>;
  /** Gives false if the transaction is spoilt by an error, and can only be undone. */
  release(): Promise<boolean>;
  undo(): Promise<void>;
  /** Makes sure that Prisma's own rollback ends the whole transaction. */
  unwind(): Promise<void>;
}

export function savepointsInSql(execute: (sql: string) => PromiseLike<unknown>): Savepoints {
  let depth = 0;
  const top = () => `SAVEPOINT seedbed_test_${depth}`;
  async function release(): Promise<boolean> {
    await execute(`RELEASE ${top()}`);
    depth--;
    return true;
  }
  return {
    async set() {
      await execute(`SAVEPOINT seedbed_test_${depth + 1}`);
      depth++;
    },
    release: () => release().catch(() => false),
    async undo() {
      await execute(`ROLLBACK TO ${top()}`);
      await release();
    },
    async unwind() {},
  };
}

/**
 * For a database that takes no savepoint as a prepared statement, which raw SQL is. Prisma's nested transactions send
 * them as text. They would not do everywhere, since one that fails to commit cannot be rolled back.
 */
export function savepointsByNesting(nest: (action: "start" | "commit" | "rollback") => Promise<unknown>): Savepoints {
  let depth = 0;
  async function end(action: "commit" | "rollback"): Promise<void> {
    depth--;
    await nest(action);
  }
  return {
    async set() {
      await nest("start");
      depth++;
    },
    release: () => end("commit").then(() => true),
    undo: () => end("rollback"),
    async unwind() {
      while (depth > 0) await end("rollback").catch(() => {});
    },
  };
}
