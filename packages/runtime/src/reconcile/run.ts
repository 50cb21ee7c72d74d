import type { Dataset } from "../dataset/dataset.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Model, Schema } from "../schema/model.ts";
import type { ChangeLog } from "./changes.ts";
import type { GeneratedValues } from "./generated.ts";
import type { Reader, Writer } from "./store.ts";
import type { StoredTargets } from "./stored-targets.ts";
import type { TableRun } from "./table-run.ts";

export interface ReconcileRequest {
  readonly schema: Schema;
  readonly dataset: Dataset;
  readonly generated: GeneratedValues;
  readonly findings: Findings;
  readonly reader: Reader;
  /** Absent in a plan, which is a run that writes nothing and calls no hook. */
  readonly writer: Writer | undefined;
  readonly acceptDataLoss: boolean;
  /** Hears of each batch of rows that is dealt with. */
  onRows?(model: Model, count: number): void;
}

/** One pass over one database. */
export interface Run extends ReconcileRequest {
  readonly tables: ReadonlyMap<Model, TableRun>;
  readonly storedTargets: StoredTargets;
  /** Present in a plan. */
  readonly changes: ChangeLog | undefined;
}
