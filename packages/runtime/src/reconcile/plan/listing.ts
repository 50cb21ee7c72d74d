// Describes the changes in a stream of operations in the files' own terms: references by the keys that name them, and
// not by ids. The listing only looks on, so a plan and an apply can both have one.
import { inBatches } from "../../collections/lists.ts";
import type { Column } from "../../dataset/column.ts";
import { pathsFor } from "../../dataset/keys.ts";
import type { LinkName } from "../../dataset/link-lists.ts";
import { columnsFor, type Part, placeOf } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Table } from "../../dataset/table.ts";
import { lineOfRow } from "../../diagnostics/diagnostic.ts";
import { isMark, isMarkPath } from "../../schema/mark.ts";
import { type Field, fieldAt, markField } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import { readLeftovers } from "../diff/leftovers.ts";
import type { Draft } from "../draft.ts";
import { draftsOfVerbatim } from "../fast-paths/verbatim.ts";
import { valuesAtPath } from "../lookup.ts";
import { type LinkChanges, type Operation, type Operations, type Update, unknownOperation } from "../operations.ts";
import type { Run } from "../run.ts";
import type { Row, StoredRow } from "../stored-row.ts";
import { isPlaceholder } from "./as-if-written/placeholder.ts";
import type { Change, ChangeSink } from "./change.ts";
import { StoredValues } from "./stored-values.ts";

/** Passes the operations on, and tells the sinks of each change first. */
export function listing(run: Run, operations: Operations, sinks: readonly ChangeSink[]): Operations {
  const listings = sinks.map((sink) => new Listing(run, sink));
  async function* listed(): Operations {
    for await (const operation of operations) {
      for (const each of listings) await each.note(operation);
      yield operation;
    }
  }
  return sinks.length > 0 ? listed() : operations;
}

class Listing {
  readonly #run: Run;
  readonly #sink: ChangeSink;
  readonly #stored: StoredValues;

  constructor(run: Run, sink: ChangeSink) {
    this.#run = run;
    this.#sink = sink;
    this.#stored = new StoredValues(run.reader);
  }

  async note(operation: Operation): Promise<void> {
    switch (operation.kind) {
      case "prepare-insert":
        return this.#inserts(operation.part, this.#wanted(operation.part, "insert", operation.drafts));
      case "insert-verbatim": {
        const { part, rows } = operation.batch;
        const { length } = this.#wanted(part, "insert", rows);
        return this.#inserts(part, length > 0 ? draftsOfVerbatim(operation.batch).slice(0, length) : []);
      }
      case "prepare-update":
        return this.#updates(operation.part, this.#wanted(operation.part, "update", operation.updates));
      case "prepare-links":
        return this.#links(operation);
      case "prepare-delete":
        return this.#deletes(operation.table, this.#wanted(operation.table.parts[0], "delete", operation.identities));
      case "update":
        if (operation.isTemporary) this.#stored.noteTemporary(operation.edits);
        return;

      // These carry out what has been listed, or change no row.
      case "insert":
      case "link":
      case "unlink":
      case "delete":
      case "start-table":
      case "finish-rows":
      case "end-table":
      case "defer-foreign-keys":
      case "check-foreign-keys":
        return;
      default:
        unknownOperation(operation);
    }
  }

  #wanted<T>({ model }: Part, action: Change["action"], items: readonly T[]): readonly T[] {
    return items.slice(0, this.#sink.offer(model.name, action, items.length));
  }

  async #inserts(part: Part, drafts: readonly Draft[]): Promise<void> {
    const columns = part.columns.filter(({ relation }) => !relation?.links);
    for (const draft of drafts) this.#addRow("insert", draft, columns);
  }

  async #updates(part: Part, updates: readonly Update[]): Promise<void> {
    const columnsOf = (changed: readonly Field[]) => [...new Set(changed.flatMap((field) => columnsFor(part, field)))];
    const rows = updates.map(({ stored }) => stored);
    const oldValues = new Map<Column, (stored: StoredRow) => Value>();
    for (const column of columnsOf([...new Set(updates.flatMap(({ changed }) => changed))])) {
      if (!isMarkPath(column.path)) oldValues.set(column, await this.#stored.atPath(part.model, rows, column.path));
    }
    for (const { draft, stored, changed, renamedFrom } of updates) {
      this.#addRow("update", draft, columnsOf(changed), (column) => {
        if (!column.relation && renamedFrom?.has(column.field)) return renamedFrom.get(column.field);
        const valueIn = oldValues.get(column);
        if (valueIn) return valueIn(stored);
        return column.relation ? undefined : stored.known(column.field);
      });
    }
  }

  async #links({ part, reference, added, removed }: LinkChanges): Promise<void> {
    const { related, name } = reference.relation;
    const [linked, unlinked] = [this.#wanted(part, "link", added), this.#wanted(part, "unlink", removed)];
    if (linked.length + unlinked.length === 0) return;

    const others = unlinked.map(({ other }) => [other]);
    const storedNames: ((id: Row) => Value)[] = [];
    for (const path of reference.paths) {
      const valueFor = await valuesAtPath(this.#run.reader, related, related.identity, others, path);
      storedNames.push((id) => this.#stored.original(related, path, valueFor(id)));
    }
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
    for (const { row, other } of unlinked)
      add(
        row,
        "unlink",
        "from",
        storedNames.map((valueFor) => valueFor([other])),
      );
  }

  async #deletes({ model, parts: [part] }: Table, identities: readonly Row[]): Promise<void> {
    const state = this.#run.states.get(model);
    if (!state) return;
    for (const some of inBatches(identities)) {
      const rows = [...(await readLeftovers(this.#run, state, some)).values()];
      const keys = new Map(rows.map((row): [StoredRow, Change["key"]] => [row, {}]));
      for (const path of keyPathsOf(part)) {
        const valueIn = await this.#stored.atPath(model, rows, path);
        for (const [row, key] of keys) key[path] = textAt(part, path, valueIn(row));
      }
      for (const key of keys.values()) this.#add(part, undefined, { action: "delete", key, fields: {} });
    }
  }

  #addRow(
    action: Change["action"],
    draft: Draft,
    columns: readonly Column[],
    oldValue?: (column: Column) => Value | undefined,
  ): void {
    const { part } = draft;
    const keyColumns = (part.key ?? []).flatMap((field) => columnsFor(part, field));
    const change: Pick<Change, "action" | "key" | "fields"> = { action, key: {}, fields: {} };
    const oldText = (column: Column) => {
      const value = oldValue?.(column);
      return value === undefined ? undefined : textOf(column.field, value);
    };
    for (const column of keyColumns) {
      // An update's draft lacks the fields that are written on insert alone, which a key may be.
      const given = cellText(draft, column);
      const text = given === undefined ? oldText(column) : given;
      if (text !== undefined) change.key[nameOf(column.path)] = text;
    }
    for (const column of columns.filter((each) => !keyColumns.includes(each))) {
      const [from, to] = [oldText(column), cellText(draft, column)];
      if (to !== undefined) change.fields[nameOf(column.path)] = from === undefined ? { to } : { from, to };
    }
    this.#add(part, draft.row, change);
  }

  #add(part: Part, row: RowRef | undefined, { action, key, fields }: Pick<Change, "action" | "key" | "fields">): void {
    const place = row === undefined ? undefined : placeOf(part, row, part.columns.at(-1));
    const line = place && lineOfRow(place.origin, place.address);
    const where = place && { file: place.origin.file, ...(line !== undefined && { line }) };
    this.#sink.add({ model: part.model.name, action, key, ...where, fields });
  }
}

/** What the file says in a column. Returns undefined for a cell that is omitted, or that only an apply can work out. */
function cellText(draft: Draft, column: Column): string | null | undefined {
  const value = draft.written(column);
  if (value === undefined) return column.relation ? undefined : draft.clockText(column.field);
  return isPlaceholder(value) ? undefined : textOf(column.field, value);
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
  if (isPlaceholder(value)) return "(generated)";
  return field.type === "Float" || field.type === "Decimal" ? String(value) : codecFor(field).format(value);
}
