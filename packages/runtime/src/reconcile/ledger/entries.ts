import { inBatches } from "../../collections/lists.ts";
import { RowMap, type RowRef } from "../../dataset/row-ref.ts";
import type { Field, Model } from "../../schema/model.ts";
import { isSecretWhenStored } from "../../schema/secret.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor, keyOf } from "../../values/codecs.ts";
import type { Row } from "../stored-row.ts";
import { hasRetired, noBases } from "./bases.ts";
import { digestOf, keyOfText } from "./digest.ts";
import { adoptionKey, type Entry, entryJson, entryOf, format, isRetiredIn } from "./entry.ts";
import type { Member } from "./members.ts";

/** What the stored row with an entry's id has turned out to be. */
export type Standing =
  /** The row that the entry was made for. */
  | "same"
  /** Either that row after many edits, or another with its id. It may be referred to, and is never written. */
  | "doubtful"
  /** There is no such row, or it is clearly another. */
  | "gone";

/** An entry during a run. */
export interface Tracked {
  /** Its key in the ledger. That never changes, so other entries refer to it by this. */
  readonly key: string;
  readonly entry: Entry;
  identity: Row | undefined;
  /** The seed row of this run that the entry is about. */
  seedRow: RowRef | undefined;
  /** That row has the key that the entry has recorded. */
  isFoundByKey: boolean;
  standing: Standing | undefined;
  /** The entry had a stored row when the run began. */
  readonly hadRow: boolean;
  /** Where its seed row was written when the run began. */
  readonly wasFrom: Entry["from"];
  isSaved: boolean;
}

/** Rows of the ledger to write, each as its key and its JSON. */
export interface EntryWrite {
  readonly action: "insert" | "update" | "delete";
  readonly rows: readonly (readonly [key: string, json?: string])[];
}

/** What the ledger's table has for one model. */
export interface StoredEntries {
  readonly entries: readonly Entry[];
  /** The key of each of those. */
  readonly keys: readonly string[];
  /** The keys of the entries that cannot be read. */
  readonly damaged: readonly string[];
  readonly hasAdoptionMark: boolean;
}

/** The ledger's entries for one model. Every change goes through here, so that only changed entries are written. */
export class Entries {
  readonly model: Model;
  /** The model has no entries yet, so the rows that match are taken over. */
  readonly isAdopting: boolean;
  /** The fields that `onRemove` has set in some row. */
  readonly retiredFields: readonly Field[];
  /** For each entry whose row this run updates: the members to record anew, with the digests of what the file says. */
  readonly rewritten = new Map<Tracked, ReadonlyMap<Member, string>>();
  /** The entries of the rows that this run means to delete. */
  readonly leaving = new Set<Tracked>();
  readonly #all: Tracked[];
  readonly #bySeedRow = new RowMap<Tracked>();
  readonly #changed = new Set<Tracked>();
  /** A run that finds every row as it left it needs neither of these, so they are made on demand. */
  #keys: Set<string> | undefined;
  #byIdentity: Map<Value, Tracked> | undefined;
  #dropped: string[];
  #hasAdoptionMark: boolean;

  /** `secretIds` has the identities of the stored rows by their digests, if an entry has only the digest. */
  constructor(
    model: Model,
    { entries, keys, damaged, hasAdoptionMark }: StoredEntries,
    secretIds?: ReadonlyMap<string, Row>,
  ) {
    this.model = model;
    this.isAdopting = hasAdoptionMark || entries.length + damaged.length === 0;
    this.#dropped = [...damaged];
    this.#hasAdoptionMark = hasAdoptionMark;
    this.#all = entries.map((entry, i) => {
      const identity = entry.secretRow ? secretIds?.get(entry.secretRow) : identityIn(model, entry);
      return track(keys[i]!, entry, identity, true);
    });
    const retiring = this.#all.filter(({ entry }) => entry.pending || hasRetired(entry.fields));
    this.retiredFields = [...model.fields.values()].filter(({ name }) =>
      retiring.some(({ entry }) => isRetiredIn(entry, name)),
    );
  }

  get all(): readonly Tracked[] {
    return this.#all;
  }

  of(row: RowRef): Tracked | undefined {
    return this.#bySeedRow.get(row);
  }

  /** The entry of the stored row whose identity has this `keyOf`. */
  at(identity: Value): Tracked | undefined {
    return this.#index().get(identity);
  }

  #index(): Map<Value, Tracked> {
    this.#byIdentity ??= new Map(this.#all.flatMap((each) => (each.identity ? [[keyOf(each.identity), each]] : [])));
    return this.#byIdentity;
  }

  claim(tracked: Tracked, row: RowRef): void {
    tracked.seedRow = row;
    this.#bySeedRow.set(row, tracked);
  }

  /** Makes an entry for a seed row. Its key comes from `name`, so the same files give the same keys anywhere. */
  create(row: RowRef, name: string): Tracked {
    this.#keys ??= new Set(this.#all.map(({ key }) => key));
    let key = keyOfText(name);
    for (let tries = 1; this.#keys.has(key); tries++) key = keyOfText(`${tries} ${name}`);
    const tracked = track(key, entryOf({ key: [], from: [], fields: noBases }), undefined, false);
    this.#keys.add(key);
    this.#all.push(tracked);
    this.#changed.add(tracked);
    this.claim(tracked, row);
    return tracked;
  }

  change(tracked: Tracked, changes: Partial<Entry>): void {
    Object.assign(tracked.entry, changes);
    this.#changed.add(tracked);
  }

  /** Says which stored row an entry is about, if any. Another entry that had this row loses it. */
  bind(tracked: Tracked, identity: Row | undefined): void {
    const [before, after] = [tracked.identity && keyOf(tracked.identity), identity && keyOf(identity)];
    if (before === after) return;
    const index = this.#index();
    if (before !== undefined && index.get(before) === tracked) index.delete(before);
    const other = after === undefined ? undefined : index.get(after);
    if (other) this.bind(other, undefined);
    if (after !== undefined) index.set(after, tracked);
    tracked.identity = identity;
    const fields = this.model.identity;
    const isSecret = fields.some(isSecretWhenStored);
    this.change(tracked, {
      row: isSecret ? undefined : identity?.map((value, i) => codecFor(fields[i]!).format(value)),
      secretRow: isSecret ? identity && digestOf(fields, identity) : undefined,
    });
  }

  /** Takes an entry out of the ledger. Call this last, since the entry stays among `all`. */
  drop(tracked: Tracked): void {
    this.#changed.delete(tracked);
    if (tracked.isSaved) this.#dropped.push(tracked.key);
  }

  /** The writes that save these entries ahead of their rows, in a run without a transaction. */
  *savesOf(some: readonly Tracked[]): Generator<EntryWrite> {
    if (some.length === 0) return;
    if (this.isAdopting && !this.#hasAdoptionMark) {
      this.#hasAdoptionMark = true;
      yield { action: "insert", rows: [[adoptionKey, JSON.stringify({ format })]] };
    }
    yield* this.#writesOf(some);
  }

  /** The writes that save every change, at the end of a run. */
  *saves(inTransaction: boolean): Generator<EntryWrite> {
    if (!inTransaction) yield* this.savesOf([...this.#changed]);
    yield* this.#writesOf([...this.#changed]);
    if (this.#hasAdoptionMark) yield { action: "delete", rows: [[adoptionKey]] };
  }

  *#writesOf(some: readonly Tracked[]): Generator<EntryWrite> {
    for (const keys of inBatches(this.#dropped)) yield { action: "delete", rows: keys.map((key) => [key]) };
    this.#dropped = [];
    const [saved, unsaved] = [some.filter(({ isSaved }) => isSaved), some.filter(({ isSaved }) => !isSaved)];
    for (const [action, all] of [
      ["update", saved],
      ["insert", unsaved],
    ] as const) {
      for (const batch of inBatches(all)) {
        yield { action, rows: batch.map(({ key, entry }) => [key, entryJson(entry)]) };
        for (const tracked of batch) {
          tracked.isSaved = true;
          this.#changed.delete(tracked);
        }
      }
    }
  }
}

/** The identity of an entry's stored row. Undefined if its texts do not fit the id, as after a migration of its type. */
export function identityIn({ identity }: Model, { row }: Entry): Row | undefined {
  if (row?.length !== identity.length) return undefined;
  const values = identity.map((field, i) => codecFor(field).parse(row[i]!, standard));
  return values.every((value): value is Value => !(value instanceof Objection)) ? values : undefined;
}

function track(key: string, entry: Entry, identity: Row | undefined, isSaved: boolean): Tracked {
  const hadRow = identity !== undefined;
  return {
    key,
    entry,
    identity,
    hadRow,
    wasFrom: entry.from,
    isSaved,
    seedRow: undefined,
    isFoundByKey: false,
    standing: undefined,
  };
}
