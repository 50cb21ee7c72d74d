import type { Field, Model, Relation } from "../../schema/model.ts";

/** The table of an implicit many-to-many relation as a model, with the column of the relation's own side as `owner`. */
export interface LinkTable {
  readonly model: Model;
  readonly owner: Field;
  readonly other: Field;
}

export function linkTable({ name, model, related, links }: Relation): LinkTable {
  const [[ownId], [otherId]] = [model.identity, related.identity];
  if (!links || !ownId || !otherId) throw new RangeError(`${model.name}.${name} has no table of links`);
  const like = (id: Field, column: string, position: number) => ({ ...id, name: column, column, position });
  const [owner, other] = [like(ownId, links.column, 0), like(otherId, links.column === "A" ? "B" : "A", 1)];
  const both = [owner, other];
  const table = {
    name: links.table,
    table: links.table,
    // It lies in the schema of the model on side A.
    schema: (links.column === "A" ? model : related).schema,
    fields: new Map(both.map((field) => [field.name, field])),
    relations: new Map(),
    id: both,
    uniques: [both],
    identity: both,
  };
  return { model: table, owner, other };
}
