import type { Problem } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Model, Schema } from "./model.ts";
import { loosely } from "./names.ts";

/** The objection to a name that means a model with `@@ignore`, and no other model exactly. */
export function ignoredModel({ ignored = [], models }: Schema, name: string): Problem | undefined {
  const isNamed = (model: { name: string; table: string }, form = (text: string) => text) =>
    form(model.name) === form(name) || form(model.table) === form(name);
  const all = [...models.values()];
  if (all.some((model) => isNamed(model))) return undefined;
  const isRival = all.some((model) => isNamed(model, loosely));
  const model = ignored.find((each) => isNamed(each) || (!isRival && isNamed(each, loosely)));
  if (!model) return undefined;
  return {
    code: "unknown-model",
    message: `${model.name} has @@ignore, so Prisma Client does not know it`,
    help: "take @@ignore off, give the model an @id or a required @unique if it has none, and run prisma generate",
  };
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
