import { isRecord } from "../config/expectations.ts";
import type { Config, CsvOptions } from "../config/options.ts";
import { type Rules, rulesFor } from "../config/rules.ts";
import { validateConfig } from "../config/validate.ts";
import { Halt, setupError } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import { modelNamed } from "../run/prepare.ts";
import type { Work } from "../run/work.ts";
import type { Model, Schema } from "../schema/model.ts";
import { Objection, standard } from "../values/codec.ts";
import { jsonCodec } from "../values/json.ts";
import type { Destination } from "./merge/destination.ts";
import type { WritingOptions } from "./write/csv-writer.ts";

export interface ExportRequest {
  /** The models to export. If none is named, every model that can be seeded. */
  readonly models?: readonly string[];
  /** The folder to write to, or a function that receives the bytes of a single model's file. */
  readonly out: string | ((bytes: Uint8Array) => Promise<void>);
  /** A Prisma filter, as JSON. */
  readonly where?: string | undefined;
  readonly ids?: boolean | undefined;
  readonly force?: boolean | undefined;
  /** Leaves out empty files, and columns whose values a missing column would give too. */
  readonly compact?: boolean | undefined;
  readonly header?: boolean;
  /** The csv options that the user gave, without defaults. */
  readonly csv?: WritingOptions & Pick<CsvOptions, "bytes">;
}

/** Which rows to export, and how to name them. */
export interface Choice {
  readonly models: readonly Model[];
  readonly where: object | undefined;
  readonly ids: boolean;
  /** Set for standard output, which takes one model, so the referenced rows of other models are not added. */
  readonly singleModel: boolean;
}

export interface Configs {
  /** The config that will read the files. */
  readonly folder: Config;
  /** The project's config. It matters too, since the files may be copied into the project's seed folder. */
  readonly project: Config;
}

/** Everything that is known of an export before the database is opened. */
export interface ExportJob {
  readonly project: Project;
  readonly request: ExportRequest;
  readonly choice: Choice;
  /** Undefined when the export goes to standard output. */
  readonly destination: Destination | undefined;
  readonly configs: Configs;
  readonly work: Work;
}

/** The rules that a model's file is written by. The request's csv options outrank the config's. */
export function writingRules(model: Model, { configs, request }: ExportJob): Rules {
  const rules = rulesFor(configs.folder, model);
  return { ...rules, csv: { ...rules.csv, ...request.csv } };
}

/** Checks a request against the schema. */
export function choiceOf(request: ExportRequest, schema: Schema, findings: Findings): Choice {
  const names = (request.models ?? []).flatMap((each) => each.split(",").map((name) => name.trim()));
  const named = [...new Set(names.map((name) => modelNamed(schema, name)))];
  const singleModel = typeof request.out !== "string";
  if (singleModel && named.length !== 1)
    throw setupError("standard output takes one model", "name one, or give --out a folder");
  if (request.where !== undefined && named.length === 0) {
    throw setupError("--where does not say which model it filters", "name the model: seedbed export Model --where …");
  }
  const wanted = named.length > 0 ? named : [...schema.models.values()].filter(({ view }) => !view);
  for (const model of wanted.filter((each) => !isExportable(each))) {
    findings.add({
      code: "unwritable-model",
      severity: named.length > 0 ? "error" : "warning",
      message: `${model.name} can have no seed file, because ${whyNot(model)}`,
      help: "to write its rows as plain CSV, pass a query to writeCsv",
    });
  }
  const where = request.where === undefined ? undefined : filterOf(request.where, named, schema, findings);
  if (findings.failed) throw new Halt();
  return { models: wanted.filter(isExportable), where, ids: request.ids === true, singleModel };
}

/** Whether a seed file can hold this model's rows. */
export function isExportable({ view, unsettable = [], identity }: Model): boolean {
  return !view && unsettable.length === 0 && identity.length > 0;
}

function whyNot({ view, unsettable = [] }: Model): string {
  if (view) return "it is a view";
  if (unsettable.length > 0) return `Prisma Client cannot set its required ${listed(unsettable)}`;
  return "nothing tells its rows apart";
}

function filterOf(text: string, models: readonly Model[], schema: Schema, findings: Findings): object {
  // The codec refuses what JSON.parse would change silently, such as a long number.
  const field = { name: "where", column: "where", position: 0, type: "Json", provider: schema.provider } as const;
  const json = jsonCodec(field).parse(text, standard);
  const where: unknown = json instanceof Objection ? undefined : JSON.parse(String(json));
  if (!isRecord(where)) {
    const example = `give a Prisma filter as JSON, such as '{"name":{"startsWith":"A"}}'`;
    const { message, help = example } = json instanceof Objection ? json.problem : { message: "this is no object" };
    throw setupError(`--where: ${message}`, json instanceof Objection && json.value !== undefined ? help : example);
  }
  for (const { name } of models) {
    for (const { message, help } of validateConfig({ models: { [name]: { where } } }, schema)) {
      findings.add({
        code: "invalid-config",
        message: message.replace(`models.${name}.where`, `--where: ${name}`),
        help,
      });
    }
  }
  return where;
}
