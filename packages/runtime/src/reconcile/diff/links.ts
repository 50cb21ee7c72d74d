import { conflictingLinks } from "../../check/links.ts";
import { isGap } from "../../dataset/cell.ts";
import { distinctLinks, type LinkName, linksListed } from "../../dataset/link-lists.ts";
import type { Mention } from "../../dataset/mentions.ts";
import { batchesIn, type Part, placeOf } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure, mention } from "../../diagnostics/diagnostic.ts";
import { isMark } from "../../schema/mark.ts";
import { oppositeOf, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { unreachable } from "../match/nested.ts";
import type { Executor, Relinking } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

/** The keys that each row's cell lists. */
type Lists = ReadonlyMap<RowRef, readonly LinkName[]>;

/** Makes each row's many-to-many links those that its cell lists. */
export class Linker {
  readonly #run: Run;
  readonly #executor: Executor;
  /** The ids of the rows whose links have changed from the other side, where the files give both. */
  readonly #touched = new Map<Relation | undefined, Set<Value | undefined>>();
  /** There, too: the rows whose links are by now those of their cells, by id. */
  readonly #settled = new Map<Relation | undefined, Map<Value | undefined, RowRef>>();

  constructor(run: Run, executor: Executor) {
    this.#run = run;
    this.#executor = executor;
  }

  async link(state: TableState): Promise<void> {
    for (const part of state.table.parts) {
      for (const reference of part.links) {
        for (const { rows, cells } of batchesIn(part)) {
          const columns = reference.columns.map((column) =>
            cells(column).map((cell) => (isGap(cell) ? undefined : cell)),
          );
          const lists = new Map<RowRef, LinkName[]>();
          for (const [i, row] of rows.entries()) {
            const keys = applies(state, part, reference, row) && linksListed(columns.map((column) => column[i]));
            if (keys) lists.set(row, distinctLinks(keys));
          }
          const relinking = await this.#diff(state, part, reference, lists);
          this.#refuseConflicts(relinking);
          this.#note(state, relinking, lists);
          await this.#executor.relink(relinking);
        }
      }
    }
  }

  async #diff(state: TableState, part: Part, reference: Reference, lists: Lists): Promise<Relinking> {
    const { relation } = reference;
    const touched = this.#touched.get(relation);
    const stored = new Map<Value | undefined, { row: RowRef; owner: Value; others: Set<Value | undefined> }>();
    for (const row of lists.keys()) {
      const owner = idOf(state, row);
      const mayHaveLinks = state.outcome(row) !== "inserted" || touched?.has(owner);
      if (owner !== undefined && mayHaveLinks) stored.set(owner, { row, owner, others: new Set() });
    }
    const owners = [...stored.values()].map(({ owner }) => owner);
    for (const { owner, other } of await this.#run.reader.links(relation, owners)) stored.get(owner)?.others.add(other);

    const partial = new Set<RowRef>();
    const wanted = await this.#wanted(state, part, reference, lists, partial);
    const added = wanted.filter(({ owner, other }) => !stored.get(owner)?.others.delete(other));
    const removed = [...stored.values()].flatMap(({ row, owner, others }) =>
      (partial.has(row) ? [] : [...others]).flatMap((other) => (other === undefined ? [] : { row, owner, other })),
    );
    return { part, reference, added, removed };
  }

  /** A row that lists a nested row which cannot be found again goes to `partial`: any of its links may be that one. */
  async #wanted(
    state: TableState,
    part: Part,
    reference: Reference,
    lists: Lists,
    partial: Set<RowRef>,
  ): Promise<Relinking["added"]> {
    const { dataset, states, storedReferents } = this.#run;
    const { related } = reference.relation;
    const theirs = states.get(related);
    const index = theirs && dataset.index(theirs.table, reference.paths);
    const links: Relinking["added"][number][] = [];
    const elsewhere: Mention[] = [];
    for (const [row, names] of lists) {
      for (const name of names) {
        const referent = isMark(name) ? dataset.marked(related, name) : index?.rows.get(keyOf(name));
        if (theirs && referent !== undefined && theirs.outcome(referent) !== "passed over") {
          theirs.expectStored(referent, part, reference, row);
          links.push({ row, name, owner: idOf(state, row), other: idOf(theirs, referent) });
        } else if (!isMark(name)) elsewhere.push({ row, referent: referent ?? "elsewhere", values: name });
        else if (state.outcome(row) === "inserted") throw unreachable(part, row, reference);
        else partial.add(row);
      }
    }
    const rowFor = await storedReferents.resolve(part, reference, elsewhere);
    for (const { row, values } of elsewhere) {
      const other = rowFor(values)?.keyAt(related.identity);
      if (other !== undefined && theirs?.unclaimed?.has(other)) {
        const message = `this cell links to a ${related.name} that no seed file has, and that sync is to delete`;
        const help = `take it out of the cell, or add it to the files of ${related.name}`;
        throw new Failure({ code: "row-in-use", message, help }, placeOf(part, row, reference.columns[0]));
      }
      links.push({ row, name: values, owner: idOf(state, row), other });
    }
    return links;
  }

  /** The check cannot see a conflict between two sides that name their rows by different keys. */
  #refuseConflicts({ part, reference, added, removed }: Relinking): void {
    const { relation, columns } = reference;
    const opposite = oppositeOf(relation);
    const table = this.#run.dataset.table(relation.related);
    for (const { row, owner, other } of [...added, ...removed]) {
      const theirs = owner === undefined || other === undefined ? undefined : this.#settled.get(opposite)?.get(other);
      if (theirs === undefined || !table || !opposite) continue;
      const where = mention(table.placeOf(theirs, opposite.name));
      const message = `this cell and the ${opposite.name} of the ${table.model.name} at ${where} disagree on whether their rows are linked`;
      throw new Failure(conflictingLinks(message), placeOf(part, row, columns[0]));
    }
  }

  /** A row whose links change counts as updated, whichever side's cell changes them. */
  #note(state: TableState, { reference: { relation }, added, removed }: Relinking, lists: Lists): void {
    const touched = this.#touched.get(relation);
    const changed = [...added, ...removed];
    const fromOtherSide = [...lists.keys()].filter((row) => touched?.has(idOf(state, row)));
    for (const row of [...changed.map(({ row }) => row), ...fromOtherSide]) {
      if (state.outcome(row) === "unchanged") state.note(row, "updated");
    }

    const opposite = oppositeOf(relation);
    const theirs = this.#run.dataset.table(relation.related)?.parts.flatMap(({ links }) => links);
    if (!theirs?.some((each) => each.relation === opposite)) return;
    const others = this.#touched.get(opposite) ?? new Set();
    this.#touched.set(opposite, others);
    for (const { other } of changed) if (other !== undefined) others.add(other);
    const settled = this.#settled.get(relation) ?? new Map();
    this.#settled.set(relation, settled);
    for (const row of lists.keys()) settled.set(idOf(state, row), row);
  }
}

function applies(state: TableState, { rules }: Part, { relation }: Reference, row: RowRef): boolean {
  const outcome = state.outcome(row);
  const isCompared = outcome === "updated" || outcome === "unchanged";
  return outcome === "inserted" || (isCompared && !rules.insertOnly?.includes(relation.name));
}

/** Prisma gives an implicit many-to-many relation only to models whose id is one field. */
function idOf(state: TableState, row: RowRef): Value | undefined {
  return state.identity(row)?.[0];
}
