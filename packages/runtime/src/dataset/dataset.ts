import { labelPath } from "../schema/labels.ts";
import { type Mark, markToJson } from "../schema/mark.ts";
import { firstStep, type Model, pairsOf } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Column } from "./column.ts";
import { indexRows, type KeyIndex, keysOf, type Values } from "./key-index.ts";
import { cellsFor, labelColumnOf, labelsIn } from "./labels.ts";
import { indexMarks, markColumnOf } from "./marks.ts";
import { columnsFor, type Part, valuesInColumn } from "./part.ts";
import type { ReadSource } from "./read-source.ts";
import { isSeedRow, type Reference, type Referent } from "./reference.ts";
import type { RowRef } from "./row-ref.ts";
import type { Spool } from "./spool.ts";
import type { Table } from "./table.ts";

type Referents = (row: RowRef) => Referent;

/**
 * The seed rows of one run, and the questions that span files. Answers are worked out on demand and remembered,
 * since they depend on each other in any order: a key may hold a reference, which needs another model's key.
 */
export class Dataset {
  readonly sources: readonly ReadSource[];
  readonly spool: Spool;
  readonly #tables: ReadonlyMap<Model, Table>;
  readonly #referents = new Map<Reference, Referents>();
  readonly #indexes = new Map<string, KeyIndex | undefined>();
  readonly #keyColumns = new Map<string, readonly (Values | undefined)[]>();
  readonly #marks = new Map<Table, ReadonlyMap<Value, RowRef>>();
  /** The questions that are being answered. A path that leads back to one of them has no answer. */
  readonly #asking = new Set<string | Reference>();

  constructor(sources: readonly ReadSource[], tables: Iterable<Table>, spool: Spool) {
    this.sources = sources;
    this.spool = spool;
    this.#tables = new Map([...tables].map((table) => [table.model, table]));
  }

  get tables(): Table[] {
    return [...this.#tables.values()];
  }

  table(model: Model): Table | undefined {
    return this.#tables.get(model);
  }

  /** The set that a part or a column comes from. Undefined for the base. */
  setOf({ origin }: Part | Column): string | undefined {
    return this.sources.find(({ part }) => part?.origin === origin)?.source.set;
  }

  /** Whether any of the model's files has the column `$label`. */
  isLabelled(model: Model): boolean {
    return this.table(model)?.parts.some(labelColumnOf) === true;
  }

  /** Whether the cells of a column may be labels as well as keys. */
  mixesLabels({ takesLabels, relation }: Column): boolean {
    return !!takesLabels && !!relation && this.isLabelled(relation.related);
  }

  /**
   * Each row's value at a path, through references if need be; nothing if the part cannot tell for any row. Where a cell
   * names a row by its label, and the files do not give that row's value, the label stands in for it unless `exactly`.
   */
  valuesIn(part: Part, path: string, exactly = false): Values | undefined {
    if (path === labelPath) return labelsIn(part);
    const column = part.columns.find((each) => each.path === path);
    if (column) return this.#cellsAsKeys(part, column, exactly);

    const step = firstStep(part.model, path);
    if (!step) {
      const field = part.model.fields.get(path);
      const relation = field && columnsFor(part, field)[0]?.relation;
      const pair = relation && pairsOf(relation).find((each) => each.field === field);
      return pair && this.valuesIn(part, `${relation.name}.${pair.reference.name}`, true);
    }
    const reference = part.references.find(({ relation }) => relation.name === step.relation?.name);
    if (!reference) return undefined;
    const own = reference.columns[reference.paths.indexOf(step.rest)];
    if (own) return valuesInColumn(part, own);

    const table = this.table(reference.relation.related);
    if (!table || this.#asking.has(reference)) return undefined;
    const referentOf = this.referents(part, reference);
    const valueIn = this.values(table, step.rest);
    if (!valueIn) return undefined;
    // A cell that several rows answer tells nothing of the first of them.
    const index = markColumnOf(reference) ? undefined : this.#indexes.get(`${table.model.name} ${reference.paths}`);
    const ambiguous = new Set(index?.repeats.values());
    return (row) => {
      const referent = referentOf(row);
      if (isSeedRow(referent)) return ambiguous.has(referent) ? undefined : valueIn(referent);
      return referent === "null" ? null : undefined;
    };
  }

  #cellsAsKeys(part: Part, column: Column, exactly: boolean): Values {
    const cellIn = valuesInColumn(part, column);
    const reference = this.mixesLabels(column)
      ? part.references.find(({ columns }) => columns.includes(column))
      : undefined;
    const table = reference && this.table(reference.relation.related);
    if (!reference || !table || this.#asking.has(reference)) return cellIn;
    const referentOf = this.referents(part, reference);
    const keyIn = this.values(table, column.path.slice(reference.relation.name.length + 1));
    return (row) => {
      const referent = referentOf(row);
      return isSeedRow(referent) ? (keyIn?.(referent) ?? (exactly ? undefined : cellIn(row))) : cellIn(row);
    };
  }

  /** The same for a whole table. */
  values(table: Table, path: string): Values | undefined {
    const question = `${table.model.name}.${path}`;
    if (this.#asking.has(question)) return undefined;
    this.#asking.add(question);
    const byPart = new Map(table.parts.map((part) => [part, this.valuesIn(part, path)]));
    this.#asking.delete(question);
    if (byPart.size === 1 || ![...byPart.values()].some(Boolean)) return byPart.get(table.parts[0]);
    return (row) => byPart.get(table.partOf(row))?.(row);
  }

  /** Nothing if no seed file of the table holds these paths. */
  index(table: Table, paths: readonly string[]): KeyIndex | undefined {
    const name = `${table.model.name} ${paths}`;
    if (!this.#indexes.has(name)) {
      const columns = paths.map((path) => this.values(table, path));
      const isKnown = columns.every((values) => values !== undefined);
      this.#indexes.set(name, isKnown ? indexRows(table.rows(), keysOf(columns)) : undefined);
    }
    return this.#indexes.get(name);
  }

  /** The seed rows by what a reference's cells may say of them: their keys, and their labels. */
  namedBy(reference: Reference): KeyIndex | undefined {
    const table = this.table(reference.relation.related);
    const keys = table && this.index(table, reference.paths);
    const labels = this.labelledBy(reference);
    if (!table || !labels) return keys;
    const name = `${table.model.name} ${reference.paths} or label`;
    if (!this.#indexes.has(name)) {
      const { rows = [], repeats = new Map(), unknown = 0 } = keys ?? {};
      this.#indexes.set(name, { rows: new Map([...rows, ...labels.rows]), repeats, unknown });
    }
    return this.#indexes.get(name);
  }

  /** The seed rows by what a reference's cells say if they have the label in the place of the natural key. */
  labelledBy({ relation, columns, paths }: Reference): KeyIndex | undefined {
    const table = this.table(relation.related);
    const column = columns.find((each) => each.relation === relation && this.mixesLabels(each));
    if (!table || !column) return undefined;
    const name = `${table.model.name} ${paths} as label`;
    if (!this.#indexes.has(name)) {
      const [labelIn, cellFor] = [this.values(table, labelPath), cellsFor(column.field)];
      const asCell: Values = (row) => {
        const label = labelIn?.(row);
        return label === undefined ? label : cellFor(String(label));
      };
      const all = paths.map((path, i) =>
        columns[i] === column ? asCell : (this.values(table, path) ?? (() => undefined)),
      );
      this.#indexes.set(name, indexRows(table.rows(), keysOf(all)));
    }
    return this.#indexes.get(name);
  }

  /** What to look a seed row up by, in the place of the `cells` that name it. Undefined if only its label names it. */
  keyOfReferent(
    { relation, columns, paths }: Reference,
    referent: RowRef,
    cells: readonly Value[],
  ): readonly Value[] | undefined {
    const table = this.table(relation.related);
    if (paths.includes(labelPath)) return undefined;
    if (!table || !columns.some((column) => this.mixesLabels(column))) return cells;
    const key = this.keyColumns(table, paths).map((valueIn) => valueIn?.(referent));
    return key.every((value) => value !== undefined) ? key : undefined;
  }

  /** The table's values at these paths, which are unpacked only once. */
  keyColumns(table: Table, paths: readonly string[]): readonly (Values | undefined)[] {
    const name = `${table.model.name} ${paths}`;
    const columns = this.#keyColumns.get(name) ?? paths.map((path) => this.values(table, path));
    this.#keyColumns.set(name, columns);
    return columns;
  }

  /** What the reference leads to, for each of the part's rows. */
  referents(part: Part, reference: Reference): Referents {
    const known = this.#referents.get(reference);
    if (known) return known;
    const referents = part.rows.over(this.#find(part, reference));
    this.#referents.set(reference, referents);
    return referents;
  }

  /** The row of this model that is written where the mark says. */
  marked(model: Model, mark: Mark): RowRef | undefined {
    return this.#markedByJson(model, markToJson(mark));
  }

  #markedByJson(model: Model, mark: Value): RowRef | undefined {
    const table = this.table(model);
    if (table && !this.#marks.has(table)) this.#marks.set(table, indexMarks(table));
    return table && this.#marks.get(table)?.get(mark);
  }

  #find(part: Part, reference: Reference): Referent[] {
    const { related } = reference.relation;
    const marks = markColumnOf(reference);
    if (marks) {
      const markIn = valuesInColumn(part, marks);
      return part.rows.slice().map((row) => this.#markedByJson(related, markIn(row) ?? null) ?? "unstated");
    }
    this.#asking.add(reference);
    const index = this.namedBy(reference);
    this.#asking.delete(reference);
    return findReferents(part, reference, index);
  }

  /** Frees the indexes. They are made again if they are needed. */
  forgetIndexes(): void {
    this.#indexes.clear();
    this.#marks.clear();
  }
}

function findReferents(part: Part, { columns, relation, direct }: Reference, index: KeyIndex | undefined): Referent[] {
  const all = columns.map((column) => ({ column, valueIn: valuesInColumn(part, column) }));
  const keyIn = keysOf(all.map(({ valueIn }) => valueIn));
  const naming = all.filter(({ column }) => column.relation === relation);
  const isNull = (row: RowRef) =>
    direct ? all.some(({ valueIn }) => valueIn(row) === null) : naming.every(({ valueIn }) => valueIn(row) === null);
  return part.rows.slice().map((row) => {
    const key = keyIn(row);
    if (key === undefined) return "unstated";
    return isNull(row) ? "null" : (index?.rows.get(key) ?? "elsewhere");
  });
}
