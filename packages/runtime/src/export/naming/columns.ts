import { own } from "../../collections/records.ts";
import { meaningOf, pathOf } from "../../config/headers.ts";
import type { Config } from "../../config/options.ts";
import { naturalKey, type Rules, rulesFor } from "../../config/rules.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import {
  type Field,
  fieldAt,
  firstStep,
  foreignKeys,
  type Model,
  needsValue,
  type Relation,
} from "../../schema/model.ts";
import type { Configs } from "../request.ts";
import type { Naming } from "./naming.ts";

export interface ExportColumn {
  readonly header: string;
  /** From the model to the field that the cells hold. */
  readonly path: string;
  /** For a many-to-many relation, a list of that field. */
  readonly field: Field;
  /** Whether reading takes the null string here for NULL, or for an empty list. */
  readonly nullable: boolean;
  readonly relation: Relation | undefined;
}

/** A file's columns, in the schema's order, with each reference in the place of its foreign key. */
export function columnsOf(
  model: Model,
  naming: Naming,
  { links, kept, computed }: { links: readonly Relation[]; kept: ReadonlySet<Field>; computed: readonly Field[] },
  configs: Configs,
  rules: Rules,
): ExportColumn[] {
  // The database would refuse a computed value. It stays only where the files cannot be read without it.
  const isSpare = (field: Field) =>
    computed.includes(field) && !needsValue(field) && ![naming.keyOf(model), ...model.uniques].flat().includes(field);
  const through = (relation: Relation): string[] => {
    const all = naming.pathsOf(relation) ?? [];
    // A part of the foreign key that has a column of its own narrows the reference already.
    const shared = relation.fields.flatMap((field, i) => (naming.hides(field) ? [] : relation.references[i]?.name));
    const rest = all.filter((path) => !shared.includes(path));
    return (rest.length > 0 ? rest : all).map((path) => `${relation.name}.${path}`);
  };
  const paths = [
    ...new Set([
      ...[...model.fields.values()]
        .filter((field) => !isSpare(field))
        .flatMap((field) =>
          naming.hides(field) && !kept.has(field)
            ? foreignKeys(model).flatMap((relation) => (relation.fields.includes(field) ? through(relation) : []))
            : field.name,
        ),
      ...links.filter((relation) => relation.model === model).flatMap(through),
    ]),
  ];

  const columns = paths.map((path): ExportColumn => {
    const relation = firstStep(model, path)?.relation;
    const { field: end, nullable } = fieldAt(model, path);
    const field = relation?.links ? { ...end, list: true } : end;
    const header = headerFor(model, path, shortened(model, path, paths, configs), rules, configs.folder);
    return { header, path, field, nullable: nullable || field.list === true, relation };
  });
  return rules.csv.header ? arranged(model, columns, rules.csv.header, configs.folder) : columns;
}

/** The columns that give these fields: their own, or those of a reference. */
export function columnsFor(fields: readonly Field[], columns: readonly ExportColumn[]): ExportColumn[] {
  return fields.flatMap((field) => {
    const own = columns.filter(({ path, field: held }) => held === field && path === field.name);
    return own.length > 0 ? own : columns.filter(({ relation }) => relation?.fields.includes(field));
  });
}

/** The columns that the config sets to `false`. */
export function unreadAmong(columns: readonly ExportColumn[], model: Model, config: Config): ExportColumn[] {
  return columns.filter(({ header }) => readAs(header, model, rulesFor(config, model), config) === false);
}

/** The config may leave out a column, but not one that says which row is meant. */
export function refuseUnread(model: Model, needed: readonly Field[], columns: readonly ExportColumn[], config: Config) {
  const [unread] = unreadAmong(columnsFor(needed, columns), model, config);
  if (!unread) return;
  throw new Failure({
    code: "invalid-config",
    message: `models.${model.name}.columns leaves out ${quoted(unread.header)}, which the exported rows are known by`,
    help: "take it out of columns, give the model another key, or export elsewhere",
  });
}

/** The database has only the hashes, and loading would hash them again. */
export function refuseHashes(
  { model, columns }: { model: Model; columns: readonly ExportColumn[] },
  rules: Rules,
  config: Config,
) {
  const unread = unreadAmong(columns, model, config);
  const hashed = columns.find((column) => own(rules.hash, column.path) && !unread.includes(column));
  if (!hashed) return;
  throw new Failure({
    code: "data-loss",
    message: `${model.name}.${hashed.path} holds hashes, which this folder's config would hash again`,
    help: `export ${model.name} into a folder without that config, or name only the other models`,
  });
}

/** `city.country` for `city.country.code`, if that is the natural key and all that names the country. */
function shortened(model: Model, path: string, all: readonly string[], configs: Configs): string {
  for (let step = firstStep(model, path); step; step = firstStep(step.relation.related, step.rest)) {
    const { relation, rest } = step;
    const start = path.slice(0, -rest.length);
    const isNatural = [configs.folder, configs.project].every((each) => naturalKey(each, relation.related) === rest);
    if (isNatural && all.filter((other) => other.startsWith(start)).length === 1) return start.slice(0, -1);
  }
  return path;
}

/** The path that a header is read as; `false` if the config leaves its column out. */
function readAs(header: string, model: Model, rules: Rules, config: Config): string | false | undefined {
  const meaning = meaningOf(header, model, rules);
  if (meaning === false || "code" in meaning) return meaning && undefined;
  const last = meaning.relations.at(-1);
  return last && !meaning.field ? `${pathOf(meaning)}.${naturalKey(config, last.related)}` : pathOf(meaning);
}

/** The config's own name for a column comes first, so that a file keeps its headers. */
function headerFor(model: Model, path: string, usual: string, rules: Rules, config: Config): string {
  // A database's own tools know a column by its own name.
  const column = (rules.csv.preset && model.fields.get(path)?.column) || usual;
  const names = [...Object.keys(rules.columns ?? {}), column, usual, path];
  const header = names.find((name) => readAs(name, model, rules, config) === path);
  if (header !== undefined || readAs(usual, model, rules, config) === false) return header ?? usual;
  const message = `models.${model.name}.columns would read the exported column ${quoted(usual)} as another`;
  throw new Failure({ code: "invalid-config", message, help: `add a name for ${usual} to it, or export elsewhere` });
}

/** A file that has no header must have the columns that the config names, in their order. */
function arranged(
  model: Model,
  columns: readonly ExportColumn[],
  names: readonly string[],
  config: Config,
): ExportColumn[] {
  const rules = rulesFor(config, model);
  const found = names.flatMap((header) => {
    const column = columns.find(({ path }) => path === readAs(header, model, rules, config));
    return column ? { ...column, header } : [];
  });
  if (found.length === names.length && found.length === columns.length) return found;
  throw new Failure({
    code: "invalid-config",
    message: `the csv option header names other columns for ${model.name} than an export has`,
    help: `set it to ${JSON.stringify(columns.map(({ header }) => header))}, or export elsewhere`,
  });
}
