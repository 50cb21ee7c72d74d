import type { Database } from "../../database/database.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import { type Field, foreignKeys, isUnique, type Model, type Schema } from "../../schema/model.ts";
import { loosely, modelsNamed } from "../../schema/names.ts";
import type { Value } from "../../values/codec.ts";
import { itemsOf } from "../../values/list.ts";
import type { FileRows } from "../merge/folder-rows.ts";
import { fieldsOutsideRelations, valuesHeld } from "./outside-relations.ts";

/**
 * The lower-case words of a name like `planId`, `plan_ids`, `id_plan`, `planFk` or `createdBy`, without the word that
 * marks it as an id. Undefined for any other name.
 */
function stemOf(name: string): string[] | undefined {
  const words = name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/[\s_-]+/)
    .filter(Boolean);
  if (/^(ids?|fk|ref|by)$/.test(words.at(-1) ?? "")) return words.length > 1 ? words.slice(0, -1) : undefined;
  return /^(ids?|fk)$/.test(words[0] ?? "") && words.length > 1 ? words.slice(1) : undefined;
}

/** Words that mark the ids of another system, which may be small numbers too. */
const externalWords = /^(external|ext|legacy|remote|import)$/;

/** The models that a field's name suggests it refers to, or `any` if the name only suggests an id. */
function suggestedBy(schema: Schema, model: Model, field: Field): readonly Model[] | "any" {
  const stems = [field.name, field.column].map(stemOf).filter((stem) => stem !== undefined);
  if (stems.some((stem) => stem.slice(0, -1).some((word) => externalWords.test(word)))) return [];
  const withoutIdSuffix = /^(.+?)ids?$/.exec(loosely(field.name))?.[1];
  const names = stems.flatMap((stem) => stem.map((_, i) => stem.slice(i).join("")));
  const named = [...names, ...(withoutIdSuffix ? [withoutIdSuffix] : [])]
    .map((name) => modelsNamed(schema, name))
    .find(({ length }) => length);
  if (named) return named;
  // A number called `plan` may be an id, but one called `plans` is a count.
  const isNamesake = ({ name }: Model) => field.list || loosely(name) === loosely(field.name);
  if (stems.length === 0) return field.type === "String" ? [] : modelsNamed(schema, field.name).filter(isNamesake);
  if (names.includes("parent")) return [model];
  // Where `authorId` is a foreign key to User in one model, it means a User in others too.
  const alike = [...schema.models.values()]
    .flatMap(foreignKeys)
    .filter(({ fields }) => fields.some(({ name }) => loosely(name) === loosely(field.name)));
  if (alike.length > 0) return alike.map(({ related }) => related);
  return isUnique(model, [field]) || stems.flat().some((word) => externalWords.test(word)) ? [] : "any";
}

/** The ids of a model whose seed files leave them out. */
export interface MissingIds {
  /** The models whose columns may hold these ids. */
  readonly holders: readonly Model[];
  read(): Promise<readonly Value[]>;
}

/**
 * Warns of each column outside any relation that seems to hold ids which the files leave out. Small numbers are in
 * every table, so the column's name must suggest an id too. As this is a guess, the ids are not exported for it.
 */
export async function numericIdWarnings(
  database: Database,
  schema: Schema,
  files: readonly FileRows[],
  missing: ReadonlyMap<Model, MissingIds>,
): Promise<Problem[]> {
  const warnings: Problem[] = [];
  for (const model of new Set([...missing.values()].flatMap(({ holders }) => holders))) {
    for (const field of fieldsOutsideRelations(model).filter(mayHoldNumbers)) {
      const suggested = suggestedBy(schema, model, field);
      const candidates = [...missing].filter(
        ([each, { holders }]) =>
          holders.includes(model) && (suggested === "any" ? each !== model : suggested.includes(each)),
      );
      if (candidates.length === 0) continue;
      const values = new Set<string>();
      for await (const [, some] of valuesHeld(database, files, model, [field])) {
        for (const value of field.list ? some.flatMap(itemsOf) : some) values.add(String(value));
      }
      if (values.size === 0) continue;
      const names: string[] = [];
      for (const [candidate, { read }] of candidates) {
        const hits = (await read()).filter((id) => values.has(String(id))).length;
        if (suggested === "any" ? hits === values.size : hits > 0) names.push(candidate.name);
      }
      if (names.length === 0) continue;
      warnings.push({
        code: "suspicious-value",
        message: `${model.name}.${field.name} is in no relation, but seems to hold ids of ${listed(names, "or")}, which the files leave out`,
        help: "another database will give those rows new ids: export them with --ids, or add the relation to the schema",
      });
    }
  }
  return warnings;
}

function mayHoldNumbers({ type, generated }: Field): boolean {
  return !generated && (type === "Int" || type === "BigInt" || type === "Decimal" || type === "String");
}
