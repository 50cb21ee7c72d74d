import type { Problem } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Model, Schema } from "./model.ts";
import { loosely } from "./names.ts";
import { describeRows } from "./variants.ts";

/** The objection to a name that means a model with `@@ignore` or a variant without a table, and no other model exactly. */
export function ignoredModel({ ignored = [], models }: Schema, name: string): Problem | undefined {
  const isNamed = (model: { name: string; table: string }, form = (text: string) => text) =>
    form(model.name) === form(name) || form(model.table) === form(name);
  const all = [...models.values()];
  if (all.some((model) => isNamed(model))) return undefined;
  const isRival = all.some((model) => isNamed(model, loosely));
  const model = ignored.find((each) => isNamed(each) || (!isRival && isNamed(each, loosely)));
  if (!model) return isRival ? undefined : sharedVariant(all, name);
  return {
    code: "unknown-model",
    message: `${model.name} has @@ignore, so Prisma Client does not know it`,
    help: "take @@ignore off, give the model an @id or a required @unique if it has none, and run prisma generate",
  };
}

function sharedVariant(models: readonly Model[], name: string): Problem | undefined {
  for (const base of models) {
    const [variant, rows] = Object.entries(base.variants ?? {}).find(([each]) => loosely(each) === loosely(name)) ?? [];
    if (!rows) continue;
    const message = `${variant} is a variant of ${base.name}, and shares its table`;
    return {
      code: "unknown-model",
      message,
      help: `give its rows as rows of ${base.name} whose ${describeRows(rows)}`,
    };
  }
  return undefined;
}

/** The same for a field with `@ignore`. */
export function ignoredField({ name: model, ignored = [] }: Model, name: string, header: string): Problem | undefined {
  const field = ignored.find((each) => [each.name, each.column].map(loosely).includes(loosely(name)));
  if (!field) return undefined;
  return {
    code: "unknown-column",
    message: `${model}.${field.name} has @ignore, so Prisma Client does not know it`,
    help: `take @ignore off, and run prisma generate; or leave it out with columns: { ${quoted(header)}: false }`,
  };
}

/** The same for a many-to-many relation of Prisma 8, whose links are the rows of a model. */
export function junctionRelation({ name: model, junctions = [] }: Model, name: string): Problem | undefined {
  const junction = junctions.find(({ relation }) => loosely(relation) === loosely(name));
  if (!junction) return undefined;
  return {
    code: "unknown-column",
    message: `${model}.${junction.relation} cannot be given here, because its links are rows of the model ${junction.model}`,
    help: `give them as rows of ${junction.model}, as in ${junction.model}.csv; only a junction with just the columns A and B takes a list of keys`,
  };
}
