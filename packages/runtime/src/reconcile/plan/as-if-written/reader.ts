import { inBatches } from "../../../collections/lists.ts";
import { type Field, foreignKeys, type Model, oppositeOf, type Relation } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { keyOf } from "../../../values/codecs.ts";
import type { ValueIn } from "../../diff/holders.ts";
import { findByKey } from "../../lookup.ts";
import type { Relinking, Update } from "../../operations.ts";
import type { ExpectedRows, Link, Lookup, Reader, Referrer, ReferrerLookup, Referrers, SqlValue } from "../../store.ts";
import type { Row, StoredRow } from "../../stored-row.ts";
import { Renames } from "../renames.ts";

/**
 * The database as the rest of a plan must see it, to come to the changes that an apply would: with unique values
 * renamed, in the rows that refer to them too, and with references and links that would have changed.
 */
export class AsIfWritten implements Reader {
  readonly #reader: Reader;
  readonly #undeclared: readonly Relation[];
  readonly #renames = new Renames();
  #unsettled: Parameters<Renames["add"]>[] = [];
  /** The rows that would no longer refer to what they do, by `keyOf` their identity, or of the link's two ids. */
  readonly #cut = new Map<Relation | undefined, Set<Value>>();
  /** The links that would be made. `other` is NULL for a row whose id is still to be generated. */
  readonly #linked = new Map<Relation | undefined, Link[]>();
  /** The foreign keys that would be written, by `keyOf`. */
  readonly #pointed = new Map<Relation, Map<Value, Row>>();

  constructor(reader: Reader, undeclared: readonly Relation[]) {
    this.#reader = reader;
    this.#undeclared = undeclared;
  }

  /** With those that only the database has. */
  foreignKeys(model: Model): Relation[] {
    return [
      ...foreignKeys(model),
      ...this.#undeclared.filter((each) => each.model === model && each.fields.length > 0),
    ];
  }

  /** Its renames show only after `settle`, since an apply holds them back while the table is being matched. */
  update({ draft, stored, changed, renamedFrom }: Update): void {
    const { model } = draft.part;
    const isChanged = (field: Field) => changed.includes(field) && !renamedFrom?.has(field);
    const after = (fields: readonly Field[]) => {
      const values = fields.map((field) => (isChanged(field) ? draft.value(field) : stored.get(field)));
      return values.every((value) => value !== undefined) ? values : undefined;
    };
    for (const unique of model.uniques.filter((fields) => fields.some(isChanged))) {
      const to = after(unique);
      if (to) this.#unsettled.push([model, unique, stored.pick(unique), to]);
    }
    for (const relation of this.foreignKeys(model).filter(({ fields }) => fields.some(isChanged))) {
      this.#cutFrom(relation, keyOf(after(model.identity) ?? stored.pick(model.identity)));
    }
  }

  /** Notes that a row's unique values would change. This too shows only after `settle`. */
  rename(model: Model, before: StoredRow, after: StoredRow): void {
    for (const unique of model.uniques.filter((fields) => before.keyAt(fields) !== after.keyAt(fields))) {
      this.#unsettled.push([model, unique, before.pick(unique), after.pick(unique)]);
    }
  }

  /** Notes that a row would come to refer to another through this relation. */
  point(relation: Relation, valueIn: ValueIn): void {
    const key = relation.fields.map(valueIn);
    if (!key.every((value) => value !== undefined && value !== null)) return;
    this.#pointed.set(relation, (this.#pointed.get(relation) ?? new Map()).set(keyOf(key), key));
  }

  settle(): void {
    for (const rename of this.#unsettled) this.#renames.add(...rename);
    this.#unsettled = [];
  }

  relink({ reference: { relation }, added, removed }: Relinking): void {
    const opposite = oppositeOf(relation);
    for (const { owner, other } of removed) this.#cutFrom(opposite, keyOf([other, owner]));
    const linked = this.#linked.get(opposite) ?? [];
    this.#linked.set(opposite, linked);
    for (const { owner, other } of added) {
      if (other !== undefined) linked.push({ owner: other, other: owner ?? null });
    }
  }

  #cutFrom(relation: Relation | undefined, key: Value): void {
    this.#cut.set(relation, (this.#cut.get(relation) ?? new Set()).add(key));
  }

  async areUnchanged(rows: ExpectedRows): Promise<boolean> {
    return this.#renames.fieldsIn(rows.model).length === 0 && this.#reader.areUnchanged(rows);
  }

  isEmpty(model: Model): Promise<boolean> {
    return this.#reader.isEmpty(model);
  }

  async find(lookup: Lookup): Promise<StoredRow[]> {
    const { model, select, by = [], keys = [] } = lookup;
    const renamed = this.#renames.fieldsIn(model);
    if (renamed.length === 0) return this.#reader.find(lookup);
    const fields = [...new Set([...select, ...by, ...renamed])];
    const rows = await this.#reader.find({ ...lookup, select: fields, keys: this.#renames.back(model, by, keys) });
    const before = rows.map((row) => row.keyAt(by));
    this.#renames.forward(model, rows);
    const asked = new Set(keys.map(keyOf));
    return rows.filter((row, i) => row.keyAt(by) === before[i] || asked.has(row.keyAt(by)));
  }

  async links(relation: Relation, owners: readonly Value[]): Promise<Link[]> {
    const { model, related } = relation;
    const old = this.#renames.back(
      model,
      model.identity,
      owners.map((id) => [id]),
    );
    const stored = (await this.#reader.links(relation, old.flat())).map(({ owner, other }) => ({
      owner: keyOf(this.#identityAfter(model, [owner])),
      other: keyOf(this.#identityAfter(related, [other])),
    }));
    const asked = new Set(owners);
    return [
      ...stored.filter(({ owner, other }) => !this.#cut.get(relation)?.has(keyOf([owner, other]))),
      ...(this.#linked.get(relation)?.filter(({ owner, other }) => other !== null && asked.has(owner)) ?? []),
    ];
  }

  async referrers(lookup: ReferrerLookup): Promise<Referrers> {
    const cutIn = [...this.#cut.keys()].map((relation) => (relation?.links ? relation.related : relation?.model));
    const names = (other: Model) => lookup.names(other) || cutIn.includes(other);
    const { model } = lookup;
    const identities = this.#renames.back(model, model.identity, lookup.identities);
    const { found, hidden } = await this.#reader.referrers({ ...lookup, identities, names });
    const after = new Map(identities.map((old) => [keyOf(old), keyOf(this.#identityAfter(model, old))]));
    const standing = found.flatMap((referrer): Referrer | [] => {
      const { relation } = referrer;
      const to = after.get(referrer.to) ?? referrer.to;
      if (!relation || !referrer.from) return { ...referrer, to };
      const from = this.#identityAfter(relation.links ? relation.related : relation.model, referrer.from);
      return this.#cut.get(relation)?.has(keyOf(relation.links ? [to, ...from] : from))
        ? []
        : { ...referrer, to, from };
    });
    const asked = new Set(after.values());
    return { found: [...standing, ...(await this.#newReferrers(model)).filter(({ to }) => asked.has(to))], hidden };
  }

  async #newReferrers(model: Model): Promise<Referrer[]> {
    const found: Referrer[] = [];
    for (const [relation, keys] of this.#pointed) {
      const through = `${relation.model.name}.${relation.name}`;
      for (const some of relation.related === model ? inBatches([...keys.values()]) : []) {
        const rows = await findByKey(this, { model, by: relation.references, select: model.identity }, some);
        for (const [row] of rows.values()) found.push({ to: row.keyAt(model.identity), through, relation, count: 1 });
      }
    }
    for (const [relation, links] of this.#linked) {
      const through = `links from ${relation?.related.name}`;
      // They are of no relation, since a link that another row's cell lists is not this row's own to take along.
      for (const { owner } of relation?.model === model ? links : []) {
        found.push({ to: owner, through, relation: undefined, count: 1 });
      }
    }
    return found;
  }

  #identityAfter(model: Model, identity: Row): Row {
    return this.#renames.forwardKey(model, model.identity, identity);
  }

  equatesLoosely(field: Field): boolean {
    return this.#reader.equatesLoosely(field);
  }

  storedForm(model: Model, field: Field) {
    return this.#reader.storedForm(model, field);
  }

  equatesNulls(model: Model, unique: readonly Field[]): boolean {
    return this.#reader.equatesNulls(model, unique);
  }

  sizeOf(lookup: Lookup): Promise<number> {
    return this.#reader.sizeOf(lookup);
  }

  async lockInScope(_: Model, identities: readonly Row[]): Promise<readonly Row[]> {
    return identities;
  }

  suspects(model: Model) {
    return this.#reader.suspects(model);
  }

  hasTriggers(model: Model) {
    return this.#reader.hasTriggers(model);
  }

  stampedFields(model: Model) {
    return this.#reader.stampedFields(model);
  }

  whyCutsTimes(model: Model): string | undefined {
    return this.#reader.whyCutsTimes(model);
  }

  alteredJson(texts: readonly string[]) {
    return this.#reader.alteredJson(texts);
  }

  respell(model: Model, field: Field, texts: readonly string[]) {
    return this.#reader.respell(model, field, texts);
  }

  evaluate(expression: SqlValue, rows: number | readonly Row[]) {
    return this.#reader.evaluate(expression, rows);
  }
}
