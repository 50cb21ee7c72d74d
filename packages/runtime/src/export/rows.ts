import { describeKey } from "../check/uniqueness.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { findByKey, inBatches, valuesAtPath } from "../reconcile/lookup.ts";
import type { Reader, Row } from "../reconcile/store.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf, sameValue } from "../values/codecs.ts";
import { itemsOf } from "../values/list.ts";
import { columnsFor, type ExportColumn } from "./columns.ts";
import type { Overridden } from "./overrides.ts";
import { readFields } from "./selection.ts";

/** An order that is the same on every database: NULL first, numbers by size, text by code unit. */
function comparing(field: Field): (a: Value, b: Value) => number {
  const isDigits = field.type === "BigInt" || field.type === "Decimal";
  return (a, b) => {
    if (sameValue(field, a, b)) return 0;
    if (a === null || b === null) return a === null ? -1 : 1;
    return (isDigits && Number(a) - Number(b)) || (a < b ? -1 : 1);
  };
}

/** `the City with id 7`. */
export function describeRow(model: Model, identity: Row): string {
  const names = model.identity.map(({ name }) => name);
  return `the ${model.name} with ${describeKey(model, names, identity)}`;
}

/** Reads one model's rows as the values of a file's columns. */
export class ExportRows {
  readonly #reader: Reader;
  readonly #model: Model;
  readonly #columns: readonly ExportColumn[];
  readonly #restored: Overridden["restored"];

  constructor(
    reader: Reader,
    model: Model,
    columns: readonly ExportColumn[],
    restored: Overridden["restored"] = new Map(),
  ) {
    this.#restored = restored;
    this.#reader = reader;
    this.#model = model;
    this.#columns = columns;
  }

  /** The identities of the chosen rows, ordered by the cells that give `key`, and so by no id that is left out. */
  async sorted(identities: readonly Row[] | undefined, key: readonly Field[]): Promise<Row[]> {
    const { identity } = this.#model;
    const columns = columnsFor(key, this.#columns);
    const fields = this.#fieldsFor(columns);
    const stored = await readFields(this.#reader, this.#model, identities, fields);
    if (identities && stored.length < identities.length) throw this.#lost();
    const batches: Row[][] = [];
    for (const batch of inBatches(stored)) batches.push(await this.#cells(columns, fields, batch));
    const keys = batches.flat();
    const orders = columns.map(({ field }) => comparing(field));
    const compare = (a: number, b: number) => {
      let order = 0;
      for (let i = 0; order === 0 && i < orders.length; i++) order = orders[i]!(keys[a]![i]!, keys[b]![i]!);
      return order;
    };
    return [...keys.keys()].sort(compare).map((index) => stored[index]!.slice(0, identity.length));
  }

  /** The rows with these identities, in their order. */
  async read(identities: readonly Row[]): Promise<Row[]> {
    const model = this.#model;
    const by = model.identity;
    const fields = this.#fieldsFor(this.#columns);
    const found = await findByKey(this.#reader, { model, by, select: fields.slice(by.length) }, identities);
    const stored = identities.flatMap((identity) => found.get(keyOf(identity))?.slice(0, 1) ?? []);
    if (new Set(stored).size < identities.length) throw this.#lost();
    const rows = this.#restored.size === 0 ? stored : stored.map((row) => this.#restore(fields, row));
    this.#refuseHalfKeys(fields, rows);
    return this.#cells(this.#columns, fields, rows);
  }

  #restore(fields: readonly Field[], row: Row): Row {
    const values = this.#restored.get(keyOf(row.slice(0, this.#model.identity.length)));
    const restored = fields.map((field) => values?.get(field));
    return row.map((value, at) => (restored[at] === undefined ? value : restored[at]));
  }

  /** The identity first. */
  #fieldsFor(columns: readonly ExportColumn[]): Field[] {
    return [...new Set([...this.#model.identity, ...columns.flatMap((each) => each.relation?.fields ?? each.field)])];
  }

  async #cells(columns: readonly ExportColumn[], fields: readonly Field[], stored: readonly Row[]): Promise<Row[]> {
    const values: Value[][] = [];
    for (const { relation, field, path } of columns) {
      const positions = (relation?.fields ?? [field]).map((each) => fields.indexOf(each));
      const rest = path.slice(path.indexOf(".") + 1);
      if (!relation) values.push(stored.map((row) => row[positions[0]!]!));
      else if (relation.links) values.push(await this.#links(relation, rest, field, stored));
      else {
        const keys = stored.map((row): Row => positions.map((at) => row[at]!));
        const names = await valuesAtPath(this.#reader, relation.related, relation.references, keys, rest);
        const dangling = names.findIndex((name, i) => name === null && !keys[i]!.includes(null));
        if (dangling >= 0) throw this.#dangling(relation, stored[dangling]!);
        values.push(names);
      }
    }
    return stored.map((_, i) => values.map((column) => column[i]!));
  }

  async #links(relation: Relation, path: string, field: Field, stored: readonly Row[]): Promise<Value[]> {
    const { related } = relation;
    const lists = new Map<Value, Value[]>(stored.map(([id]) => [id!, []]));
    const restored = (id: Value) => this.#restored.get(id)?.get(relation);
    const ids = [...lists.keys()];
    const all = await this.#reader.links(
      relation,
      ids.filter((id) => restored(id) === undefined),
    );
    for (const id of ids) for (const other of itemsOf(restored(id) ?? "[]")) all.push([id, other]);
    for (const pairs of inBatches(all)) {
      const others = pairs.map((pair) => pair.slice(1));
      const names = await valuesAtPath(this.#reader, related, related.identity, others, path);
      for (const [i, pair] of pairs.entries()) {
        if (names[i] === null || !lists.has(pair[0]!)) throw this.#dangling(relation, pair);
        lists.get(pair[0]!)!.push(names[i]!);
      }
    }
    return [...lists.values()].map((names) => JSON.stringify(names.sort(comparing(field))));
  }

  /** A compound foreign key that is partly NULL names no row, so its other parts would be lost. */
  #refuseHalfKeys(fields: readonly Field[], stored: readonly Row[]): void {
    const relations = [...new Set(this.#columns.flatMap(({ relation }) => relation ?? []))];
    for (const [at, field] of fields.entries()) {
      const givers = relations.filter((relation) => relation.fields.includes(field));
      if (givers.length === 0 || this.#columns.some(({ path }) => path === field.name)) continue;
      const keys = givers.map((relation) => relation.fields.map((each) => fields.indexOf(each)));
      const half = stored.find((row) => row[at] !== null && keys.every((key) => key.some((i) => row[i] === null)));
      if (half) throw this.#dangling(givers[0]!, half);
    }
  }

  #dangling({ name, related }: Relation, row: Row): Failure {
    return new Failure({
      code: "unknown-reference",
      message: `${name} of ${describeRow(this.#model, row)} names no ${related.name} in the database`,
      help: "mend the row, or write its foreign key as it is with --ids",
    });
  }

  #lost(): Failure {
    const { name, identity } = this.#model;
    return new Failure({
      code: "ambiguous-key",
      message: `some rows of ${name} cannot be found by the ${identity.map((field) => field.name).join(" and ")} that Prisma reads for them`,
      help: "store those values as Prisma writes them, which for times is in whole milliseconds",
    });
  }
}
