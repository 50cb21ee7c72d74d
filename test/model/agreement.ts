// What two runs must have in common, whatever the model says: a plan and its apply, and one step in two plays.
import { isDeepStrictEqual } from "node:util";
import { codesOf, Fault, messagesOf } from "./fault.ts";
import { fits, withIdsOpen } from "./state.ts";

const endingOf = (report) => (report.ok ? "succeeds" : `gives ${codesOf(report)}`);

/** The order of changes follows the batches, and for deletes the order in which the database returns rows. */
const sorted = ({ changes = [] }) => changes.map((change) => JSON.stringify(change)).sort();

const isRefusedByDatabase = (report) => codesOf(report).includes("database-error");

/** Apply must do what the plan said, or be refused by the same rules. Only a constraint may surprise it. */
export function expectSameAsPlanned(plan, report, { acceptDataLoss = false }, listsChanges) {
  if (isRefusedByDatabase(report)) return;
  // A plan needs no consent to list deletes, so apply alone is refused for the lack of it.
  const codes = codesOf(report).filter((code) => acceptDataLoss || code !== "data-loss");
  const lacksOnlyConsent = !report.ok && codes.length === 0;
  // Such an apply may stop before it comes to the problem that the plan reports.
  if (lacksOnlyConsent && (!plan.ok || plan.models.some(({ deleted }) => deleted > 0))) return;
  if (plan.ok !== report.ok || !isDeepStrictEqual(codesOf(plan), codes)) {
    const facts = { planned: plan.ok ? plan.changes : messagesOf(plan), actual: messagesOf(report) };
    throw new Fault(`a plan ${endingOf(plan)}, but its apply ${endingOf(report)}`, facts);
  }
  if (!report.ok) return;
  if (!isDeepStrictEqual(plan.models, report.models))
    throw new Fault("apply has other counts than its plan", { planned: plan.models, actual: report.models });
  if (listsChanges && !isDeepStrictEqual(sorted(plan), sorted(report)))
    throw new Fault("apply makes other changes than its plan", { planned: plan.changes, actual: report.changes });
}

function expectSameReport(command, plain, fast) {
  if (endingOf(plain) !== endingOf(fast)) {
    const kind = `${command} ${endingOf(plain)}, but with fast paths it ${endingOf(fast)}`;
    throw new Fault(kind, { expected: messagesOf(plain), actual: messagesOf(fast) });
  }
  if (!isDeepStrictEqual(plain.models, fast.models))
    throw new Fault(`fast paths change the counts of ${command}`, { expected: plain.models, actual: fast.models });
}

/** A step must end alike with the fast paths off and on, but for the ids that its run generates. */
export function expectSameOutcome(family, plain, fast) {
  if (plain.plan) expectSameReport("a plan", plain.plan, fast.plan);
  // Changes show random ids and times from the clock, which may be in the stored rows or in exported files.
  const isSameStart = plain.plan && isDeepStrictEqual([plain.before, plain.exported], [fast.before, fast.exported]);
  // A plan goes on past a row that a constraint will refuse, and what it lists after that means nothing.
  if (isSameStart && !isRefusedByDatabase(plain.report) && !isDeepStrictEqual(sorted(plain.plan), sorted(fast.plan)))
    throw new Fault("fast paths change what a plan lists", { expected: plain.plan.changes, actual: fast.plan.changes });
  expectSameReport("a run", plain.report, fast.report);

  const expected = withIdsOpen(family, plain.after, ["Int", "String"]);
  if (!fits(expected, fast.after)) throw new Fault("fast paths leave other rows", { expected, actual: fast.after });
  return { haveSameIds: fits(withIdsOpen(family, plain.after, ["String"]), fast.after) };
}
