// The one module that knows Prisma's DMMF.
import type { DMMF, GeneratorOptions } from "@prisma/generator-helper";
import {
  type ColumnData,
  columnOf,
  defaultsOf,
  type FieldType,
  fieldsOf,
  ignoredIn,
  type ModelData,
  type Provider,
  type ReferenceData,
  type SchemaBlock,
  type SeedSchema,
  uniquesOf,
  type WrittenField,
} from "@seedbed/runtime/for-generator.ts";
import { ignoredKeysOf } from "./ignored-keys.ts";

/** The schema as plain data, and each model's doc comment. `blocks` is for what DMMF leaves out or garbles. */
export function readDatamodel(
  { dmmf, datasources: [datasource] }: GeneratorOptions,
  blocks: readonly SchemaBlock[],
): { data: SeedSchema; docs: Map<string, string | undefined> } {
  if (!datasource)
    throw new Error("prisma-seedbed needs a datasource block, to know which database the seed files are for.");
  const { models, enums } = dmmf.datamodel;
  const blockOf = ({ name }: DMMF.Model) =>
    blocks.find((block) => block.name === name && /^(model|view)$/.test(block.kind));
  const provider = datasource.activeProvider.replace(/^(prisma\+)?postgres$/, "postgresql") as Provider;
  const visible = byName(models, (model) => toModel(model, models, blockOf(model), provider));
  const data: SeedSchema = {
    format: 1,
    provider,
    enums: byName(enums, ({ values }) => values.map(({ name, dbName }) => ({ name, stored: dbName ?? name }))),
    models: visible,
    ignored: unlessEmpty(blocks.flatMap((block) => ignoredIn(block).model ?? [])),
    ignoredKeys: unlessEmpty(ignoredKeysOf(blocks, visible)),
  };
  return { data, docs: new Map(models.map(({ name, documentation }) => [name, documentation])) };
}

function byName<T extends { name: string }, V>(items: readonly T[], value: (item: T) => V): Record<string, V> {
  return Object.fromEntries(items.map((item) => [item.name, value(item)]));
}

function toModel(
  model: DMMF.Model,
  all: readonly DMMF.Model[],
  block: SchemaBlock | undefined,
  provider: Provider,
): ModelData {
  const written = new Map((block ? fieldsOf(block) : []).map((field) => [field.name, field]));
  const writtenUniques = block ? uniquesOf(block) : [];
  const scalars = model.fields.filter(({ relationName, kind }) => !relationName && kind !== "unsupported");
  const isKnown = (names: readonly string[] = [], within = model) =>
    names.every((name) => within.fields.some((field) => field.name === name));
  const references = model.fields.flatMap((field) => {
    const related = field.relationName && all.find(({ name }) => name === field.type);
    const usable = related && isKnown(field.relationFromFields) && isKnown(field.relationToFields, related);
    return usable ? [[field.name, toReference(field, model, related)] as const] : [];
  });

  const id = model.primaryKey?.fields ?? scalars.filter(({ isId }) => isId).map(({ name }) => name);
  const uniques = [...scalars.filter(({ isUnique }) => isUnique).map(({ name }) => [name]), ...model.uniqueFields];
  const unsupported = [...written.values()].filter((field) => isForSql(field, provider));
  const columns = [
    ...scalars.map((field) => [field.name, toColumn(field, written.get(field.name))] as const),
    ...unsupported.map((field) => [field.name, toUnsupportedColumn(field)] as const),
  ];
  const order = [...written.keys()];
  const unsettable = [...written.values()]
    .filter((field) => needsInput(field) && !isKnown([field.name]) && !unsupported.includes(field))
    .map(({ name }) => name);
  const keyNames = [model.primaryKey, ...model.uniqueIndexes].flatMap((key) =>
    key?.name && key.name !== key.fields.join("_") && isKnown([...key.fields]) ? [[key.name, key.fields] as const] : [],
  );
  return {
    table: model.dbName ?? model.name,
    schema: model.schema ?? undefined,
    view: block?.kind === "view" || undefined,
    unsettable: unsettable.length > 0 ? unsettable : undefined,
    ignored: block && unlessEmpty(ignoredIn(block).fields),
    id: isKnown(id) ? id : [],
    uniques: uniques.filter(
      (names, i) =>
        isKnown(names) &&
        !isOnlyNested(names, writtenUniques) &&
        `${names}` !== `${id}` &&
        uniques.findIndex((each) => `${each}` === `${names}`) === i,
    ),
    keyNames: keyNames.length > 0 ? Object.fromEntries(keyNames) : undefined,
    columns: Object.fromEntries(columns.sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))),
    references: Object.fromEntries(references),
  };
}

function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** DMMF gives MongoDB's `@@unique([address.name])` as if it were on the model's own `name`. */
function isOnlyNested(names: readonly string[], written: readonly string[][]): boolean {
  const declared = written.filter((paths) => `${paths.map((path) => path.split(".").at(-1))}` === `${names}`);
  return declared.length > 0 && declared.every((paths) => paths.some((path) => path.includes(".")));
}

/** A required scalar field with no default. DMMF leaves it out if it is `Unsupported` or has `@ignore`. */
function needsInput({ required, attributes }: WrittenField): boolean {
  return required && !["default", "updatedAt", "relation"].some((name) => attributes.has(name));
}

/** An `Unsupported` field is reached through SQL, on the databases for which there is a bulk writer. */
function isForSql({ unsupported, attributes }: WrittenField, provider: Provider): boolean {
  return unsupported !== undefined && !attributes.has("ignore") && ["postgresql", "mysql", "sqlite"].includes(provider);
}

/** A list of such a type is one text too, and may be NULL. */
function toUnsupportedColumn(field: WrittenField): ColumnData {
  return {
    type: "String",
    column: columnOf(field),
    unsupported: field.unsupported,
    optional: !field.required || undefined,
    generated: field.attributes.has("default") ? ["dbgenerated"] : undefined,
  };
}

/** MongoDB's composite types are written as JSON. */
const typesByKind: Partial<Record<DMMF.FieldKind, FieldType>> = { enum: "Enum", object: "Json" };

function toColumn(field: DMMF.Field, written: WrittenField | undefined): ColumnData {
  const type = typesByKind[field.kind] ?? (field.type as FieldType);
  return {
    type,
    column: field.dbName ?? field.name,
    enum: type === "Enum" ? field.type : undefined,
    optional: (!field.isRequired && !field.isList) || undefined,
    list: field.isList || undefined,
    native: field.nativeType ? [field.nativeType[0], ...field.nativeType[1]] : undefined,
    ...defaultOf(field, written),
    updatedAt: field.isUpdatedAt || undefined,
    doc: field.documentation,
  };
}

function defaultOf(
  { default: value, type }: DMMF.Field,
  written: WrittenField | undefined,
): Pick<ColumnData, "default" | "generated"> {
  if (value === undefined || value === null) return {};
  if (typeof value === "object" && !Array.isArray(value)) {
    const { name, args } = value as DMMF.FieldDefault;
    return { generated: [name, ...args.map(String)] };
  }
  // DMMF has passed a Decimal's default through a float.
  const digits =
    type === "Decimal" && written ? defaultsOf(written).map((item) => /-?[\d.]+(e[+-]?\d+)?/i.exec(item)?.[0]) : [];
  const items = [value].flat().map((item, i) => digits[i] ?? String(item));
  return { default: Array.isArray(value) ? items : items[0] };
}

function toReference(field: DMMF.Field, model: DMMF.Model, related: DMMF.Model): ReferenceData {
  const opposite = related.fields.find(
    (each) => each !== field && each.relationName === field.relationName && each.type === model.name,
  );
  const hasKey = (each: DMMF.Field) => (each.relationFromFields?.length ?? 0) > 0;
  const implicit = field.isList && opposite?.isList && !hasKey(field) && !hasKey(opposite);
  // The links hold ids, and DMMF leaves out one that has `@ignore`.
  const hasIds = [model, related].every(({ fields, primaryKey }) =>
    fields.some(({ name, isId }) => isId || primaryKey?.fields.includes(name)),
  );
  // Side A is the model whose name sorts first; within one model, the field whose name does.
  const isA = model === related ? field.name < (opposite?.name ?? "") : model.name < related.name;
  // On MongoDB a list of ids is an ordinary column, and no foreign key, even behind a relation to one row.
  const byList =
    field.isList || model.fields.some((each) => each.isList && field.relationFromFields?.includes(each.name));
  const holders = related.fields.filter((each) => each.type === model.name && hasKey(each));
  return {
    model: related.name,
    fields: byList ? [] : (field.relationFromFields ?? []),
    references: byList ? [] : (field.relationToFields ?? []),
    optional: (!field.isRequired && !field.isList) || undefined,
    list: field.isList || undefined,
    links: implicit && hasIds ? { table: `_${field.relationName}`, column: isA ? "A" : "B" } : undefined,
    opposite: opposite && hasKey(opposite) && holders.length > 1 ? opposite.name : undefined,
    doc: field.documentation,
  };
}
