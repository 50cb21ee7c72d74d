import type { Problem } from "../diagnostics/diagnostic.ts";
import { didYouMean, noModels, useOneOf } from "../diagnostics/suggest.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { ignoredModel } from "../schema/ignored.ts";
import type { Field, Model, Schema } from "../schema/model.ts";
import { membersNamed, modelsNamed } from "../schema/names.ts";

/** An SQL name without its quotes. */
function bare(name: string): string {
  return name.trim().replace(/^(?:"(.*)"|`(.*)`|\[(.*)\])$/, "$1$2$3");
}

/** The model behind a name in another tool's file. Those name tables, so a table's name beats a model's. */
export function modelOfTable(schema: Schema, name: string): Model | Problem {
  const [table = "", qualifier] = name.split(".").map(bare).reverse();
  const ignored = ignoredModel(schema, table);
  if (ignored) return ignored;
  const models = [...schema.models.values()];
  const fits = (model: Model) => !qualifier || !model.schema || model.schema.toLowerCase() === qualifier.toLowerCase();
  const [found = []] = [
    models.filter((model) => model.table === table),
    models.filter((model) => model.table.toLowerCase() === table.toLowerCase()),
    modelsNamed(schema, table),
  ]
    .map((some) => some.filter(fits))
    .filter((some) => some.length > 0);
  const [first, second] = found;
  if (first && !second) return first;
  if (second) {
    const names = found.map((model) => model.name);
    const message = `${quoted(name)} may mean ${listed(names, "or")}`;
    return { code: "unknown-model", message, help: "write the table's name exactly, with its schema" };
  }
  const tables = models.map((model) => model.table);
  const { help } = didYouMean(table, tables, useOneOf(tables, noModels));
  return { code: "unknown-model", message: `the schema has no table ${quoted(name)}`, help };
}

/** The same for a column. */
export function fieldOfColumn(model: Model, name: string): Field | Problem {
  const fields = [...model.fields.values()];
  const column = bare(name);
  const [loose, other] = membersNamed(model, column);
  const field = fields.find((each) => each.column === column) ?? (loose && "column" in loose && !other && loose);
  if (field) return field;
  const columns = fields.map((each) => each.column);
  const { help } = didYouMean(
    column,
    columns,
    useOneOf(columns, "add the field to the schema, and run prisma generate"),
  );
  return { code: "unknown-column", message: `the table ${model.table} has no column ${quoted(name)}`, help };
}
