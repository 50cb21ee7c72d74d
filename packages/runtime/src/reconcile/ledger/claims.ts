// Gives each seed row its entry, before any row is matched: by its label, a former name in `$was`, its key, or a name
// that the entry once had, as after a rollback.
import { MultiMap } from "../../collections/multi-map.ts";
import { formerNamesIn } from "../../dataset/former-names.ts";
import { labelsIn } from "../../dataset/labels.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Group } from "../../order/schedule.ts";
import { chooseRenames, type Renamable, seedRowNamed } from "../match/renames.ts";
import { digestOfText } from "./digest.ts";
import type { Entries, Tracked } from "./entries.ts";
import { type Examining, examine } from "./examine.ts";
import type { Ledger } from "./ledger.ts";
import { recordedName } from "./members.ts";
import type { Said } from "./said.ts";

/** What an entry keeps in `was` of a label that it has had. */
export function formerLabel(label: string): string {
  return digestOfText(`$label ${label}`);
}

/** The same for a key. */
export function formerKey(members: readonly string[], name: string): string {
  return digestOfText(`${members} ${name}`);
}

interface Rows {
  readonly said: Said;
  readonly rows: readonly RowRef[];
}

/** Claims the entries of a group's tables. */
export async function claimEntries(run: Examining, ledger: Ledger, { tables, cyclic: isCyclic }: Group) {
  let open = tables.flatMap(({ model, parts }) => {
    const entries = ledger.of(model);
    if (!entries?.all.length) return [];
    const all = parts
      .filter((part) => ledger.recording(part))
      .map((part) => ({ said: ledger.said(part), rows: part.rows.slice() }));
    const claims = new Claims(run, ledger, entries);
    claims.byLabel(all);
    return { claims, all };
  });

  // On a cycle, a key may refer to a row whose own entry has to be known first.
  while (open.some(({ all }) => all.some(({ rows }) => rows.length > 0))) {
    const undecided = new Set(isCyclic ? open.flatMap(({ all }) => all.flatMap(({ rows }) => rows)) : []);
    const mustWait = (said: Said, row: RowRef) =>
      isCyclic && said.referentsInKey(row).some((each) => undecided.has(each));
    const isStuck = open.every(({ all }) => all.every(({ said, rows }) => rows.every((row) => mustWait(said, row))));
    const some = (all: readonly Rows[], waits: boolean) =>
      all.map(({ said, rows }) => ({ said, rows: rows.filter((row) => (!isStuck && mustWait(said, row)) === waits) }));
    for (const { claims, all } of open) await claims.byOtherNames(isCyclic ? some(all, false) : all);
    if (!isCyclic) return;
    open = open.map(({ claims, all }) => ({ claims, all: some(all, true) }));
  }
}

/** Finds the entries of one model by their names. */
class Claims {
  readonly #run: Examining;
  readonly #ledger: Ledger;
  readonly #entries: Entries;
  readonly #byLabel = new MultiMap<string, Tracked>();
  readonly #byFormerName = new MultiMap<string, Tracked>();
  /** By the names of a key's members, which the config may have changed since an entry was written. */
  readonly #byKey = new Map<string, MultiMap<string | undefined, Tracked>>();

  constructor(run: Examining, ledger: Ledger, entries: Entries) {
    this.#run = run;
    this.#ledger = ledger;
    this.#entries = entries;
    for (const tracked of entries.all) {
      const { label, was } = tracked.entry;
      if (label !== undefined) this.#byLabel.add(label, tracked);
      if (was) for (const name of was) this.#byFormerName.add(name, tracked);
    }
  }

  byLabel(all: readonly Rows[]): void {
    this.#claimEach(
      all.filter(({ said }) => labelsIn(said.part)),
      (said, row) => this.#withLabel(labelsIn(said.part)?.(row)),
    );
  }

  async byOtherNames(all: readonly Rows[]): Promise<void> {
    for (const [row, tracked] of chooseRenames(await this.#renamable(all))) this.#entries.claim(tracked, row);
    this.#claimEach(all, (said, row) => {
      const tracked = this.#withKey(said, row, said.nameOf(row));
      if (tracked) tracked.isFoundByKey = true;
      return tracked;
    });
    if (this.#byFormerName.size === 0) return;
    this.#claimEach(all, (said, row) => {
      const [label, name] = [labelsIn(said.part)?.(row), said.nameOf(row)];
      const names = [label && formerLabel(label), name && formerKey(said.keyOf(row).names, name)];
      return this.#free(
        names.flatMap((each) => this.#byFormerName.get(each ?? "")),
        true,
      );
    });
  }

  #claimEach(all: readonly Rows[], find: (said: Said, row: RowRef) => Tracked | undefined): void {
    for (const { said, rows } of all) {
      for (const row of rows) {
        const tracked = this.#entries.of(row) ? undefined : find(said, row);
        if (tracked) this.#entries.claim(tracked, row);
      }
    }
  }

  /** The best of these entries that no seed row has claimed. With `onlyLoaded`, its row must be missing from this run's files. */
  #free(candidates: readonly Tracked[], onlyLoaded = false): Tracked | undefined {
    if (candidates.length === 1 && !onlyLoaded) return candidates[0]?.seedRow === undefined ? candidates[0] : undefined;
    const isLoaded = ({ entry }: Tracked) => entry.from.some((source) => this.#ledger.request.loads(source));
    const free = candidates.filter((each) => each.seedRow === undefined && (!onlyLoaded || isLoaded(each)));
    if (free.length === 0) return undefined;
    const rankOf = (each: Tracked) => (isLoaded(each) ? 0 : 4) + (each.entry.removed ? 2 : 0) + (each.identity ? 0 : 1);
    return free.reduce((best, each) => (rankOf(each) < rankOf(best) ? each : best));
  }

  #withLabel(label: string | undefined): Tracked | undefined {
    return label === undefined ? undefined : this.#free(this.#byLabel.get(label));
  }

  #withKey(said: Said, row: RowRef, name: string | undefined): Tracked | undefined {
    if (name === undefined) return undefined;
    const { names: members, text } = said.keyOf(row);
    let index = this.#byKey.get(text);
    if (!index) {
      const { all, model } = this.#entries;
      index = new MultiMap();
      for (const tracked of all) index.add(recordedName(model, tracked.entry, members), tracked);
      this.#byKey.set(text, index);
    }
    return this.#free(index.get(name));
  }

  /** The app's rows are never renamed, and a row that is gone is no second row. */
  async #renamable(all: readonly Rows[]): Promise<Renamable<Tracked>[]> {
    const rows = all.flatMap(({ said, rows }) => {
      const { part } = said;
      const namesIn = formerNamesIn(part);
      return (namesIn ? rows : []).flatMap((row) => {
        const formers = (namesIn?.(row) ?? []).flatMap((name) => {
          const found = [
            this.#withLabel(name.label),
            name.cells && this.#withKey(said, row, said.nameOf(row, name.cells)),
          ];
          return found.flatMap((stored) => (stored && !stored.entry.app ? { stored, name } : []));
        });
        const current = formers.length > 0 && (this.#entries.of(row) ?? this.#withKey(said, row, said.nameOf(row)));
        return current === false ? [] : { part, row, current, formers };
      });
    });
    const involved = rows.flatMap(({ current, formers }) =>
      [current ?? [], formers.map(({ stored }) => stored)].flat(),
    );
    await examine(this.#run, this.#entries, involved);
    return rows.map(({ part, row, current, formers }) => ({
      part,
      row,
      current,
      formers: formers.map(({ stored, name }) => ({
        stored,
        isNamed:
          [stored, current].some((each) => each?.standing === "gone") ||
          seedRowNamed(this.#run.dataset, part, row, name),
      })),
    }));
  }
}
