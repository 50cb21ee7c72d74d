import { grouped } from "../../collections/lists.ts";
import { fieldsBehind } from "../../config/rules.ts";
import { isGap } from "../../dataset/cell.ts";
import { isOwnField } from "../../dataset/column.ts";
import type { Part, RowBatch } from "../../dataset/part.ts";
import { RowMap, type RowRef } from "../../dataset/row-ref.ts";
import type { Field } from "../../schema/model.ts";
import { tellTime } from "../defaults.ts";
import { accepted, Draft, type DraftCell } from "../draft.ts";
import { type Purpose, Resolver } from "../references/resolver.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { noteAlteredJson, respell, useStoredForms } from "./stored-forms.ts";

/** Turns batches of seed rows into drafts. */
export class Drafter {
  readonly #run: Run;
  readonly #resolver: Resolver;
  /** A row may be drafted again, but its SQL is evaluated once. */
  readonly #evaluated = new Map<Field, RowMap<DraftCell | undefined>>();

  constructor(run: Run) {
    this.#run = run;
    this.#resolver = new Resolver(run);
  }

  /** Drafts the `wanted` rows of the batch. */
  async draft(state: TableState, batch: RowBatch, purpose: Purpose, wanted: (row: RowRef) => boolean) {
    const { part } = batch;
    const all = Draft.forRows(part, batch.rows, wanted);
    const drafts = all.filter((draft) => draft !== undefined);
    if (drafts.length === 0) return drafts;

    for (const column of part.columns.filter((each) => isOwnField(each) || each.relation?.fields.length)) {
      const cells = batch.cells(column);
      const { field } = column;
      if (!column.relation) for (let i = 0; i < cells.length; i++) all[i]?.set(field, cells[i]);
      if (part.references.some(({ columns }) => columns.includes(column))) {
        for (let i = 0; i < cells.length; i++) all[i]?.setWritten(column, cells[i]);
      }
      const matters = !state.isMatchOnly || part.key?.includes(column.field);
      if (column.hasGaps && !column.relation && matters) await this.#evaluateSql(part, column.field, drafts);
    }
    if (typeof purpose === "string") this.#forStoredRows(part, drafts);
    if (this.#run.reader.whyCutsTimes(part.model)) for (const draft of drafts) draft.cutsTimes = true;
    useStoredForms(this.#run, part, drafts, !state.isMatchOnly);
    await respell(this.#run, part, drafts, state.isMatchOnly);
    if (!state.isMatchOnly) await noteAlteredJson(this.#run, part, drafts);
    await this.#resolver.resolve(state, part, drafts, purpose);
    return drafts;
  }

  /** A stored row keeps its id whatever its label is, and gets a new time only where the config says `refresh`. */
  #forStoredRows({ model, rules, hasLabelId }: Part, drafts: readonly Draft[]): void {
    const [id] = model.id;
    if (id && hasLabelId) for (const draft of drafts) if (hasLabelId(draft.row)) draft.set(id, undefined);
    for (const field of fieldsBehind(model, rules.refresh)) {
      for (const draft of drafts.filter((each) => each.clockText(field))) {
        tellTime(this.#run.generated, draft, field);
        draft.refreshed = [...(draft.refreshed ?? []), field];
      }
    }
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
      for (const [i, { draft }] of alike.entries()) known.set(draft.row, accepted(results?.[i], place));
    }
    for (const { draft, sql } of withSql) draft.setResult(field, sql, known.get(draft.row));
  }
}
