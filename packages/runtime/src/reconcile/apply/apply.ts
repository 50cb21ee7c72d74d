import { headerOf, placeOf, type RowBatch } from "../../dataset/part.ts";
import type { Step } from "../../order/schedule.ts";
import type { Field } from "../../schema/model.ts";
import { deleteLeftovers } from "../diff/deletes.ts";
import { changedBy, type Edit, writeEdits } from "../diff/edits.ts";
import { reportDataLoss } from "../diff/leftovers.ts";
import { Moves } from "../diff/unique-values.ts";
import {
  editForNewRow,
  editOf,
  editsFor,
  finishWaiting,
  isWaiting,
  openReferencesOf,
  type WaitingEdit,
} from "../diff/updates.ts";
import { insertVerbatim, mayInsertVerbatim } from "../fast-paths/insert-verbatim.ts";
import type { Executor, Inserts, Leftovers, Relinking, Update } from "../operations.ts";
import type { TableState } from "../table-state.ts";
import type { Applying } from "./applying.ts";
import { Counter } from "./counter.ts";
import { callHook } from "./hooks.ts";
import { complete, insertRows } from "./insert.ts";

/** What is under way in one table. */
interface Underway {
  readonly counters: readonly Counter[];
  readonly stamped: readonly Field[];
  readonly moves: Moves;
  /** Edits of keys and unique values, held back until the table is matched. */
  readonly held: Edit[];
  readonly waiting: WaitingEdit[];
}

/** Writes a run's changes, and calls its hooks. */
export class CarryOut implements Executor {
  readonly #run: Applying;
  readonly #tables = new Map<TableState, Underway>();

  constructor(run: Applying) {
    this.#run = run;
  }

  async start({ table }: TableState): Promise<void> {
    const [part] = table.parts;
    if (part.rules.onStart) await callHook(this.#run.writer, "onStart", headerOf(part), part.rules.onStart);
  }

  async rename(state: TableState, renames: readonly Update[]): Promise<void> {
    const { counters, moves } = await this.#underway(state);
    const edits = renames.map(({ draft, stored, changed }) => {
      const edit = editOf(draft, stored, changed);
      state.note(draft.row, "updated", (field) => edit.values.get(field));
      return edit;
    });
    for (const counter of counters) counter.noteEdits(edits);
    await moves.write(edits, mostRows(state));
    moves.forget();
  }

  async update(state: TableState, updates: readonly Update[]): Promise<void> {
    const { counters, moves, held, waiting } = await this.#underway(state);
    const { model, parts } = state.table;
    const naming: readonly Field[] = [...model.uniques.flat(), ...parts.flatMap(({ key }) => key ?? [])];
    const edits = await editsFor(this.#run, state, updates);
    const plain: Edit[] = [];
    for (const edit of edits) {
      if (isWaiting(edit)) {
        waiting.push(edit);
        moves.addWaiting(edit);
      } else if (changedBy(edit).some((field) => naming.includes(field))) {
        held.push({ ...edit, stored: edit.stored.copy() });
      } else plain.push(edit);
    }
    for (const counter of counters) counter.noteEdits(edits);
    await writeEdits(this.#run, model, plain, mostRows(state));
  }

  async afterUpdates(state: TableState): Promise<void> {
    const { moves, held } = await this.#underway(state);
    await moves.write(held.splice(0), mostRows(state));
  }

  async insert(inserts: readonly Inserts[], { entangled }: Step, inOrder: boolean): Promise<void> {
    const open = inserts.flatMap(({ state, drafts }) =>
      drafts.filter(({ waiting }) => waiting).map((draft) => ({ state, draft, waits: openReferencesOf(draft) })),
    );
    for (const some of inserts) {
      const { counters, moves } = await this.#underway(some.state);
      for (const counter of counters) await counter.reserve();
      await complete(this.#run, some);
      for (const counter of counters) counter.handOut(some.drafts);
      await moves.makeRoom(() => some.drafts.map((draft) => (field: Field) => draft.value(field)));
    }
    await insertRows(this.#run, inserts, entangled, inOrder);
    for (const { state, draft, waits } of open) {
      const { waiting, stamped } = await this.#underway(state);
      waiting.push(editForNewRow(state, draft, waits, stamped));
    }
  }

  async insertUndrafted(state: TableState, batch: RowBatch): Promise<boolean> {
    if (batch.rows.length === 0 || !mayInsertVerbatim(this.#run, state, batch.part)) return false;
    const { counters } = await this.#underway(state);
    for (const counter of counters) await counter.reserve();
    await insertVerbatim(this.#run, state, batch, counters);
    return true;
  }

  async afterInserts(state: TableState): Promise<void> {
    const { counters, moves, waiting } = await this.#underway(state);
    for (const edit of waiting) finishWaiting(this.#run, edit);
    moves.forget();
    await moves.write(waiting, mostRows(state));
    for (const counter of counters) await counter.advance();
    this.#tables.delete(state);
  }

  async relink({ part, reference, added, removed }: Relinking): Promise<void> {
    const { relation, columns } = reference;
    for (const [action, some] of [
      ["unlink", removed],
      ["link", added],
    ] as const) {
      const links = some.map(({ row, owner, other }) => {
        if (owner === undefined || other === undefined) throw new RangeError(`an id for ${relation.name} was not read`);
        return { owner, other, place: () => placeOf(part, row, columns[0]) };
      });
      if (links.length > 0) await this.#run.writer.write({ action, relation, links });
    }
  }

  async delete(all: readonly Leftovers[]): Promise<void> {
    const run = this.#run;
    for (const { state, identities } of run.acceptDataLoss ? [] : all) await reportDataLoss(run, state, identities);
    if (!run.findings.failed) await deleteLeftovers(run, all);
  }

  async end(state: TableState): Promise<void> {
    const [part] = state.table.parts;
    const { onEnd } = part.rules;
    if (!onEnd) return;
    await callHook(this.#run.writer, "onEnd", headerOf(part), (context) =>
      onEnd({ ...context, counts: state.counts() }),
    );
  }

  async #underway(state: TableState): Promise<Underway> {
    const known = this.#tables.get(state);
    if (known) return known;
    const run = this.#run;
    const counters = (await run.writer.counters(state.table.model)).map((field) => new Counter(run, state, field));
    const stamped = await run.reader.stampedFields(state.table.model);
    const underway = { counters, stamped, moves: new Moves(run, state), held: [], waiting: [] };
    this.#tables.set(state, underway);
    return underway;
  }
}

/** How many rows one statement may write, if a file says. */
function mostRows({ table }: TableState): number | undefined {
  const sizes = table.parts.flatMap(({ rules }) => rules.batchSize ?? []);
  return sizes.length > 0 ? Math.min(...sizes) : undefined;
}
