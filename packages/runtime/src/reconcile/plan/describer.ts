// Describes changes in the files' own terms: references by the keys that name them, and not by ids.
import { inBatches } from "../../collections/lists.ts";
import { type Column, isOwnField } from "../../dataset/column.ts";
import { pathsFor } from "../../dataset/keys.ts";
import type { LinkName } from "../../dataset/link-lists.ts";
import { columnsFor, type Part, placeOf } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Table } from "../../dataset/table.ts";
import { lineOfRow } from "../../diagnostics/diagnostic.ts";
import { isLabelPath, labelPath } from "../../schema/labels.ts";
import { isMark, isMarkPath } from "../../schema/mark.ts";
import { type Field, fieldAt } from "../../schema/model.ts";
import { isSecretWhenStored } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { readLeftovers } from "../diff/leftovers.ts";
import type { Draft } from "../draft.ts";
import { valuesAtPath } from "../lookup.ts";
import type { Edit, LinkChanges, Update } from "../operations.ts";
import type { Run } from "../run.ts";
import type { Row, StoredRow } from "../stored-row.ts";
import type { Change, ChangeSink } from "./change.ts";
import { labelAsKey, StoredLabels } from "./labels.ts";
import { type Described, NaturalKeys } from "./natural-keys.ts";
import type { StoredValues } from "./stored-values.ts";
import { forComparison, forReading, generated, nested, type ValueTexts } from "./value-texts.ts";

/** Each method describes the rows of one operation, and gives the changes to the sink. */
export class Describer {
  readonly #run: Run;
  readonly #sink: ChangeSink;
  readonly #stored: StoredValues;
  readonly #naturalKeys: NaturalKeys;
  readonly #labels: StoredLabels;
  readonly #texts: ValueTexts;

  constructor(run: Run, sink: ChangeSink, stored: StoredValues) {
    this.#run = run;
    this.#sink = sink;
    this.#stored = stored;
    this.#naturalKeys = new NaturalKeys(run, stored);
    this.#labels = new StoredLabels(run);
    this.#texts = sink.isForComparison ? forComparison : forReading;
  }

  async inserts(part: Part, drafts: readonly Draft[]): Promise<void> {
    const columns = part.columns.filter((column) => isOwnField(column) || column.relation?.fields.length);
    const described = drafts.map((draft) => {
      return {
        change: this.#rowChange("insert", draft, columns),
        row: draft.row,
        after: (field: Field) => draft.value(field),
      };
    });
    await this.#send(part, described);
  }

  async updates(part: Part, updates: readonly Update[]): Promise<Change[]> {
    const columnsOf = (changed: readonly Field[]) => [...new Set(changed.flatMap((field) => columnsFor(part, field)))];
    const rows = updates.map(({ stored }) => stored);
    const oldValues = new Map<Column, (stored: StoredRow) => Value>();
    for (const column of columnsOf([...new Set(updates.flatMap(({ changed }) => changed))])) {
      if (!isMarkPath(column.path) && !isLabelPath(column.path))
        oldValues.set(column, await this.#stored.atPath(part.model, rows, column.path));
    }
    const described = updates.map(({ draft, stored, changed, renamedFrom }) => {
      const before = (field: Field) => (renamedFrom?.has(field) ? renamedFrom.get(field) : stored.known(field));
      const after = (field: Field) => (changed.includes(field) ? draft.value(field) : stored.known(field));
      const change = this.#rowChange("update", draft, columnsOf(changed), (column) => {
        const valueIn = oldValues.get(column);
        if (column.relation) return this.#labels.oldCell(part, column, stored, valueIn?.(stored));
        if (this.#sink.isForComparison && draft.expressions?.has(column.field) && column.field.type === "DateTime")
          return undefined;
        return valueIn && !renamedFrom?.has(column.field) ? valueIn(stored) : before(column.field);
      });
      for (const field of changed.filter((each) => columnsFor(part, each).length === 0)) {
        this.#addField(change, field, stored.get(field), draft.value(field) ?? null);
      }
      return { change, row: draft.row, before, after };
    });
    await this.#send(part, described);
    return described.map(({ change }) => change);
  }

  async links(
    { part, reference }: LinkChanges,
    linked: LinkChanges["added"],
    unlinked: LinkChanges["removed"],
  ): Promise<void> {
    const { related, name } = reference.relation;
    if (linked.length + unlinked.length === 0) return;

    const others = unlinked.map(({ other }) => [other]);
    const storedNames: ((id: Value) => Value)[] = [];
    for (const path of reference.paths) {
      const valueFor = isLabelPath(path)
        ? undefined
        : await valuesAtPath(this.#run.reader, related, related.identity, others, path);
      const keyFor = (id: Value) => valueFor && this.#stored.original(related, path, valueFor([id]));
      storedNames.push((id) => this.#labels.nameOf(reference, [id], keyFor(id)) ?? id);
    }
    const keyColumns = keyPathsOf(part).map((path) => ({ path, valueIn: this.#run.dataset.valuesIn(part, path) }));
    const describe = (row: RowRef, action: "link" | "unlink", values: LinkName) => {
      const change = changeOf(part, action, row);
      const label = labelAsKey(part, row);
      if (label !== undefined) change.key[labelPath] = label;
      else
        for (const { path, valueIn } of keyColumns) {
          change.key[path] = this.#texts.given(fieldAt(part.model, path).field, valueIn?.(row) ?? null);
        }
      for (const [i, { field, path }] of reference.columns.entries()) {
        const text = isMark(values)
          ? nested
          : this.#texts[action === "link" ? "given" : "stored"](field, values[i] ?? null);
        change.fields[reference.columns.length === 1 ? name : path] = action === "link" ? { to: text } : { from: text };
      }
      return change;
    };
    for (const { row, name } of linked) this.#sink.add(describe(row, "link", name));
    for (const { row, other } of unlinked) {
      this.#sink.add(
        describe(
          row,
          "unlink",
          storedNames.map((valueFor) => valueFor(other)),
        ),
      );
    }
  }

  async deletes({ model, parts: [part] }: Table, identities: readonly Row[]): Promise<void> {
    const state = this.#run.states.get(model);
    if (!state) return;
    for (const some of inBatches(identities)) {
      const rows = [...(await readLeftovers(this.#run, state, some)).values()];
      await this.#send(part, await this.#byStoredKey(part, "delete", rows));
    }
  }

  async retirements({ parts: [part] }: Table, edits: readonly Edit[]): Promise<void> {
    const described = await this.#byStoredKey(
      part,
      "update",
      edits.map(({ stored }) => stored),
    );
    for (const [i, { stored, values }] of edits.entries()) {
      for (const [field, value] of values) this.#addField(described[i]!.change, field, stored.get(field), value);
    }
    await this.#send(part, described);
  }

  /** Adds the change of a field that no column of a file gives. */
  #addField({ fields }: Change, field: Field, from: Value, to: Value): void {
    const isTime = this.#sink.isForComparison && field.type === "DateTime" && to !== null;
    fields[field.name] = {
      from: this.#texts.stored(field, from),
      to: isTime ? generated : this.#texts.given(field, to),
    };
  }

  /** Changes of rows that no file has, and that only their stored keys can name. */
  async #byStoredKey(part: Part, action: "update" | "delete", rows: readonly StoredRow[]) {
    const { model } = part;
    const described = rows.map((stored) => {
      return { change: changeOf(part, action), stored, before: (field: Field) => stored.known(field) };
    });
    for (const path of keyPathsOf(part)) {
      const valueIn = await this.#stored.atPath(model, rows, path);
      const { field } = fieldAt(model, path);
      for (const { change, stored } of described) change.key[path] = this.#texts.stored(field, valueIn(stored));
    }
    return described;
  }

  #rowChange(
    action: "insert" | "update",
    draft: Draft,
    columns: readonly Column[],
    oldValue?: (column: Column) => Value | undefined,
  ): Change {
    const { part } = draft;
    const change = changeOf(part, action, draft.row);
    const oldText = (column: Column) => {
      const value = oldValue?.(column);
      return value === undefined ? undefined : this.#texts.stored(column.field, value);
    };
    const label = labelAsKey(part, draft.row);
    const keyColumns = (part.key ?? []).flatMap((field) => columnsFor(part, field));
    if (label !== undefined) change.key[labelPath] = label;
    else
      for (const column of keyColumns) {
        // An update's draft lacks the fields that are written on insert alone, which a key may be.
        const given = this.#texts.cell(draft, column);
        const text = given === undefined ? oldText(column) : given;
        if (text !== undefined) change.key[this.#nameOf(column)] = text;
      }
    // An update has a column of the key only if it renames the row.
    for (const column of columns.filter((each) => action === "update" || !keyColumns.includes(each))) {
      const [from, to] = [oldText(column), this.#texts.cell(draft, column)];
      if (to !== undefined) change.fields[this.#nameOf(column)] = from === undefined ? { to } : { from, to };
    }
    for (const [name, to] of this.#texts.supplied(part, `${action}Values`, draft)) change.fields[name] = { to };
    return change;
  }

  /** A column of marks goes by its relation's name, as does one that may hold labels. */
  #nameOf(column: Column): string {
    const { path, relation } = column;
    if (isMarkPath(path)) return path.slice(0, path.lastIndexOf("."));
    return relation && (isLabelPath(path) || this.#run.dataset.mixesLabels(column)) ? relation.name : path;
  }

  async #send(part: Part, described: readonly Described[]): Promise<void> {
    if (!this.#sink.isForComparison) await this.#naturalKeys.addTo(part, described);
    for (const each of described) {
      if (this.#sink.isForComparison || each.change.action === "delete") this.#addIdIfKeyIsSecret(part, each);
      this.#sink.add(each.change);
    }
  }

  /** Keys that are hidden, or that `env()` gives, all look alike. Consent to change one row must not cover another. */
  #addIdIfKeyIsSecret(part: Part, { change, before }: Described): void {
    const { model } = part;
    if (!before || !keyPathsOf(part).some((path) => isSecretWhenStored(fieldAt(model, path).field))) return;
    for (const field of model.identity) {
      change.key[field.name] = this.#texts.stored(
        field,
        this.#stored.original(model, field.name, before(field) ?? null),
      );
    }
  }
}

/** A change with no values yet. */
function changeOf(part: Part, action: Change["action"], row?: RowRef): Change {
  const place = row === undefined ? undefined : placeOf(part, row, part.columns.at(-1));
  const line = place && lineOfRow(place.origin, place.address);
  const sheet = place?.origin.sheet;
  const where = place && {
    file: place.origin.file,
    ...(sheet !== undefined && { sheet }),
    ...(line !== undefined && { line }),
  };
  return { model: part.model.name, action, key: {}, ...where, fields: {} };
}

function keyPathsOf(part: Part): string[] {
  const key = part.key ?? (isRecorded(part) ? part.model.identity : []);
  const paths = pathsFor(part, key);
  return !paths || paths.some((path) => isMarkPath(path) || isLabelPath(path)) ? key.map(({ name }) => name) : paths;
}
