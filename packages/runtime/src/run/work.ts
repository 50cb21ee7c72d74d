import type { Spool } from "../dataset/spool.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Environment } from "../source/environment.ts";
import type { Input } from "../source/input.ts";
import type { Observer, ResetOptions, RunOptions } from "./options.ts";
import type { SavedPlan } from "./saved-plan.ts";

/** What one command works with. Its owner closes the spool. */
export interface Work {
  readonly findings: Findings;
  readonly spool: Spool;
  readonly options: RunOptions & ResetOptions & Observer;
  /** Only a run against a database has one. Without it, what `env()` stands for is unknown. */
  readonly environment?: Environment;
  /** Functions that make rows are called a second time, to see that they make the same. */
  readonly callsTwice?: boolean;
  /** The check is that of `prisma generate`, which leaves out the sets with `check: false`. */
  readonly isBuild?: boolean;
  /** The process may run the same again, so its checked rows are worth keeping. */
  readonly keepsRows?: boolean;
  /** The rows come from files that `seedbed import` names, and not from the seed folder. */
  readonly isImport?: boolean;
  /** For a reset: the Prisma config's `tables.external`, each as `schema.table` or `table`. */
  readonly externalTables?: readonly string[];
  /** For `plan --out`: the file to save the plan as. */
  readonly savePlanAs?: string | undefined;
  /** For `apply --plan`: the plan that the run must agree with. */
  readonly savedPlan?: SavedPlan | undefined;
  /** Stands in for the disk. */
  inputOf?(file: string): Input;
}
