import type { Field, Model, Relation } from "../schema/model.ts";
import type { TableName } from "./dialect.ts";

/** A table that the schema has no model for. Its fields together identify a row. */
export function bareModel(name: TableName, fields: readonly Field[]): Model {
  const byName = new Map(fields.map((field) => [field.name, field]));
  return {
    ...name,
    name: name.table,
    fields: byName,
    relations: new Map(),
    id: fields,
    uniques: [fields],
    identity: fields,
  };
}

/** A column that holds the same values as `field`. */
export function columnLike(field: Field, column: string): Field {
  return { ...field, name: column, column };
}

/** The table of an implicit many-to-many relation, with this side's column first. */
export function linkTable({ model, related, links }: Relation): { model: Model; fields: Field[] } {
  const { table, column } = links!;
  const fields = [columnLike(model.identity[0]!, column), columnLike(related.identity[0]!, column === "A" ? "B" : "A")];
  // It lies in the schema of the model on side A.
  return { model: bareModel({ table, schema: (column === "A" ? model : related).schema }, fields), fields };
}
