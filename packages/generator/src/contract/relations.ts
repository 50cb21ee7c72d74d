import type { ReferenceData } from "@seedbed/runtime/for-generator.ts";
import type { DomainRelation, Unknown } from "./document.ts";
import type { TableModel, TableModels } from "./tables.ts";

/**
 * The models over the table of a Prisma 7 many-to-many relation, such as `_BookToLabel`. They are no seed models: their
 * rows are links, as on Prisma 7. Any other junction is a model with a seed file of its own.
 */
export function linkModelsIn({ all }: TableModels): Set<TableModel> {
  const hasSide = (junction: TableModel, side: string) =>
    all.some((model) =>
      [...model.relations.values()].some(
        (relation) =>
          goesThrough(relation, junction) &&
          `${relation.through?.parentColumns}` === side &&
          `${model.table.primaryKey?.columns}` === model.fields.get(`${relation.on.localFields}`)?.column &&
          (side === "B" || model.namespace === junction.namespace),
      ),
    );
  const hasOnlySides = ({ table }: TableModel) => `${Object.keys(table.columns).sort()}` === "A,B";
  return new Set(all.filter((each) => hasOnlySides(each) && hasSide(each, "A") && hasSide(each, "B")));
}

/** The model's many-to-many relations whose junction is a seed model. */
export function junctionsOf(model: TableModel, { all }: TableModels, linkModels: ReadonlySet<TableModel>) {
  const junctions = [...model.relations].flatMap(([name, relation]) => {
    const junction = all.find((each) => goesThrough(relation, each));
    return junction && !linkModels.has(junction) ? { relation: name, model: junction.name } : [];
  });
  return junctions.length > 0 ? junctions : undefined;
}

function goesThrough({ through }: DomainRelation, { namespace, tableName }: TableModel): boolean {
  return through?.namespaceId === namespace && through.table === tableName;
}

/** Undefined for a relation that a seed file cannot use. Its foreign key, if it has one, is then a plain field. */
export function referenceOf(
  model: TableModel,
  relation: DomainRelation,
  models: TableModels,
  linkModels: ReadonlySet<TableModel>,
  unknown: Unknown,
): ReferenceData | undefined {
  const { cardinality, on } = relation;
  const related = models.named(relation.to);
  if (!/^(1:1|1:N|N:1|N:M)$/.test(cardinality)) return void unknown(`the cardinality ${cardinality}`);
  if (!related || linkModels.has(related)) return undefined;
  const keyless = { model: related.name, fields: [], references: [] };

  if (cardinality === "N:M") {
    const junction = [...linkModels].find((each) => goesThrough(relation, each));
    const column = relation.through?.parentColumns[0] === "A" ? "A" : "B";
    return junction && { ...keyless, list: true, links: { table: junction.tableName, column } };
  }
  const has = ({ fields }: TableModel, names: readonly string[]) => names.every((name) => fields.has(name));
  if (!has(model, on.localFields) || !has(related, on.targetFields)) return undefined;
  if (holdsKey(model, relation, related)) {
    const optional = on.localFields.some((name) => model.table.columns[model.fields.get(name)!.column]?.nullable);
    return {
      model: related.name,
      fields: on.localFields,
      references: on.targetFields,
      optional: optional || undefined,
    };
  }

  const holders = [...related.relations].filter(
    ([, each]) => models.named(each.to) === model && holdsKey(related, each, model),
  );
  const [opposite] = holders.find(([, each]) => `${each.on.localFields}` === `${on.targetFields}`) ?? [];
  if (opposite === undefined) return undefined;
  const size = cardinality === "1:N" ? { list: true } : { optional: true };
  return { ...keyless, ...size, opposite: holders.length > 1 ? opposite : undefined };
}

/** Either side of a one-to-one relation may say 1:1, so the table's foreign keys decide. */
function holdsKey(model: TableModel, { cardinality, on }: DomainRelation, related: TableModel): boolean {
  if (cardinality !== "1:1") return cardinality === "N:1";
  const columnsOf = ({ fields }: TableModel, names: readonly string[]) =>
    `${names.map((name) => fields.get(name)?.column)}`;
  return (model.table.foreignKeys ?? []).some(
    ({ source, target }) =>
      `${source.columns}` === columnsOf(model, on.localFields) &&
      target.tableName === related.tableName &&
      `${target.columns}` === columnsOf(related, on.targetFields),
  );
}
