import { type Field, foreignKeys, type Model, pairsOf, type Relation, type Schema } from "../../schema/model.ts";
import type { Names } from "../dialects/statements.ts";
import type { Catalog } from "./catalog.ts";
import type { ForeignKey } from "./tables.ts";

/** The database's foreign keys as relations between models. A schema lacks those on partitions, and any added by hand. */
export class StoredRelations {
  readonly #schema: Schema;
  readonly #names: Names;
  readonly #catalog: Catalog;
  readonly #undeclared = new Map<Model, Relation[]>();
  readonly #byKey = new Map<string, Relation>();

  constructor(schema: Schema, names: Names, catalog: Catalog) {
    this.#catalog = catalog;
    this.#schema = schema;
    this.#names = names;
  }

  /** The models' foreign keys that only the database has. A key on columns that the schema lacks has no fields. */
  async undeclared(models: readonly Model[]): Promise<Relation[]> {
    const tables = await this.#catalog.tables(models);
    return models.flatMap((model, i) => this.#undeclaredAmong(tables[i]!.keys, model));
  }

  #undeclaredAmong(keys: readonly ForeignKey[], model: Model): readonly Relation[] {
    const known = this.#undeclared.get(model);
    if (known) return known;
    const found: Relation[] = [];
    for (const key of keys) {
      const made = this.#relationFor(model, key);
      if (!made) continue;
      // Each partition has a key of its own.
      const same = [...foreignKeys(model), ...found].find((each) => isSame(each, made));
      if (!same) found.push(made);
      if (made.fields.length > 0) this.#byKey.set(this.#nameOf(key), same ?? made);
    }
    this.#undeclared.set(model, found);
    return found;
  }

  /** Undefined unless `undeclared` has been asked about the key's model. */
  relationOf(key: ForeignKey): Relation | undefined {
    return this.#byKey.get(this.#nameOf(key));
  }

  #nameOf({ from, to, columns }: ForeignKey): string {
    const pairs = columns.map(({ own, reference }) => [own, reference]).sort();
    return JSON.stringify([this.#names.key(from), this.#names.key(to), pairs]);
  }

  #relationFor(model: Model, { to, columns }: ForeignKey): Relation | undefined {
    const isTarget = (each: Model) => !each.view && this.#names.key(each) === this.#names.key(to);
    const related = [...this.#schema.models.values()].find(isTarget);
    if (!related) return undefined;
    const fieldOf = ({ fields }: Model, column: string): Field | [] =>
      named([...fields.values()], (field) => field.column, column, this.#schema.provider !== "postgresql") ?? [];
    const fields = columns.flatMap(({ own }) => fieldOf(model, own));
    const references = columns.flatMap(({ reference }) => fieldOf(related, reference));
    const name = `${columns.map(({ own }) => own)}(${related.name})`;
    const isWhole = fields.length === columns.length && references.length === columns.length;
    const optional = fields.some((field) => field.optional);
    return { name, model, related, optional, ...(isWhole ? { fields, references } : { fields: [], references: [] }) };
  }
}

function named<T>(items: readonly T[], nameOf: (item: T) => string, name: string, inAnyCase: boolean): T | undefined {
  return items.find((item) => (inAnyCase ? nameOf(item).toLowerCase() === name.toLowerCase() : nameOf(item) === name));
}

function isSame(a: Relation, b: Relation): boolean {
  const isInB = ({ field, reference }: { field: Field; reference: Field }) =>
    b.references[b.fields.indexOf(field)] === reference;
  return a.related === b.related && a.fields.length === b.fields.length && pairsOf(a).every(isInB);
}
