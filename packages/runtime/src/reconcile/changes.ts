import { isGap } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { pathsFor } from "../dataset/keys.ts";
import { type Column, columnsFor, type Part, placeOf, type Reference } from "../dataset/part.ts";
import { type Field, fieldAt } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import type { Value } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import type { Diff } from "./diff.ts";
import { valuesAtPath } from "./lookup.ts";
import type { Reader, Row } from "./store.ts";
import type { TableRun } from "./table-run.ts";

/**
 * One thing that `apply` would do. Values are text, as a seed file would have them; `null` is NULL.
 *
 * @example
 * const changes: Change[] = (await plan(prisma)).changes ?? [];
 * for (const { action, model, key } of changes) console.log(action, model, key);
 */
export interface Change {
  model: string;
  action: "insert" | "update" | "link" | "unlink" | "delete";
  /** The row's key, by field or reference path. */
  key: Record<string, string | null>;
  file?: string;
  line?: number;
  /** The values that would be written or removed, by field or reference path. */
  fields: Record<string, { from?: string | null; to?: string | null }>;
}

/** A link of a seed row. In a plan, an id that the database would generate is unknown. */
export interface Link {
  readonly row: number;
  readonly owner: Value | undefined;
  readonly other: Value | undefined;
  /** How the cell names the other row. */
  readonly name?: Value;
}

/** How many changes of one kind to one model a plan lists. The counts always cover all. */
const mostListed = 1000;

function textOf(field: Field, value: Value): string | null {
  if (value === null) return null;
  if (isSecret(field)) return "(hidden)";
  return field.type === "Float" || field.type === "Decimal" ? String(value) : codecFor(field).format(value);
}

/** Puts a plan's changes in the files' own terms: references by the keys that name them, not by ids. */
export class ChangeLog {
  readonly changes: Change[] = [];
  readonly #counts = new Map<string, number>();
  readonly #reader: Reader;
  readonly #dataset: Dataset;

  constructor(reader: Reader, dataset: Dataset) {
    this.#reader = reader;
    this.#dataset = dataset;
  }

  async addDiff({ draft, inserts, updates, storedFields }: Diff): Promise<void> {
    const { part, rows } = draft.step;
    const cellOf = (column: Column, index: number) => draft.cells[part.columns.indexOf(column)]![index]!;
    const add = (
      action: Change["action"],
      index: number,
      columns: readonly Column[],
      old?: (column: Column) => Value,
    ) => {
      const given = (each: readonly Column[]) => each.filter((column) => !isGap(cellOf(column, index)));
      const text = (column: Column) => textOf(column.field, cellOf(column, index) as Value);
      const keyColumns = given((part.key ?? []).flatMap((field) => columnsFor(part, field)));
      const fields = given(columns.filter((column) => !keyColumns.includes(column))).map((column) => [
        column.path,
        { ...(old && { from: textOf(column.field, old(column)) }), to: text(column) },
      ]);
      const key = Object.fromEntries(keyColumns.map((column) => [column.path, text(column)]));
      this.#add(part, rows[index], { action, key, fields: Object.fromEntries(fields) });
    };

    const own = part.columns.filter(({ relation }) => !relation?.links);
    for (const index of this.#room(part, "insert", inserts)) add("insert", index, own);

    const listed = this.#room(part, "update", updates);
    const changedIn = (changed: readonly Field[]) => [...new Set(changed.flatMap((field) => columnsFor(part, field)))];
    const oldNames = new Map<Column, Value[]>();
    for (const column of changedIn(listed.flatMap(({ changed }) => changed)).filter(({ relation }) => relation)) {
      const { related, fields, references, name } = column.relation!;
      const foreign = listed.map(({ stored }) => fields.map((field) => stored[storedFields.indexOf(field)] ?? null));
      oldNames.set(
        column,
        await valuesAtPath(this.#reader, related, references, foreign, column.path.slice(name.length + 1)),
      );
    }
    for (const [i, { index, changed, stored }] of listed.entries()) {
      add("update", index, changedIn(changed), (column) =>
        column.relation ? oldNames.get(column)![i]! : stored[storedFields.indexOf(column.field)]!,
      );
    }
  }

  async addLinks(part: Part, reference: Reference, added: readonly Link[], removed: readonly Link[]): Promise<void> {
    const { relation, columns, paths } = reference;
    const { field } = columns[0]!;
    const [linked, unlinked] = [this.#room(part, "link", added), this.#room(part, "unlink", removed)];
    if (linked.length + unlinked.length === 0) return;
    const names = await valuesAtPath(
      this.#reader,
      relation.related,
      relation.related.identity,
      unlinked.map(({ other }) => [other!]),
      paths[0]!,
    );
    const keyPaths = pathsFor(part, part.key ?? []) ?? [];
    const keyColumns = keyPaths.map((path) => this.#dataset.valuesIn(part, path));
    const keyOf = (row: number) =>
      Object.fromEntries(
        keyPaths.map((path, i) => [path, textOf(fieldAt(part.model, path).field, keyColumns[i]?.[row] ?? null)]),
      );
    for (const { row, name } of linked) {
      this.#add(part, row, {
        action: "link",
        key: keyOf(row),
        fields: { [relation.name]: { to: textOf(field, name!) } },
      });
    }
    for (const [i, { row }] of unlinked.entries()) {
      this.#add(part, row, {
        action: "unlink",
        key: keyOf(row),
        fields: { [relation.name]: { from: textOf(field, names[i]!) } },
      });
    }
  }

  async addDeletes({ table }: TableRun, all: readonly Row[]): Promise<void> {
    const { model } = table;
    const part = table.parts[0]!;
    const identities = this.#room(part, "delete", all);
    const keys = identities.map((): Change["key"] => ({}));
    for (const path of pathsFor(part, part.key ?? []) ?? []) {
      const values = await valuesAtPath(this.#reader, model, model.identity, identities, path);
      for (const [i, key] of keys.entries()) key[path] = textOf(fieldAt(model, path).field, values[i]!);
    }
    for (const key of keys) this.#add(part, undefined, { action: "delete", key, fields: {} });
  }

  #room<T>(part: Part, action: Change["action"], items: readonly T[]): readonly T[] {
    const name = `${part.model.name} ${action}`;
    const used = this.#counts.get(name) ?? 0;
    const taken = items.slice(0, mostListed - used);
    this.#counts.set(name, used + taken.length);
    return taken;
  }

  #add(part: Part, row: number | undefined, { action, key, fields }: Pick<Change, "action" | "key" | "fields">): void {
    const place = row === undefined ? undefined : placeOf(part, row, part.columns.at(-1));
    const where = place && { file: place.origin.file, ...(!place.origin.label && { line: place.address }) };
    this.changes.push({ model: part.model.name, action, key, ...where, fields });
  }
}
