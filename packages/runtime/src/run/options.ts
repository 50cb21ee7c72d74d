import type { LastWords } from "./last-words.ts";

/**
 * What `check`, `plan` and `seed` take.
 *
 * @example
 * const options: RunOptions = { set: "dev", only: ["Country", "City"], signal: AbortSignal.timeout(60_000) };
 * await seed(prisma, options);
 */
export interface RunOptions {
  /** Another seed folder, with its own config. */
  dir?: string;
  /** Sets to add to the base files. Without it, `check` checks every set. */
  set?: string | readonly string[];
  /** Only these models. References to the others are looked up in the database. */
  only?: string | readonly string[];
  /** Lets `sync` delete, and `onRemove` act though all the rows of a file have vanished at once. */
  acceptDataLoss?: boolean;
  /** With a ledger: rows to make what the files say, even if they were edited or deleted. Each is `Model:key` or `Model:label`. */
  restore?: string | readonly string[];
  /** With a ledger: does the same for all rows. */
  overwriteEdits?: boolean;
  /** Makes the report of `seed` or `reset` list its changes, as a plan's does. */
  changes?: boolean;
  /** Gives the run up, and undoes it. */
  signal?: AbortSignal;
  /** Gets each statement and its timing, as `--verbose` shows them. */
  log?: (line: string) => void;
}

/**
 * What `reset` takes.
 *
 * @example
 * const options: ResetOptions = { set: "dev", keep: ["Country", "City"] };
 * await reset(prisma, options);
 */
export interface ResetOptions extends Omit<RunOptions, "only"> {
  /** Models that are not emptied. Their seed files are applied as on any run. */
  keep?: string | readonly string[];
}

/** What a run does with a database. A reset empties it, and then applies. */
export type Action = "plan" | "apply" | "reset";

/** Hears how a run is going. */
export interface Observer {
  /** `share` is how much of the task is done, from 0 to 1, if that is known. */
  progress?(task: string, rows: number, share: number | undefined): void;
  onWaiting?(): void;
  /** Hears whenever they change. */
  onLastWords?(words: LastWords): void;
}
