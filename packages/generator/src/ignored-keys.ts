// DMMF leaves out what has `@@ignore` or `@ignore`, so these foreign keys are read from the schema's text.
import {
  columnOf,
  fieldsOf,
  type IgnoredKey,
  relationOf,
  type SchemaBlock,
  type SeedSchema,
  tableOf,
  type WrittenField,
} from "@seedbed/runtime/for-generator.ts";

interface WrittenModel {
  readonly name: string;
  readonly table: string;
  readonly schema: string | undefined;
  readonly id: readonly string[];
  readonly fields: readonly WrittenField[];
}

/** The foreign keys that refer to one of `visible`, and that none of those models has among its references. */
export function ignoredKeysOf(blocks: readonly SchemaBlock[], visible: SeedSchema["models"]): IgnoredKey[] {
  const written = blocks.filter(({ kind }) => kind === "model");
  const models = new Map(
    written.map((block) => [block.name, { name: block.name, ...tableOf(block), fields: fieldsOf(block) }]),
  );
  const keys: IgnoredKey[] = [];
  for (const model of models.values()) {
    for (const field of model.fields) {
      const related = models.get(field.type);
      if (!related || !Object.hasOwn(visible, related.name)) continue;
      const known = visible[model.name]?.references?.[field.name];
      if (known?.links || known?.fields?.length) continue;
      const key = field.list ? linkKey(model, field, related) : foreignKey(model, field, related);
      if (key) keys.push(key);
    }
  }
  return keys;
}

function columnNamed({ fields }: WrittenModel, name = ""): string {
  const field = fields.find((each) => each.name === name);
  return field ? columnOf(field) : name;
}

function foreignKey(model: WrittenModel, field: WrittenField, related: WrittenModel): IgnoredKey | undefined {
  const { fields, references } = relationOf(field);
  if (fields.length === 0) return undefined;
  const columns = fields.map((name, i) => ({
    own: columnNamed(model, name),
    reference: columnNamed(related, references[i]),
  }));
  const { table, schema } = model;
  return { name: `${model.name}.${field.name}`, table, schema, model: related.name, columns };
}

/** For a side of an implicit many-to-many relation: the column of its table that refers to the other side. */
function linkKey(model: WrittenModel, field: WrittenField, related: WrittenModel): IgnoredKey | undefined {
  const { name, fields } = relationOf(field);
  const opposite = related.fields.find(
    (each) => each !== field && each.type === model.name && relationOf(each).name === name,
  );
  if (!opposite?.list || fields.length > 0) return undefined;
  // Side A is the model whose name sorts first; within one model, the field whose name does.
  const refersToA = model === related ? opposite.name < field.name : related.name < model.name;
  const [a, b] = refersToA ? [related, model] : [model, related];
  return {
    name: `${model.name}.${field.name}`,
    table: `_${name ?? `${a.name}To${b.name}`}`,
    schema: a.schema,
    model: related.name,
    columns: [{ own: refersToA ? "A" : "B", reference: columnNamed(related, related.id[0]) }],
  };
}
