// Holds a run against a saved plan.
import { Failure } from "../diagnostics/diagnostic.ts";
import { counted, listed, printable, quoted } from "../diagnostics/wording.ts";
import type { Change, ChangeSink } from "../reconcile/plan/change.ts";
import { namesIn } from "./prepare.ts";
import { type SavedChange, type SavedPlan, savedForm } from "./saved-plan.ts";

function stale(message: string, help = "run seedbed plan --out again, and review the new plan"): Failure {
  return new Failure({ code: "stale-plan", message, help });
}

/** The plan's own flags. A `--set` or `--only` that is given as well must agree with them. */
export function selectionOf(plan: SavedPlan, flags: Partial<Pick<SavedPlan, "set" | "only">>) {
  for (const flag of ["set", "only"] as const) {
    const [given, saved] = [namesIn(flags[flag]).sort(), plan[flag].toSorted()];
    if (given.length === 0 || given.join() === saved.join()) continue;
    const planned = saved.length > 0 ? `with --${flag} ${printable(saved.join())}` : `without --${flag}`;
    const message = `the plan was made ${planned}, and this run has --${flag} ${printable(given.join())}`;
    throw stale(message, `leave --${flag} out, since the plan carries its own`);
  }
  const { restore, overwriteEdits, acceptDataLoss } = plan.ledger ?? {};
  return { set: plan.set, only: plan.only, ...(plan.ledger && { restore, overwriteEdits, acceptDataLoss }) };
}

/** The changes that the plan has for this database. */
export function changesFor({ targets }: SavedPlan, database: string): readonly SavedChange[] {
  const target = targets.find((each) => each.database === database);
  if (target) return target.changes;
  const planned = listed(targets.map((each) => printable(each.database)));
  const help = "apply it to the database that it was made for, or plan again for this one";
  throw stale(`the plan is for ${planned}, and this run is on ${printable(database)}`, help);
}

/** Ticks off each of a run's changes in the plan, and throws at the first that the plan lacks, before it is made. */
export class PlanCheck implements ChangeSink {
  readonly isForComparison = true;
  /** The planned changes that have not come yet, by fingerprint. Rows without a key may repeat. */
  readonly #open = new Map<string, SavedChange[]>();
  readonly #hide: (change: Change) => Change;

  constructor(planned: readonly SavedChange[], hideEnvValues: (change: Change) => Change) {
    this.#hide = hideEnvValues;
    for (const change of planned) {
      const fingerprint = fingerprintOf(change);
      const alike = this.#open.get(fingerprint);
      if (alike) alike.push(change);
      else this.#open.set(fingerprint, [change]);
    }
  }

  offer(_model: string, _action: Change["action"], count: number): number {
    return count;
  }

  add(change: Change): void {
    const actual = savedForm(this.#hide(change));
    if (this.#open.get(fingerprintOf(actual))?.pop()) return;
    const row = fingerprintOf({ ...actual, fields: {} });
    const isOfRow = (each: SavedChange) => fingerprintOf({ ...each, fields: {} }) === row;
    const planned = actual.action.endsWith("link") ? undefined : [...this.#open.values()].flat().find(isOfRow);
    if (!planned) throw stale(`apply would ${described(actual)}, which the plan does not have`);

    const names = [...new Set([...Object.keys(actual.fields), ...Object.keys(planned.fields)])];
    const differing = names.filter((name) => sidesOf(actual, name) !== sidesOf(planned, name));
    const values = (each: SavedChange) => differing.map((name) => valueText(each, name)).join(", ");
    const theirs = values(planned) === values(actual) ? "a text that only starts alike" : values(planned);
    throw stale(`apply would ${described(actual)} with ${values(actual)}, but the plan has ${theirs}`);
  }

  /** Call this at the end of the run, before the commit. */
  refuseRest(): void {
    const [first, ...others] = [...this.#open.values()].flat();
    if (!first) return;
    const more = others.length > 0 ? `; the same goes for ${counted(others.length, "more change")}` : "";
    throw stale(`the plan would ${described(first)}, which apply would no longer do${more}`);
  }
}

/** The same for two changes that differ only in the order of their columns. */
function fingerprintOf(change: SavedChange): string {
  const { model, action, key, fields } = change;
  const keyValues = Object.keys(key)
    .sort()
    .map((name) => [name, key[name]]);
  return JSON.stringify([
    model,
    action,
    keyValues,
    Object.keys(fields)
      .sort()
      .map((name) => sidesOf(change, name)),
  ]);
}

function sidesOf({ fields }: SavedChange, name: string): string {
  return JSON.stringify({ name, from: fields[name]?.from, to: fields[name]?.to });
}

function described(change: SavedChange): string {
  const { model, action, key, fields } = change;
  const pairs = Object.entries(key).map(([name, value]) => `${name} ${quoted(value)}`);
  const links = action.endsWith("link") ? Object.keys(fields).map((name) => valueText(change, name)) : [];
  return printable(`${action} ${model} ${[...pairs, ...links].join(", ")}`.trim());
}

function valueText({ fields }: SavedChange, name: string): string {
  const texts = [fields[name]?.from, fields[name]?.to].filter((text) => text !== undefined);
  return printable(texts.length > 0 ? `${name} ${texts.map((text) => quoted(text)).join(" -> ")}` : `no ${name}`);
}
