import { grouped } from "../collections/lists.ts";
import type { Change, ChangeSink } from "../reconcile/plan/change.ts";

/** How many changes of one kind to one model a report lists. Its counts always cover all. */
const mostListed = 1000;

/** Collects the changes that a report lists. */
export class ChangeList implements ChangeSink {
  readonly #changes: Change[] = [];
  readonly #counts = new Map<string, number>();

  offer(model: string, action: Change["action"], count: number): number {
    const used = this.#counts.get(`${model} ${action}`) ?? 0;
    const taken = Math.min(count, mostListed - used);
    this.#counts.set(`${model} ${action}`, used + taken);
    return taken;
  }

  add(change: Change): void {
    this.#changes.push(change);
  }

  /** For people, a model's updates follow its inserts, and deletes come last, whatever order the constraints need. */
  changes(): Change[] {
    const sectionOf = ({ model, action }: Change) =>
      action === "insert" || action === "update" ? model : `${model} links`;
    const others = this.#changes.filter(({ action }) => action !== "delete");
    const sections = [...grouped(others, sectionOf).values()].flatMap((section) =>
      section.toSorted((a, b) => Number(a.action === "update") - Number(b.action === "update")),
    );
    return [...sections, ...this.#changes.filter(({ action }) => action === "delete")];
  }
}
