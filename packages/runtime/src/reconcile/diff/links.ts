import { conflictingLinks } from "../../check/links.ts";
import { isGap } from "../../dataset/cell.ts";
import { distinctLinks, type LinkName, linksListed } from "../../dataset/link-lists.ts";
import type { Mention } from "../../dataset/mentions.ts";
import { batchesIn, type Part, placeOf } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure, Halt, mention } from "../../diagnostics/diagnostic.ts";
import { withArticle } from "../../diagnostics/wording.ts";
import { isMark } from "../../schema/mark.ts";
import { oppositeOf, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { unreachable } from "../match/nested.ts";
import type { LinkChanges, Operations } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { type Listed, mergeLinks } from "./recorded-links.ts";

/** The keys that each row's cell lists. */
type Lists = ReadonlyMap<RowRef, readonly LinkName[]>;

/** Makes each row's many-to-many links those that its cell lists. */
export class Linker {
  readonly #run: Run;
  /** Where the files give both sides of a relation: the ids of the rows whose links the other side has changed. */
  readonly #touched = new Map<Relation | undefined, Set<Value>>();
  /** Where the files give both sides: the rows whose links already agree with their cells, by id. */
  readonly #finished = new Map<Relation | undefined, Map<Value, RowRef>>();

  constructor(run: Run) {
    this.#run = run;
  }

  async *link(state: TableState): Operations {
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
          const { listed, differences } = await this.#diff(state, part, reference, lists);
          const { changes, kept } = mergeLinks(this.#run, state, listed, differences);
          if (this.#run.findings.failed) throw new Halt();
          this.#refuseConflicts(changes);
          // A row whose edits stay does not have the links of its cell.
          const edited = new Set([...(kept?.added ?? []), ...(kept?.removed ?? [])].map(({ row }) => row));
          this.#note(state, changes, listed.rows, edited);
          if (kept) yield { kind: "keep", withheld: { kind: "prepare-links", ...kept } };
          yield* operationsFor(changes);
        }
      }
    }
  }

  async #diff(state: TableState, part: Part, reference: Reference, lists: Lists) {
    const { relation } = reference;
    const touched = this.#touched.get(relation);
    const stored = new Map<Value, { row: RowRef; owner: Value; others: Set<Value> }>();
    for (const row of lists.keys()) {
      const owner = idOf(state, row);
      const mayHaveLinks = state.outcome(row) !== "inserted" || touched?.has(owner);
      if (mayHaveLinks) stored.set(owner, { row, owner, others: new Set() });
    }
    const owners = [...stored.values()].map(({ owner }) => owner);
    for (const { owner, other } of await this.#run.reader.links(relation, owners)) stored.get(owner)?.others.add(other);

    const partial = new Set<RowRef>();
    const listed = await this.#wanted(state, part, reference, lists, partial);
    const added = listed.links.filter(({ owner, other }) => !stored.get(owner)?.others.delete(other));
    const removed = [...stored.values()].flatMap(({ row, owner, others }) =>
      partial.has(row) ? [] : [...others].map((other) => ({ row, owner, other })),
    );
    return { listed, differences: { part, reference, added, removed } };
  }

  /** The links that the cells list. A row goes to `partial` if it lists a nested row that has no key, which any stored link may lead to. */
  async #wanted(
    state: TableState,
    part: Part,
    reference: Reference,
    lists: Lists,
    partial: Set<RowRef>,
  ): Promise<Listed> {
    const { dataset, states, storedReferents } = this.#run;
    const { related } = reference.relation;
    const theirs = states.get(related);
    const index = theirs && dataset.namedBy(reference);
    const links: LinkChanges["added"][number][] = [];
    const missing: Listed["missing"][number][] = [];
    const elsewhere: Mention[] = [];
    for (const [row, names] of lists) {
      for (const name of names) {
        const referent = isMark(name) ? dataset.marked(related, name) : index?.rows.get(keyOf(name));
        if (referent !== undefined && theirs?.outcome(referent) === "deleted") {
          missing.push({ row, referent });
          continue;
        }
        if (theirs && referent !== undefined && theirs.outcome(referent) !== "not matched") {
          theirs.expectStored(referent, part, reference, row);
          links.push({ row, name, owner: idOf(state, row), other: idOf(theirs, referent) });
          continue;
        }
        const cells = isMark(name) ? undefined : name;
        const values = cells && referent !== undefined ? dataset.keyOfReferent(reference, referent, cells) : cells;
        if (values) elsewhere.push({ row, referent: referent ?? "elsewhere", values });
        else if (state.outcome(row) === "inserted") throw unreachable(part, row, reference);
        else partial.add(row);
      }
    }
    const rowFor = await storedReferents.resolve(part, reference, elsewhere);
    for (const { row, values } of elsewhere) {
      const other = rowFor(values)?.keyAt(related.identity);
      if (other === undefined) throw new RangeError(`a row of ${related.name} was not looked up`);
      if (theirs?.leftovers?.has(other) && !theirs.removed.has(other)) {
        const message = `this cell links to ${withArticle(related.name)} that no seed file has, and that sync is to delete`;
        const help = `take it out of the cell, or add it to the files of ${related.name}`;
        throw new Failure({ code: "row-in-use", message, help }, placeOf(part, row, reference.columns[0]));
      }
      links.push({ row, name: values, owner: idOf(state, row), other });
    }
    return { rows: [...lists.keys()], links, missing };
  }

  /** The check cannot see a conflict between two sides that name their rows by different keys. */
  #refuseConflicts({ part, reference, added, removed }: LinkChanges): void {
    const { relation, columns } = reference;
    const opposite = oppositeOf(relation);
    const table = this.#run.dataset.table(relation.related);
    for (const { row, other } of [...added, ...removed]) {
      const theirs = this.#finished.get(opposite)?.get(other);
      if (theirs === undefined || !table || !opposite) continue;
      const where = mention(table.placeOf(theirs, opposite.name));
      const message = `this cell and the ${opposite.name} of the ${table.model.name} at ${where} disagree on whether their rows are linked`;
      throw new Failure(conflictingLinks(message), placeOf(part, row, columns[0]));
    }
  }

  /** A row whose links change counts as updated, whichever side's cell changes them. */
  #note(
    state: TableState,
    { reference: { relation }, added, removed }: LinkChanges,
    rows: readonly RowRef[],
    edited: ReadonlySet<RowRef>,
  ): void {
    const touched = this.#touched.get(relation);
    const changed = [...added, ...removed];
    const fromOtherSide = rows.filter((row) => touched?.has(idOf(state, row)));
    for (const row of [...changed.map(({ row }) => row), ...fromOtherSide]) {
      if (state.outcome(row) !== "inserted") state.note(row, "updated");
    }

    const opposite = oppositeOf(relation);
    const theirs = this.#run.dataset.table(relation.related)?.parts.flatMap(({ links }) => links);
    if (!theirs?.some((each) => each.relation === opposite)) return;
    const others = this.#touched.get(opposite) ?? new Set();
    this.#touched.set(opposite, others);
    for (const { other } of changed) others.add(other);
    const finished = this.#finished.get(relation) ?? new Map();
    this.#finished.set(relation, finished);
    for (const row of rows.filter((each) => !edited.has(each))) finished.set(idOf(state, row), row);
  }
}

async function* operationsFor(changes: LinkChanges): Operations {
  const { part, reference, added, removed } = changes;
  const { relation, columns } = reference;
  const placed = (links: LinkChanges["removed"]) =>
    links.map(({ row, owner, other }) => ({ owner, other, place: placeOf(part, row, columns[0]) }));
  if (added.length + removed.length > 0) yield { kind: "prepare-links", ...changes };
  if (removed.length > 0) yield { kind: "unlink", relation, links: placed(removed) };
  if (added.length > 0) yield { kind: "link", relation, links: placed(added) };
}

/** Whether the run makes this row's links those of its cell. */
function applies(state: TableState, { rules }: Part, { relation }: Reference, row: RowRef): boolean {
  const outcome = state.outcome(row);
  const isCompared = state.isStored(row) && outcome !== "not compared";
  return outcome === "inserted" || (isCompared && !rules.insertOnly?.includes(relation.name));
}

/** Prisma gives an implicit many-to-many relation only to models whose id is one field. */
function idOf(state: TableState, row: RowRef): Value {
  const id = state.identity(row)?.[0];
  if (id === undefined) throw new RangeError(`an id of ${state.table.model.name} was not read`);
  return id;
}
