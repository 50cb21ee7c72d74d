import { grouped } from "../collections/lists.ts";
import type { Change, ChangeSink } from "../reconcile/plan/change.ts";
import type { Report } from "./report.ts";

/** How many changes of one kind to one model a report lists. Its counts always cover all. */
const mostListed = 1000;

/** A change with more characters than this is large. Large changes share a budget, so that they crowd out no others. */
const largeChange = 1000;
const budgetForLarge = 8_000_000;

/** Collects the changes that a report lists. */
export class ChangeList implements ChangeSink {
  readonly isForComparison = false;
  readonly kept: ChangeList | undefined;
  readonly #changes = new Set<Change>();
  readonly #counts = new Map<string, number>();
  #total = 0;
  #budget = budgetForLarge;

  constructor(kept?: ChangeList) {
    this.kept = kept;
  }

  offer(model: string, action: Change["action"], count: number): number {
    const used = this.#counts.get(`${model} ${action}`) ?? 0;
    const taken = Math.min(count, mostListed - used);
    this.#counts.set(`${model} ${action}`, used + taken);
    this.#total += count;
    return taken;
  }

  add(change: Change): void {
    const size = sizeOf(change);
    if (size > largeChange && size > this.#budget) return;
    if (size > largeChange) this.#budget -= size;
    this.#changes.add(change);
  }

  withdraw(change: Change | undefined): void {
    this.#total--;
    if (change) this.#changes.delete(change);
  }

  report(): Pick<Report, "changes" | "omitted" | "kept"> {
    const kept = this.kept?.report().changes ?? [];
    const omitted = this.#total - this.#changes.size;
    return {
      changes: inReadingOrder([...this.#changes]),
      ...(omitted > 0 && { omitted }),
      ...(kept.length > 0 && { kept }),
    };
  }
}

function sizeOf({ key, fields }: Change): number {
  const texts = [...Object.values(key), ...Object.values(fields).flatMap(({ from, to }) => [from, to])];
  return texts.reduce((size: number, text) => size + (text?.length ?? 0), 0);
}

/** For people, a model's updates follow its inserts, and deletes come last, whatever order the constraints need. */
function inReadingOrder(changes: readonly Change[]): Change[] {
  const sectionOf = ({ model, action }: Change) =>
    action === "insert" || action === "update" ? model : `${model} links`;
  const others = changes.filter(({ action }) => action !== "delete");
  const sections = [...grouped(others, sectionOf).values()].flatMap((section) =>
    section.toSorted((a, b) => Number(a.action === "update") - Number(b.action === "update")),
  );
  return [...sections, ...changes.filter(({ action }) => action === "delete")];
}
