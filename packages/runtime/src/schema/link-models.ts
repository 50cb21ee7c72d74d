import type { Field, Model, Relation, Schema } from "./model.ts";

const made = new WeakMap<Schema, readonly Model[]>();

/**
 * The tables of the implicit many-to-many relations as models, so that a dump of one is a seed file like any other.
 * Each has the fields `A` and `B`, and a relation of the same name for each.
 */
export function linkModelsOf(schema: Schema): readonly Model[] {
  const relations = () => [...schema.models.values()].flatMap((model) => [...model.relations.values()]);
  const models = made.get(schema) ?? relations().flatMap((relation) => linkModel(relation) ?? []);
  made.set(schema, models);
  return models;
}

function linkModel(relation: Relation): Model | undefined {
  const { links } = relation;
  if (links?.column !== "A") return undefined;
  const sides = [relation.model, relation.related].flatMap((related, position) =>
    related.identity.map((id) => {
      const { type, native, provider, members } = id;
      const name = position === 0 ? "A" : "B";
      const field: Field = { name, column: name, position, type, native, provider, members, enum: id.enum };
      return { field, related, id };
    }),
  );
  if (sides.length !== 2) return undefined;
  const both = sides.map(({ field }) => field);
  const relations = new Map<string, Relation>();
  const model: Model = {
    name: links.table,
    table: links.table,
    schema: relation.model.schema,
    fields: new Map(both.map((field) => [field.name, field])),
    relations,
    id: both,
    uniques: [both],
    identity: both,
    linksOf: relation,
  };
  for (const { field, related, id } of sides) {
    relations.set(field.name, { name: field.name, model, related, fields: [field], references: [id] });
  }
  return model;
}
