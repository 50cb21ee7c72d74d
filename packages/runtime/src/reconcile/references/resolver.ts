import { own } from "../../collections/records.ts";
import { isGap, isOmitted } from "../../dataset/cell.ts";
import { shown } from "../../dataset/describe.ts";
import type { Values } from "../../dataset/key-index.ts";
import { markColumnOf } from "../../dataset/marks.ts";
import type { Mention } from "../../dataset/mentions.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import { isSeedRow, type Reference } from "../../dataset/reference.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Step } from "../../order/schedule.ts";
import { type Field, pairsOf } from "../../schema/model.ts";
import { omitted } from "../../source/sheet.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault, sameValue } from "../../values/codecs.ts";
import { updatableFields } from "../compared-fields.ts";
import { deletedReferent } from "../diff/edit-conflicts.ts";
import { type Draft, type DraftCell, pending } from "../draft.ts";
import { unreachable } from "../match/nested.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";

/** What drafts are made for: a first match on a cycle, a comparison, or the inserts of one step. */
export type Purpose = "first match" | "compare" | { readonly insert: Step };

/** Whether a draft may take its foreign key from the files' values for a referent that is not stored yet. */
type UsesLiteral = (referent: RowRef, state: TableState, draft: Draft) => boolean;

/** Turns the cells that name other rows into foreign keys. */
export class Resolver {
  readonly #run: Run;
  /** The files' own values for each referenced field. */
  readonly #literals = new Map<Field, Values | undefined>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** Sets the foreign keys of these drafts. A key to a row that is not stored yet becomes `pending`. */
  async resolve(state: TableState, part: Part, drafts: readonly Draft[], purpose: Purpose): Promise<void> {
    const usesLiteral = literalRuleFor(purpose);
    for (const reference of part.references) await this.#resolve(state, part, reference, drafts, purpose, usesLiteral);
  }

  async #resolve(
    { isMatchOnly }: TableState,
    part: Part,
    reference: Reference,
    drafts: readonly Draft[],
    purpose: Purpose,
    usesLiteral: UsesLiteral,
  ): Promise<void> {
    const { dataset, states, storedReferents } = this.#run;
    const { relation, direct } = reference;
    const state = states.get(relation.related);
    const pairs = pairsOf(relation);
    if (direct && !pairs.every((pair) => state?.kept.includes(pair.reference))) return;
    const referentOf = dataset.referents(part, reference);
    const isByMark = markColumnOf(reference) !== undefined;
    const looksUp = !isByMark && !dataset.isLabelled(relation.related) && storedReferents.looksUpSeedRows(reference);
    /** What to look the referent up by. Undefined for a seed row that only its nesting or its label names. */
    const keyFor = (draft: Draft, referent: RowRef | "elsewhere") => {
      const cells = reference.columns.map((column) => draft.written(column) ?? null);
      if (referent === "elsewhere") return cells;
      return isByMark ? undefined : dataset.keyOfReferent(reference, referent, cells);
    };
    const isInsert = typeof purpose === "object";
    const put = direct ? replace : agree;
    // A row is drafted again once the renames of its cycle are made, so until then only its key must resolve.
    const mayWait = purpose === "first match" && !relation.fields.some((field) => part.key?.includes(field));
    // A stored row that is only compared needs a referent for its key and for the fields that an update may write.
    const used = [...(part.key ?? []), ...updatableFields(part)];
    const isNeeded = purpose === "compare" ? relation.fields.some((field) => used.includes(field)) : isInsert;
    const elsewhere: (Mention & { draft: Draft })[] = [];

    for (const draft of drafts) {
      const referent = referentOf(draft.row);
      if (direct && !isSeedRow(referent)) continue;
      if (reference.undeclared && !(state && isSeedRow(referent) && isToCome(state, referent))) continue;
      if (referent === "unstated" || referent === "null") {
        for (const { field } of pairs) agree(draft, field, referent === "null" ? blankOf(draft, field) : omitted);
      } else if (isSeedRow(referent) && state?.outcome(referent) === "deleted") {
        if (isInsert) throw deletedReferent(this.#run, part, draft.row, reference, referent);
        for (const { field } of pairs) put(draft, field, omitted);
        draft.missing = [...(draft.missing ?? []), reference];
      } else if (isSeedRow(referent) && state?.outcome(referent) === "not matched" && !keyFor(draft, referent)) {
        // An earlier run has inserted that row, and has made the stored row refer to it.
        if (isInsert) throw unreachable(part, draft.row, reference);
        for (const { field } of pairs) agree(draft, field, omitted);
      } else if (mayWait && isSeedRow(referent) && state?.outcome(referent) === "not matched") {
        for (const { field } of pairs) put(draft, field, pending);
      } else if (!state || referent === "elsewhere" || isOutOfRun(state, referent, looksUp)) {
        elsewhere.push({ draft, row: draft.row, referent, values: keyFor(draft, referent) ?? [] });
      } else if (state.isStored(referent)) {
        for (const pair of pairs)
          put(draft, pair.field, foreignKeyCell(state.value(referent, pair.reference), draft, reference));
      } else {
        if (!isMatchOnly && isNeeded) state.expectStored(referent, part, reference, draft.row);
        const isEarly = usesLiteral(referent, state, draft);
        const cells = pairs.map((pair) => {
          if (direct && (isEarly || (isInsert && !pair.field.optional))) return undefined;
          const cell = (isEarly ? this.#literal(state, pair.reference, referent) : undefined) ?? pending;
          put(draft, pair.field, cell);
          return cell;
        });
        if (cells.includes(pending)) draft.waiting = [...(draft.waiting ?? []), { reference, referent }];
      }
    }

    const rowFor = await storedReferents.resolve(part, reference, elsewhere, isMatchOnly);
    for (const { draft, values } of elsewhere) {
      const row = rowFor(values);
      for (const pair of pairs) put(draft, pair.field, foreignKeyCell(row?.get(pair.reference), draft, reference));
    }
  }

  #literal({ table }: TableState, field: Field, row: RowRef): Value | undefined {
    if (!this.#literals.has(field)) this.#literals.set(field, this.#run.dataset.values(table, field.name));
    return this.#literals.get(field)?.(row);
  }
}

/** Whether only a look in the database can tell which stored row this seed row stands for. */
function isOutOfRun(state: TableState, row: RowRef, looksUp: boolean): boolean {
  return state.outcome(row) === "not matched" || (looksUp && state.isStored(row));
}

function isToCome(state: TableState, row: RowRef): boolean {
  return !state.isMatchOnly && (state.outcome(row) ?? "new") === "new";
}

function literalRuleFor(purpose: Purpose): UsesLiteral {
  if (purpose === "compare") return () => false;
  // On a cycle, some row has to be matched before the row that its key refers to.
  if (purpose === "first match") return (referent, state) => state.outcome(referent) === undefined;

  // For an insert, the referent must go to the database in the same step, and no later than the row.
  let positions: Map<RowRef, number> | undefined;
  return (referent, { table }, { part, row }) => {
    positions ??= new Map(purpose.insert.batches.flatMap(({ rows }) => rows).map((each, position) => [each, position]));
    const [theirs, ours] = [positions.get(referent), positions.get(row)];
    if (theirs === undefined || ours === undefined) return false;
    return purpose.insert.entangled || (table.model === part.model && theirs <= ours);
  };
}

/** What a blank reference means for one field of its foreign key. */
function blankOf(draft: Draft, field: Field): DraftCell {
  if (field.optional) return null;
  const isSupplied = draft.cell(field) !== undefined || own(draft.part.rules.insertValues, field.name) !== undefined;
  return (isSupplied ? undefined : constantDefault(field)) ?? omitted;
}

/** A referenced field's value as a cell of the row that refers to it. NULL would refer to nothing. */
export function foreignKeyCell(value: Value | undefined, draft: Draft, { relation, columns }: Reference): DraftCell {
  if (value !== null) return value ?? pending;
  const fields = relation.references.map(({ name }) => name).join(" and ");
  const message = `the ${relation.related.name} that this cell names has no ${fields}, by which ${relation.name} refers to it`;
  const help = `give that ${relation.related.name} its ${fields}`;
  throw new Failure({ code: "unknown-reference", message, help }, placeOf(draft.part, draft.row, columns[0]));
}

function replace(draft: Draft, field: Field, cell: DraftCell): void {
  draft.set(field, cell);
}

/** Two compound foreign keys may share a field. The rows that they name must then agree on that field. */
function agree(draft: Draft, field: Field, cell: DraftCell): void {
  const given = draft.cell(field);
  if (given === undefined || given === null || isGap(given)) {
    if (given === undefined || !isOmitted(cell)) draft.set(field, cell);
  } else if (!isGap(cell) && cell !== null && !sameValue(field, cell, given)) {
    const message = `this row's references disagree on ${field.name}: ${shown(field, given)} and ${shown(field, cell)}`;
    throw new Failure({ code: "invalid-value", message, help: `name rows with the same ${field.name}` }, draft.place());
  }
}
