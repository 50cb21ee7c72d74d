import { memoized } from "../collections/memo.ts";
import type { ColumnData, EnumValue, ModelData, Provider, ReferenceData, SeedSchema } from "./data.ts";
import { isMarkPath } from "./mark.ts";
import { refersToSecret, soundsSecret } from "./secret.ts";

/** The schema with its names resolved to objects. */
export interface Schema extends Pick<SeedSchema, "ignored" | "ignoredKeys"> {
  readonly provider: Provider;
  /** The ledger is no seed model, and is not among these. */
  readonly models: ReadonlyMap<string, Model>;
  readonly ledger?: LedgerModel | undefined;
}

/** The ledger's table, and its fields `model`, `key` and `entry`. */
export interface LedgerModel {
  readonly model: Model;
  readonly name: Field;
  readonly key: Field;
  readonly entry: Field;
}

export interface Model
  extends Pick<
    ModelData,
    "table" | "schema" | "view" | "unsettable" | "keyNames" | "ignored" | "junctions" | "variants"
  > {
  readonly name: string;
  readonly fields: ReadonlyMap<string, Field>;
  readonly relations: ReadonlyMap<string, Relation>;
  readonly id: readonly Field[];
  /** The id, then each unique constraint. */
  readonly uniques: readonly (readonly Field[])[];
  /** The fields that pick out one row: the id, or else a unique constraint that cannot be NULL. */
  readonly identity: readonly Field[];
  /** The project has a ledger, which records this model's seed rows. */
  readonly hasLedger?: boolean;
  /** This is no model of the schema, but the table of a many-to-many relation, whose side A this is. */
  readonly linksOf?: Relation;
}

/** Plain data that says all there is to know about a column's values, so that it can cross to a worker thread. */
export interface Field extends ColumnData {
  readonly name: string;
  /** Its number among its model's fields, from 0. */
  readonly position: number;
  readonly provider: Provider;
  readonly members?: readonly EnumValue[] | undefined;
  /** For `isSecret`, which is what to ask. */
  readonly refersToSecret?: boolean;
  /** The config has a `hash` for it, so what is stored is never what the files say. */
  readonly hashed?: boolean;
  /** Only Seedbed writes this JSON, and checks it by itself, so it is read without the codec. */
  readonly isLedgerEntry?: boolean;
}

export interface Relation extends Pick<ReferenceData, "optional" | "list" | "links" | "opposite" | "variant" | "doc"> {
  readonly name: string;
  readonly model: Model;
  readonly related: Model;
  readonly fields: readonly Field[];
  readonly references: readonly Field[];
}

const resolved = new WeakMap<SeedSchema, { hashed: string; schema: Schema }>();

/** Asked for the same again, it gives the same objects, and so what has been worked out for them. */
export function resolveSchema(data: SeedSchema, isHashed = (_model: string, _field: string) => false): Schema {
  const hashed = Object.entries(data.models)
    .map(([model, { columns }]) => Object.keys(columns).filter((field) => isHashed(model, field)))
    .join(";");
  const known = resolved.get(data);
  const schema = known?.hashed === hashed ? known.schema : linked(data, isHashed);
  resolved.set(data, { hashed, schema });
  return schema;
}

function linked(data: SeedSchema, isHashed: (model: string, field: string) => boolean): Schema {
  const unlinked = Object.entries(data.models).map(([name, { columns, references, ...model }]) => {
    const fields = new Map<string, Field>();
    const holdsSecret = (field: string) =>
      refersToSecret(data, name, field) || (field === "hash" && soundsSecret(name));
    const isLedger = name === data.ledger;
    const hashes = (field: string) => isHashed(name, field);
    for (const [name, column] of Object.entries(columns)) {
      const members = column.enum === undefined ? undefined : data.enums[column.enum];
      const position = fields.size;
      fields.set(name, {
        ...column,
        name,
        position,
        provider: data.provider,
        members,
        refersToSecret: holdsSecret(name),
        hashed: hashes(name),
        ...(isLedger && column.type === "Json" && { isLedgerEntry: true }),
      });
    }
    const id = fieldsNamed({ fields }, model.id);
    const uniques = [id, ...model.uniques.map((names) => fieldsNamed({ fields }, names))].filter((u) => u.length > 0);
    const identity = uniques.find((unique) => unique.every((field) => !field.optional)) ?? [];
    const relations = new Map<string, Relation>();
    const recorded = data.ledger !== undefined && { hasLedger: true };
    return { model: { ...model, ...recorded, name, fields, relations, id, uniques, identity }, declared: references };
  });
  const models = new Map<string, Model>(unlinked.map(({ model }) => [model.name, model]));
  for (const { model, declared } of unlinked) {
    for (const [name, reference] of Object.entries(declared)) {
      const related = models.get(reference.model)!;
      const fields = fieldsNamed(model, reference.fields);
      const references = fieldsNamed(related, reference.references);
      model.relations.set(name, { ...reference, name, model, related, fields, references });
    }
  }
  const table = models.get(data.ledger ?? "");
  const [name, key, entry] = table ? fieldsNamed(table, ["model", "key", "entry"]) : [];
  const ledger = table && name && key && entry && { model: table, name, key, entry };
  if (table) models.delete(table.name);
  return { provider: data.provider, models, ledger, ignored: data.ignored, ignoredKeys: data.ignoredKeys };
}

function fieldsNamed(model: Pick<Model, "fields">, names: readonly string[]): Field[] {
  return names.map((name) => model.fields.get(name)!);
}

/** Whether an insert fails unless something gives this field a value. An `Unsupported` one is often a trigger's to fill. */
export function needsValue(field: Field): boolean {
  if (isUnsupported(field)) return false;
  return !(field.optional || field.list || field.updatedAt || field.generated || field.default !== undefined);
}

/** The field as seed rows give it. A text that is to be hashed need not fit the column, and SQLite's has no limits. */
export function asGiven(field: Field): Field {
  return field.hashed ? { ...field, native: undefined, default: undefined, provider: "sqlite" } : field;
}

/** The unique constraints by which a row can be found from what the files say of it. */
export function findingUniques({ uniques }: Model): Model["uniques"] {
  return uniques.filter((unique) => !unique.some(({ hashed }) => hashed));
}

/** Whether Prisma Client can neither read nor write the field. */
export function isUnsupported(field: Field): boolean {
  return field.unsupported !== undefined;
}

/** Whether the database lets no two rows agree on these fields. */
export function isUnique(model: Model, fields: readonly Field[]): boolean {
  return model.uniques.some((unique) => unique.every((field) => fields.includes(field)));
}

/** The relations whose foreign key this model holds. */
export const foreignKeys = memoized((model: Model): readonly Relation[] =>
  [...model.relations.values()].filter((relation) => relation.fields.length > 0),
);

/** Each field of a foreign key, with the field that it refers to. */
export const pairsOf = memoized(({ fields, references }: Relation): readonly { field: Field; reference: Field }[] =>
  fields.map((field, i) => ({ field, reference: references[i]! })),
);

export const autoIncrementField = memoized((model: Model): Field | undefined =>
  [...model.fields.values()].find((field) => field.generated?.[0] === "autoincrement"),
);

/** The other side of a relation that holds no foreign key: the side that does, or that has the same links. */
export function oppositeOf(relation: Relation): Relation | undefined {
  const own = relation.links;
  if (!own) {
    const holders = foreignKeys(relation.related).filter(({ related }) => related === relation.model);
    return holders.length > 1 ? holders.find(({ name }) => name === relation.opposite) : holders[0];
  }
  return [...relation.related.relations.values()].find(
    ({ links }) => links?.table === own.table && links.column !== own.column,
  );
}

const implied = new WeakMap<Model, Map<string, Relation>>();

/** A relation that a seed file declares and the schema does not. Paths can follow it, but it is no foreign key. */
export function impliedRelation(model: Model, field: Field, related: Model, reference: Field): Relation {
  const name = `${field.name}(${related.name})`;
  const known = implied.get(model) ?? new Map<string, Relation>();
  implied.set(model, known);
  const made = { name, model, related, fields: [field], references: [reference], optional: field.optional };
  const relation = known.get(name) ?? made;
  known.set(name, relation);
  return relation;
}

/** Splits `country.code` into the relation and the rest. A path without a dot names a field, and gives nothing. */
export function firstStep(model: Model, path: string): { relation: Relation; rest: string } | undefined {
  const dot = path.indexOf(".");
  if (dot < 0) return undefined;
  const name = path.slice(0, dot);
  return { relation: (model.relations.get(name) ?? implied.get(model)?.get(name))!, rest: path.slice(dot + 1) };
}

/** The field that a column of marks holds. No table has such a column. */
export const markField: Field = { name: "row", column: "row", type: "String", position: -1, provider: "sqlite" };

/** The field that `$label` holds. No table has this column either. */
export const labelField: Field = { ...markField, name: "$label", column: "$label", optional: true };

/** The field at the end of a path, and whether the path can lead to NULL. */
export function fieldAt(model: Model, path: string): { field: Field; nullable: boolean } {
  const step = firstStep(model, path);
  if (!step) {
    if (path === labelField.name) return { field: labelField, nullable: false };
    const field = isMarkPath(path) ? markField : model.fields.get(path)!;
    return { field, nullable: field.optional === true };
  }
  const { field, nullable } = fieldAt(step.relation.related, step.rest);
  return { field, nullable: nullable || step.relation.optional === true };
}

/** The model at which these paths start, and those that they pass through. */
export function modelsAlong(model: Model, paths: readonly string[]): Model[] {
  const steps = paths.flatMap((path) => firstStep(model, path) ?? []);
  return [model, ...steps.flatMap(({ relation, rest }) => modelsAlong(relation.related, [rest]))];
}
