import { inBatches } from "../../collections/lists.ts";
import { describeKey } from "../../dataset/describe.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { distinct, findByIdentity, findByKey, inBatchesOfBytes, valuesAtPath } from "../../reconcile/lookup.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row, StoredRow } from "../../reconcile/stored-row.ts";
import { isFormerField, labelPath } from "../../schema/labels.ts";
import { type Field, labelField, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf, sameValue } from "../../values/codecs.ts";
import { itemsOf } from "../../values/list.ts";
import type { Labels } from "../merge/labels.ts";
import type { Overridden } from "../merge/overrides.ts";
import { columnsFor, type ExportColumn } from "../naming/columns.ts";
import { readRows } from "./selection.ts";

/** Compares values in an order that is the same on every database: NULL first, numbers by size, text by code unit. */
function comparing(field: Field): (a: Value, b: Value) => number {
  const isDigits = field.type === "BigInt" || field.type === "Decimal";
  return (a, b) => {
    if (sameValue(field, a, b)) return 0;
    if (a === null || b === null) return a === null ? -1 : 1;
    // The final Z is cut off, because it would sort after the microseconds of a later time.
    if (field.type === "DateTime") return String(a).slice(0, -1) < String(b).slice(0, -1) ? -1 : 1;
    return (isDigits && Number(a) - Number(b)) || (a < b ? -1 : 1);
  };
}

function comparingRows(columns: readonly ExportColumn[]): (a: Row, b: Row) => number {
  const orders = columns.map(({ field, relation }) => comparing(relation?.links ? { ...field, list: false } : field));
  return (a, b) => {
    let order = 0;
    for (let i = 0; order === 0 && i < orders.length; i++) order = orders[i]!(a[i]!, b[i]!);
    return order;
  };
}

/** Describes a stored row for a message, as in `the City with id 7`. */
export function describeRow(model: Model, identity: Row): string {
  const names = model.identity.map(({ name }) => name);
  return `the ${model.name} with ${describeKey(model, names, identity)}`;
}

/** A stored row, as the values of an exported file's columns. */
export interface ExportedRow {
  valueIn(column: ExportColumn): Value;
  /** Describes the row for a message. */
  describe(): string;
}

/** Gives one column's value in a stored row. */
type Cells = (row: StoredRow) => Value;

/** Reads one model's rows as the values of a file's columns. */
export class ExportRows {
  readonly #reader: Reader;
  readonly #model: Model;
  readonly #columns: readonly ExportColumn[];
  readonly #labels: ReadonlyMap<Model, Labels>;
  readonly #restored: Overridden["restored"];

  constructor(
    reader: Reader,
    model: Model,
    columns: readonly ExportColumn[],
    labels: ReadonlyMap<Model, Labels>,
    restored: Overridden["restored"] = new Map(),
  ) {
    this.#labels = labels;
    this.#restored = restored;
    this.#reader = reader;
    this.#model = model;
    this.#columns = columns;
  }

  withColumns(columns: readonly ExportColumn[]): ExportRows {
    return new ExportRows(this.#reader, this.#model, columns, this.#labels, this.#restored);
  }

  /**
   * Sorts the rows' identities by the exported columns of `key`, so that the order depends on no id that is left out.
   */
  async sorted(identities: readonly Row[] | undefined, key: readonly Field[]): Promise<Row[]> {
    const columns = columnsFor(key, this.#columns);
    const stored = await readRows(this.#reader, this.#model, identities, fieldsFor(columns));
    if (identities && stored.length < identities.length) throw this.#lost();
    const keyed: { identity: Row; key: Row }[] = [];
    for (const batch of inBatches(stored)) {
      const cells = [...(await this.#cells(columns, batch)).values()];
      for (const row of batch)
        keyed.push({ identity: row.pick(this.#model.identity), key: cells.map((of) => of(row)) });
    }
    const order = comparingRows(columns);
    keyed.sort((a, b) => order(a.key, b.key));
    return keyed.map(({ identity }) => identity);
  }

  /** Reads the rows with these identities in their order, in batches that are bounded in bytes. */
  async *read(identities: readonly Row[]): AsyncGenerator<ExportedRow[]> {
    const query = { model: this.#model, by: this.#model.identity, select: fieldsFor(this.#columns) };
    for (const many of inBatches(identities)) {
      for await (const some of inBatchesOfBytes(this.#reader, query, many, (row) => row)) yield await this.#read(some);
    }
  }

  async #read(identities: readonly Row[]): Promise<ExportedRow[]> {
    const model = this.#model;
    const fields = fieldsFor(this.#columns);
    const found = await findByIdentity(this.#reader, model, identities, fields);
    const byIdentity = new Map(found.map((row) => [row.keyAt(model.identity), row]));
    const rows = identities.flatMap((identity) => byIdentity.get(keyOf(identity)) ?? []);
    if (new Set(rows).size < identities.length) throw this.#lost();
    if (this.#restored.size > 0) this.#restoreBaseValues(rows);
    this.#refusePartlyNullKeys(fields, rows);
    const cells = await this.#cells(this.#columns, rows);
    return rows.map((row) => ({
      valueIn: (column) => (cells.get(column) ?? own(column))(row),
      describe: () => describeRow(model, row.pick(model.identity)),
    }));
  }

  #restoreBaseValues(rows: readonly StoredRow[]): void {
    for (const row of rows) {
      const restored = this.#restored.get(row.keyAt(this.#model.identity)) ?? [];
      for (const [member, value] of restored) if ("column" in member) row.set(member, value);
    }
  }

  async #cells(columns: readonly ExportColumn[], rows: readonly StoredRow[]): Promise<Map<ExportColumn, Cells>> {
    const cells = new Map<ExportColumn, Cells>();
    for (const column of columns) {
      const { relation, path } = column;
      const rest = path.slice(path.indexOf(".") + 1);
      if (isName(column))
        cells.set(column, (row) => this.#nameOf(this.#model, column.field, row.keyAt(this.#model.identity)));
      else if (!relation) cells.set(column, own(column));
      else if (!relation.links) cells.set(column, await this.#names(relation, rest, rows));
      else if (!cells.has(column)) {
        const parallel = columns.filter((each) => each.relation === relation);
        for (const [each, lists] of await this.#links(relation, parallel, rows)) cells.set(each, lists);
      }
    }
    return cells;
  }

  #nameOf(model: Model, field: Field, identity: Value): Value {
    return this.#labels.get(model)?.cellOf(field, identity) ?? null;
  }

  /** As `valuesAtPath`, but the path may be the label. */
  async #valuesAt(model: Model, by: readonly Field[], keys: readonly Row[], path: string) {
    if (path !== labelPath) return valuesAtPath(this.#reader, model, by, keys, path);
    const whole = distinct(keys.filter((key) => !key.includes(null)));
    const found = await findByKey(this.#reader, { model, by, select: model.identity }, whole);
    return (key: Row) => this.#nameOf(model, labelField, found.get(keyOf(key))?.[0].keyAt(model.identity) ?? null);
  }

  async #names(relation: Relation, path: string, rows: readonly StoredRow[]): Promise<Cells> {
    const { related, fields, references } = relation;
    const keys = rows.map((row) => row.pick(fields));
    const nameOf = await this.#valuesAt(related, references, keys, path);
    return (row) => {
      const key = row.pick(fields);
      const name = nameOf(key);
      if (name === null && !key.includes(null)) throw this.#dangling(relation, row.pick(this.#model.identity));
      return name;
    };
  }

  /**
   * Reads all the columns of a many-to-many relation at once, since they must list the same links in the same order.
   */
  async #links(relation: Relation, columns: readonly ExportColumn[], rows: readonly StoredRow[]) {
    const { model, related, name } = relation;
    const lists = new Map<Value, Row[]>(rows.map((row) => [row.keyAt(model.identity), []]));
    const restored = (id: Value) => this.#restored.get(id)?.get(relation);
    const ids = [...lists.keys()];
    const all = await this.#reader.links(
      relation,
      ids.filter((id) => restored(id) === undefined),
    );
    for (const owner of ids) for (const other of itemsOf(restored(owner) ?? "[]")) all.push({ owner, other });
    for (const links of inBatches(all)) {
      const others = links.map(({ other }) => [other]);
      const names: ((id: Row) => Value)[] = [];
      for (const { path } of columns) {
        names.push(await this.#valuesAt(related, related.identity, others, path.slice(name.length + 1)));
      }
      for (const { owner, other } of links) {
        const [list, key] = [lists.get(owner), names.map((nameOf) => nameOf([other]))];
        if (key.includes(null) || !list) throw this.#dangling(relation, [owner]);
        list.push(key);
      }
    }
    const order = comparingRows(columns);
    for (const list of lists.values()) list.sort(order);
    return columns.map((column, at): [ExportColumn, Cells] => [
      column,
      (row) => JSON.stringify(lists.get(row.keyAt(model.identity))?.map((key) => key[at]) ?? []),
    ]);
  }

  /**
   * Refuses a compound foreign key that is partly NULL. It refers to no row, so a reference would lose its other
   * values.
   */
  #refusePartlyNullKeys(fields: readonly Field[], rows: readonly StoredRow[]): void {
    const relations = [...new Set(this.#columns.flatMap(({ relation }) => relation ?? []))];
    for (const field of fields) {
      const relationsOfField = relations.filter((relation) => relation.fields.includes(field));
      const [first] = relationsOfField;
      if (!first || this.#columns.some(({ path }) => path === field.name)) continue;
      const isPartlyNull = (row: StoredRow) =>
        relationsOfField.every((relation) => row.pick(relation.fields).includes(null));
      const partlyNull = rows.find((row) => row.get(field) !== null && isPartlyNull(row));
      if (partlyNull) throw this.#dangling(first, partlyNull.pick(this.#model.identity));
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
      help: "store those values as Prisma writes them, which on SQLite is in whole milliseconds for a time",
    });
  }
}

function fieldsFor(columns: readonly ExportColumn[]): Field[] {
  const stored = columns.filter((column) => !isName(column));
  return [...new Set(stored.flatMap(({ relation, field }) => relation?.fields ?? field))];
}

/** Whether the column is the row's own `$label` or `$was`. */
function isName({ path, field }: ExportColumn): boolean {
  return path === labelPath || isFormerField(field);
}

function own({ field, keeps }: ExportColumn): Cells {
  return (row) => (!keeps || keeps(row.get(field)) ? row.get(field) : null);
}
