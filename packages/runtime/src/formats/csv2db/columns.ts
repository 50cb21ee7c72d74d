import { own } from "../../collections/records.ts";
import type { Complaint } from "../../config/expectations.ts";
import { Sql } from "../../config/rules.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Field, Model } from "../../schema/model.ts";
import { Objection, type Reading } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import { fieldOfColumn } from "../tables.ts";
import type { Definition, JobOptions } from "./job-file.ts";
import { type ScriptRow, valueIn } from "./script-row.ts";
import type { ScriptFunction, Scripts } from "./scripts.ts";

/** A column whose value comes from the row. */
export interface JobColumn {
  readonly field: Field;
  readonly cell: number | undefined;
  valueIn(row: ScriptRow): unknown;
}

/** `insertValues` or `updateValues`: those that are the same for each row, by field, and those that are not. */
export interface SuppliedValues {
  readonly fixed: Record<string, unknown>;
  readonly computed: JobColumn[];
}

/** What a job's column names come to in the schema. */
export interface JobColumns {
  readonly written: readonly JobColumn[];
  readonly key: readonly Field[];
  readonly onInsert: SuppliedValues;
  readonly onUpdate: SuppliedValues;
  readonly map: ScriptFunction | undefined;
}

/** Adds to `complaints` whatever the schema or the scripts lack. */
export function columnsOf(
  options: JobOptions,
  { model, scripts, reading }: { model: Model; scripts: Scripts; reading: Reading },
  complaints: Complaint[],
): JobColumns {
  function fieldsNamed(name: string, ...path: string[]): Field[] {
    const field = fieldOfColumn(model, name);
    if ("code" in field) complaints.push({ path, message: field.message, help: field.help });
    return "code" in field ? [] : [field];
  }
  function functionNamed(name: string, ...path: string[]): ScriptFunction {
    const found = scripts.functionNamed(name);
    if (found) return found;
    const message = `${path.join(".")} names the function ${quoted(name)}, which no script declares`;
    complaints.push({ path, message, help: scripts.helpForMissing(name) });
    return () => null;
  }
  function computing(definition: Definition, option: string, name: string): JobColumn["valueIn"] {
    if (typeof definition !== "object" || !("function" in definition)) return () => String(definition);
    const call = functionNamed(definition.function, option, name);
    return (row) => call(name, row);
  }

  const transforms = Object.entries(options.transform ?? {});
  const transform = Object.fromEntries(transforms.map(([name, each]) => [name, computing(each, "transform", name)]));
  const named = [
    ...Object.entries(options.columnMappings ?? {}).map(([cell, name]) => ({ name, cell })),
    ...(options.syntheticColumns ?? []).map((name) => ({ name, cell: undefined })),
  ];
  const written: JobColumn[] = [];
  for (const { name, cell } of named.filter(({ name }) => !options.transientColumns?.includes(name))) {
    const path = cell === undefined ? ["syntheticColumns"] : ["columnMappings", cell];
    for (const field of fieldsNamed(name, ...path)) {
      if (written.some((column) => column.field === field))
        complaints.push({ path, message: `${quoted(name)} is written twice`, help: "keep one of the two" });
      const value = own(transform, name) ?? ((row: ScriptRow) => valueIn(row, name));
      written.push({ field, cell: cell === undefined ? cell : Number(cell), valueIn: value });
    }
  }
  const isWritten = (field: Field) => written.some((column) => column.field === field);

  const key = (options.primaryKeys ?? []).flatMap((name) => fieldsNamed(name, "primaryKeys"));

  function supplied(option: "insertValues" | "updateValues"): SuppliedValues {
    const result: SuppliedValues = { fixed: {}, computed: [] };
    for (const [name, definition] of Object.entries(options[option] ?? {})) {
      const path = [option, name];
      const [field] = fieldsNamed(name, ...path);
      if (!field) continue;
      if (isWritten(field)) {
        const help = "remove it here, or list it in transientColumns";
        complaints.push({ path, message: `${quoted(name)} gets its value from the file already`, help });
      } else if (typeof definition !== "object") {
        const parsed = codecFor(field).parse(String(definition), { ...reading });
        const value = parsed instanceof Objection ? parsed.value : parsed;
        if (parsed instanceof Objection && parsed.problem.code !== "rounded-value")
          complaints.push({ path, message: `${path.join(".")}: ${parsed.problem.message}`, help: parsed.problem.help });
        else if (value !== undefined) result.fixed[field.name] = codecFor(field).toClient(value);
      } else if ("sql" in definition) result.fixed[field.name] = new Sql(definition.sql);
      else result.computed.push({ field, cell: undefined, valueIn: computing(definition, option, name) });
    }
    return result;
  }
  const map = options.map && functionNamed(options.map.function, "map");
  return { written, key, onInsert: supplied("insertValues"), onUpdate: supplied("updateValues"), map };
}
