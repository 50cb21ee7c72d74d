import { grouped } from "../../collections/lists.ts";
import { own } from "../../collections/records.ts";
import { isGap, isOmitted } from "../../dataset/cell.ts";
import { shown } from "../../dataset/describe.ts";
import type { Values } from "../../dataset/key-index.ts";
import { markColumnOf } from "../../dataset/marks.ts";
import type { Mention } from "../../dataset/mentions.ts";
import { type Part, placeOf, type RowBatch } from "../../dataset/part.ts";
import { isSeedRow, type Reference } from "../../dataset/reference.ts";
import { RowMap, type RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Step } from "../../order/schedule.ts";
import { type Field, pairsOf } from "../../schema/model.ts";
import { omitted } from "../../source/sheet.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault, sameValue } from "../../values/codecs.ts";
import { accepted, Draft, type DraftCell, pending } from "../draft.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { noteAlteredJson } from "./altered-json.ts";
import { unreachable } from "./nested.ts";
import { respell } from "./respell.ts";
import { useStoredForms } from "./stored-forms.ts";

/** What drafts are for. It decides what a reference to a row that is not stored yet is worth. */
export type Purpose = "match" | "update" | Step;

/** Whether the files' own values for the referent will do for this row. */
type Foresees = (referent: RowRef, state: TableState, draft: Draft) => boolean;

/** Turns batches of seed rows into drafts. */
export class Drafter {
  readonly #run: Run;
  readonly #literals = new Map<Field, Values | undefined>();
  /** A row may be drafted again, but its SQL is evaluated once. */
  readonly #evaluated = new Map<Field, RowMap<DraftCell | undefined>>();

  constructor(run: Run) {
    this.#run = run;
  }

  async draft(state: TableState, batch: RowBatch, purpose: Purpose, wanted: (row: RowRef) => boolean) {
    const { part } = batch;
    const all = Draft.forRows(part, batch.rows, wanted);
    const drafts = all.filter((draft) => draft !== undefined);
    if (drafts.length === 0) return drafts;

    for (const column of part.columns.filter(({ relation }) => !relation?.links)) {
      const cells = batch.cells(column);
      const { field } = column;
      if (!column.relation) for (let i = 0; i < cells.length; i++) all[i]?.set(field, cells[i]);
      if (part.references.some(({ columns }) => columns.includes(column))) {
        for (let i = 0; i < cells.length; i++) all[i]?.setWritten(column, cells[i]);
      }
      const matters = !state.isContext || part.key?.includes(column.field);
      if (column.hasGaps && !column.relation && matters) await this.#evaluateSql(part, column.field, drafts);
    }
    if (this.#run.reader.whyCutsTimes(part.model)) for (const draft of drafts) draft.cutsTimes = true;
    useStoredForms(this.#run, part, drafts, !state.isContext);
    await respell(this.#run, part, drafts, state.isContext);
    if (!state.isContext) await noteAlteredJson(this.#run, part, drafts);
    const foresees = foresightFor(purpose);
    for (const reference of part.references) await this.#resolve(state, part, reference, drafts, purpose, foresees);
    return drafts;
  }

  async #resolve(
    { isContext }: TableState,
    part: Part,
    reference: Reference,
    drafts: readonly Draft[],
    purpose: Purpose,
    foresees: Foresees,
  ): Promise<void> {
    const { dataset, states, storedReferents } = this.#run;
    const { relation, direct } = reference;
    const state = states.get(relation.related);
    const pairs = pairsOf(relation);
    if (direct && !pairs.every((pair) => state?.kept.includes(pair.reference))) return;
    const referentOf = dataset.referents(part, reference);
    const isByMark = markColumnOf(reference) !== undefined;
    const looksUp = !isByMark && storedReferents.looksUpSeedRows(reference);
    const put = direct ? replace : agree;
    // A row is drafted again once the renames of its cycle are made, so until then only its key must resolve.
    const mayWait = purpose === "match" && !relation.fields.some((field) => part.key?.includes(field));
    const elsewhere: (Mention & { draft: Draft })[] = [];

    for (const draft of drafts) {
      const referent = referentOf(draft.row);
      if (direct && !isSeedRow(referent)) continue;
      if (reference.undeclared && !(state && isSeedRow(referent) && isToCome(state, referent))) continue;
      if (referent === "unstated" || referent === "null") {
        for (const { field } of pairs) agree(draft, field, referent === "null" ? blankOf(draft, field) : omitted);
      } else if (isByMark && isSeedRow(referent) && state?.outcome(referent) === "passed over") {
        // An earlier run has inserted that row, and has made a row that is stored refer to it.
        if (typeof purpose === "object") throw unreachable(part, draft.row, reference);
        for (const { field } of pairs) agree(draft, field, omitted);
      } else if (mayWait && isSeedRow(referent) && state?.outcome(referent) === "passed over") {
        for (const { field } of pairs) put(draft, field, pending);
      } else if (!state || referent === "elsewhere" || isOutOfRun(state, referent, looksUp)) {
        const values = reference.columns.map((column) => draft.written(column) ?? null);
        elsewhere.push({ draft, row: draft.row, referent, values });
      } else if (state.isStored(referent)) {
        for (const pair of pairs)
          put(draft, pair.field, named(state.value(referent, pair.reference), draft, reference));
      } else {
        if (!isContext && purpose !== "match") state.expectStored(referent, part, reference, draft.row);
        const isEarly = foresees(referent, state, draft);
        const cells = pairs.map((pair) => {
          if (direct && (isEarly || (typeof purpose === "object" && !pair.field.optional))) return undefined;
          const cell = (isEarly ? this.#literal(state, pair.reference, referent) : undefined) ?? pending;
          put(draft, pair.field, cell);
          return cell;
        });
        if (cells.includes(pending)) draft.waiting = [...(draft.waiting ?? []), { reference, referent }];
      }
    }

    const rowFor = await storedReferents.resolve(part, reference, elsewhere, isContext);
    for (const { draft, values } of elsewhere) {
      const row = rowFor(values);
      for (const pair of pairs) put(draft, pair.field, named(row?.get(pair.reference), draft, reference));
    }
  }

  #literal({ table }: TableState, field: Field, row: RowRef): Value | undefined {
    if (!this.#literals.has(field)) this.#literals.set(field, this.#run.dataset.values(table, field.name));
    return this.#literals.get(field)?.(row);
  }

  async #evaluateSql({ model }: Part, field: Field, drafts: readonly Draft[]): Promise<void> {
    const known = this.#evaluated.get(field) ?? new RowMap();
    this.#evaluated.set(field, known);
    const withSql = drafts.flatMap((draft) => {
      const cell = draft.cell(field);
      return cell !== undefined && isGap(cell) && cell.is === "sql" ? { draft, sql: cell.sql } : [];
    });
    const open = withSql.filter(({ draft }) => known.get(draft.row) === undefined);
    for (const [sql, alike] of grouped(open, (each) => each.sql)) {
      const place = alike[0].draft.place(field);
      const results = await this.#run.reader.evaluate({ model, field, sql, place }, alike.length);
      for (const [i, { draft }] of alike.entries())
        known.set(draft.row, results ? accepted(results[i], place) : pending);
    }
    for (const { draft } of withSql) draft.set(field, known.get(draft.row));
  }
}

/** Whether only a look in the database can tell which stored row this seed row stands for. */
function isOutOfRun(state: TableState, row: RowRef, looksUp: boolean): boolean {
  return state.outcome(row) === "passed over" || (looksUp && state.isStored(row));
}

function isToCome(state: TableState, row: RowRef): boolean {
  return !state.isContext && (state.outcome(row) ?? "new") === "new";
}

function foresightFor(purpose: Purpose): Foresees {
  if (purpose === "update") return () => false;
  // On a cycle, some row has to be matched before the row that its key refers to.
  if (purpose === "match") return (referent, state) => state.outcome(referent) === undefined;

  // A referent that goes to the database with the row, and early enough for it.
  let positions: Map<RowRef, number> | undefined;
  return (referent, { table }, { part, row }) => {
    positions ??= new Map(purpose.batches.flatMap(({ rows }) => rows).map((each, position) => [each, position]));
    const [theirs, ours] = [positions.get(referent), positions.get(row)];
    if (theirs === undefined || ours === undefined) return false;
    return purpose.entangled || (table.model === part.model && theirs <= ours);
  };
}

/** What a blank reference means for one field of its foreign key. */
function blankOf(draft: Draft, field: Field): DraftCell {
  if (field.optional) return null;
  const isSupplied = draft.cell(field) !== undefined || own(draft.part.rules.insertValues, field.name) !== undefined;
  return (isSupplied ? undefined : constantDefault(field)) ?? omitted;
}

/** A referenced field's value as a cell of the row that refers to it. NULL would refer to nothing. */
export function named(value: Value | undefined, draft: Draft, { relation, columns }: Reference): DraftCell {
  if (value !== null) return value ?? pending;
  const fields = relation.references.map(({ name }) => name).join(" and ");
  const message = `the ${relation.related.name} that this cell names has no ${fields}, by which ${relation.name} refers to it`;
  const help = `give that ${relation.related.name} its ${fields}`;
  throw new Failure({ code: "unknown-reference", message, help }, placeOf(draft.part, draft.row, columns[0]));
}

function replace(draft: Draft, field: Field, cell: DraftCell): void {
  draft.set(field, cell);
}

/** Two compound foreign keys may share a field. They must then name rows that agree on it. */
function agree(draft: Draft, field: Field, cell: DraftCell): void {
  const given = draft.cell(field);
  if (given === undefined || given === null || isGap(given)) {
    if (given === undefined || !isOmitted(cell)) draft.set(field, cell);
  } else if (!isGap(cell) && cell !== null && !sameValue(field, cell, given)) {
    const message = `this row's references disagree on ${field.name}: ${shown(field, given)} and ${shown(field, cell)}`;
    throw new Failure({ code: "invalid-value", message, help: `name rows with the same ${field.name}` }, draft.place());
  }
}
