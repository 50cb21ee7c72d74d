import path from "node:path";
import { meaningOf, slotOf } from "../../config/headers.ts";
import type { Mode } from "../../config/modes.ts";
import { modelConfig, type Rules, rulesFor } from "../../config/rules.ts";
import { narrowedBySql } from "../../config/scope.ts";
import { Failure, type Place, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Project } from "../../project/project.ts";
import { type Field, foreignKeys, impliedRelation, type Model, type Schema } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import { rewrite } from "../../source/rewrite.ts";
import { markSecrets, shownCells } from "../../source/secrets.ts";
import type { Sheet } from "../../source/sheet.ts";
import type { OfferedFile } from "../format.ts";
import { fieldOfColumn, modelOfTable } from "../tables.ts";
import { fieldOfHeader, interpret, sqlNotAllowed, type Via } from "./cells.ts";
import { type DbSeederFile, type StatedReference, unknownName } from "./file.ts";
import type { DbSeederSource } from "./filled.ts";
import { type Action, actionNames } from "./settings.ts";

const modes: Record<Action, Mode> = {
  ignore: "ignore",
  ignore_not_empty: "if-empty",
  insert: "insert",
  modify: "upsert",
};

/** Turns a DBSeeder file's settings into rules and references. Its model's hooks and transforms apply as to any file. */
export function translate(seed: DbSeederFile, file: OfferedFile, project: Project, findings: Findings): DbSeederSource {
  const { schema, config, folder } = project;
  const { headerAddress, columns, table, action, condition } = seed;
  if (!table?.text) {
    const problem: Problem = { code: "invalid-config", message: "these settings name no table", help: "add its name" };
    throw new Failure(problem, seed.settingsPlace);
  }
  const model = orFail(modelOfTable(schema, table.text), table.place);
  const known = actionNames.find((name) => name === action?.text.toLowerCase());
  if (action && !known) {
    const problem = unknownName("action", action.text, actionNames);
    // By spelling, these are nearest to insert.
    const isModify = /^(upsert|update|merge)$/i.test(action.text);
    findings.add(isModify ? { ...problem, help: 'did you mean "modify"?' } : problem, action.place);
  }
  const mode = action ? modes[known ?? "ignore_not_empty"] : (modelConfig(config, model).mode ?? "if-empty");
  const allowSql = config.allowSql === true;
  if (condition?.text && !allowSql) findings.add(sqlNotAllowed("this condition"), condition.place);

  const configured = rulesFor(config, model);
  const csv = { decimal: ".", dateFormat: configured.csv.dateFormat } as const;
  const base: Rules = { ...configured, mode, csv, externalFiles: false };
  const onRepeat = mode === "insert" ? "drop" : "replace";

  async function open(own: Findings): Promise<Sheet | undefined> {
    const attempt = <T>(work: () => T): T[] => {
      try {
        return [work()];
      } catch (error) {
        own.caught(error);
        return [];
      }
    };
    const stated = seed.keys.flatMap(({ text, place }) => attempt(() => memberOf(text, model, base, place)));
    const references = new Map(
      seed.references.flatMap((each) => attempt(() => referenceOf(each, seed, model, base, schema))),
    );
    if (own.failed) return undefined;

    const key = stated.length > 0 ? stated : base.key;
    const rules: Rules = {
      ...base,
      // Into an empty table DBSeeder inserts every row, whatever its keys.
      key: mode === "if-empty" ? undefined : key,
      scope: allowSql && condition?.text ? narrowedBySql(base.scope, condition.text) : base.scope,
      // Under a condition, only the database could tell whether the second row finds the first.
      onRepeat: mode === "if-empty" || mode === "append" ? undefined : () => (condition?.text ? "refuse" : onRepeat),
    };
    const fields = columns.map(({ name }, cell) => ({ name, cell, field: fieldOfHeader(name, model, rules) }));
    const json = new Set(fields.flatMap(({ name, field }) => (isOneJson(field) ? name : [])));
    const namesSecret = (field?: Field) => field && references.get(field)?.some((via) => isSecret(via.field));
    const headers = markSecrets(
      fields.map(({ name, cell, field }) => ({ name, cell, secret: namesSecret(field) })),
      { model, rules, config },
    );
    const body = seed.body({ json, shown: shownCells(headers, { model, rules, config }) }, own);
    const written = file.adjust({ rules, headers, headerAddress, ...body });
    const lists = new Set(columns.flatMap(({ name, isList }) => (isList ? name : [])));
    const context = { model, references, lists, allowSql, folder, from: path.dirname(file.path) };
    // As DBSeeder's onRow does, map and transform see a cell before its !!, @@ and ## mean anything.
    return interpret(rewrite(written, model, folder, own), context, own);
  }
  const fillsTable = mode !== "ignore" && seed.hasRows;
  return { model, set: file.set, file: file.input.file, open, fillsTable, needsEmptyTable: mode === "if-empty" };
}

function isOneJson(field: Field | undefined): boolean {
  return field?.type === "Json" && !field.list;
}

function orFail<T extends object>(result: T | Problem, place: Place): T {
  if ("code" in result) throw new Failure(result, place);
  return result;
}

function memberOf(column: string, model: Model, rules: Rules, place: Place): string {
  const meaning = meaningOf(column, model, rules);
  if (meaning && "code" in meaning) throw new Failure({ ...meaning, suggestion: undefined }, place);
  if (meaning) return slotOf(meaning);
  const message = `${quoted(column)} is a key, but the config's columns leave it out`;
  throw new Failure({ code: "invalid-config", message, help: "change one of the two" }, place);
}

function referenceOf(
  { column, table, by }: StatedReference,
  seed: DbSeederFile,
  model: Model,
  rules: Rules,
  schema: Schema,
): [Field, Via[]] {
  const field = fieldOfHeader(column.text, model, rules);
  const names = seed.columns.map(({ name }) => name);
  if (!field || !(rules.map || names.some((name) => fieldOfHeader(name, model, rules) === field))) {
    const message = `this reference is for ${quoted(column.text)}, which is no column of ${model.table} in this file`;
    const { help } = didYouMean(column.text, names, "add the column, or remove the reference");
    throw new Failure({ code: "unknown-column", message, help }, column.place);
  }
  const target = orFail(modelOfTable(schema, table.text), table.place);
  const fields = by.text.split("##").map((name) => orFail(fieldOfColumn(target, name), by.place));

  const declared = foreignKeys(model).find((each) => each.related === target && each.fields.includes(field));
  const referenced = declared?.references[declared.fields.indexOf(field)] ?? target.identity[0];
  if (!referenced) {
    const message = `${target.name} has no id for ${quoted(column.text)} to hold`;
    throw new Failure({ code: "no-key", message, help: "give it one in the schema" }, table.place);
  }
  const relation = declared?.fields.length === 1 ? declared : impliedRelation(model, field, target, referenced);
  return [field, fields.map((each) => ({ relation, field: each }))];
}
