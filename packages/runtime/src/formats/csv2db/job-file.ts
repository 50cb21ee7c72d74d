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
import type { Schema } from "../../schema/model.ts";
import { mostColumns } from "../../source/csv/layout.ts";
import { displayPath } from "../../source/input.ts";
import { elementsOf, membersOf, sourceText, treeOf } from "../json-text.ts";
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
  /** Reports each complaint in the file that it is about, and halts. */
  refuse(complaints: readonly Complaint[]): never;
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

export function readJobFile(file: string, schema: Schema, findings: Findings): JobFile {
  const first = path.resolve(file);
  const layers: Layer[] = [];
  const fileOf = (at: readonly string[]) => layers.find(({ options }) => states(options, at))?.file ?? first;
  function refuse(complaints: readonly Complaint[], inFile?: string): never {
    for (const complaint of complaints) {
      try {
        reportComplaints([complaint], inFile ?? fileOf(complaint.path), schema, findings);
      } catch (error) {
        findings.caught(error);
      }
    }
    throw new Halt();
  }
  // csv2db starts every path at the first config, even one in a config that it extends.
  function find(name: string, key: string, inFile: string): string {
    const found = [first, inFile].map((each) => path.resolve(path.dirname(each), name)).find(isFile);
    const help = `give its path from the folder of ${displayPath(first)}`;
    return (
      found ?? refuse([{ path: [key], message: `${key} names ${quoted(name)}, which is not there`, help }], inFile)
    );
  }
  function addLayer(own: string): void {
    const options = parsed(own);
    const complaints = expectation(options, []);
    if (!isRecord(options) || complaints.length > 0) refuse(complaints, own);
    layers.push({ file: own, options });
    if (typeof options.extend !== "string") return;
    const parent = find(options.extend, "extend", own);
    if (layers.some((each) => realpathSync(each.file) === realpathSync(parent))) {
      const chain = [...layers.map((each) => each.file), parent].map((each) => path.basename(each)).join(" -> ");
      const help = "remove extend from one of them";
      refuse([{ path: ["extend"], message: `extend goes round in a loop: ${chain}`, help }], own);
    }
    addLayer(parent);
  }

  addLayer(first);
  const options = layers.reduceRight((parent, layer) => merged(parent, layer.options), {}) as JobOptions;
  const scripts = options.scripting?.map((name) => find(name, "scripting", fileOf(["scripting"]))) ?? [];
  return { options, scripts, refuse };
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
    const elements = elementsOf(node);
    if (elements) return elements.map(plain);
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
