// Pairs the contract's models with their tables. A seed file fills one table, so there is one seed model for each.
import type { VariantRows } from "@seedbed/runtime/for-generator.ts";
import type { ByName, Contract, DomainModel, DomainRelation, ModelName, Table, Unknown } from "./document.ts";

export interface TableModel {
  /** The seed model's name. */
  readonly name: string;
  /** The model's name in its namespace. */
  readonly declaredName: string;
  readonly namespace: string;
  readonly tableName: string;
  readonly table: Table;
  /** With the fields and relations of the variants that share the table. */
  readonly fields: Map<string, { readonly column: string } & NonNullable<DomainModel["fields"]>[string]>;
  readonly relations: Map<string, DomainRelation & { readonly variant?: VariantRows }>;
  /** Those variants, and the fields that they require. */
  readonly variants: Map<string, VariantRows>;
  readonly requiredFor: Map<string, VariantRows>;
}

export interface TableModels {
  readonly all: readonly TableModel[];
  /** For a variant that shares its base's table, the base. Undefined for a model of another contract. */
  named(name: ModelName): TableModel | undefined;
}

/** Where two namespaces use a name, the one outside `public` gets its namespace before it: `billing_Account`. */
export function distinctName(namespace: string, name: string, byNamespace: ByName<object | undefined>): string {
  const isShared = Object.values(byNamespace).filter((names) => Object.hasOwn(names ?? {}, name)).length > 1;
  return isShared && namespace !== "public" ? `${namespace.replace(/\W/g, "_")}_${name}` : name;
}

export function tableModelsOf({ domain, storage }: Contract, unknownIn: (subject: string) => Unknown): TableModels {
  const declared = Object.fromEntries(Object.entries(domain.namespaces).map(([id, { models }]) => [id, models]));
  const byName = new Map<string, TableModel>();
  const keyOf = ({ namespace, model }: ModelName) => JSON.stringify([namespace, model]);

  function rowsOf(variant: ModelName, base: ModelName): VariantRows | undefined {
    const { discriminator, variants = {} } = declared[base.namespace]?.[base.model] ?? {};
    const values = Object.entries(variants).flatMap(([value, each]) => (keyOf(each) === keyOf(variant) ? value : []));
    return discriminator && values.length > 0 ? { discriminator: discriminator.field, values } : undefined;
  }

  function add(modelName: ModelName): TableModel | undefined {
    const model = declared[modelName.namespace]?.[modelName.model];
    if (!model || byName.has(keyOf(modelName))) return byName.get(keyOf(modelName));
    const name = distinctName(modelName.namespace, modelName.model, declared);
    const { namespaceId: namespace, table: tableName, fields: columns = {} } = model.storage;
    const table = storage.namespaces[namespace]?.entries?.table?.[tableName];
    if (!table) return void unknownIn(name)(`storage that is no table, ${namespace}.${tableName}`);

    const base = model.base && add(model.base);
    const own = { name, declaredName: modelName.model, namespace, tableName, table };
    const result =
      base?.table === table
        ? base
        : { ...own, fields: new Map(), relations: new Map(), variants: new Map(), requiredFor: new Map() };
    const rows = model.base && rowsOf(modelName, model.base);
    if (base && model.base && result !== base) joinToBase([result, modelName], [base, model.base], rows);
    else if (rows) noteSharing(result, name, model, rows);
    for (const [field, { column }] of Object.entries(columns)) {
      const taken = result.fields.get(field)?.column ?? column;
      if (taken === column) result.fields.set(field, { ...model.fields?.[field], column });
      else
        unknownIn(`${name}.${field}`)("another column than another variant's field of that name", "rename one of them");
    }
    for (const [field, relation] of Object.entries(model.relations ?? {})) result.relations.set(field, relation);
    byName.set(keyOf(modelName), result);
    return result;
  }

  for (const [namespace, models] of Object.entries(declared))
    for (const model of Object.keys(models ?? {})) add({ namespace, model });
  const named = (name: ModelName) => (name.space === undefined ? byName.get(keyOf(name)) : undefined);
  return { all: [...new Set(byName.values())], named };
}

/** Several variants may require a field of the same name. */
function noteSharing(
  { variants, requiredFor }: TableModel,
  name: string,
  variant: DomainModel,
  rows: VariantRows,
): void {
  variants.set(name, rows);
  for (const [field, { nullable }] of Object.entries(variant.fields ?? {})) {
    if (!nullable)
      requiredFor.set(field, { ...rows, values: [...(requiredFor.get(field)?.values ?? []), ...rows.values] });
  }
}

type Named = readonly [TableModel, ModelName];

/** A variant with a table of its own has its base's id. Each refers to the other by its model's name: `task`, `feature`. */
function joinToBase([variant, variantName]: Named, [base, baseName]: Named, rows: VariantRows | undefined): void {
  const id = fieldsOfColumns(base, base.table.primaryKey?.columns ?? []) ?? [];
  for (const [i, column] of (variant.table.primaryKey?.columns ?? []).entries())
    variant.fields.set(id[i] ?? column, { column });
  const asField = ({ model }: ModelName) => model.charAt(0).toLowerCase() + model.slice(1);
  const on = { localFields: id, targetFields: id };
  variant.relations.set(asField(baseName), { cardinality: "N:1", to: baseName, on, variant: rows });
  const back = asField(variantName);
  if (!base.fields.has(back) && !base.relations.has(back))
    base.relations.set(back, { cardinality: "1:1", to: variantName, on });
}

/** Undefined if one of the columns has no field. */
export function fieldsOfColumns({ fields }: TableModel, columns: readonly string[]): string[] | undefined {
  const names = columns.flatMap((column) => [...fields].find(([, field]) => field.column === column)?.[0] ?? []);
  return names.length === columns.length ? names : undefined;
}
