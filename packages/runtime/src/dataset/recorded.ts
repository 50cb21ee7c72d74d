import { policyOf } from "../config/modes.ts";
import type { Part } from "./part.ts";

/** Whether the ledger has an entry for each of the part's rows. A `connect` only names a row that is someone else's. */
export function isRecorded({ model, rules: { mode, nesting } }: Pick<Part, "model" | "rules">): boolean {
  return (
    model.hasLedger === true &&
    policyOf({ mode }).needsKey &&
    nesting?.kind !== "keyless" &&
    nesting?.kind !== "connect"
  );
}
