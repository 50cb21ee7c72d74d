import { counted, listed } from "../../diagnostics/wording.ts";
import type { Action } from "../../run/options.ts";
import type { Report } from "../../run/report.ts";
import { changedRows } from "./counts.ts";

/** What a run on one database came to, in a sentence. It is empty where the diagnostics have the last word. */
export function verdictOf(action: Action, { ok, diagnostics, models, uncompared }: Report): string {
  if (!ok) {
    const unsure = diagnostics.some(({ code }) => ["unknown-outcome", "interrupted", "partly-written"].includes(code));
    return action === "plan" || unsure ? "" : "Nothing was written.";
  }
  const changed = changedRows(models);
  if (action === "reset") return `Emptied the tables, and wrote ${counted(changed, "row")}.`;
  if (models.length === 0) return "There are no seed rows.";
  if (changed > 0) return `${action === "plan" ? "apply would change" : "Changed"} ${counted(changed, "row")}.`;
  const kept = models.reduce((total, { kept = 0 }) => total + kept, 0);
  if (kept > 0)
    return `Nothing to change; ${counted(kept, "row stays", "rows stay")} as edited or deleted in the database.`;
  if (models.some(({ skipped }) => skipped > 0)) return "Nothing to change; skipped rows were not compared.";
  return uncompared
    ? `Nothing to change; values of ${listed(uncompared)} were not compared.`
    : "Nothing to change: the database has all that the seed files say.";
}
