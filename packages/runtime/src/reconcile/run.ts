import type { Dataset } from "../dataset/dataset.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Group } from "../order/schedule.ts";
import type { Model, Relation } from "../schema/model.ts";
import type { GeneratedValues } from "./generated.ts";
import type { Ledger, LedgerRequest } from "./ledger/ledger.ts";
import type { StoredReferents } from "./references/stored-referents.ts";
import type { Reader } from "./store.ts";
import type { TableState } from "./table-state.ts";

/** What a plan and an apply both need. */
export interface ReconcileRequest {
  readonly dataset: Dataset;
  readonly groups: readonly Group[];
  /** The models whose rows are only matched, to tell which rows the references to them mean. */
  readonly matchOnly: ReadonlySet<Model>;
  /** The written models' foreign keys that only the database has. */
  readonly undeclared: readonly Relation[];
  readonly findings: Findings;
  readonly reader: Reader;
  readonly generated: GeneratedValues;
  /** Whether the user has agreed to deletes. A plan lists them either way. */
  readonly mayDelete: boolean;
  /** False under `transaction: false`, where each write is stored at once. */
  readonly inTransaction: boolean;
  /** Undefined for a project without a ledger. */
  readonly ledgerRequest: LedgerRequest | undefined;
  /** Fails if the config rules out a transaction. `otherwise` is a second remedy. */
  requireTransaction(what: string, otherwise?: string): void;
  /** Reports progress: so many more rows are dealt with. */
  onRows(model: Model, count: number): void;
}

/** One pass over one database. */
export interface Run extends ReconcileRequest {
  /** False in a plan, where no hook or trigger runs, and where SQL cannot see the run's own rows. */
  readonly writes: boolean;
  readonly states: ReadonlyMap<Model, TableState>;
  readonly storedReferents: StoredReferents;
  readonly ledger: Ledger | undefined;
}
