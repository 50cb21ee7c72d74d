import type { Findings } from "../diagnostics/findings.ts";
import { firstStep, type Model } from "../schema/model.ts";
import { type Cell, isGap } from "./cell.ts";
import { mergeOverrides } from "./overrides.ts";
import { cellsIn, columnsFor, type Part, type Reference } from "./part.ts";
import type { ReadSource } from "./read-source.ts";
import type { Spool } from "./spool.ts";
import { type Index, indexRows, keyAt, Table, type Values } from "./table.ts";

/** What a reference leads to, where that is no seed row. */
export const Target = {
  /** A row that only the database can have. */
  elsewhere: -1,
  /** NULL. */
  none: -2,
  /** The cells are omitted or broken. */
  unstated: -3,
} as const;

/**
 * The seed rows of one run, and the questions that span files. Answers are worked out on demand and remembered,
 * since they depend on each other in any order: a key may hold a reference, which needs another model's key.
 */
export class Dataset {
  readonly sources: readonly ReadSource[];
  readonly spool: Spool;
  readonly #findings: Findings;
  readonly #parts = new Map<Model, Part[]>();
  readonly #tables = new Map<Model, Table>();
  readonly #targets = new Map<Reference, Int32Array | undefined>();
  readonly #indexes = new Map<Table, Map<string, Index | undefined>>();

  constructor(sources: readonly ReadSource[], spool: Spool, findings: Findings) {
    this.sources = sources;
    this.spool = spool;
    this.#findings = findings;
    for (const { part } of sources) {
      if (part && part.rules.mode !== "ignore")
        this.#parts.set(part.model, [...(this.#parts.get(part.model) ?? []), part]);
    }
  }

  get tables(): Table[] {
    return [...this.#parts.keys()].map((model) => this.table(model)!);
  }

  /** A model's rows, with those that later files override merged. */
  table(model: Model): Table | undefined {
    const parts = this.#parts.get(model);
    if (parts && !this.#tables.has(model)) {
      // Merging may ask for this same table, and then has to make do with the rows as they are.
      this.#tables.set(model, new Table(model, parts));
      if (parts.length > 1) {
        const valuesIn = (part: Part, path: string) => this.valuesIn(part, path);
        const folderOf = (part: Part) => this.sources.find((read) => read.part?.origin === part.origin)?.source.set;
        const merged = mergeOverrides(parts, { valuesIn, folderOf, spool: this.spool, findings: this.#findings });
        this.#tables.set(model, new Table(model, merged));
        this.#targets.clear();
        this.#indexes.clear();
      }
    }
    return this.#tables.get(model);
  }

  /** Each row's value at a path, through references if need be; nothing if the part cannot tell for any row. */
  valuesIn(part: Part, path: string): Values | undefined {
    const column = part.columns.find((each) => each.path === path);
    if (column) return withoutGaps(cellsIn(column));

    const step = firstStep(part.model, path);
    if (!step) {
      const field = part.model.fields.get(path)!;
      const relation = columnsFor(part, field)[0]?.relation;
      return (
        relation && this.valuesIn(part, `${relation.name}.${relation.references[relation.fields.indexOf(field)]!.name}`)
      );
    }
    const reference = part.references.find(({ relation }) => relation.name === step.relation?.name);
    if (!reference) return undefined;
    const own = reference.columns[reference.paths.indexOf(step.rest)];
    if (own) return withoutGaps(cellsIn(own));
    const table = this.table(reference.relation.related);
    const targets = table && this.#resolve(reference);
    const values = targets && this.values(table, step.rest);
    return values && Array.from(targets, (row) => (row === Target.none ? null : values[row]));
  }

  /** The same for a whole table. */
  values(table: Table, path: string): Values | undefined {
    const key = `${table.model.name}.${path}`;
    if (this.#asking.has(key)) return undefined;
    this.#asking.add(key);
    const all = table.parts.map((part) => this.valuesIn(part, path));
    this.#asking.delete(key);
    if (all.length === 1 || all.every((values) => !values)) return all[0];
    return ([] as Values).concat(
      ...all.map((values, i) => values ?? new Array(table.parts[i]!.addresses.length).fill(undefined)),
    );
  }

  readonly #asking = new Set<string>();

  /** Nothing if no seed file of the table holds these paths. */
  index(table: Table, paths: readonly string[]): Index | undefined {
    const known = this.#indexes.get(table) ?? new Map<string, Index | undefined>();
    this.#indexes.set(table, known);
    const name = paths.join();
    if (!known.has(name)) {
      const columns = paths.map((path) => this.values(table, path));
      known.set(name, columns.every((values) => values !== undefined) ? indexRows(columns, table.size) : undefined);
    }
    return known.get(name);
  }

  /** For each row, the number of the seed row that it refers to, or a `Target`. */
  targets(reference: Reference): Int32Array {
    return this.#resolve(reference)!;
  }

  /** Frees the indexes. They are made again if they are needed. */
  forgetIndexes(): void {
    this.#indexes.clear();
  }

  /** Nothing while the answer is being worked out already, as it is for a path that leads back to itself. */
  #resolve(reference: Reference): Int32Array | undefined {
    const table = this.table(reference.relation.related);
    if (this.#targets.has(reference)) return this.#targets.get(reference);
    this.#targets.set(reference, undefined);
    const index = table && this.index(table, reference.paths);
    const columns = reference.columns.map((column) => withoutGaps(cellsIn(column)));
    const own = columns.filter((_, i) => reference.columns[i]!.relation === reference.relation);
    const targets = new Int32Array(columns[0]!.length);
    for (let row = 0; row < targets.length; row++) {
      const key = keyAt(columns, row);
      const isNull = (values: Values) => values[row] === null;
      if (key === undefined) targets[row] = Target.unstated;
      else if (reference.direct ? columns.some(isNull) : own.every(isNull)) targets[row] = Target.none;
      else targets[row] = index?.rows.get(key) ?? Target.elsewhere;
    }
    this.#targets.set(reference, targets);
    return targets;
  }
}

function withoutGaps(cells: (Cell | undefined)[]): Values {
  for (let i = 0; i < cells.length; i++) if (isGap(cells[i]!)) cells[i] = undefined;
  return cells as Values;
}
