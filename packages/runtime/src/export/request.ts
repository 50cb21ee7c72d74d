import { isRecord } from "../config/expectations.ts";
import { validateConfig } from "../config/validate.ts";
import { Halt, type Problem, setupError } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import { modelNamed } from "../run/prepare.ts";
import type { Model, Schema } from "../schema/model.ts";
import { Objection, standard } from "../values/codec.ts";
import { jsonCodec } from "../values/json.ts";
import type { WritingOptions } from "./csv-writer.ts";
import { isExportable } from "./selection.ts";
import type { Choice } from "./snapshot.ts";

export interface ExportRequest {
  /** Without any, every model that can be seeded. */
  readonly models?: readonly string[];
  /** A folder, or what takes the bytes of one model. */
  readonly out: string | ((bytes: Uint8Array) => Promise<void>);
  /** A Prisma filter, as JSON. */
  readonly where?: string | undefined;
  readonly ids?: boolean | undefined;
  readonly force?: boolean | undefined;
  readonly header?: boolean;
  /** Only those that were asked for. */
  readonly csv?: WritingOptions;
}

/** Checks a request against the schema. */
export function choiceOf(request: ExportRequest, schema: Schema, findings: Findings): Choice {
  const names = (request.models ?? []).flatMap((each) => each.split(",").map((name) => name.trim()));
  const named = [...new Set(names.map((name) => modelNamed(schema, name)))];
  const alone = typeof request.out !== "string";
  if (alone && named.length !== 1)
    throw setupError("standard output takes one model", "name one, or give --out a folder");
  if (request.where !== undefined && named.length === 0) {
    throw setupError("--where does not say which model it filters", "name the model: seedbed export Model --where …");
  }
  const wanted = named.length > 0 ? named : [...schema.models.values()].filter(({ view }) => !view);
  for (const model of wanted.filter((each) => !isExportable(each))) {
    findings.add({ ...whyNot(model), severity: named.length > 0 ? "error" : "warning" });
  }
  const where = request.where === undefined ? undefined : filterOf(request.where, named, schema, findings);
  if (findings.failed) throw new Halt();
  return { models: wanted.filter(isExportable), where, ids: request.ids === true, alone };
}

function whyNot({ name, view, unsettable = [] }: Model): Problem {
  const reason = view
    ? "it is a view"
    : unsettable.length > 0
      ? `Prisma Client cannot set its required ${listed(unsettable)}`
      : "nothing tells its rows apart";
  const message = `${name} can have no seed file, because ${reason}`;
  return { code: "unwritable-model", message, help: "to write its rows as plain CSV, pass a query to writeCsv" };
}

function filterOf(text: string, models: readonly Model[], schema: Schema, findings: Findings): object {
  // The codec refuses what JSON.parse would change silently, such as a long number.
  const json = jsonCodec({ name: "where", column: "where", type: "Json", provider: schema.provider }).parse(
    text,
    standard,
  );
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
