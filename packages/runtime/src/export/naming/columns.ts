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
  labelField,
  type Model,
  needsValue,
  type Relation,
} from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Configs } from "../request.ts";
import { chosenIdTest } from "./chosen-ids.ts";
import type { Naming } from "./naming.ts";

export interface ExportColumn {
  readonly header: string;
  /** The path from the model to the field that the cells hold, such as `country.code`. */
  readonly path: string;
  /** The field at the end of the path. For a many-to-many relation it is made a list. */
  readonly field: Field;
  /** Whether the null string in this column is read as NULL, or as an empty list. */
  readonly nullable: boolean;
  readonly relation: Relation | undefined;
  /** Set if only some values are written. The other cells are blank. */
  readonly keeps?: ((value: Value) => boolean) | undefined;
}

interface ColumnChoice {
  readonly links: readonly Relation[];
  /** The generated ids that are exported though no reference needs them. */
  readonly kept: ReadonlySet<Field>;
  readonly computed: readonly Field[];
  /** The fields of `$label` and `$was`. */
  readonly names: readonly Field[];
  /** The models whose rows have a label beside their id. No such label is an id, so a bare header can refer by it. */
  readonly labelled: ReadonlySet<Model>;
  /** The ids of which only the values that someone chose are written. */
  readonly onlyChosen: ReadonlySet<Field>;
}

/** A file's columns, in the schema's order, with each reference in the place of its foreign key. */
export function columnsOf(
  model: Model,
  naming: Naming,
  { links, kept, computed, names, labelled, onlyChosen }: ColumnChoice,
  configs: Configs,
  rules: Rules,
): ExportColumn[] {
  // The database would refuse a value for a computed column, so it is exported only if it is required or in a key.
  const isLeftToDatabase = (field: Field) =>
    computed.includes(field) && !needsValue(field) && ![naming.keyOf(model), ...model.uniques].flat().includes(field);
  const through = (relation: Relation): string[] => {
    const all = naming.pathsOf(relation) ?? [];
    // A field of the foreign key that has its own column already narrows the reference, so it is not repeated.
    const shared = relation.fields.flatMap((field, i) => (naming.leavesOut(field) ? [] : relation.references[i]?.name));
    const rest = all.filter((path) => !shared.includes(path));
    return (rest.length > 0 ? rest : all).map((path) => `${relation.name}.${path}`);
  };
  const paths = [
    ...new Set([
      ...[...model.fields.values()]
        .filter((field) => !isLeftToDatabase(field))
        .flatMap((field) =>
          naming.leavesOut(field) && !kept.has(field)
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
    const header =
      relation && labelled.has(relation.related) && isBareLabel(relation, path, paths, rules, configs)
        ? relation.name
        : headerFor(model, path, shortened(model, path, paths, configs), rules, configs.folder);
    const keeps = !relation && onlyChosen.has(field) ? chosenIdTest(model) : undefined;
    return { header, path, field, nullable: nullable || field.list === true, relation, keeps };
  });
  const all = withNames(columns, names);
  return rules.csv.header ? arranged(model, all, rules.csv.header, configs.folder) : all;
}

/** The columns with `$label` in front of them and `$was` behind, as far as `fields` has those. */
function withNames(columns: readonly ExportColumn[], fields: readonly Field[]): ExportColumn[] {
  const all = fields.map((field) => ({
    header: field.name,
    path: field.name,
    field,
    nullable: false,
    relation: undefined,
  }));
  return [
    ...all.filter(({ field }) => field === labelField),
    ...columns,
    ...all.filter(({ field }) => field !== labelField),
  ];
}

/** The columns that give these fields their values: each field's own column, or else those of its reference. */
export function columnsFor(fields: readonly Field[], columns: readonly ExportColumn[]): ExportColumn[] {
  return fields.flatMap((field) => {
    const own = columns.filter(({ path, field: held }) => held === field && path === field.name);
    return own.length > 0 ? own : columns.filter(({ relation }) => relation?.fields.includes(field));
  });
}

/** The columns that loading will ignore, because the config's `columns` sets them to `false`. */
export function ignoredAmong(columns: readonly ExportColumn[], model: Model, config: Config): ExportColumn[] {
  return columns.filter(({ header }) => readAs(header, model, rulesFor(config, model), config) === false);
}

/** Refuses a config that ignores a column which is needed to identify the rows. */
export function refuseIgnored(
  model: Model,
  needed: readonly Field[],
  columns: readonly ExportColumn[],
  config: Config,
) {
  const [ignored] = ignoredAmong(columnsFor(needed, columns), model, config);
  if (!ignored) return;
  throw new Failure({
    code: "invalid-config",
    message: `models.${model.name}.columns leaves out ${quoted(ignored.header)}, which the exported rows are known by`,
    help: "take it out of columns, give the model another key, or export elsewhere",
  });
}

/** Refuses to export a hashed field into a folder whose config would hash the stored hashes again. */
export function refuseHashes(
  { model, columns }: { model: Model; columns: readonly ExportColumn[] },
  rules: Rules,
  config: Config,
) {
  const ignored = ignoredAmong(columns, model, config);
  const hashed = columns.find((column) => own(rules.hash, column.path) && !ignored.includes(column));
  if (!hashed) return;
  throw new Failure({
    code: "data-loss",
    message: `${model.name}.${hashed.path} holds hashes, which this folder's config would hash again`,
    help: `export ${model.name} into a folder without that config, or name only the other models`,
  });
}

/** Shortens `city.country.code` to `city.country`, if `code` is the natural key and the country's only column. */
function shortened(model: Model, path: string, all: readonly string[], configs: Configs): string {
  for (let step = firstStep(model, path); step; step = firstStep(step.relation.related, step.rest)) {
    const { relation, rest } = step;
    const start = path.slice(0, -rest.length);
    const isNatural = [configs.folder, configs.project].every((each) => naturalKey(each, relation.related) === rest);
    if (isNatural && all.filter((other) => other.startsWith(start)).length === 1) return start.slice(0, -1);
  }
  return path;
}

/** Whether the column holds labels, and the relation's name alone is read as a reference by id or label. */
function isBareLabel(
  relation: Relation,
  path: string,
  all: readonly string[],
  rules: Rules,
  configs: Configs,
): boolean {
  const { name, model, related } = relation;
  const isAlone = all.every((other) => (other === path) === other.startsWith(`${name}.`));
  const byId = `${name}.${related.id[0]?.name}`;
  const isById = [configs.folder, configs.project].every((config) => readAs(name, model, rules, config) === byId);
  return path === `${name}.${labelField.name}` && isAlone && isById;
}

/** The path that a header is read as: `false` if the config ignores its column, and undefined if it is not valid. */
function readAs(header: string, model: Model, rules: Rules, config: Config): string | false | undefined {
  const meaning = meaningOf(header, model, rules);
  if (meaning === false || "code" in meaning) return meaning && undefined;
  const last = meaning.relations.at(-1);
  return last && !meaning.field ? `${pathOf(meaning)}.${naturalKey(config, last.related)}` : pathOf(meaning);
}

/** Chooses a column's header. A name from the config's `columns` comes first, so that a file keeps its headers. */
function headerFor(model: Model, path: string, usual: string, rules: Rules, config: Config): string {
  // Under a preset the file is for a database's own tools, which know a column by its name in the database.
  const column = (rules.csv.preset && model.fields.get(path)?.column) || usual;
  const names = [...Object.keys(rules.columns ?? {}), column, usual, path];
  const header = names.find((name) => readAs(name, model, rules, config) === path);
  if (header !== undefined || readAs(usual, model, rules, config) === false) return header ?? usual;
  const message = `models.${model.name}.columns would read the exported column ${quoted(usual)} as another`;
  throw new Failure({ code: "invalid-config", message, help: `add a name for ${usual} to it, or export elsewhere` });
}

/** Orders the columns as the csv option `header` does, since such a file has no header line of its own. */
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
