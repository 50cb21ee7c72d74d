import { own } from "../../collections/records.ts";
import { policyOf } from "../../config/modes.ts";
import { modelConfig, type Rules } from "../../config/rules.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { isFormerField } from "../../schema/labels.ts";
import { type Field, firstStep, foreignKeys, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault, sameValue } from "../../values/codecs.ts";
import type { Contents } from "../contents.ts";
import type { FolderFiles } from "../merge/folder.ts";
import { valuesIn } from "../merge/folder-rows.ts";
import { columnsFor, type ExportColumn } from "../naming/columns.ts";
import { type ExportJob, writingRules } from "../request.ts";

/**
 * Drops the redundant columns of each file. Loaded into empty tables, the files give the same rows but for timestamps.
 */
export async function compacted(all: readonly Contents[], files: FolderFiles, job: ExportJob): Promise<Contents[]> {
  const named = new Set(
    [...all, ...files.remaining].flatMap(({ model, columns }) =>
      columns.flatMap(({ path }) => (firstStep(model, path)?.relation ? membersAlong(model, path).slice(1) : [])),
    ),
  );
  const compact: Contents[] = [];
  for (const contents of all) {
    const { model, columns, rows } = contents;
    const rules = writingRules(model, job);
    const identities = await contents.order();
    // No column is dropped if the csv option `header` lists the columns, or if the table has no rows to judge by.
    const droppable =
      rules.csv.header || identities.length === 0 ? [] : droppableColumns(contents, rules, files, named);
    const timestamps = droppable.filter((column) => isTimestamp(column, model) && !column.field.optional);
    const redundant = await redundantAmong(
      droppable.filter((column) => !timestamps.includes(column) && !undoesOldValue(column, model, files)),
      contents,
      identities,
    );
    const kept = columns.filter((column) => !timestamps.includes(column) && !redundant.includes(column));
    compact.push({ ...contents, columns: kept, rows: rows.withColumns(kept), order: async () => identities });
  }
  return compact;
}

/** Whether a model needs its file even without rows: under `sync` it empties the table, and the config may name it. */
export function needsEmptyFile(model: Model, job: ExportJob): boolean {
  return policyOf(writingRules(model, job)).deletes || modelConfig(job.configs.folder, model).file !== undefined;
}

/** The fields and relations that a path reads, with those that each relation refers to. */
function membersAlong(model: Model, path: string): (Field | Relation | undefined)[] {
  const step = firstStep(model, path);
  if (!step) return [model.fields.get(path)];
  const { relation, rest } = step;
  return [relation, ...relation.references, ...membersAlong(relation.related, rest)];
}

/** The columns that no key, reference, scope or other file depends on. */
function droppableColumns(
  { model, columns, key }: Contents,
  rules: Rules,
  files: FolderFiles,
  named: ReadonlySet<Field | Relation | undefined>,
): ExportColumn[] {
  const ofModel = (each: FolderFiles["remaining"]) => each.filter((file) => file.model === model);
  const theirs = [
    ...ofModel(files.remaining).flatMap((file) => file.key ?? []),
    // If the column were dropped, a row would take the value that one of these files gives it.
    ...ofModel(files.loadedTogether).flatMap((file) => file.columns.map(({ path }) => path)),
  ];
  const needed = new Set([
    ...key,
    ...named,
    ...theirs.map((path) => membersAlong(model, path)[0]),
    ...rules.scope.mentions.map((name) => model.fields.get(name) ?? model.relations.get(name)),
    ...[...model.fields.values()].filter(({ name }) => own(rules.insertValues, name) !== undefined),
  ]);
  const fields = [...needed].flatMap((member) => (member && "related" in member ? member.fields : (member ?? [])));
  const remaining = columnsFor(fields, columns);
  return columns.filter(
    (column) =>
      !column.keeps &&
      !isFormerField(column.field) &&
      !remaining.includes(column) &&
      !(column.relation && needed.has(column.relation)),
  );
}

/** Whether a column only records when its row was written. A time that is in a key is data, and does not count. */
function isTimestamp({ field, relation }: ExportColumn, model: Model): boolean {
  const isKeyed = [...model.uniques, ...foreignKeys(model).map(({ fields }) => fields)].flat().includes(field);
  return !relation && !isKeyed && (field.updatedAt === true || field.generated?.[0] === "now");
}

/** The value that a row gets if the file lacks this column, or undefined if that is not a constant. */
function impliedValue({ field, relation }: ExportColumn, model: Model): Value | undefined {
  if (relation?.links) return "[]";
  const isNull = (each: Field) => each.optional && !each.generated && !each.updatedAt && each.default === undefined;
  if (relation) return relation.fields.every(isNull) ? null : undefined;
  if (isNull(field)) return null;
  // A foreign key decides the order of loading, so it is kept even if it holds its default.
  return foreignKeys(model).some(({ fields }) => fields.includes(field)) ? undefined : constantDefault(field);
}

/**
 * Makes a test of whether a missing column would give this value too. A NULL timestamp is not redundant: it means "not
 * yet".
 */
function redundancyTest(column: ExportColumn, model: Model): ((value: Value) => boolean) | undefined {
  if (isTimestamp(column, model)) return (value) => value !== null;
  const implied = impliedValue(column, model);
  return implied === undefined ? undefined : (value) => sameValue(column.field, value, implied);
}

/** Whether the old file has a value in this column, which a file without the column would leave in other databases. */
function undoesOldValue(column: ExportColumn, model: Model, { replaced }: FolderFiles): boolean {
  const isRedundant = redundancyTest(column, model);
  const values = replaced.flatMap((file) => (file.model === model ? valuesIn(file, column.path) : []));
  return !isTimestamp(column, model) && values.some((value) => !isRedundant?.(value));
}

/** Finds the columns whose values are redundant in every row. A column is read only until one of its values is not. */
async function redundantAmong(
  columns: readonly ExportColumn[],
  { model, rows, columns: all }: Contents,
  identities: readonly Row[],
): Promise<ExportColumn[]> {
  let left = columns.flatMap((column) => {
    const isRedundant = redundancyTest(column, model);
    return isRedundant ? { column, isRedundant } : [];
  });
  // Batches start small, because most columns have a value that matters within the first few rows.
  for (let done = 0; done < identities.length && left.length > 0; ) {
    const batch = identities.slice(done, done + Math.min(5000, 16 + done));
    for await (const read of rows.withColumns(left.map(({ column }) => column)).read(batch)) {
      left = left.filter(({ column, isRedundant }) => read.every((row) => isRedundant(row.valueIn(column))));
    }
    done += batch.length;
  }
  const redundant = left.map(({ column }) => column);
  // The columns of one reference are dropped together or not at all.
  const isWholeReference = ({ relation }: ExportColumn) =>
    all.every((each) => each.relation !== relation || redundant.includes(each));
  return redundant.filter((column) => !column.relation || isWholeReference(column));
}
