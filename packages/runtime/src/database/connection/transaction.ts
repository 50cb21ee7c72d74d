import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { Attempt, Retry, type Transaction } from "./attempt.ts";
import { RestartWithSavepoints } from "./batches.ts";
import { connectionOf } from "./client.ts";
import type { TransactionRequest } from "./request.ts";

const mostRetries = 5;

/**
 * Runs `work` in one transaction: after any other run, and again if it loses a conflict. With `transaction: false`
 * it runs once, as it is. It throws `Failure`s.
 */
export async function inTransaction<T>(
  request: TransactionRequest,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  const { lockTimeout = Number.POSITIVE_INFINITY } = request.config.transaction || {};
  const start = performance.now();
  for (let waits = 0, retries = 0, withSavepoints = false; ; ) {
    try {
      request.signal?.throwIfAborted();
      return await new Attempt(request, await connectionOf(request.prisma), withSavepoints).run(work);
    } catch (error) {
      if (error instanceof RestartWithSavepoints) {
        request.trace?.("a write was refused; trying again with savepoints, to find the row");
        withSavepoints = true;
        continue;
      }
      if (!(error instanceof Retry)) throw error;
      if (error.failure && ++retries > mostRetries) throw error.failure;
      if (!error.failure && performance.now() - start >= lockTimeout) {
        const message = `another run still had the database after ${lockTimeout} ms`;
        throw new Failure({
          code: "database-error",
          message,
          help: "run again when it has ended, or raise transaction.lockTimeout",
        });
      }
      if (error.failure) request.trace?.(`try ${retries + 1}, after: ${error.failure.message}`);
      else if (waits++ === 0) request.onWaiting?.();
      await sleep((error.failure ? 50 * 2 ** retries : 100) * (0.5 + Math.random()));
    }
  }
}
