// `transaction: false`: each statement is stored as it is sent, on whichever connection the pool gives it.
import { type Failure, type Problem, setupError } from "../../diagnostics/diagnostic.ts";
import { counted, listed } from "../../diagnostics/wording.ts";

/** For what only a rollback makes safe, or only one connection makes possible. */
export function needsTransaction(what: string, otherwise?: string): Failure {
  const help = ["take transaction: false out of the config", otherwise].filter(Boolean).join("; or ");
  return setupError(`${what} needs a transaction, and the config says transaction: false`, help);
}

export function hasNoTransactions(said: string): Failure {
  const help = "set transaction: false in seed.config.ts; a run that fails then keeps what it has written";
  return setupError(`this database connection has no transactions: ${said}`, help);
}

/** `written` has the number of writes by what they were to. With `isWaiting`, one more statement is unanswered. */
export function partlyWritten(written: ReadonlyMap<string, number>, isWaiting: boolean): Problem {
  const counts = [...written].map(([name, count]) => `${counted(count, "row")} of ${name}`);
  const what = counts.length > 0 ? `${listed(counts)}, and anything that a hook wrote` : "only what a hook wrote";
  return {
    code: "partly-written",
    message: `the run had no transaction, so the database keeps ${what}${isWaiting ? "; a statement that it has not answered yet may be stored too" : ""}`,
    help: "the next run does the rest; but if-empty passes over a table that has rows, and append writes them again",
  };
}
