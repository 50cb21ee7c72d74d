import { own } from "../../collections/records.ts";
import { policyOf } from "../../config/modes.ts";
import { modelConfig, type Rules } from "../../config/rules.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { type Field, firstStep, foreignKeys, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault, sameValue } from "../../values/codecs.ts";
import type { Contents } from "../contents.ts";
import type { FolderFiles } from "../merge/folder.ts";
import { columnsFor, type ExportColumn } from "../naming/columns.ts";
import { type ExportJob, writingRules } from "../request.ts";

/** The files without the columns that say nothing. Loaded into empty tables, they give the same rows but for timestamps. */
export async function compacted(all: readonly Contents[], files: FolderFiles, job: ExportJob): Promise<Contents[]> {
  const named = new Set(
    [...all, ...files.staying].flatMap(({ model, columns }) =>
      columns.flatMap(({ path }) => (firstStep(model, path) ? membersAlong(model, path).slice(1) : [])),
    ),
  );
  const compact: Contents[] = [];
  for (const contents of all) {
    const { model, columns, rows } = contents;
    const rules = writingRules(model, job);
    const identities = await contents.order();
    // The config's header names every column, and a table without rows tells nothing about them.
    const mayGo = rules.csv.header || identities.length === 0 ? [] : spareColumns(contents, rules, files, named);
    const stamps = mayGo.filter((column) => isStamp(column, model) && !column.field.optional);
    const silent = await silentAmong(
      mayGo.filter((column) => !stamps.includes(column)),
      contents,
      identities,
    );
    const kept = columns.filter((column) => !stamps.includes(column) && !silent.includes(column));
    compact.push({ ...contents, columns: kept, rows: rows.withColumns(kept), order: async () => identities });
  }
  return compact;
}

/** Whether a file without rows means something: under `sync` it empties the table, and the config may name it. */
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

/** The columns that nothing else depends on: no key, reference, scope or other file. */
function spareColumns(
  { model, columns, key }: Contents,
  rules: Rules,
  files: FolderFiles,
  named: ReadonlySet<Field | Relation | undefined>,
): ExportColumn[] {
  const ofModel = (each: FolderFiles["staying"]) => each.filter((file) => file.model === model);
  const theirs = [
    ...ofModel(files.staying).flatMap((file) => file.key ?? []),
    // Without the column, a row would take the value that such a file gives it.
    ...ofModel(files.alongside).flatMap((file) => file.columns.map(({ path }) => path)),
  ];
  const needed = new Set([
    ...key,
    ...named,
    ...theirs.map((path) => membersAlong(model, path)[0]),
    ...rules.scope.mentions.map((name) => model.fields.get(name) ?? model.relations.get(name)),
    ...[...model.fields.values()].filter(({ name }) => own(rules.insertValues, name) !== undefined),
  ]);
  const fields = [...needed].flatMap((member) => (member && "related" in member ? member.fields : (member ?? [])));
  const staying = columnsFor(fields, columns);
  return columns.filter((column) => !staying.includes(column) && !(column.relation && needed.has(column.relation)));
}

/** A time that says when the row was written. One that helps to tell rows apart is data. */
function isStamp({ field, relation }: ExportColumn, model: Model): boolean {
  const isKeyed = [...model.uniques, ...foreignKeys(model).map(({ fields }) => fields)].flat().includes(field);
  return !relation && !isKeyed && (field.updatedAt === true || field.generated?.[0] === "now");
}

/** What a row gets if the file has no such column; nothing if that is not one value. */
function impliedValue({ field, relation }: ExportColumn, model: Model): Value | undefined {
  if (relation?.links) return "[]";
  const isNull = (each: Field) => each.optional && !each.generated && !each.updatedAt && each.default === undefined;
  if (relation) return relation.fields.every(isNull) ? null : undefined;
  if (isNull(field)) return null;
  // A foreign key orders the load, even where it holds its default.
  return foreignKeys(model).some(({ fields }) => fields.includes(field)) ? undefined : constantDefault(field);
}

/** Tells whether a value says no more than a missing column would. A NULL in a timestamp does: "not yet". */
function silenceIn(column: ExportColumn, model: Model): ((value: Value) => boolean) | undefined {
  if (isStamp(column, model)) return (value) => value !== null;
  const implied = impliedValue(column, model);
  return implied === undefined ? undefined : (value) => sameValue(column.field, value, implied);
}

/** The columns in which no row says anything. Each is read only until a row does. */
async function silentAmong(
  columns: readonly ExportColumn[],
  { model, rows, columns: all }: Contents,
  identities: readonly Row[],
): Promise<ExportColumn[]> {
  let left = columns.flatMap((column) => {
    const isSilent = silenceIn(column, model);
    return isSilent ? { column, isSilent } : [];
  });
  // Most columns show in the first few rows that they have something to say.
  for (let done = 0; done < identities.length && left.length > 0; ) {
    const batch = identities.slice(done, done + Math.min(5000, 16 + done));
    for await (const read of rows.withColumns(left.map(({ column }) => column)).read(batch)) {
      left = left.filter(({ column, isSilent }) => read.every((row) => isSilent(row.valueIn(column))));
    }
    done += batch.length;
  }
  const silent = left.map(({ column }) => column);
  // The columns of one reference go together or not at all.
  const goesWhole = ({ relation }: ExportColumn) =>
    all.every((each) => each.relation !== relation || silent.includes(each));
  return silent.filter((column) => !column.relation || goesWhole(column));
}
