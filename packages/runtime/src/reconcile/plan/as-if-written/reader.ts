import { inBatches } from "../../../collections/lists.ts";
import type { Scope } from "../../../config/scope.ts";
import type { Field, Model, Relation } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import type { ReconcileRequest } from "../../run.ts";
import type { ExpectedRows, Link, Lookup, Reader, ReferrerLookup, Referrers, SqlValue } from "../../store.ts";
import type { Row, StoredRow } from "../../stored-row.ts";
import { fieldsReadBy, passes } from "./filter.ts";
import { WrittenLinks } from "./links.ts";
import { isPlaceholder, placeholder } from "./placeholder.ts";
import { referrersAsIfWritten } from "./referrers.ts";
import { WrittenRows } from "./rows.ts";
import { trackedFields } from "./tracked-fields.ts";

/**
 * The reader of a plan, which lays the row operations so far over the unchanged database. What hooks, triggers and
 * constraints would do is not taken into account.
 */
export class AsIfWritten implements Reader {
  readonly rows: WrittenRows;
  readonly linkChanges: WrittenLinks;
  readonly cascadesWhileDeferred: boolean;
  readonly mayAlterJson: boolean;
  readonly #request: ReconcileRequest;
  readonly #database: Reader;

  constructor(request: ReconcileRequest) {
    this.#request = request;
    this.#database = request.reader;
    this.cascadesWhileDeferred = request.reader.cascadesWhileDeferred;
    this.mayAlterJson = request.reader.mayAlterJson;
    this.rows = new WrittenRows(request.reader, trackedFields(request));
    this.linkChanges = new WrittenLinks(request.reader, this.rows);
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    const { model, select, by = [], nulls = [], filters = [], limit } = lookup;
    const tested = fieldsReadBy(model, filters);
    const mayChangeScope = [...tested].some(([each, fields]) => this.rows.affects(each, fields));
    if (!mayChangeScope && !this.rows.affects(model, [...select, ...by, ...nulls])) {
      const storable = withoutPlaceholders(lookup);
      return storable ? this.#database.find(storable) : [];
    }

    const wider = { ...lookup, select: [...select, ...(tested.get(model) ?? [])] };
    const asStored = await this.rows.trace(wider);
    if (!mayChangeScope) return asStored.slice(0, limit).map(({ row }) => row);

    // A lookup by key also finds the rows that have entered the scope. Any other would have to read the whole table.
    const candidates = by.length + nulls.length > 0 ? await this.rows.trace({ ...wider, filters: [] }) : asStored;
    const wasInScope = new Set(asStored.map(({ stored }) => stored?.keyAt(model.identity)));
    const context = { reader: this, isUnpredictable: (each: Model) => this.#isUnpredictable(each) };
    const verdicts = await passes(
      context,
      model,
      filters,
      candidates.map(({ row }) => row),
    );
    // In doubt, a stored row stays where the database has it, and a new row is taken to be in scope.
    return candidates
      .filter(({ stored }, i) => verdicts[i] ?? (!stored || wasInScope.has(stored.keyAt(model.identity))))
      .slice(0, limit)
      .map(({ row }) => row);
  }

  async #isUnpredictable(model: Model): Promise<boolean> {
    const parts = this.#request.dataset.table(model)?.parts;
    if (!parts || this.#request.matchOnly.has(model)) return false;
    return (
      parts.some(({ rules }) => rules.onInsert ?? rules.onUpdate) ||
      (await this.whatMayAlterWrites(model)) !== undefined
    );
  }

  async findLocked(): Promise<undefined> {
    return undefined;
  }

  async lockInScope(model: Model, identities: readonly Row[], { matching: filters }: Scope): Promise<readonly Row[]> {
    if (filters.length === 0) return identities;
    const by = model.identity;
    const found: StoredRow[][] = [];
    for (const keys of inBatches(identities)) found.push(await this.find({ model, select: by, by, keys, filters }));
    return found.flat().map((row) => row.pick(by));
  }

  links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    return this.linkChanges.find(relation, owners);
  }

  referrers(lookup: ReferrerLookup): Promise<Referrers> {
    const { undeclared } = this.#request;
    return referrersAsIfWritten(
      { database: this.#database, rows: this.rows, links: this.linkChanges, undeclared },
      lookup,
    );
  }

  async areUnchanged(expected: ExpectedRows): Promise<boolean> {
    const { model, key, compared } = expected;
    return !this.rows.affects(model, [...key, ...compared]) && this.#database.areUnchanged(expected);
  }

  /** SQL that would write cannot be evaluated in a plan, so its results are placeholders. */
  async evaluate(expression: SqlValue, rows: number | readonly Row[]) {
    const length = typeof rows === "number" ? rows : rows.length;
    return (await this.#database.evaluate(expression, rows)) ?? Array.from({ length }, placeholder);
  }

  // The rest is the database's own answer. Placeholders are kept away from the database.

  async sizeOf(lookup: Lookup): Promise<number> {
    const storable = withoutPlaceholders(lookup);
    return storable ? this.#database.sizeOf(storable) : 0;
  }

  storedForm(model: Model, field: Field) {
    const form = this.#database.storedForm(model, field);
    return form && ((value: Value) => (isPlaceholder(value) ? value : form(value)));
  }

  alteredJson(texts: readonly string[]) {
    return this.#database.alteredJson(texts.filter((text) => !isPlaceholder(text)));
  }

  respell(model: Model, field: Field, texts: readonly string[]) {
    return this.#database.respell(
      model,
      field,
      texts.filter((text) => !isPlaceholder(text)),
    );
  }

  isEmpty(model: Model) {
    return this.#database.isEmpty(model);
  }

  equatesLoosely(field: Field) {
    return this.#database.equatesLoosely(field);
  }

  equatesNulls(model: Model, unique: readonly Field[]) {
    return this.#database.equatesNulls(model, unique);
  }

  whyCutsTimes(model: Model) {
    return this.#database.whyCutsTimes(model);
  }

  whatMayAlterWrites(model: Model) {
    return this.#database.whatMayAlterWrites(model);
  }

  hasTriggers(model: Model) {
    return this.#database.hasTriggers(model);
  }

  stampedFields(model: Model) {
    return this.#database.stampedFields(model);
  }
}

/** The lookup without the keys that no stored row can have. Returns undefined if no key is left. */
function withoutPlaceholders(lookup: Lookup): Lookup | undefined {
  const keys = lookup.keys?.filter((key) => !key.some(isPlaceholder));
  if (!keys) return lookup;
  return keys.length > 0 ? { ...lookup, keys } : undefined;
}
