import { foreignKeys, type Model, pairsOf, type Relation, type Schema } from "../../schema/model.ts";
import type { Routes } from "../access/access.ts";
import type { ForeignKey } from "../dialects/dialect.ts";
import { linkTable } from "./link-table.ts";

/** A way in which rows may refer to a model's: one that the schema has, one that the database has, or both. */
export interface IncomingKey extends Pick<ForeignKey, "from" | "columns"> {
  /** For a message: `Invoice.plan`. */
  readonly name: string;
  readonly relation: Relation | undefined;
  /** Nothing where the database has no such constraint, as under `relationMode = "prisma"`. */
  readonly enforced: Pick<ForeignKey, "onDelete" | "onUpdate"> | undefined;
}

/** The relations of the schema whose foreign key refers to this model. */
export function relationsTo(schema: Schema, model: Model): Relation[] {
  return [...schema.models.values()].flatMap(foreignKeys).filter((each) => each.related === model && !each.model.view);
}

export async function incomingKeys({ schema, sql }: Routes, model: Model): Promise<IncomingKey[]> {
  const dialect = sql?.dialect;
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
  const known = [...declared, ...linked];

  const stored = (await dialect?.foreignKeysTo(model)) ?? [];
  const signature = ({ from, columns }: Pick<ForeignKey, "from" | "columns">) =>
    JSON.stringify([dialect?.table(from), columns.map(({ own, reference }) => [own, reference]).sort()]);
  const signatures = new Set(known.map(signature));
  const outside = stored
    .filter((key) => !signatures.has(signature(key)))
    .map((key) => {
      const isNear = dialect?.table(key.from) === dialect?.table({ ...model, table: key.from.table });
      const name = [...(isNear ? [] : [key.from.schema]), key.from.table, key.columns.map(({ own }) => own)].join(".");
      return { name, relation: sql?.relations.relationOf(key), from: key.from, columns: key.columns, enforced: key };
    });
  return [
    ...known.map((key) => ({ ...key, enforced: stored.find((each) => signature(each) === signature(key)) })),
    ...outside,
  ];
}
