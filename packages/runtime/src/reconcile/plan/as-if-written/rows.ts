import { inBatches } from "../../../collections/lists.ts";
import type { Field, Model, Relation } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { keyOf } from "../../../values/codecs.ts";
import type { Draft } from "../../draft.ts";
import { findByIdentity, findByKey } from "../../lookup.ts";
import type { Cascade, Edit } from "../../operations.ts";
import type { Lookup, Reader } from "../../store.ts";
import { type Row, StoredRow } from "../../stored-row.ts";
import { isPlaceholder, placeholder } from "./placeholder.ts";
import { type InsertedRow, type LoggedWrite, type Query, TableLog } from "./table-log.ts";

/** A row as it would be by now, and as the database has it. An inserted row has no `stored`. */
export interface TracedRow {
  readonly row: StoredRow;
  readonly stored?: StoredRow;
}

/** The database's rows as they would be after the row operations so far. Stored rows are read, and the log is replayed. */
export class WrittenRows {
  readonly #database: Reader;
  readonly #tracked: (model: Model) => Field[];
  readonly #logs = new Map<Model, TableLog>();

  constructor(database: Reader, tracked: (model: Model) => Field[]) {
    this.#database = database;
    this.#tracked = tracked;
  }

  insert(model: Model, drafts: readonly Draft[]): void {
    const [size, columns] = [drafts.length, this.#columnsOf(model, drafts)];
    this.#logOf(model).insert(unpacker(model, size, columns));
  }

  insertLazily(model: Model, draftsOf: () => readonly Draft[]): void {
    this.#logOf(model).insert(() => {
      const drafts = draftsOf();
      return unpacker(model, drafts.length, this.#columnsOf(model, drafts))();
    });
  }

  update(model: Model, fields: readonly Field[], edits: readonly Edit[]): void {
    const set = this.#tracked(model).filter((field) => fields.includes(field));
    if (set.length === 0) return;
    const changes = edits.map(({ stored, values }) => ({
      key: stored.pick(model.identity),
      values: set.map((field) => values.get(field) ?? null),
    }));
    this.#logOf(model).add({ by: model.identity, set, changes: byKey(changes) });
  }

  cascade({ relation, changes }: Cascade): void {
    const { model, fields } = relation;
    const all = changes.map(({ from, to }) => ({ key: from, values: to }));
    this.#logOf(model).add({ by: fields, set: fields, changes: byKey(all), cascadeOf: relation });
  }

  delete(model: Model, identities: readonly Row[]): void {
    const changes = byKey(identities.map((key) => ({ key, values: [] })));
    this.#logOf(model).add({ by: model.identity, set: "delete", changes });
  }

  /** Whether reading these fields would give another answer than the database's. The cascades of `except` do not count. */
  affects(model: Model, fields: readonly Field[], except?: Relation): boolean {
    return this.#logs.get(model)?.affects(fields, except) ?? false;
  }

  /** Answers a lookup. Its filters apply to the stored values, and inserted rows are not filtered at all. */
  async trace(lookup: Lookup): Promise<TracedRow[]> {
    const { model, filters, nulls = [] } = lookup;
    const log = this.#logOf(model);
    const by = [...(lookup.by ?? []), ...nulls];
    const select = [...new Set([...model.identity, ...by, ...lookup.select, ...log.matchedFields])];
    const fromStored = (rows: readonly StoredRow[]) =>
      rows.flatMap((stored) => {
        const row = log.replay(stored);
        return row ? { row, stored } : [];
      });
    const fromInserted = (rows: Iterable<InsertedRow>) =>
      [...rows].flatMap((inserted) => {
        const row = log.replay(inserted.row, inserted.since);
        for (const field of select) if (row?.known(field) === undefined) row?.set(field, placeholder());
        return row ? { row } : [];
      });
    if (by.length === 0) {
      return [...fromStored(await this.#database.find({ ...lookup, select })), ...fromInserted(log.insertedRows())];
    }

    const read = async (query: Query) => {
      const found: StoredRow[][] = [];
      for (const keys of inBatches(query.keys.filter((key) => !key.some(isPlaceholder)))) {
        found.push(
          [...(await findByKey(this.#database, { model, by: query.by, select, filters }, keys)).values()].flat(),
        );
      }
      return fromStored(found.flat());
    };
    const asked = { by, keys: (lookup.keys ?? [[]]).map((key) => [...key, ...nulls.map(() => null)]) };
    const askedKeys = new Set(asked.keys.map(keyOf));
    const isAsked = ({ row }: TracedRow) => askedKeys.has(row.keyAt(by));
    const earlier = log.earlierQueries(asked);

    // The database may answer with a key that only its collation equates. Such a row counts while it keeps that key.
    const found = (await read(asked)).filter((each) => isAsked(each) || each.row.keyAt(by) === each.stored.keyAt(by));
    const byIdentity = new Map(found.map((each) => [each.stored.keyAt(model.identity), each]));
    for (const query of earlier) {
      for (const each of (await read(query)).filter(isAsked)) byIdentity.set(each.stored.keyAt(model.identity), each);
    }
    const inserted = new Set([asked, ...earlier].flatMap((query) => log.insertedRows(query)));
    return [...byIdentity.values(), ...fromInserted(inserted).filter(isAsked)];
  }

  /** For stored rows with these identities, the identities that they would have by now, by `keyOf`. */
  async identitiesNow(model: Model, identities: readonly Row[]): Promise<Map<Value, Row | "deleted">> {
    const log = this.#logOf(model);
    const rows = await findByIdentity(this.#database, model, identities, log.matchedFields);
    return new Map(rows.map((row) => [row.keyAt(model.identity), log.replay(row)?.pick(model.identity) ?? "deleted"]));
  }

  #columnsOf(model: Model, drafts: readonly Draft[]): Column[] {
    return this.#tracked(model).map((field) => {
      // An optional field that nothing fills is NULL. Any other missing value is the database's to generate.
      const missing = field.optional && !field.generated ? null : undefined;
      const values = drafts.map((draft) => draft.value(field));
      return { field, values: values.map((value) => (value === undefined ? missing : value)) };
    });
  }

  #logOf(model: Model): TableLog {
    const log = this.#logs.get(model) ?? new TableLog();
    this.#logs.set(model, log);
    return log;
  }
}

interface Column {
  readonly field: Field;
  readonly values: readonly (Value | undefined)[];
}

/** This function is apart from its callers so that the closure holds only the columns, and not the drafts. */
function unpacker(model: Model, size: number, columns: readonly Column[]): () => StoredRow[] {
  const known = (value: Value | undefined) => (value === undefined ? placeholder() : value);
  return () =>
    StoredRow.allOf(
      model,
      size,
      columns.map(({ field, values }) => ({ field, values: values.map(known) })),
    );
}

function byKey(changes: readonly { key: Row; values: Row }[]): LoggedWrite["changes"] {
  return new Map(changes.map((change) => [keyOf(change.key), change]));
}
