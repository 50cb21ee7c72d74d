import type { Stage } from "../database/connection/request.ts";
import { listed } from "../diagnostics/wording.ts";
import type { TargetReport } from "./report.ts";

/** What would be true of the databases if the process ended at this moment. */
export interface LastWords {
  readonly text: string;
  /** The outcome is open until the database answers. */
  readonly isCommitting: boolean;
}

/** `done` are the targets that have had their turn, and `stage` is how far the run has come on the next. */
export function lastWords(done: readonly TargetReport[], stage: Stage, hasTransaction: boolean): LastWords {
  const partly = "The run had no transaction, so the database keeps what was written so far.";
  const current = {
    opening: "Nothing was written.",
    working: hasTransaction ? "The run is rolled back, so nothing was written." : partly,
    committing: hasTransaction ? "The commit was under way: seedbed plan will tell whether it was stored." : partly,
    committed: "The whole run is stored.",
  }[stage];
  const isCommitting = stage === "committing";
  if (done.length === 0) return { text: current, isCommitting };
  const earlier = done.map(({ url, ok }) => `${ok ? "is stored" : "has failed"} on ${url}`);
  return { text: `The run ${listed(earlier)}. On the next database: ${current}`, isCommitting };
}
