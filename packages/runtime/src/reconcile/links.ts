import type { Mention } from "../check/references.ts";
import { isGap } from "../dataset/cell.ts";
import { Target } from "../dataset/dataset.ts";
import { type Part, placeOf, type Reference } from "../dataset/part.ts";
import { oppositeOf, type Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { itemsOf } from "../values/list.ts";
import type { Link } from "./changes.ts";
import type { Run } from "./run.ts";
import { Outcome, type TableRun } from "./table-run.ts";

/** Makes each row's many-to-many links those that its cell lists. */
export class Linker {
  readonly #run: Run;
  /** The rows whose links have changed from the other side, where the files give both. */
  readonly #touched = new Map<Relation | undefined, Set<Value | undefined>>();

  constructor(run: Run) {
    this.#run = run;
  }

  async link(state: TableRun): Promise<void> {
    for (const part of state.table.parts) {
      for (const reference of part.links) {
        let from = 0;
        for (const chunk of reference.columns[0]!.chunks) {
          const lists = new Map<number, Value[]>();
          for (const cell of chunk()) {
            const row = from++;
            if (!isGap(cell) && this.#applies(state, part, reference, row)) lists.set(row, [...new Set(itemsOf(cell))]);
          }
          await this.#linkBatch(state, part, reference, lists);
        }
      }
    }
  }

  #applies(state: TableRun, part: Part, { relation }: Reference, row: number): boolean {
    const outcome = state.outcomes[state.table.offsetOf(part) + row];
    return (
      outcome === Outcome.inserted || (outcome !== Outcome.skipped && !part.rules.insertOnly?.includes(relation.name))
    );
  }

  async #linkBatch(
    state: TableRun,
    part: Part,
    reference: Reference,
    lists: ReadonlyMap<number, Value[]>,
  ): Promise<void> {
    const { reader, writer, changes } = this.#run;
    const { relation } = reference;
    const offset = state.table.offsetOf(part);
    const idOf = (row: number) => state.value(offset + row, part.model.identity[0]!);
    const touched = this.#touched.get(relation);
    const mayHaveLinks = (row: number) => state.outcomes[offset + row] !== Outcome.inserted || touched?.has(idOf(row));

    const stored = new Map([...lists.keys()].filter(mayHaveLinks).map((row) => [idOf(row)!, new Set<Value>()]));
    for (const [owner, other] of await reader.links(relation, [...stored.keys()])) stored.get(owner!)?.add(other!);

    const wanted = await this.#wanted(part, reference, lists, idOf);
    const added = wanted.filter(({ owner, other }) => !stored.get(owner!)?.delete(other!));
    const removed = [...lists.keys()].flatMap((row) =>
      [...(stored.get(idOf(row)!) ?? [])].map((other): Link => ({ row, owner: idOf(row), other })),
    );
    const fromOtherSide = [...lists.keys()].filter((row) => touched?.has(idOf(row))).map((row) => ({ row }));
    for (const { row } of [...added, ...removed, ...fromOtherSide]) {
      if (state.outcomes[offset + row] === Outcome.unchanged) state.outcomes[offset + row] = Outcome.updated;
    }

    await changes?.addLinks(part, reference, added, removed);
    if (!writer) return;
    const opposite = oppositeOf(relation);
    if (
      this.#run.dataset
        .table(relation.related)
        ?.parts.some(({ links }) => links.some((each) => each.relation === opposite))
    ) {
      const others = this.#touched.get(opposite) ?? new Set();
      this.#touched.set(opposite, others);
      for (const { other } of [...added, ...removed]) others.add(other);
    }
    const pairs = (links: readonly Link[]) => ({
      rows: links.map(({ owner, other }) => [owner!, other!]),
      placeOf: (i: number) => placeOf(part, links[i]!.row, reference.columns[0]),
    });
    if (removed.length > 0) await writer.unlink(relation, pairs(removed));
    if (added.length > 0) await writer.link(relation, pairs(added));
  }

  async #wanted(
    part: Part,
    reference: Reference,
    lists: ReadonlyMap<number, Value[]>,
    idOf: (row: number) => Value | undefined,
  ) {
    const { dataset, tables, storedTargets } = this.#run;
    const { related: model } = reference.relation;
    const state = tables.get(model);
    const index = state && dataset.index(state.table, reference.paths);
    const links: Link[] = [];
    const elsewhere: Mention[] = [];
    for (const [row, names] of lists) {
      for (const name of names) {
        const target = index?.rows.get(name) ?? Target.elsewhere;
        if (target >= 0 && state!.isStored(target)) {
          links.push({ row, name, owner: idOf(row), other: state!.value(target, model.identity[0]!) });
        } else elsewhere.push({ row, target, values: [name] });
      }
    }
    const found = await storedTargets.resolve(part, reference, elsewhere);
    return [
      ...links,
      ...elsewhere.map(({ row, values }, i) => ({ row, name: values[0]!, owner: idOf(row), other: found[i]![0] })),
    ];
  }
}
