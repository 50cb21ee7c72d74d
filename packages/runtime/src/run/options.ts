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
  /** Lets `sync` delete. */
  acceptDataLoss?: boolean;
  /** Gives the run up, and undoes it. */
  signal?: AbortSignal;
  /** Gets each statement and its timing, as `--verbose` shows them. */
  log?: (line: string) => void;
}

/** Hears how a run is going. */
export interface Observer {
  /** `share` is how much of the task is done, from 0 to 1, if that is known. */
  progress?(task: string, rows: number, share: number | undefined): void;
  onWaiting?(): void;
  onCommitting?(): void;
}
