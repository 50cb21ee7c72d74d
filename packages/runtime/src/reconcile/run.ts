import type { Dataset } from "../dataset/dataset.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Model } from "../schema/model.ts";
import type { StoredReferents } from "./references/stored-referents.ts";
import type { Reader } from "./store.ts";
import type { TableState } from "./table-state.ts";

/** One pass over one database, as the steps that only read see it. */
export interface Run {
  readonly dataset: Dataset;
  readonly findings: Findings;
  readonly reader: Reader;
  readonly states: ReadonlyMap<Model, TableState>;
  readonly storedReferents: StoredReferents;
}
