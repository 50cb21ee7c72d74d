// What the config's `map` and `transform` are given, and what becomes of their results.
import { types } from "node:util";
import { envsIn } from "../config/env.ts";
import { isRecord } from "../config/expectations.ts";
import { meaningOf } from "../config/headers.ts";
import type { TextRow } from "../config/options.ts";
import type { Rules } from "../config/rules.ts";
import { messageOf, type Place, type Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Model } from "../schema/model.ts";
import { withoutSecrets } from "./secrets.ts";
import { faultIn, type Header, omitted, type RawCell, textOf } from "./sheet.ts";

/** A row as cells by header. */
export type NamedCells = Map<string, RawCell>;

export type MapRow = NonNullable<Rules["map"]>;

interface MapContext {
  readonly model: Model;
  readonly rules: Rules;
  readonly findings: Findings;
  /** The place of the row, or of one of its cells. */
  placeOf(name?: string): Place;
}

/** The rows that `map` emits. Returns undefined for a row with a cell that has no text, which `map` would take for a blank. */
export async function emittedBy(map: MapRow, row: NamedCells, context: MapContext): Promise<NamedCells[] | undefined> {
  const { model, rules, findings, placeOf } = context;
  let isReadable = true;
  for (const [name, cell] of row) {
    const fault = faultIn(cell);
    if (!fault || meaningOf(name, model, rules) === false) continue;
    findings.add(fault, placeOf(name));
    isReadable = false;
  }
  if (!isReadable) return undefined;

  const emitted: NamedCells[] = [];
  let returned = false;
  await map(textRow(row), (values) => {
    if (returned) {
      const message = "map called emit after it had returned, so that row would be lost";
      findings.add({ code: "hook-error", message, help: "make map async, and await its work" }, placeOf());
    }
    if (!isRecord(values)) throw new Error("emit takes one row, as an object");
    emitted.push(new Map(Object.entries(values).map(([name, value]) => [name, cellFor(value, row.get(name))])));
  });
  returned = true;
  return emitted;
}

/** What a function threw for the row with these cells. */
export function threw(name: string, error: unknown, headers: readonly Header[], cells: readonly RawCell[]): Problem {
  const message = `${name} threw for this row: ${withoutSecrets(messageOf(error), headers, cells)}`;
  return { code: "hook-error", message, help: "mend the row, or the function" };
}

export function textRow(row: NamedCells): TextRow {
  return Object.fromEntries([...row].map(([name, cell]) => [name, textOf(cell)]));
}

/** The cell for what a function gave. Text that it left alone keeps its meaning: a quoted `""`, a NULL. */
export function cellFor(value: unknown, original: RawCell | undefined): RawCell {
  if (original !== undefined && value === textOf(original)) return original;
  if (value === undefined) return omitted;
  if (value === null || value === "") return null;
  if (typeof value === "string" && value.isWellFormed()) return value;
  if (envsIn(value).length > 0) throw new Error("a value is env(), which is for rows and insertValues");
  if (types.isPromise(value)) throw new Error("a value is a promise, which it did not await");
  if (typeof value === "function") throw new Error("a value is a function, which it did not call");
  return { is: "typed", value };
}
