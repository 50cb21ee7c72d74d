import type { Complaint } from "../../config/expectations.ts";
import type { Mode } from "../../config/modes.ts";
import { type Rules, rulesFor } from "../../config/rules.ts";
import { scopeOf } from "../../config/scope.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Project } from "../../project/project.ts";
import type { Model } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import type { Input } from "../../source/input.ts";
import { type HeaderContext, markSecrets, shownCells } from "../../source/secrets.ts";
import type { Header, Source } from "../../source/sheet.ts";
import type { ImportOptions } from "../plain-import.ts";
import { fieldOfColumn, modelOfTable } from "../tables.ts";
import { columnsOf, type JobColumns } from "./columns.ts";
import { fromJdbc } from "./jdbc.ts";
import { type JobFile, type JobOptions, readJobFile } from "./job-file.ts";
import { operationModes } from "./modes.ts";
import { withScripts } from "./scripted-rows.ts";
import { ScriptError, Scripts } from "./scripts.ts";
import { readText, type TextOptions } from "./text.ts";

/** A csv2db job whose config fits the schema. */
export interface ImportJob {
  sourceOf(input: Input): Source;
  /** Prisma's URL for the job's connection, or for `connectionUrl` with the job's properties. */
  url(connectionUrl: string | undefined): string | undefined;
}

const defaultBatchSize = 100;

export function openJob(file: string, flags: ImportOptions, project: Project, findings: Findings): ImportJob {
  const job = readJobFile(file, project.schema, findings);
  const { options } = job;
  const model = targetOf(job, project);
  const scripts = new Scripts(job.scripts);
  const mode = flags.mode ?? operationModes[options.operationMode ?? "MERGE"];
  // A job has no way to say these, which the JVM and the database decide for csv2db.
  const { csv: configured, timeZone, hash } = rulesFor(project.config, model);
  const { encoding, dateFormat, bytes, listSeparator, decimal = "." } = configured;
  const zone = timeZone === "UTC" ? undefined : timeZone;
  const reading = { convention: decimal, declared: true, dateFormat, timeZone: zone };

  const complaints: Complaint[] = [];
  const columns = columnsOf(options, { model, scripts, reading: { ...reading, convention: "." } }, complaints);
  // The config's columns and csv options are for seed files, and do not apply to a job's names.
  const context = { model, rules: rulesFor({}, model), config: project.config };
  const mapped = mappedCells(options, context);
  const limit = flags.limit ?? Number(options.limit ?? 0);
  const text = textOptionsOf(options, { encoding, limit, shown: shownCells(mapped, context) });
  if (complaints.length === 0) complaints.push(...gapsIn(options, columns, mode, text));
  if (complaints.length > 0) job.refuse(complaints);

  const batchSize = flags.batchSize ?? (options.batchSize ? Math.max(1, Number(options.batchSize)) : undefined);
  const rules: Rules = {
    mode,
    timeZone,
    hash,
    batchSize,
    scope: scopeOf(undefined),
    csv: { dateFormat, decimal, bytes, listSeparator },
    key: columns.key.length > 0 ? columns.key.map(({ name }) => name) : undefined,
    external: true,
    forceUpdate: options.forceUpdate,
    insertValues: columns.onInsert.fixed,
    updateValues: columns.onUpdate.fixed,
    onRepeat: repeatRule(mode, options.ignoreDuplicatePK === true, batchSize ?? defaultBatchSize),
  };
  const ignoreNullPK = mode === "insert" && options.ignoreNullPK === true;
  const computed = columns.onInsert.computed.length + columns.onUpdate.computed.length;
  const needsCells = options.map || options.transform || options.syntheticColumns?.length || computed || ignoreNullPK;
  const headers = needsCells ? mapped : columns.written.map(({ field, cell }) => ({ name: field.name, cell }));

  return {
    sourceOf: (input) => ({
      model,
      set: undefined,
      file: input.file,
      async open(own) {
        const sheet = { ...readText(input, text, own), rules, headers, headerAddress: undefined };
        return needsCells ? withScripts(sheet, columns, { ignoreNullPK, reading }, own) : sheet;
      },
    }),
    url: (connectionUrl = options.connectionUrl) =>
      connectionUrl && fromJdbc(connectionUrl, propertiesOf(job, scripts)),
  };
}

function targetOf({ options: { targetTable }, refuse }: JobFile, { schema }: Project): Model {
  const model = targetTable
    ? modelOfTable(schema, targetTable)
    : { code: "invalid-config", message: "this job has no targetTable", help: "name the table to load" };
  return "code" in model ? refuse([{ path: ["targetTable"], message: model.message, help: model.help }]) : model;
}

function mappedCells({ columnMappings = {} }: JobOptions, context: HeaderContext): Header[] {
  const mapped = Object.entries(columnMappings).map(([cell, name]) => {
    // A job's name is a column's before it is a field's.
    const field = fieldOfColumn(context.model, name);
    return { name, cell: Number(cell), secret: !("code" in field) && isSecret(field) };
  });
  return markSecrets(mapped, context);
}

function textOptionsOf(
  options: JobOptions,
  { encoding, limit, shown }: Pick<TextOptions, "encoding" | "limit" | "shown">,
): TextOptions {
  const { separatorChar = ",", quoteChar = '"', escapeChar = "\\", ...csv } = options.csvOptions ?? {};
  return {
    syntax: { delimiter: separatorChar, quote: quoteChar, escape: escapeChar },
    encoding,
    skipLines: Number(csv.skipLines ?? 0),
    strictQuotes: csv.strictQuotes ?? false,
    ignoreLeadingWhiteSpace: csv.ignoreLeadingWhiteSpace ?? true,
    width: Math.max(0, ...Object.keys(options.columnMappings ?? {}).map((cell) => Number(cell) + 1)),
    shown,
    limit: limit > 0 ? limit : Number.POSITIVE_INFINITY,
  };
}

/** What a job lacks, though each of its keys is right. */
function* gapsIn(
  options: JobOptions,
  { key, written }: JobColumns,
  mode: Mode,
  text: TextOptions,
): Iterable<Complaint> {
  if (text.width === 0 || written.length === 0) {
    const help = 'give each cell\'s number and its column, as in "columnMappings": { "0": "name" }';
    yield { path: ["columnMappings"], message: "this job's columnMappings write no column", help };
  }
  const { delimiter, quote, escape: escaper } = text.syntax;
  if (delimiter === quote || delimiter === escaper) {
    const message = "separatorChar is the same as quoteChar or escapeChar";
    yield { path: ["csvOptions"], message, help: "change one of them" };
  }
  if (mode === "append" && !options.ignoreDuplicatePK) return;
  if (key.length === 0) {
    const message = `${mode === "append" ? "ignoreDuplicatePK" : "this job's mode"} needs primaryKeys`;
    yield { path: ["primaryKeys"], message, help: "list the columns that tell which stored row a row is" };
  }
  for (const { column } of key.filter((field) => !written.some((each) => each.field === field))) {
    const message = `${quoted(column)} is among the primaryKeys, but no row gives it`;
    yield { path: ["primaryKeys"], message, help: "add it to columnMappings or syntheticColumns" };
  }
}

/** csv2db looks a batch up before it writes any of it. So a row finds an earlier one only in an earlier batch. */
function repeatRule(mode: Mode, ignoreDuplicatePK: boolean, batchSize: number): Rules["onRepeat"] {
  if (mode === "append") return ignoreDuplicatePK ? () => "drop" : undefined;
  return (earlier, later) => {
    if (Math.floor(earlier / batchSize) === Math.floor(later / batchSize)) return ignoreDuplicatePK ? "drop" : "refuse";
    return mode === "insert" ? "drop" : "replace";
  };
}

function propertiesOf({ options, refuse }: JobFile, scripts: Scripts): Record<string, string> {
  const entries = Object.entries(options.connectionProperties ?? {}).map(([name, definition]) => {
    if (typeof definition !== "object" || !("function" in definition)) return [name, String(definition)];
    const path = ["connectionProperties", name];
    const call = scripts.functionNamed(definition.function);
    if (!call) {
      const message = `${path.join(".")} names the function ${quoted(definition.function)}, which no script declares`;
      return refuse([{ path, message, help: scripts.helpForMissing(definition.function) }]);
    }
    try {
      return [name, String(call(name))];
    } catch (error) {
      if (error instanceof ScriptError) refuse([{ path, message: error.message, help: "mend the function" }]);
      throw error;
    }
  });
  return Object.fromEntries(entries);
}
