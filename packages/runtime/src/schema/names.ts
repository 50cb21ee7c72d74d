import pluralize from "pluralize";
import { linkModelsOf } from "./link-models.ts";
import type { Field, Model, Relation, Schema } from "./model.ts";

/** A name without its case, spaces, `_` and `-`. */
export function loosely(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-\u200b-\u200d\ufeff]/g, "");
}

/** The candidates that pass the first test that any of them passes. More than one means that the name is ambiguous. */
function bestOf<T>(candidates: readonly T[], tests: readonly ((candidate: T) => boolean)[]): T[] {
  for (const test of tests) {
    const found = candidates.filter(test);
    if (found.length > 0) return found;
  }
  return [];
}

/** The models that a name may mean: a model's or a table's, exact or loose, singular or plural. */
export function modelsNamed(schema: Schema, name: string): Model[] {
  const loose = loosely(name);
  const spellings = (model: Model) => [loosely(model.name), loosely(model.table)];
  const inflects = (singular: string) =>
    [`${singular}s`, pluralize.plural(singular), pluralize.singular(singular)].includes(loose) ||
    pluralize.singular(loose) === singular;
  return bestOf(
    [...schema.models.values(), ...linkModelsOf(schema)],
    [
      (model) => model.name === name,
      (model) => model.table === name,
      // Without its `_`, the name of a link table is a word like any other.
      (model) => model.linksOf !== undefined && model.table.toLowerCase() === name.toLowerCase(),
      (model) => !model.linksOf && spellings(model).includes(loose),
      (model) => !model.linksOf && spellings(model).some(inflects),
    ],
  );
}

/** The fields and relations that a header may mean. */
export function membersNamed(model: Model, name: string, exactly = false): (Field | Relation)[] {
  const loose = loosely(name);
  const columnOf = (member: Field | Relation) => ("column" in member ? member.column : member.name);
  const tests: ((member: Field | Relation) => boolean)[] = [
    (member) => member.name === name,
    (member) => columnOf(member) === name,
    (member) => loosely(member.name) === loose,
    (member) => loosely(columnOf(member)) === loose,
  ];
  const found = bestOf([...model.fields.values(), ...model.relations.values()], exactly ? tests.slice(0, 2) : tests);
  // Introspection gives a foreign key `owner` a relation `Owner`; a header that fits both means the column.
  const fields = found.filter((member) => "column" in member);
  return fields.length > 0 ? fields : found;
}

/** The names that a header of this model may start with. */
export function headerNames(model: Model): string[] {
  const relations = [...model.relations.values()].filter((relation) => relation.links || relation.fields.length > 0);
  return [...model.fields.keys(), ...relations.map((relation) => relation.name)];
}
