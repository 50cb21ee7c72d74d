import { foreignKeys, type Model, pairsOf, type Relation, type Schema } from "../../schema/model.ts";
import type { Dialect } from "../dialects/dialect.ts";
import type { Catalog } from "./catalog.ts";
import { linkTable } from "./link-table.ts";
import type { StoredRelations } from "./stored-relations.ts";
import type { ForeignKey } from "./tables.ts";

/** A way in which rows may refer to a model's: one that the schema has, one that the database has, or both. */
export interface IncomingKey extends Pick<ForeignKey, "from" | "columns"> {
  /** For a message: `Invoice.plan`. */
  readonly name: string;
  readonly relation: Relation | undefined;
  /** Undefined where the database has no such constraint, as under `relationMode = "prisma"`. */
  readonly enforced: ForeignKey | undefined;
}

/** The relations of the schema whose foreign key refers to this model. */
export function relationsTo(schema: Schema, model: Model): Relation[] {
  return [...schema.models.values()].flatMap(foreignKeys).filter((each) => each.related === model && !each.model.view);
}

/** The keys to a model that the schema declares, those of ignored models and fields too, with no word on whether the database enforces them. */
export function declaredKeys(schema: Schema, model: Model): IncomingKey[] {
  const declared = relationsTo(schema, model).map((relation) => ({
    name: `${relation.model.name}.${relation.name}`,
    relation,
    from: relation.model,
    columns: pairsOf(relation).map(({ field, reference }) => ({ own: field.column, reference: reference.column })),
  }));
  const linked = [...model.relations.values()]
    .filter(({ links }) => links)
    .map((relation) => {
      const { model: from, owner } = linkTable(relation);
      const columns = model.identity.map(({ column }) => ({ own: owner.column, reference: column }));
      return { name: `links from ${relation.related.name}`, relation, from, columns };
    });
  const ignored = (schema.ignoredKeys ?? [])
    .filter((key) => key.model === model.name)
    .map(({ name, table, schema, columns }) => ({ name, relation: undefined, from: { table, schema }, columns }));
  return [...declared, ...linked, ...ignored].map((key) => ({ ...key, enforced: undefined }));
}

/** All keys to a model, from the schema and from the database. The catalog must have read its incoming keys. */
export async function incomingKeys(
  schema: Schema,
  { dialect: { names }, catalog, relations }: { dialect: Dialect; catalog: Catalog; relations: StoredRelations },
  model: Model,
): Promise<IncomingKey[]> {
  const stored = catalog.known(model)?.incoming ?? [];
  const all = declaredKeys(schema, model);
  await catalog.tables([...all, ...stored].map(({ from }) => from));
  // The table of an ignored model need not exist.
  const declared = all.filter(({ relation, from }) => relation ?? catalog.known(from)?.columns.length);
  const signature = ({ from, columns }: Pick<ForeignKey, "from" | "columns">) =>
    JSON.stringify([names.key(from), columns.map(({ own, reference }) => [own, reference]).sort()]);
  const signatures = new Set(declared.map(signature));
  const undeclared = stored
    .filter((key) => !signatures.has(signature(key)))
    .map((key) => {
      const { from, to, columns } = key;
      const name = [
        ...(from.schema === to.schema ? [] : [from.schema]),
        from.table,
        columns.map(({ own }) => own),
      ].join(".");
      return { name, relation: relations.relationOf(key), from, columns, enforced: key };
    });
  return [
    ...declared.map((key) => ({ ...key, enforced: stored.find((each) => signature(each) === signature(key)) })),
    ...undeclared,
  ];
}
