// Reads Prisma 8's contract as a `SeedSchema`. Only this folder knows the contract's form.
import type {
  ColumnData,
  EnumValue,
  ModelData,
  Problem,
  SchemaFile,
  SeedSchema,
} from "@seedbed/runtime/for-generator.ts";
import { columnTypeOf } from "./column-types.ts";
import { defaultsOf } from "./defaults.ts";
import type { Column, Contract, EntityName, Unknown } from "./document.ts";
import { junctionsOf, linkModelsIn, referenceOf } from "./relations.ts";
import { Source } from "./source.ts";
import { distinctName, fieldsOfColumns, type TableModel, tableModelsOf } from "./tables.ts";

export interface ReadContract {
  readonly data: SeedSchema;
  /** The tables that Prisma does not manage, as `schema.table`. */
  readonly externalTables: readonly string[];
}

/** The tables of the unbound namespace are wherever the search path leads. Its id had underscores up to rc.28. */
function schemaOf(namespace: string): string | undefined {
  return namespace === "unbound" || namespace === "__unbound__" ? undefined : namespace;
}

const upgrade = "upgrade prisma-seedbed";

/** Gives every problem, or else the schema. `sources` are the files that the contract was emitted from, if any. */
export function readContractData(json: object, sources: readonly SchemaFile[]): ReadContract | Problem[] {
  const contract = json as Contract;
  const refuse = (message: string, help: string) => [{ code: "setup-error" as const, message, help }];
  const { target, formatVersion = contract.schemaVersion } = contract;
  if (target === undefined || formatVersion === undefined)
    return refuse("this is no contract of Prisma 8", "run prisma contract emit");
  if (target !== "postgres") {
    const help = "use Prisma 7 for this database; it can be installed beside Prisma 8 as @prisma/prisma7";
    return refuse(`on Prisma 8 Seedbed works with PostgreSQL, and this contract is for ${target}`, help);
  }
  if (String(formatVersion) !== "1")
    return refuse(`the contract has the format version ${formatVersion}, which Seedbed does not know`, upgrade);
  try {
    const reader = new Reader(contract, new Source(sources));
    const result = reader.read();
    return reader.problems.length > 0 ? reader.problems : result;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const message = `the contract has a form that Seedbed does not know: ${error.message}`;
    return refuse(message, `run prisma contract emit, or ${upgrade}`);
  }
}

class Reader {
  readonly problems: Problem[] = [];
  readonly #contract: Contract;
  readonly #source: Source;
  readonly #enums = new Map<string, readonly EnumValue[]>();

  constructor(contract: Contract, source: Source) {
    this.#contract = contract;
    this.#source = source;
  }

  read(): ReadContract {
    const tables = tableModelsOf(this.#contract, (subject) => this.#unknownIn(subject));
    for (const { declaredName, table, fields } of tables.all) {
      for (const { name, column } of this.#source.unsupportedFields(declaredName))
        if (Object.hasOwn(table.columns, column) && !fields.has(name)) fields.set(name, { column });
    }
    const linkModels = linkModelsIn(tables);
    const models = tables.all
      .filter((model) => !linkModels.has(model))
      .map((model): [string, ModelData] => {
        const references = this.#inOrder(model, [...model.relations]).flatMap(([name, relation]) => {
          const reference = referenceOf(model, relation, tables, linkModels, this.#unknownIn(`${model.name}.${name}`));
          return reference ? [[name, { ...reference, variant: relation.variant }] as const] : [];
        });
        const junctions = junctionsOf(model, tables, linkModels);
        return [model.name, { ...this.#modelOf(model), references: Object.fromEntries(references), junctions }];
      });
    const externalTables = tables.all
      .filter(({ table }) => /^(external|observed)$/.test(table.control ?? this.#contract.defaultControlPolicy ?? ""))
      .map(({ namespace, tableName }) => (schemaOf(namespace) ? `${namespace}.${tableName}` : tableName));
    const enums = Object.fromEntries(this.#enums);
    return { data: { format: 1, provider: "postgresql", enums, models: Object.fromEntries(models) }, externalTables };
  }

  #modelOf(model: TableModel): Omit<ModelData, "references"> {
    const { table, namespace } = model;
    const id = fieldsOfColumns(model, table.primaryKey?.columns ?? []) ?? [];
    // A partial index, or one on an expression, does not make its columns a key.
    const indexes = (table.indexes ?? []).filter(({ unique, where }) => unique && where === undefined);
    const keys = [...(table.uniques ?? []), ...indexes].map(
      ({ columns = [] }) => fieldsOfColumns(model, columns) ?? [],
    );
    const uniques = [...new Map(keys.map((key) => [`${key}`, key])).values()]
      .filter((key) => key.length > 0 && `${key}` !== `${id}`)
      .sort((a, b) => Number(a.length > 1) - Number(b.length > 1))
      .sort(byPlaceIn(this.#source.uniqueOrder(model.declaredName), String));
    const unsettable = Object.entries(table.columns)
      .filter(([name, column]) => !column.nullable && !column.default && !fieldsOfColumns(model, [name]))
      .map(([name]) => name);
    const fields = this.#inOrder(model, [...model.fields].sort(byPlaceIn(id, ([name]) => name)));
    return {
      table: model.tableName,
      schema: schemaOf(namespace),
      unsettable: unsettable.length > 0 ? unsettable : undefined,
      variants: model.variants.size > 0 ? Object.fromEntries(model.variants) : undefined,
      id,
      uniques,
      columns: Object.fromEntries(fields.map(([name]) => [name, this.#columnOf(model, name)])),
    };
  }

  #columnOf(model: TableModel, field: string): ColumnData {
    const { column: name, valueSet: domainEnum, many } = model.fields.get(field)!;
    const column = model.table.columns[name]!;
    const unknown = this.#unknownIn(`${model.name}.${field}`);
    const plain = columnTypeOf(column, unknown);
    // An enum over dates or floats is left to its CHECK, since their texts have several spellings.
    const mayBeEnum = ["Enum", "String", "Int"].includes(plain.type) && plain.unsupported === undefined;
    const enumName = mayBeEnum ? this.#enumOf(column, domainEnum) : undefined;
    if (plain.type === "Enum" && enumName === undefined) unknown("an enum without members");
    const type = enumName === undefined ? plain : { type: "Enum" as const, enum: enumName, list: plain.list };
    // As on Prisma 7, a list that is left out is empty.
    const optional = (column.nullable && !plain.list) || undefined;
    const data = { ...type, column: name, optional, requiredFor: optional && model.requiredFor.get(field) };

    const byClient = this.#contract.execution?.mutations?.defaults?.find(
      ({ ref }) => ref.namespace === model.namespace && ref.entry === model.tableName && ref.field === name,
    );
    const defaults = defaultsOf(data, column, this.#enums.get(enumName ?? ""), byClient ?? {}, unknown);
    const isFirstCuid = defaults.generated?.[0] === "cuid" && this.#source.hasFirstCuid(model.declaredName, field);
    // A list of value objects is one Json column. Like any list, it is empty if it is left out.
    const emptyList = many && data.type === "Json" && !data.list && !optional && !column.default && { default: "[]" };
    return { ...data, ...emptyList, ...defaults, ...(isFirstCuid && { generated: ["cuid", "1"] }) };
  }

  /** Notes the column's enum, and gives its name. A native enum and a discriminator are only in the storage. */
  #enumOf(column: Column, domainEnum: EntityName | undefined): string | undefined {
    const { domain, storage } = this.#contract;
    const { namespaceId, entityName } = column.valueSet ?? domainEnum ?? {};
    if (namespaceId === undefined || entityName === undefined) return undefined;
    const valueSets = Object.entries(storage.namespaces).map(([id, { entries }]) => [id, entries?.valueSet]);
    const names = this.#source.memberNames(entityName);
    const members =
      (domainEnum && domain.namespaces[domainEnum.namespaceId]?.enum?.[domainEnum.entityName]?.members) ??
      storage.namespaces[namespaceId]?.entries?.valueSet?.[entityName]?.values.map((value) => ({
        name: names.get(String(value)) ?? String(value),
        value,
      }));
    if (!members) return undefined;
    const name = distinctName(namespaceId, entityName, Object.fromEntries(valueSets));
    this.#enums.set(
      name,
      members.map(({ name, value }) => ({ name, stored: String(value) })),
    );
    return name;
  }

  #inOrder<T>(model: TableModel, members: [string, T][]): [string, T][] {
    return members.sort(byPlaceIn(this.#source.fieldOrder(model.declaredName), ([name]) => name));
  }

  #unknownIn(subject: string): Unknown {
    return (what, help = upgrade) => {
      this.problems.push({ code: "setup-error", message: `${subject} has ${what}, which Seedbed does not know`, help });
    };
  }
}

/** Sorts items by where their names are in `order`. The others come last, as they were. */
function byPlaceIn<T>(order: readonly string[], nameOf: (item: T) => string): (a: T, b: T) => number {
  const placeOf = (item: T) => (order.includes(nameOf(item)) ? order.indexOf(nameOf(item)) : order.length);
  return (a, b) => placeOf(a) - placeOf(b);
}
