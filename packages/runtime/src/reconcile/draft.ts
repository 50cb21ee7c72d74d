import type { Mention } from "../check/references.ts";
import { type Cell, isGap } from "../dataset/cell.ts";
import { Target } from "../dataset/dataset.ts";
import { columnsFor, placeOf, type Reference, shown } from "../dataset/part.ts";
import type { Values } from "../dataset/table.ts";
import { Failure, type Place } from "../diagnostics/diagnostic.ts";
import type { Stage, Step } from "../order/schedule.ts";
import type { Field } from "../schema/model.ts";
import { omitted } from "../source/sheet.ts";
import { Objection, type Value } from "../values/codec.ts";
import type { Run } from "./run.ts";
import { Outcome, type TableRun } from "./table-run.ts";

/** A value that is not known yet: the id of a row that is still to be inserted. It differs from any stored value. */
export const pending = { is: "pending" } as const;

export type DraftCell = Cell | typeof pending;

/** A step's rows as values for the model's own fields, references resolved. */
export interface Draft {
  readonly step: Step;
  readonly state: TableRun;
  /** The number, in its table, of the part's first row. */
  readonly offset: number;
  /** The part's cells, as the files have them. */
  readonly cells: readonly Cell[][];
  readonly values: ReadonlyMap<Field, DraftCell[]>;
  /** References to rows that come later. They are set in a second pass. */
  readonly postponed: readonly { readonly index: number; readonly reference: Reference; readonly target: number }[];
}

export function placeIn({ step }: Draft, index: number, field?: Field): Place {
  return placeOf(step.part, step.rows[index]!, field && columnsFor(step.part, field)[0]);
}

/** Makes the drafts of one group. */
export class Drafter {
  readonly #run: Run;
  readonly #cyclic: boolean;
  readonly #literals = new Map<Field, Values | undefined>();

  constructor(run: Run, cyclic: boolean) {
    this.#run = run;
    this.#cyclic = cyclic;
  }

  /** Without a stage, the draft is only for matching, and any value that the files give will do. */
  async draft(step: Step, stage?: Stage): Promise<Draft> {
    const { part, table } = step;
    const cells = step.cells();
    const values = new Map<Field, DraftCell[]>();
    for (const [i, { relation, field }] of part.columns.entries()) if (!relation) values.set(field, cells[i]!);
    const draft = {
      step,
      state: this.#run.tables.get(table.model)!,
      offset: table.offsetOf(part),
      cells,
      values,
      postponed: [],
    };

    await this.#evaluateSql(draft);
    const goesWith = this.#cyclic ? togetherIn(step, stage) : () => false;
    for (const reference of part.references) {
      if (!reference.direct) await this.#resolve(draft, reference, goesWith);
      else if (this.#cyclic) this.#holdBack(draft, reference, goesWith);
    }
    return draft;
  }

  async #resolve(draft: OpenDraft, reference: Reference, goesWith: GoesWith): Promise<void> {
    const { step, cells, values } = draft;
    const { relation } = reference;
    const { dataset, storedTargets, writer } = this.#run;
    const targets = dataset.targets(reference);
    const state = this.#run.tables.get(relation.related);
    const narrowed = writer !== undefined && storedTargets.conditionFor(relation) !== undefined;
    const resolved = relation.fields.map(() => new Array<DraftCell>(step.rows.length).fill(omitted));
    const keyCells = reference.columns.map((column) => cells[step.part.columns.indexOf(column)]!);
    const elsewhere: (Mention & { index: number })[] = [];

    for (const [index, row] of step.rows.entries()) {
      const target = targets[row]!;
      if (target === Target.unstated) continue;
      const waiting = target >= 0 && !state!.isStored(target) && state!.outcomes[target] === Outcome.waiting;
      if (target !== Target.none && !waiting && (target < 0 || narrowed || !state!.isStored(target))) {
        elsewhere.push({ index, row, target, values: keyCells.map((column) => column[index] as Value) });
        continue;
      }
      const early = waiting && goesWith(state!, target, index);
      for (let i = 0; i < resolved.length; i++) {
        const field = relation.references[i]!;
        if (target === Target.none) resolved[i]![index] = relation.fields[i]!.optional ? null : omitted;
        else
          resolved[i]![index] =
            (waiting ? (early ? this.#literal(state!, field, target) : undefined) : state!.value(target, field)) ??
            pending;
      }
      if (waiting && resolved.some((column) => column[index] === pending))
        draft.postponed.push({ index, reference, target });
    }
    for (const [at, row] of (await storedTargets.resolve(step.part, reference, elsewhere)).entries()) {
      for (const [i, value] of row.entries()) resolved[i]![elsewhere[at]!.index] = value;
    }
    for (const [i, field] of relation.fields.entries()) {
      const given = values.get(field);
      values.set(field, given ? agreed(draft, field, given, resolved[i]!) : resolved[i]!);
    }
  }

  /** A foreign key that the file gives as it is must still wait for its row. */
  #holdBack(draft: OpenDraft, reference: Reference, goesWith: GoesWith): void {
    const { relation } = reference;
    const state = this.#run.tables.get(relation.related);
    const targets = this.#run.dataset.targets(reference);
    for (const [index, row] of draft.step.rows.entries()) {
      const target = targets[row]!;
      const waiting = target >= 0 && !state!.isStored(target) && state!.outcomes[target] === Outcome.waiting;
      if (!waiting || goesWith(state!, target, index)) continue;
      draft.postponed.push({ index, reference, target });
      for (const field of relation.fields.filter(({ optional }) => optional)) {
        const own = draft.cells[draft.step.part.columns.findIndex(({ path }) => path === field.name)];
        if (draft.values.get(field) === own) draft.values.set(field, [...own!]);
        draft.values.get(field)![index] = pending;
      }
    }
  }

  #literal({ table }: TableRun, field: Field, row: number): Value | undefined {
    if (!this.#literals.has(field)) this.#literals.set(field, this.#run.dataset.values(table, field.name));
    return this.#literals.get(field)?.[row];
  }

  async #evaluateSql(draft: OpenDraft): Promise<void> {
    const { part } = draft.step;
    for (const { field } of part.columns.filter(({ hasGaps, relation }) => hasGaps && !relation)) {
      const column = draft.values.get(field)!;
      const bySql = new Map<string, number[]>();
      for (const [index, cell] of column.entries()) {
        if (!isGap(cell) || cell.is !== "sql") continue;
        if (!bySql.has(cell.sql)) bySql.set(cell.sql, []);
        bySql.get(cell.sql)!.push(index);
      }
      for (const [sql, indexes] of bySql) {
        const place = placeIn(draft, indexes[0]!, field);
        const results = await this.#run.reader.evaluate({ model: part.model, field, sql, place }, indexes.length);
        for (const [i, index] of indexes.entries()) column[index] = results ? accepted(results[i]!, place) : pending;
      }
    }
  }
}

type OpenDraft = Draft & { values: Map<Field, DraftCell[]>; postponed: Draft["postponed"][number][] };

/** Whether a row that is not stored yet goes to the database with the row at `index`, and early enough for it. */
type GoesWith = (state: TableRun, target: number, index: number) => boolean;

function togetherIn(step: Step, stage: Stage | undefined): GoesWith {
  if (!stage) return () => true;
  const positions = new Map<string, number>();
  for (const { table, part, rows } of stage.steps) {
    for (const [i, row] of rows.entries()) positions.set(`${table.model.name} ${table.offsetOf(part) + row}`, i);
  }
  return ({ table }, target, index) => {
    const position = positions.get(`${table.model.name} ${target}`);
    return position !== undefined && (stage.entangled || (table === step.table && position <= index));
  };
}

/** Two compound foreign keys may share a field. They must then name rows that agree on it. */
function agreed(draft: Draft, field: Field, given: readonly DraftCell[], resolved: readonly DraftCell[]): DraftCell[] {
  return given.map((cell, index) => {
    const other = resolved[index]!;
    if (isGap(cell) || cell === null) return isGap(other) && other.is === "omitted" ? cell : other;
    if (isGap(other) || other === null || other === cell) return cell;
    const message = `this row's references disagree on ${field.name}: ${shown(field, cell)} and ${shown(field, other)}`;
    throw new Failure(
      { code: "invalid-value", message, help: `name rows with the same ${field.name}` },
      placeIn(draft, index),
    );
  });
}

/** A value that came about during the run, and that its column must be able to hold. Rounding is taken as meant. */
export function accepted(result: Value | Objection, place: Place, from = ""): Value {
  if (!(result instanceof Objection)) return result;
  if (result.problem.code === "rounded-value") return result.value!;
  throw new Failure({ ...result.problem, message: from + result.problem.message }, place);
}
