import { grouped } from "../../collections/lists.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import { components } from "../../order/components.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Edit, Operation, Operations } from "../operations.ts";
import { foreignKeysTo } from "../references/cascades.ts";
import type { Run } from "../run.ts";
import type { ValueIn } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { deleteLeftovers } from "./deletes.ts";
import { changedBy, deferringForeignKeys, inTwoRuns, valuesAfter, writeEdits } from "./edits.ts";
import { type Blocker, Holders } from "./holders.ts";
import { findUnused, leftoverHolders, requireConsent } from "./leftovers.ts";
import { temporaryEdits } from "./temporary-values.ts";

/** Each wave costs a statement. A longer chain is cut by giving one of its rows a temporary value. */
const longestChain = 64;

/**
 * Lets the rows of one table take each other's unique values. A database checks a unique constraint row by row, so
 * a value has to be given up before it is taken.
 */
export class UniqueValues {
  readonly #run: Run;
  readonly #state: TableState;
  readonly #model: Model;
  /** The rows whose edits wait for the inserts. */
  #waiting: Holders | undefined;
  /** The rows that are to be deleted. */
  #leftovers: Holders | undefined;

  constructor(run: Run, state: TableState) {
    this.#run = run;
    this.#state = state;
    this.#model = state.table.model;
  }

  /** Notes an edit that cannot be written before the inserts, though a new row may need a value that it gives up. */
  addWaiting(edit: Edit, isPending: (field: Field) => boolean): void {
    const changed = changedBy(edit);
    this.#waiting ??= new Holders(this.#run.reader, this.#model);
    this.#waiting.add(edit, (field) => changed.includes(field) || isPending(field));
  }

  /** Call this once the waiting edits are complete, or when a cascade may have changed the rows. */
  forgetHolders(): void {
    this.#waiting = this.#leftovers = undefined;
  }

  /** Writes edits in waves, so that each edit comes after those that give up a value which it needs. */
  async *write(edits: readonly Edit[]): Operations {
    if (edits.length === 0) return;
    yield* this.makeRoom(() => edits.map(valuesAfter));
    const holders = new Holders(this.#run.reader, this.#model);
    for (const edit of edits) {
      const changed = changedBy(edit);
      holders.add(edit, (field) => changed.includes(field));
    }
    const blockersOf = (edit: Edit) => holders.inTheWayOf(valuesAfter(edit)).filter(({ holder }) => holder !== edit);

    const waves = new Map<Edit, number>();
    const toMove: Blocker[] = [];
    const cycles = components(edits, (edit) => blockersOf(edit).map(({ holder }) => holder));
    for (const edit of cycles.flatMap((cycle) => cycle.toReversed())) {
      let wave = 0;
      for (const blocker of blockersOf(edit)) {
        const theirs = waves.get(blocker.holder);
        if (theirs === undefined || theirs >= longestChain) toMove.push(blocker);
        else wave = Math.max(wave, theirs + 1);
      }
      waves.set(edit, wave);
    }
    const inWaves = [...grouped(edits, (edit) => waves.get(edit) ?? 0)].sort(([a], [b]) => a - b);
    yield* this.#moveAside(
      toMove,
      edits.map(valuesAfter),
      inWaves.map(([, wave]) => wave),
    );
  }

  /** Frees the values that these rows need, where a leftover or a waiting edit holds them. */
  async *makeRoom(rows: () => readonly ValueIn[]): Operations {
    if (!this.#waiting && !this.#state.leftovers?.size) return;
    const wanted = rows();
    this.#leftovers ??= await leftoverHolders(this.#run, this.#state);
    const leftovers = this.#leftovers;
    const inUse = yield* this.#deleteUnused(wanted.flatMap((valueIn) => leftovers.inTheWayOf(valueIn)));
    const waiting = wanted.flatMap((valueIn) => this.#waiting?.inTheWayOf(valueIn) ?? []);

    const moved = [...new Set(inUse.map(({ holder }) => holder.stored))].map((row) => ({ row, before: row.copy() }));
    yield* this.#moveAside([...inUse, ...waiting], wanted, []);
    for (const { before, row } of moved) this.#state.noteTemporary(before, row);
  }

  /** Deletes the leftovers that are not in use, and returns the others, which stay until their referrers are written. */
  async *#deleteUnused(blockers: readonly Blocker[]): AsyncGenerator<Operation, Blocker[], undefined> {
    const [run, state] = [this.#run, this.#state];
    const { leftovers } = state;
    if (!leftovers || blockers.length === 0) return [];
    const keyOfRow = ({ holder }: Blocker) => holder.stored.keyAt(this.#model.identity);
    const unused = await findUnused(run, state, blockers.map(keyOfRow));
    const remaining = () => blockers.filter((blocker) => leftovers.has(keyOfRow(blocker)));
    if (remaining().length > 0) await requireConsent(run, state, leftovers);
    if (run.findings.failed) throw new Halt();

    yield* deleteLeftovers(run, [unused]);
    for (const key of unused.identities.keys()) leftovers.delete(key);
    return remaining();
  }

  /** Gives the blockers temporary values, and then writes the waves. A temporary foreign key is checked only after those. */
  async *#moveAside(blockers: readonly Blocker[], wanted: readonly ValueIn[], waves: readonly Edit[][]): Operations {
    const [run, state, model] = [this.#run, this.#state, this.#model];
    const rounds: (readonly Edit[])[] = [];
    const dangling: Model[] = [];
    const taken = (field: Field) => {
      const temporary = rounds.flat().map(({ values }) => values.get(field));
      return new Set([...wanted.map((valueIn) => valueIn(field)), ...temporary].filter((value) => value !== undefined));
    };
    // Without waves, the rows get their real values only after other edits, which are not known here.
    const mayDangle = waves.length > 0;
    const mayCascade = blockers.length > 0 && (!mayDangle || this.#changesReferencedValue(waves.flat()));
    for (const [unique, some] of grouped(blockers, (blocker) => blocker.unique)) {
      const temporary = await temporaryEdits(run, state, { unique, blockers: some, taken, mayDangle, mayCascade });
      const what = `giving rows of ${model.name} a temporary ${temporary.field.name}, so that they can swap it,`;
      run.requireTransaction(what, inTwoRuns);
      rounds.push(temporary.edits);
      dangling.push(...temporary.dangling);
    }

    const isDeferred = dangling.length > 0;
    async function* writes(): Operations {
      for (const edits of rounds) yield* writeEdits(run, state, edits, { isTemporary: true, isDeferred });
      for (const edits of waves) yield* writeEdits(run, state, edits, { isDeferred });
    }
    yield* deferringForeignKeys(isDeferred ? [...new Set([model, ...dangling])] : [], writes());
  }

  #changesReferencedValue(edits: readonly Edit[]): boolean {
    const referenced = foreignKeysTo(this.#model, this.#run.undeclared).flatMap(({ references }) => references);
    return edits.some((edit) => changedBy(edit).some((field) => referenced.includes(field)));
  }
}
