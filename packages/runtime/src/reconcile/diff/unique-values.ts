import { grouped } from "../../collections/lists.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import { components } from "../../order/components.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Applying } from "../apply/applying.ts";
import type { Row } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { deleteLeftovers } from "./deletes.ts";
import { changedBy, type Edit, writeEdits } from "./edits.ts";
import { Holders, type Unique, type ValueIn } from "./holders.ts";
import { leftoverHolders, reportDataLoss, spareOutOfScope, usersOf } from "./leftovers.ts";
import { type Holder, park, writeParked } from "./temporary-values.ts";
import type { WaitingEdit } from "./updates.ts";

/** Each wave costs a statement. A longer chain is cut by parking one of its rows. */
const longestChain = 64;

type InTheWay<T> = { unique: Unique; holder: T };

/**
 * Lets the rows of one table take each other's unique values. A database checks a unique constraint row by row, so
 * a value has to be given up before it is taken.
 */
export class Moves {
  readonly #run: Applying;
  readonly #state: TableState;
  readonly #model: Model;
  #waiting: Holders<WaitingEdit> | undefined;
  #leftovers: Holders<Holder> | undefined;

  constructor(run: Applying, state: TableState) {
    this.#run = run;
    this.#state = state;
    this.#model = state.table.model;
  }

  /** Notes an edit that cannot be written before the inserts, though they may need its values. */
  addWaiting(edit: WaitingEdit): void {
    const changed = changedBy(edit);
    this.#waiting ??= new Holders(this.#run.reader, this.#model);
    this.#waiting.add(
      edit,
      this.#uniquesOn((field) => changed.includes(field) || edit.waits.isPending(field)),
    );
  }

  /** To be called once the waiting edits are whole, or the database may have changed rows by itself. */
  forget(): void {
    this.#waiting = this.#leftovers = undefined;
  }

  /** Writes edits in an order that the unique constraints allow. */
  async write(edits: readonly Edit[], most: number | undefined): Promise<void> {
    if (edits.length === 0) return;
    await this.makeRoom(() => edits.map(valuesAfter));
    const holders = new Holders<Edit>(this.#run.reader, this.#model);
    for (const edit of edits) {
      const changed = changedBy(edit);
      holders.add(
        edit,
        this.#uniquesOn((field) => changed.includes(field)),
      );
    }
    const blockersOf = (edit: Edit) => holders.inTheWayOf(valuesAfter(edit)).filter(({ holder }) => holder !== edit);

    const waves = new Map<Edit, number>();
    const toPark: InTheWay<Edit>[] = [];
    const cycles = components(edits, (edit) => blockersOf(edit).map(({ holder }) => holder));
    for (const edit of cycles.flatMap((cycle) => cycle.toReversed())) {
      let wave = 0;
      for (const blocker of blockersOf(edit)) {
        const theirs = waves.get(blocker.holder);
        if (theirs === undefined || theirs >= longestChain) toPark.push(blocker);
        else wave = Math.max(wave, theirs + 1);
      }
      waves.set(edit, wave);
    }
    await this.#park(toPark, edits.map(valuesAfter), async () => {
      const byWave = [...grouped(edits, (edit) => waves.get(edit) ?? 0)].sort(([a], [b]) => a - b);
      for (const [, some] of byWave) await writeEdits(this.#run, this.#model, some, most);
    });
  }

  /** Clears the way for rows with these values: of rows that are to be deleted, and of those whose edits wait. */
  async makeRoom(rows: () => readonly ValueIn[]): Promise<void> {
    if (!this.#waiting && !this.#state.unclaimed?.size) return;
    const wanted = rows();
    this.#leftovers ??= await leftoverHolders(this.#run, this.#state);
    const leftovers = this.#leftovers;
    const staying = await this.#deleteUnused(wanted.flatMap((valueIn) => leftovers.inTheWayOf(valueIn)));
    const waiting = wanted.flatMap((valueIn) => this.#waiting?.inTheWayOf(valueIn) ?? []);

    const parked = [...new Set(staying.map(({ holder }) => holder.stored))].map((row) => ({ row, before: row.copy() }));
    await this.#park([...staying, ...waiting], wanted);
    for (const { before, row } of parked) this.#state.noteParked(before, row);
  }

  /** Deletes those of these leftovers that nothing refers to. The rest must stay until their referrers are written. */
  async #deleteUnused(found: readonly InTheWay<Holder>[]): Promise<InTheWay<Holder>[]> {
    const [run, state] = [this.#run, this.#state];
    const { identity } = this.#model;
    const unparked = found.map(({ holder }) => holder.stored).filter((row) => !state.parked.has(row.keyAt(identity)));
    await spareOutOfScope(
      run,
      state,
      unparked.map((row) => row.pick(identity)),
    );
    const inTheWay = found.filter(({ holder }) => state.unclaimed?.has(holder.stored.keyAt(identity)));
    if (inTheWay.length === 0 || !state.unclaimed) return [];
    const identities = new Map<Value, Row>(
      inTheWay.map(({ holder: { stored } }) => [stored.keyAt(identity), stored.pick(identity)]),
    );
    const { users } = await usersOf(run, state, [...identities.values()], () => undefined);
    if (!run.acceptDataLoss) await reportDataLoss(run, state, state.unclaimed);
    if (run.findings.failed) throw new Halt();

    for (const key of users.keys()) identities.delete(key);
    await deleteLeftovers(run, [{ state, identities, referrers: [] }]);
    for (const key of identities.keys()) state.unclaimed.delete(key);
    return inTheWay.filter(({ holder }) => users.has(holder.stored.keyAt(identity)));
  }

  /** Parks these rows, and runs `then`. A foreign key that had to be parked is verified only after that. */
  async #park(found: readonly InTheWay<Holder>[], wanted: readonly ValueIn[], then?: () => Promise<void>) {
    const [run, model] = [this.#run, this.#model];
    const parked: Edit[] = [];
    const dangling: Model[] = [];
    const taken = (field: Field) => {
      const values = [...wanted.map((valueIn) => valueIn(field)), ...parked.map(({ values }) => values.get(field))];
      return new Set(values.filter((value) => value !== undefined));
    };
    const rounds: (readonly Edit[])[] = [];
    for (const [unique, some] of grouped(found, (each) => each.unique)) {
      const holders = [...new Set(some.map(({ holder }) => holder))];
      const parking = await park(run, this.#state, unique, holders, taken, then !== undefined);
      rounds.push(parking.edits);
      for (const edit of parking.edits) parked.push(edit);
      dangling.push(...parking.dangling);
    }
    const writes = async () => {
      for (const edits of rounds) await writeParked(run, model, edits);
      await then?.();
    };
    await (dangling.length > 0
      ? run.writer.deferringForeignKeys([...new Set([model, ...dangling])], writes)
      : writes());
  }

  #uniquesOn(isChanged: (field: Field) => boolean): Unique[] {
    return this.#model.uniques.filter((unique) => unique.some(isChanged));
  }
}

function valuesAfter({ stored, values }: Edit): ValueIn {
  return (field) => (values.has(field) ? values.get(field) : stored.known(field));
}
