import { readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import type { Node } from "jsonc-parser";
import {
  aBoolean,
  arrayOf,
  aText,
  type Complaint,
  type Expectation,
  isRecord,
  must,
  objectOf,
  oneOf,
  recordOf,
} from "../../config/expectations.ts";
import { Failure, Halt } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { isFile } from "../../project/modules.ts";
import { reportComplaints } from "../../project/seed-config.ts";
import { mostColumns } from "../../source/csv/cells.ts";
import { displayPath } from "../../source/input.ts";
import { membersOf, sourceText, treeOf } from "../json-text.ts";
import { operationModes } from "./modes.ts";

/** A constant, which is kept as the text that the file has; or a script's function; or SQL. */
export type Definition = string | boolean | { readonly function: string } | { readonly sql: string };

type Definitions = Readonly<Record<string, Definition>>;

/** A csv2db config. Its numbers are text, since csv2db takes them with quotes or without. */
export interface JobOptions {
  readonly operationMode?: keyof typeof operationModes;
  readonly connectionUrl?: string;
  readonly connectionProperties?: Definitions;
  readonly targetTable?: string;
  readonly primaryKeys?: readonly string[];
  readonly columnMappings?: Readonly<Record<string, string>>;
  readonly transientColumns?: readonly string[];
  readonly syntheticColumns?: readonly string[];
  readonly insertValues?: Definitions;
  readonly updateValues?: Definitions;
  readonly transform?: Definitions;
  readonly map?: { readonly function: string };
  readonly scripting?: readonly string[];
  readonly forceUpdate?: boolean;
  readonly ignoreNullPK?: boolean;
  readonly ignoreDuplicatePK?: boolean;
  readonly batchSize?: string;
  readonly limit?: string;
  readonly csvOptions?: {
    readonly separatorChar?: string;
    readonly quoteChar?: string;
    readonly escapeChar?: string;
    readonly skipLines?: string;
    readonly strictQuotes?: boolean;
    readonly ignoreLeadingWhiteSpace?: boolean;
  };
}

/** A config with all that it extends. */
export interface JobFile {
  readonly options: JobOptions;
  /** The files that `scripting` names. */
  readonly scripts: readonly string[];
  /** Reports each complaint in the file that it is about, and halts if there are any. */
  report(complaints: readonly Complaint[]): void;
}

const aNumber = aText("a whole number", (text) => /^-?\d+$/.test(text));
const aCharacter = aText("one character", (text) => /^[^\r\n]$/.test(text));
const names = arrayOf(aText());

function aDefinition(...kinds: string[]): Expectation {
  const shapes = kinds.map((kind) => `{ "${kind}": "…" }`).join(" or ");
  const isShape = (value: unknown) =>
    isRecord(value) && Object.keys(value).length === 1 && kinds.some((kind) => typeof value[kind] === "string");
  return must(`a constant, or ${shapes}`, (value) => typeof value !== "object" || isShape(value));
}

const aMapping = (index: string): Expectation =>
  /^\d+$/.test(index) && Number(index) < mostColumns
    ? aText("a column's name")
    : (_, at) => [{ path: at, message: `${quoted(index)} is no cell's number`, help: "count the cells from 0" }];

const expectation = objectOf("key", {
  extend: aText(),
  operationMode: oneOf(Object.keys(operationModes)),
  driverClass: aText(),
  connectionUrl: aText(),
  connectionProperties: recordOf(() => aDefinition("function")),
  targetTable: aText(),
  sqlEscapeChar: aText(),
  primaryKeys: names,
  columnMappings: recordOf(aMapping),
  transientColumns: names,
  syntheticColumns: names,
  insertValues: recordOf(() => aDefinition("function", "sql")),
  updateValues: recordOf(() => aDefinition("function", "sql")),
  transform: recordOf(() => aDefinition("function")),
  map: must('{ "function": "…" }', (value) => isRecord(value) && typeof value.function === "string"),
  scripting: names,
  forceUpdate: aBoolean,
  ignoreNullPK: aBoolean,
  ignoreDuplicatePK: aBoolean,
  batchSize: aNumber,
  limit: aNumber,
  csvOptions: objectOf("key", {
    separatorChar: aCharacter,
    quoteChar: aCharacter,
    escapeChar: aCharacter,
    skipLines: aNumber,
    strictQuotes: aBoolean,
    ignoreLeadingWhiteSpace: aBoolean,
  }),
});

interface Layer {
  readonly file: string;
  readonly options: Record<string, unknown>;
}

export function readJobFile(file: string, findings: Findings): JobFile {
  const layers: Layer[] = [];
  const layerOf = (at: readonly string[]) => layers.find(({ options }) => states(options, at)) ?? layers[0]!;
  function report(complaints: readonly Complaint[], layer?: Layer): void {
    for (const complaint of complaints) {
      try {
        reportComplaints([complaint], (layer ?? layerOf(complaint.path)).file, findings);
      } catch (error) {
        findings.caught(error);
      }
    }
    if (complaints.length > 0) throw new Halt();
  }
  // csv2db starts every path at the first config, even one in a config that it extends.
  function find(name: string, key: string, layer: Layer): string {
    const found = [layers[0]!, layer].map((each) => path.resolve(path.dirname(each.file), name)).find(isFile);
    const help = `give its path from the folder of ${displayPath(layers[0]!.file)}`;
    if (!found) report([{ path: [key], message: `${key} names ${quoted(name)}, which is not there`, help }], layer);
    return found!;
  }

  for (let next: string | undefined = path.resolve(file); next !== undefined; ) {
    const options = parsed(next);
    const layer: Layer = { file: next, options: options as Layer["options"] };
    layers.push(layer);
    report(expectation(options, []), layer);
    const { extend } = layer.options;
    next = typeof extend === "string" ? find(extend, "extend", layer) : undefined;
    if (next !== undefined && layers.some((each) => realpathSync(each.file) === realpathSync(next!))) {
      const chain = [...layers.map((each) => each.file), next].map((each) => path.basename(each)).join(" -> ");
      const help = "remove extend from one of them";
      report([{ path: ["extend"], message: `extend goes round in a loop: ${chain}`, help }], layer);
    }
  }
  const options = layers.reduceRight((parent, layer) => merged(parent, layer.options), {}) as JobOptions;
  const scripts = options.scripting?.map((name) => find(name, "scripting", layerOf(["scripting"]))) ?? [];
  return { options, scripts, report };
}

function parsed(file: string): unknown {
  let text: string;
  try {
    text = readFileSync(file, "utf8").replace(/^\ufeff/, "");
  } catch {
    const help = "check that it exists and that you may read it";
    const place = { origin: { file: displayPath(file) } };
    throw new Failure({ code: "unreadable-file", message: "this config cannot be read", help }, place);
  }
  function plain(node: Node): unknown {
    if (node.type === "array") return node.children!.map(plain);
    if (node.type === "object")
      return Object.fromEntries(membersOf(node).map(({ name, value }) => [name, plain(value)]));
    return node.type === "number" ? sourceText(text, node) : (node.value ?? undefined);
  }
  return plain(treeOf(text, displayPath(file), "invalid-config"));
}

function states(options: Record<string, unknown>, [key = "", inner]: readonly string[]): boolean {
  const value = options[key];
  return value !== undefined && (inner === undefined || !isRecord(value) || Object.hasOwn(value, inner));
}

/** Objects merge; an array or a definition replaces; and `null` takes back what the parent says. */
function merged(parent: Record<string, unknown>, child: Record<string, unknown>): Record<string, unknown> {
  const stated = (entries: [string, unknown][]) => Object.fromEntries(entries.filter(([, each]) => each !== undefined));
  return stated(
    Object.entries({ ...parent, ...child }).map(([key, value]) => [
      key,
      isRecord(value) ? stated(Object.entries({ ...(parent[key] as object), ...value })) : value,
    ]),
  );
}
