import type { Column } from "../../dataset/column.ts";
import { pathsFor } from "../../dataset/keys.ts";
import type { LinkName } from "../../dataset/link-lists.ts";
import { columnsFor, type Part, placeOf } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { lineOfRow } from "../../diagnostics/diagnostic.ts";
import { isMark, isMarkPath } from "../../schema/mark.ts";
import { type Field, fieldAt, firstStep, type Model, markField } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor, constantDefault } from "../../values/codecs.ts";
import type { ValueIn } from "../diff/holders.ts";
import { readLeftovers } from "../diff/leftovers.ts";
import type { Draft } from "../draft.ts";
import { valuesAtPath } from "../lookup.ts";
import type { Executor, Inserts, Leftovers, Relinking, Update } from "../operations.ts";
import type { Run } from "../run.ts";
import type { Row, StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import type { AsIfWritten } from "./as-if-written/reader.ts";
import type { Change } from "./change.ts";
import { Displaced } from "./displaced.ts";

/** How many changes of one kind to one model a plan lists. The counts always cover all. */
const mostListed = 1000;

/** Puts a plan's changes in the files' own terms: references by the keys that name them, not by ids. */
export class Listing implements Executor {
  readonly changes: Change[] = [];
  readonly #counts = new Map<string, number>();
  /** They are found before a table's inserts, and listed after. */
  readonly #updates: Change[] = [];
  readonly #run: Run;
  readonly #asIf: AsIfWritten;
  readonly #displaced: Displaced;
  /** The updated rows of each table that deletes, as they would be. */
  readonly #updated = new Map<TableState, ValueIn[]>();

  constructor(run: Run, asIf: AsIfWritten) {
    this.#run = run;
    this.#asIf = asIf;
    this.#displaced = new Displaced(run, asIf);
  }

  async start(): Promise<void> {}

  async rename(state: TableState, renames: readonly Update[]): Promise<void> {
    this.#pretend(state, renames);
    await this.afterUpdates(state);
  }

  async update(state: TableState, updates: readonly Update[]): Promise<void> {
    const part = updates[0]?.draft.part;
    if (!part) return;
    const listed = this.#room(part, "update", updates);
    const columnsOf = (changed: readonly Field[]) => [...new Set(changed.flatMap((field) => columnsFor(part, field)))];
    const oldValues = new Map<Column, (stored: StoredRow) => Value>();
    const rows = listed.map(({ stored }) => stored);
    for (const column of columnsOf(listed.flatMap(({ changed }) => changed))) {
      if (isMarkPath(column.path)) continue;
      oldValues.set(column, await this.#valuesAt(part.model, rows, column.path));
    }
    for (const { draft, stored, changed, renamedFrom } of listed) {
      this.#addRow("update", draft, columnsOf(changed), (column) =>
        !column.relation && renamedFrom?.has(column.field)
          ? renamedFrom.get(column.field)
          : oldValues.get(column)?.(stored),
      );
    }
    this.#pretend(state, updates);
  }

  async afterUpdates(state: TableState): Promise<void> {
    await this.#displaced.makeRoom(state, this.#updated.get(state)?.splice(0) ?? []);
    this.#asIf.settle();
  }

  async insert(inserts: readonly Inserts[]): Promise<void> {
    for (const { state, part, drafts } of inserts) {
      const columns = part.columns.filter(({ relation }) => !relation?.links);
      for (const draft of this.#room(part, "insert", drafts)) this.#addRow("insert", draft, columns);
      const rows = drafts.map((draft) => {
        state.note(draft.row, "inserted", (field) => draft.value(field));
        return (field: Field) => (draft.cell(field) === undefined ? constantDefault(field) : draft.value(field));
      });
      for (const relation of this.#relationsToLeftovers(part.model))
        for (const row of rows) this.#asIf.point(relation, row);
      await this.#displaced.makeRoom(state, rows);
      this.#asIf.settle();
    }
  }

  async afterInserts(): Promise<void> {
    this.changes.push(...this.#updates.splice(0));
  }

  async relink(relinking: Relinking): Promise<void> {
    const { part, reference, added, removed } = relinking;
    const { related, name } = reference.relation;
    this.#asIf.relink(relinking);
    const [linked, unlinked] = [this.#room(part, "link", added), this.#room(part, "unlink", removed)];
    if (linked.length + unlinked.length === 0) return;

    const others = unlinked.map(({ other }) => [other]);
    const stored: ((id: Row) => Value)[] = [];
    for (const path of reference.paths) {
      stored.push(await valuesAtPath(this.#run.reader, related, related.identity, others, path));
    }
    const storedName = (id: Value) => stored.map((valueIn) => valueIn([id]));
    const keyColumns = keyPathsOf(part).map((path) => ({ path, valueIn: this.#run.dataset.valuesIn(part, path) }));
    const add = (row: RowRef, action: Change["action"], side: "from" | "to", values: LinkName) => {
      const fields = reference.columns.map(({ field, path }, i, { length }) => [
        length === 1 ? name : path,
        { [side]: isMark(values) ? "(nested)" : textOf(field, values[i] ?? null) },
      ]);
      const key = keyColumns.map(({ path, valueIn }) => [path, textAt(part, path, valueIn?.(row) ?? null)]);
      this.#add(part, row, { action, key: Object.fromEntries(key), fields: Object.fromEntries(fields) });
    };
    for (const { row, name } of linked) add(row, "link", "to", name);
    for (const { row, other } of unlinked) add(row, "unlink", "from", storedName(other));
  }

  async delete(all: readonly Leftovers[]): Promise<void> {
    for (const { state, identities } of all) {
      const { model, parts } = state.table;
      const [part] = parts;
      state.deleted += identities.size;
      const listed = this.#room(part, "delete", [...identities.values()]);
      const rows = [...(await readLeftovers(this.#run, state, listed)).values()];
      const keys = new Map(rows.map((row): [StoredRow, Change["key"]] => [row, {}]));
      for (const path of keyPathsOf(part)) {
        const valueIn = await this.#valuesAt(model, rows, path);
        for (const [row, key] of keys) key[path] = textAt(part, path, valueIn(row));
      }
      for (const key of keys.values()) this.#add(part, undefined, { action: "delete", key, fields: {} });
    }
  }

  async end(): Promise<void> {}

  #pretend(state: TableState, updates: readonly Update[]): void {
    const relations = this.#relationsToLeftovers(state.table.model);
    const updated = this.#updated.get(state) ?? [];
    this.#updated.set(state, updated);
    for (const update of updates) {
      const { draft, stored, changed } = update;
      state.note(draft.row, "updated", (field) => (changed.includes(field) ? draft.value(field) : undefined));
      this.#asIf.update(update);
      const valueIn = (field: Field) => (changed.includes(field) ? draft.value(field) : stored.known(field));
      if (state.unclaimed) updated.push(valueIn);
      for (const relation of relations) {
        if (relation.fields.some((field) => changed.includes(field))) this.#asIf.point(relation, valueIn);
      }
    }
  }

  #relationsToLeftovers(model: Model) {
    return this.#asIf.foreignKeys(model).filter(({ related }) => this.#run.states.get(related)?.unclaimed?.size);
  }

  /** Gives each of these stored rows' value at a path. */
  async #valuesAt(model: Model, rows: readonly StoredRow[], path: string): Promise<(row: StoredRow) => Value> {
    const { field } = fieldAt(model, path);
    const step = firstStep(model, path);
    const real = (value: Value) => this.#displaced.realValue(step?.relation.related ?? model, field, value);
    if (!step) return (row) => real(row.get(field));
    const { related, fields, references } = step.relation;
    const foreignKey = (row: StoredRow) => fields.map((each) => row.known(each) ?? null);
    const valueFor = await valuesAtPath(this.#run.reader, related, references, rows.map(foreignKey), step.rest);
    return (row) => real(valueFor(foreignKey(row)));
  }

  #addRow(
    action: Change["action"],
    draft: Draft,
    columns: readonly Column[],
    oldValue?: (column: Column) => Value | undefined,
  ): void {
    const { part } = draft;
    const given = (some: readonly Column[]) =>
      some.flatMap((column) => {
        const value = draft.written(column);
        const clockText = column.relation ? undefined : draft.clockText(column.field);
        const text = value === undefined ? clockText : textOf(column.field, value);
        return text === undefined ? [] : { column, text };
      });
    const keyColumns = (part.key ?? []).flatMap((field) => columnsFor(part, field));
    const key = given(keyColumns).map(({ column, text }) => [nameOf(column.path), text]);
    const fields = given(columns.filter((column) => !keyColumns.includes(column))).map(({ column, text }) => {
      const from = oldValue?.(column);
      return [nameOf(column.path), { ...(from !== undefined && { from: textOf(column.field, from) }), to: text }];
    });
    this.#add(part, draft.row, { action, key: Object.fromEntries(key), fields: Object.fromEntries(fields) });
  }

  #room<T>(part: Part, action: Change["action"], items: readonly T[]): readonly T[] {
    const name = `${part.model.name} ${action}`;
    const used = this.#counts.get(name) ?? 0;
    const taken = items.slice(0, mostListed - used);
    this.#counts.set(name, used + taken.length);
    return taken;
  }

  #add(part: Part, row: RowRef | undefined, { action, key, fields }: Pick<Change, "action" | "key" | "fields">): void {
    const place = row === undefined ? undefined : placeOf(part, row, part.columns.at(-1));
    const line = place && lineOfRow(place.origin, place.address);
    const where = place && { file: place.origin.file, ...(line !== undefined && { line }) };
    (action === "update" ? this.#updates : this.changes).push({
      model: part.model.name,
      action,
      key,
      ...where,
      fields,
    });
  }
}

/** A column of marks goes by its relation's name. */
function nameOf(path: string): string {
  return isMarkPath(path) ? path.slice(0, path.lastIndexOf(".")) : path;
}

function keyPathsOf(part: Part): string[] {
  const paths = pathsFor(part, part.key ?? []) ?? [];
  return paths.some(isMarkPath) ? (part.key ?? []).map(({ name }) => name) : paths;
}

function textAt({ model }: Part, path: string, value: Value): string | null {
  return textOf(fieldAt(model, path).field, value);
}

function textOf(field: Field, value: Value): string | null {
  if (value === null) return null;
  if (field === markField) return "(nested)";
  if (isSecret(field)) return "(hidden)";
  return field.type === "Float" || field.type === "Decimal" ? String(value) : codecFor(field).format(value);
}
