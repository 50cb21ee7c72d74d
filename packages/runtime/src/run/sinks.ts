import type { Counts } from "../config/options.ts";
import type { ChangeSink } from "../reconcile/plan/change.ts";
import { Environment } from "../source/environment.ts";
import { ChangeList } from "./change-list.ts";
import { hidingEnvValues } from "./env-values.ts";
import type { Action } from "./options.ts";
import { PlanCheck } from "./plan-check.ts";
import type { Report } from "./report.ts";
import { PlanRecorder, type RecordedPlan, type SavedChange } from "./saved-plan.ts";
import type { Work } from "./work.ts";

/** What a run came to on one database. */
export interface Reconciled {
  readonly models: Counts[];
  readonly listed?: Pick<Report, "changes" | "omitted" | "kept"> | undefined;
  readonly recorded?: RecordedPlan | undefined;
}

/**
 * Runs `reconcile` with whatever is to hear of its changes: the report's list, a plan that is being saved, and the check
 * against the `planned` changes. Call this inside the transaction, so that a stale plan undoes the run.
 */
export async function withSinks(
  { action, identity, planned }: { action: Action; identity: string; planned: readonly SavedChange[] | undefined },
  { options, environment = new Environment(), savePlanAs }: Work,
  reconcile: (sinks: readonly ChangeSink[]) => Promise<Counts[]>,
): Promise<Reconciled> {
  const check = planned && new PlanCheck(planned, hidingEnvValues(environment));
  const recorder = savePlanAs === undefined ? undefined : new PlanRecorder(hidingEnvValues(environment));
  const list = action === "plan" || options.changes ? new ChangeList(new ChangeList()) : undefined;
  const models = await reconcile([check, recorder, list].filter((sink) => sink !== undefined));
  check?.refuseRest();
  return { models, listed: list?.report(), recorded: recorder && { database: identity, lines: recorder.lines } };
}
