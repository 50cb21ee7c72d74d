import type { Config } from "../../config/options.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Model, Schema } from "../../schema/model.ts";
import type { Client } from "./client.ts";

/** How far one try at a transaction has come. */
export type Stage = "opening" | "working" | "committing" | "committed";

export interface TransactionRequest {
  readonly prisma: Client;
  readonly schema: Schema;
  readonly config: Pick<Config, "writer" | "transaction">;
  /** The models that the work is about. */
  readonly models: readonly Model[];
  /** How many rows it is about, if that is known. */
  readonly rows?: number;
  /** One snapshot, no lock and no write. */
  readonly readOnly: boolean;
  /** The work is no run, so it does not queue with runs. */
  readonly unlocked?: boolean;
  /** The work empties tables, and relies on their locks. */
  readonly empties?: boolean;
  readonly signal?: AbortSignal | undefined;
  warn(problem: Problem): void;
  trace?: ((line: string) => void) | undefined;
  /** Hears that the run has to wait for another. */
  onWaiting?(): void;
  onStage?(stage: Stage): void;
}
