import type { Column } from "../../dataset/column.ts";
import { pathsFor } from "../../dataset/keys.ts";
import { columnsFor, type Part, placeOf } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { type Field, fieldAt } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import type { Executor, Inserts, Leftovers, Relinking, Update } from "../changes.ts";
import type { Draft } from "../draft.ts";
import { valuesAtPath } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import type { AsIfWritten } from "./as-if-written.ts";
import type { Change } from "./change.ts";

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

  constructor(run: Run, asIf: AsIfWritten) {
    this.#run = run;
    this.#asIf = asIf;
  }

  async start(): Promise<void> {}

  async rename(state: TableState, renames: readonly Update[]): Promise<void> {
    this.#pretend(state, renames);
    this.#asIf.settle();
  }

  async update(state: TableState, updates: readonly Update[]): Promise<void> {
    const part = updates[0]?.draft.part;
    if (!part) return;
    const listed = this.#room(part, "update", updates);
    const columnsOf = (changed: readonly Field[]) => [...new Set(changed.flatMap((field) => columnsFor(part, field)))];
    const oldNames = new Map<Column, (stored: StoredRow) => Value>();
    for (const column of columnsOf(listed.flatMap(({ changed }) => changed))) {
      if (!column.relation) continue;
      const { related, fields, references, name } = column.relation;
      const foreignKey = (stored: StoredRow) => fields.map((field) => stored.known(field) ?? null);
      const keys = listed.map(({ stored }) => foreignKey(stored));
      const nameOf = await valuesAtPath(
        this.#run.reader,
        related,
        references,
        keys,
        column.path.slice(name.length + 1),
      );
      oldNames.set(column, (stored) => nameOf(foreignKey(stored)));
    }
    for (const { draft, stored, changed, renamedFrom } of listed) {
      this.#addRow("update", draft, columnsOf(changed), (column) => {
        if (column.relation) return oldNames.get(column)?.(stored);
        return renamedFrom?.has(column.field) ? renamedFrom.get(column.field) : stored.get(column.field);
      });
    }
    this.#pretend(state, updates);
  }

  async afterUpdates(): Promise<void> {
    this.#asIf.settle();
  }

  async insert(inserts: readonly Inserts[]): Promise<void> {
    for (const { state, part, drafts } of inserts) {
      const columns = part.columns.filter(({ relation }) => !relation?.links);
      for (const draft of this.#room(part, "insert", drafts)) this.#addRow("insert", draft, columns);
      for (const draft of drafts) state.note(draft.row, "inserted", (field) => draft.value(field));
    }
  }

  async afterInserts(): Promise<void> {
    this.changes.push(...this.#updates.splice(0));
  }

  async relink(relinking: Relinking): Promise<void> {
    const { part, reference, added, removed } = relinking;
    const { related, name } = reference.relation;
    const { field } = reference.columns[0];
    this.#asIf.relink(relinking);
    const [linked, unlinked] = [this.#room(part, "link", added), this.#room(part, "unlink", removed)];
    if (linked.length + unlinked.length === 0) return;

    const others = unlinked.map(({ other }) => [other]);
    const nameOf = await valuesAtPath(this.#run.reader, related, related.identity, others, reference.paths.join());
    const keyColumns = keyPathsOf(part).map((path) => ({ path, valueIn: this.#run.dataset.valuesIn(part, path) }));
    const add = (row: RowRef, action: Change["action"], change: Change["fields"][string]) => {
      const key = keyColumns.map(({ path, valueIn }) => [path, textAt(part, path, valueIn?.(row) ?? null)]);
      this.#add(part, row, { action, key: Object.fromEntries(key), fields: { [name]: change } });
    };
    for (const { row, name } of linked) add(row, "link", { to: textOf(field, name) });
    for (const { row, other } of unlinked) add(row, "unlink", { from: textOf(field, nameOf([other])) });
  }

  async delete(all: readonly Leftovers[]): Promise<void> {
    for (const { state, identities } of all) {
      const { model, parts } = state.table;
      const [part] = parts;
      state.deleted += identities.size;
      const listed = this.#room(part, "delete", [...identities.values()]);
      const keys = new Map(listed.map((identity): [typeof identity, Change["key"]] => [identity, {}]));
      for (const path of keyPathsOf(part)) {
        const valueIn = await valuesAtPath(this.#run.reader, model, model.identity, listed, path);
        for (const [identity, key] of keys) key[path] = textAt(part, path, valueIn(identity));
      }
      for (const key of keys.values()) this.#add(part, undefined, { action: "delete", key, fields: {} });
    }
  }

  async end(): Promise<void> {}

  #pretend(state: TableState, updates: readonly Update[]): void {
    for (const update of updates) {
      const { draft, changed } = update;
      state.note(draft.row, "updated", (field) => (changed.includes(field) ? draft.value(field) : undefined));
      this.#asIf.update(update);
    }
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
        return value === undefined ? [] : { column, text: textOf(column.field, value) };
      });
    const keyColumns = (part.key ?? []).flatMap((field) => columnsFor(part, field));
    const key = given(keyColumns).map(({ column, text }) => [column.path, text]);
    const fields = given(columns.filter((column) => !keyColumns.includes(column))).map(({ column, text }) => {
      const from = oldValue?.(column);
      return [column.path, { ...(from !== undefined && { from: textOf(column.field, from) }), to: text }];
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
    const where = place && { file: place.origin.file, ...(!place.origin.label && { line: place.address }) };
    (action === "update" ? this.#updates : this.changes).push({
      model: part.model.name,
      action,
      key,
      ...where,
      fields,
    });
  }
}

function keyPathsOf(part: Part): string[] {
  return pathsFor(part, part.key ?? []) ?? [];
}

function textAt({ model }: Part, path: string, value: Value): string | null {
  return textOf(fieldAt(model, path).field, value);
}

function textOf(field: Field, value: Value): string | null {
  if (value === null) return null;
  if (isSecret(field)) return "(hidden)";
  return field.type === "Float" || field.type === "Decimal" ? String(value) : codecFor(field).format(value);
}
