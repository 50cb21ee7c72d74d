import type { Problem } from "../diagnostics/diagnostic.ts";
import { closest, meant, useOneOf } from "../diagnostics/suggest.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import { ignoredField, junctionRelation } from "../schema/ignored.ts";
import { formerField, formerStep, labelPath } from "../schema/labels.ts";
import { type Field, labelField, type Model, type Relation } from "../schema/model.ts";
import { headerNames, loosely, membersNamed } from "../schema/names.ts";
import type { Rules } from "./rules.ts";

/** What a header stands for. Without a field, it ends at a relation, and means the related model's natural key. */
export type Meaning =
  | { readonly relations: readonly Relation[]; readonly field: Field }
  | { readonly relations: readonly [Relation, ...Relation[]]; readonly field?: undefined; readonly related: Model };

/** The name of the field or relation that the header gives a value to. */
export function slotOf({ relations, field }: Meaning): string {
  return (field ? (relations[0] ?? field) : relations[0]).name;
}

export function pathOf({ relations, field }: Meaning): string {
  return [...relations, ...(field ? [field] : [])].map(({ name }) => name).join(".");
}

/** The meaning of a file's header, `columns` applied; `false` for a column that is not written. */
export function meaningOf(header: string, model: Model, { columns = {}, csv }: Rules): Meaning | Problem | false {
  const exactly = csv.caseSensitiveHeaders === true;
  const renames = Object.entries(columns);
  const [, renamed] =
    renames.find(([name]) => name === header) ??
    renames.find(([name]) => !exactly && loosely(name) === loosely(header)) ??
    [];
  return renamed === false ? false : follow(renamed ?? header, model, exactly);
}

/** Reads `city.country.code` from a model, a step at a time. */
export function follow(path: string, start: Model, exactly: boolean): Meaning | Problem {
  const relations: Relation[] = [];
  const steps = membersNamed(start, path, exactly).length > 0 ? [path] : path.split(".").map((step) => step.trim());
  const [head = "", tail = ""] = steps;
  const [renamed, other] =
    steps.length === 2 && isSpelled(tail, formerStep, exactly) ? membersNamed(start, head, exactly) : [];
  if (renamed && !other) return { relations, field: formerField(renamed.name) };
  let model = start;
  for (const [i, step] of steps.entries()) {
    const last = i === steps.length - 1;
    const named = last ? membersNamed(model, step, exactly) : relationsNamed(model, step, exactly);
    const [member] = named;
    const naming = member || !last ? undefined : namingField(step, i, exactly);
    if (naming) return { relations, field: naming };
    if (!member) return unknownStep(path, steps, step, i, model);
    if (named.length > 1) {
      const message = `${quoted(step)} may mean ${listed(
        named.map(({ name }) => name),
        "or",
      )}`;
      return { code: "unknown-column", message, help: "write it exactly as the schema does" };
    }
    if ("column" in member) return { relations, field: member };
    if (member.fields.length === 0 && !(member.links && i === 0)) {
      return {
        code: "unknown-column",
        message: `${model.name}.${member.name} cannot be a column here, because ${model.name} holds no foreign key for it`,
        help: `give the relation in the seed file of ${member.related.name}`,
      };
    }
    relations.push(member);
    model = member.related;
  }
  const [first, ...rest] = relations;
  return first ? { relations: [first, ...rest], related: model } : unknownStep(path, [path], path, 0, start);
}

/** `$label` may end a path of one relation, and `$was` stands alone. */
function namingField(step: string, index: number, exactly: boolean): Field | undefined {
  if (index <= 1 && isSpelled(step, labelPath, exactly)) return labelField;
  return index === 0 && isSpelled(step, formerStep, exactly) ? formerField() : undefined;
}

function isSpelled(step: string, name: string, exactly: boolean): boolean {
  return (exactly ? step : loosely(step)) === name;
}

function relationsNamed(model: Model, name: string, exactly: boolean): (Field | Relation)[] {
  return membersNamed({ ...model, fields: new Map() }, name, exactly);
}

function unknownStep(path: string, steps: readonly string[], step: string, index: number, model: Model): Problem {
  const last = index === steps.length - 1;
  const ignored = ignoredField(model, step, path) ?? junctionRelation(model, step);
  if (ignored) return ignored;
  const names = last ? headerNames(model) : [...model.relations.keys()];
  const byColumn = new Map([...model.fields.values()].map((field) => [field.column, field.name]));
  const near =
    closest(step, step.startsWith("$") ? [labelPath, formerStep, ...names] : names) ??
    (last ? byColumn.get(closest(step, byColumn.keys()) ?? "") : undefined);
  const message =
    path === ""
      ? "a column has values but no name"
      : `${model.name} has no ${last ? "field" : "relation"} ${quoted(step)}`;
  if (near !== undefined) return { code: "unknown-column", message, ...meant(path, steps.with(index, near).join(".")) };
  const help = `${useOneOf(names, "write a field's name alone")}; or leave it out with columns: { ${quoted(path)}: false }`;
  const akin = steps.length === 1 ? names.find((name) => sharesWord(name, step)) : undefined;
  const rename = akin ? `; or, if it is ${akin}, write columns: { ${quoted(path)}: ${quoted(akin)} }` : "";
  return { code: "unknown-column", message, help: help + rename };
}

/** Whether two names have a word in common, as `provider` and `providerName` do. Short words such as `id` do not count. */
function sharesWord(first: string, second: string): boolean {
  const wordsOf = (name: string) => name.split(/[\s_-]+|(?<=[a-z])(?=[A-Z])/).map(loosely);
  return wordsOf(first).some((word) => word.length > 3 && wordsOf(second).includes(word));
}
