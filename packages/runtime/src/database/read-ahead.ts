import { grouped } from "../reconcile/lookup.ts";
import type { Lookup } from "../reconcile/store.ts";
import type { StoredRow } from "../reconcile/stored-row.ts";
import { type Field, isUnique, isUnsupported, type Model } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import type { BulkWriter } from "./bulk-writer.ts";
import type { Catalog } from "./catalog.ts";
import type { Dialect } from "./dialect.ts";

/** With fewer keys, a wrong guess would cost more than a right one saves. */
const fewestKeys = 100;

/** How far the lookups of one table have come. */
interface Trail {
  lastId: number;
  /** Guesses that failed in a row, and how many lookups are still to do without one. */
  misses: number;
  pause: number;
}

/**
 * Rows that were loaded from a file mostly have their ids in its order. So the rows for a batch of keys are first looked
 * for right after the last batch's, which takes one pass over a range of ids, and no search for each key.
 */
export class ReadAhead {
  readonly #dialect: Dialect;
  readonly #catalog: Catalog;
  readonly #bulk: BulkWriter;
  readonly #trails = new Map<Model, Trail>();
  readonly #indexes = new Map<Model, string[][]>();

  constructor(dialect: Dialect, catalog: Catalog, bulk: BulkWriter) {
    this.#dialect = dialect;
    this.#catalog = catalog;
    this.#bulk = bulk;
  }

  /** The same rows as the bulk writer finds. */
  async find(lookup: Lookup): Promise<StoredRow[]> {
    const { model, keys = [] } = lookup;
    const id = idToFollow(lookup);
    if (!id) return this.#bulk.find(lookup);
    const trail = this.#trails.get(model) ?? { lastId: 0, misses: 0, pause: 1 };
    this.#trails.set(model, trail);

    const guesses = trail.pause-- <= 0 && (await this.#isEnforced(lookup));
    const rows = (guesses && (await this.#guess(lookup, id, trail))) || (await this.#bulk.find(lookup));
    // The last key's row, rather than the highest id: a row that was added to the file later has one far ahead.
    const last = keyOf(keys.at(-1) ?? []);
    const lastId = rows.findLast((row) => row.keyAt(lookup.by ?? []) === last)?.get(id);
    if (Number.isSafeInteger(lastId)) trail.lastId = Number(lastId);
    return rows;
  }

  /** Nothing if the database takes two of the keys for one, since the usual answer tells how. */
  async #guess(lookup: Lookup, id: Field, trail: Trail): Promise<StoredRow[] | undefined> {
    const { model, select, by = [], keys = [] } = lookup;
    const range = `${this.#bulk.column(model, id)} BETWEEN ${trail.lastId + 1} AND ${trail.lastId + keys.length}`;
    const near = await this.#bulk.find({ model, select, filters: [{ sql: range }] }, true);
    if (near.length === keys.length && near.every((row, i) => row.keyAt(by) === keyOf(keys[i]!))) {
      trail.misses = 0;
      return near;
    }

    const open = new Map(keys.map((key) => [keyOf(key), key]));
    if (open.size < keys.length) return undefined;
    const hits = near.filter((row) => open.delete(row.keyAt(by)));
    if (hits.length * 2 < keys.length) trail.pause = 2 ** ++trail.misses;
    else trail.misses = 0;
    const rest = await this.#bulk.find({ ...lookup, keys: [...open.values()] });
    return rest.every((row) => open.has(row.keyAt(by))) ? [...hits, ...rest] : undefined;
  }

  /** Without an index to rule it out, a second row with the key may be anywhere. The schema's word is not enough. */
  async #isEnforced({ model, by = [] }: Lookup): Promise<boolean> {
    if (!this.#indexes.has(model)) {
      const hasHeirs = (await this.#catalog.table(model)).partitions?.length;
      const columns = hasHeirs ? [] : await this.#dialect.uniqueIndexes(model);
      const indexes = [...grouped(columns, ({ index }) => index).values()];
      this.#indexes.set(
        model,
        indexes.map((each) => each.map(({ column }) => column)),
      );
    }
    const isInKey = (column: string) => by.some((field) => field.column === column);
    return this.#indexes.get(model)?.some((columns) => columns.every(isInKey)) === true;
  }
}

/** Nothing unless the lookup is of many rows by a unique key, whose values have one spelling each. */
function idToFollow({ model, select, by = [], keys = [], nulls = [], filters = [], limit }: Lookup): Field | undefined {
  const [id, second] = model.identity;
  if (keys.length < fewestKeys || nulls.length + filters.length > 0 || limit !== undefined) return undefined;
  if (id?.type !== "Int" || second || ![id, ...by].every((field) => select.includes(field))) return undefined;
  const isExact = (field: Field) => ["String", "Int", "BigInt", "Enum"].includes(field.type) && !isUnsupported(field);
  return isUnique(model, by) && by.every(isExact) ? id : undefined;
}
