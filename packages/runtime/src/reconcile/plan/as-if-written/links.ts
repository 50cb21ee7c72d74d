import { type Model, oppositeOf, type Relation } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { distinct } from "../../lookup.ts";
import type { Link, Reader } from "../../store.ts";
import type { Row } from "../../stored-row.ts";
import type { WrittenRows } from "./rows.ts";

/** The many-to-many links as they would be after the operations so far. */
export class WrittenLinks {
  readonly #database: Reader;
  readonly #rows: WrittenRows;
  /** Whether each changed link is there by now: by relation, by owner and by the other row's id. */
  readonly #changed = new Map<Relation | undefined, Map<Value, Map<Value, boolean>>>();

  constructor(database: Reader, rows: WrittenRows) {
    this.#database = database;
    this.#rows = rows;
  }

  set(relation: Relation, links: readonly Link[], isLinked: boolean): void {
    const opposite = oppositeOf(relation);
    for (const { owner, other } of links) {
      this.#changesOf(relation, owner).set(other, isLinked);
      this.#changesOf(opposite, other).set(owner, isLinked);
    }
  }

  /** Forgets the changed links of deleted rows, since other rows may get their ids. */
  forget(model: Model, identities: readonly Row[]): void {
    for (const relation of [...model.relations.values()].filter((each) => this.#changed.has(each))) {
      for (const owner of identities.flat()) {
        for (const other of this.#changesOf(relation, owner).keys())
          this.#changesOf(oppositeOf(relation), other).delete(owner);
        this.#changed.get(relation)?.delete(owner);
      }
    }
  }

  /** Whether the relation's links may differ from those in the database. */
  affects(relation: Relation): boolean {
    const ends = [relation.model, relation.related];
    return this.#changed.has(relation) || ends.some((model) => this.#rows.affects(model, model.identity));
  }

  async find(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    if (!this.affects(relation)) return this.#database.links(relation, owners);
    const others = new Map(owners.map((owner) => [owner, new Set<Value>()]));
    for (const { owner, other } of await this.#storedLinks(relation, owners)) others.get(owner)?.add(other);
    for (const [owner, linked] of others) {
      for (const [other, isLinked] of this.#changed.get(relation)?.get(owner) ?? []) {
        if (isLinked) linked.add(other);
        else linked.delete(other);
      }
    }
    return [...others].flatMap(([owner, linked]) => [...linked].map((other) => ({ owner, other })));
  }

  /** The database's links of these rows, with the ids that both ends would have by now. */
  async #storedLinks(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    const { model, related } = relation;
    const by = model.identity;
    const traced = await this.#rows.trace({ model, select: by, by, keys: owners.map((id) => [id]) });
    const ownerNow = new Map(traced.flatMap(({ row, stored }) => (stored ? [[stored.keyAt(by), row.keyAt(by)]] : [])));
    const links = await this.#database.links(relation, [...ownerNow.keys()]);
    const others = this.#rows.affects(related, related.identity) ? distinct(links.map(({ other }) => [other])) : [];
    const otherNow = await this.#rows.identitiesNow(related, others);
    return links.flatMap(({ owner, other }) => {
      const now = otherNow.get(other);
      return now === "deleted" ? [] : { owner: ownerNow.get(owner) ?? owner, other: now?.[0] ?? other };
    });
  }

  #changesOf(relation: Relation | undefined, owner: Value): Map<Value, boolean> {
    const byOwner = this.#changed.get(relation) ?? new Map<Value, Map<Value, boolean>>();
    this.#changed.set(relation, byOwner);
    const changes = byOwner.get(owner) ?? new Map<Value, boolean>();
    byOwner.set(owner, changes);
    return changes;
  }
}
