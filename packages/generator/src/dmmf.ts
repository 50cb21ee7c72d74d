// The one module that knows Prisma's DMMF.
import type { DMMF } from "@prisma/generator-helper";
import type { SchemaBlock } from "@seedbed/runtime/project/schema-files.ts";
import type {
  ColumnData,
  FieldType,
  ModelData,
  Provider,
  ReferenceData,
  SeedSchema,
} from "@seedbed/runtime/schema/data.ts";

/** `blocks` is the schema's text, for what DMMF leaves out or garbles. */
export function toSeedSchema(
  { models, enums }: DMMF.Datamodel,
  provider: Provider,
  blocks: readonly SchemaBlock[],
): SeedSchema {
  const blockOf = ({ name }: DMMF.Model) =>
    blocks.find((block) => block.name === name && /^(model|view)$/.test(block.kind));
  return {
    format: 1,
    provider,
    enums: byName(enums, ({ values }) => values.map(({ name, dbName }) => ({ name, stored: dbName ?? name }))),
    models: byName(models, (model) => toModel(model, models, blockOf(model))),
  };
}

/** The doc comment of each model that has one. */
export function modelDocs({ models }: DMMF.Datamodel): Map<string, string | undefined> {
  return new Map(models.map(({ name, documentation }) => [name, documentation]));
}

function byName<T extends { name: string }, V>(items: readonly T[], value: (item: T) => V): Record<string, V> {
  return Object.fromEntries(items.map((item) => [item.name, value(item)]));
}

function toModel(model: DMMF.Model, all: readonly DMMF.Model[], block: SchemaBlock | undefined): ModelData {
  const lines = new Map((block?.body ?? "").split("\n").map((line) => [line.trim().split(/\s/)[0]!, line.trim()]));
  const scalars = model.fields.filter(({ relationName, kind }) => !relationName && kind !== "unsupported");
  const isKnown = (names: readonly string[] = [], within = model) =>
    names.every((name) => within.fields.some((field) => field.name === name));
  const targetOf = ({ type }: DMMF.Field) => all.find(({ name }) => name === type);
  const relations = model.fields.filter(
    (field) =>
      field.relationName &&
      targetOf(field) &&
      isKnown(field.relationFromFields) &&
      isKnown(field.relationToFields, targetOf(field)),
  );

  const id = model.primaryKey?.fields ?? scalars.filter(({ isId }) => isId).map(({ name }) => name);
  const uniques = [...scalars.filter(({ isUnique }) => isUnique).map(({ name }) => [name]), ...model.uniqueFields];
  const unsettable = [...lines].filter(([name, line]) => isUnsettable(line) && !isKnown([name])).map(([name]) => name);
  return {
    table: model.dbName ?? model.name,
    schema: model.schema ?? undefined,
    view: block?.kind === "view" || undefined,
    unsettable: unsettable.length > 0 ? unsettable : undefined,
    id: isKnown(id) ? id : [],
    uniques: uniques.filter(
      (names, i) =>
        isKnown(names) &&
        !isOnlyNested(names, block?.body ?? "") &&
        `${names}` !== `${id}` &&
        uniques.findIndex((each) => `${each}` === `${names}`) === i,
    ),
    columns: byName(scalars, (field) => toColumn(field, lines.get(field.name) ?? "")),
    references: byName(relations, (field) => toReference(field, model, targetOf(field)!)),
  };
}

/** DMMF gives MongoDB's `@@unique([address.name])` as if it were on the model's own `name`. */
function isOnlyNested(names: readonly string[], body: string): boolean {
  const bare = body.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  const declared = [...bare.matchAll(/@@unique\s*\([^[]*\[([^\]]*)|^\s*([^\s@]+)\s.*(?<!@)@unique\b/gm)]
    .map(([, list, field]) =>
      (list ?? field!)
        .replace(/\([^)]*\)|\s/g, "")
        .split(",")
        .filter(Boolean),
    )
    .filter((paths) => `${paths.map((path) => path.split(".").at(-1))}` === `${names}`);
  return declared.length > 0 && declared.every((paths) => paths.some((path) => path.includes(".")));
}

/** A required scalar field with no default. DMMF leaves it out if it is `Unsupported` or has `@ignore`. */
function isUnsettable(line: string): boolean {
  const bare = line.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  return (
    /^[^\s@]+\s+[^\s(?[]+(\(\s*""\s*\))?(\s|@|$)(?!\s*[?[])/.test(bare) && !/@(default|updatedAt|relation)\b/.test(bare)
  );
}

function toColumn(field: DMMF.Field, line: string): ColumnData {
  // MongoDB's composite types are written as JSON.
  const type = field.kind === "enum" ? "Enum" : field.kind === "object" ? "Json" : (field.type as FieldType);
  return {
    type,
    column: field.dbName ?? field.name,
    enum: type === "Enum" ? field.type : undefined,
    optional: (!field.isRequired && !field.isList) || undefined,
    list: field.isList || undefined,
    native: field.nativeType ? [field.nativeType[0], ...field.nativeType[1]] : undefined,
    ...defaultOf(field, line),
    updatedAt: field.isUpdatedAt || undefined,
    doc: field.documentation,
  };
}

function defaultOf({ default: value, type }: DMMF.Field, line: string): Pick<ColumnData, "default" | "generated"> {
  if (value === undefined || value === null) return {};
  if (typeof value === "object" && !Array.isArray(value)) {
    const { name, args } = value as DMMF.FieldDefault;
    return { generated: [name, ...(name === "dbgenerated" ? [] : args.map(String))] };
  }
  // DMMF has passed a Decimal's default through a float.
  const written = type === "Decimal" ? /@default\(([^)]*)/.exec(line)?.[1]?.replace(/map:\s*"[^"]*"/, "") : undefined;
  const digits = written?.match(/-?[\d.]+(e[+-]?\d+)?/gi) ?? [];
  const items = [value].flat().map((item, i) => digits[i] ?? String(item));
  return { default: Array.isArray(value) ? items : items[0] };
}

function toReference(field: DMMF.Field, model: DMMF.Model, target: DMMF.Model): ReferenceData {
  const opposite = target.fields.find(
    (each) => each !== field && each.relationName === field.relationName && each.type === model.name,
  );
  const hasKey = (each: DMMF.Field) => (each.relationFromFields?.length ?? 0) > 0;
  const implicit = field.isList && opposite?.isList && !hasKey(field) && !hasKey(opposite);
  // The links hold ids, and DMMF leaves out one that has `@ignore`.
  const hasIds = [model, target].every(({ fields, primaryKey }) =>
    fields.some(({ name, isId }) => isId || primaryKey?.fields.includes(name)),
  );
  // Side A is the model whose name sorts first; within one model, the field whose name does.
  const isA = model === target ? field.name < (opposite?.name ?? "") : model.name < target.name;
  // On MongoDB a list of ids is an ordinary column, and no foreign key, even behind a relation to one row.
  const byList =
    field.isList || model.fields.some((each) => each.isList && field.relationFromFields?.includes(each.name));
  return {
    model: target.name,
    fields: byList ? [] : (field.relationFromFields ?? []),
    references: byList ? [] : (field.relationToFields ?? []),
    optional: (!field.isRequired && !field.isList) || undefined,
    list: field.isList || undefined,
    links: implicit && hasIds ? { table: `_${field.relationName}`, column: isA ? "A" : "B" } : undefined,
    doc: field.documentation,
  };
}
