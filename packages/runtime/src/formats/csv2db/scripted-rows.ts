import { types } from "node:util";
import { decoderFor } from "../../check/decode-cell.ts";
import type { TypedRow } from "../../config/options.ts";
import { ByAddress } from "../../config/rules.ts";
import { isGap } from "../../dataset/cell.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import type { Field } from "../../schema/model.ts";
import { noteDamaged } from "../../source/damaged.ts";
import { withoutSecrets } from "../../source/secrets.ts";
import { BlockBuilder, type CellBlock, type RawCell, type Sheet, textOf } from "../../source/sheet.ts";
import { rowsIn } from "../../source/split.ts";
import { Objection, type Reading, type Value } from "../../values/codec.ts";
import { codecFor, sameValue } from "../../values/codecs.ts";
import type { JobColumn, JobColumns } from "./columns.ts";
import { type ScriptRow, scriptRow } from "./script-row.ts";
import { ScriptError } from "./scripts.ts";

/** A row's key, and what the functions of `updateValues` gave for it. */
interface ScriptedUpdate {
  readonly key: readonly (Value | undefined)[];
  readonly values: readonly (Value | undefined)[];
}

/**
 * Runs a job's functions over a sheet of its mapped cells. All of them run now, so that they see transient columns and
 * what they give is checked before the first write.
 */
export function withScripts(
  mapped: Sheet,
  { written, key, onInsert, onUpdate, map }: JobColumns,
  { ignoreNullPK, reading }: { ignoreNullPK: boolean; reading: Reading },
  findings: Findings,
): Sheet {
  const { origin, rules } = mapped;
  const columns = [...written, ...onInsert.computed];
  const keyColumns = key.flatMap((field) => {
    const at = columns.findIndex((column) => column.field === field);
    return at < 0 ? [] : { at, field, decode: decoderOf(field, reading) };
  });
  const updating = (rules.mode === "upsert" ? onUpdate.computed : []).map((column) => ({
    ...column,
    decode: decoderOf(column.field, reading),
  }));
  const updates = new Map<number, ScriptedUpdate[]>();

  function noteUpdate(row: ScriptRow, cells: readonly RawCell[], address: number): void {
    const values = updating.map((column) => {
      const result = column.decode(cellIn(row, column));
      if (result instanceof Objection)
        findings.add({ ...result.problem, message: `updateValues: ${result.problem.message}` }, { origin, address });
      return valueOrNothing(result);
    });
    const own = keyColumns.map(({ at, decode }) => valueOrNothing(decode(cells[at] ?? null)));
    updates.set(address, [...(updates.get(address) ?? []), { key: own, values }]);
  }

  function updateOf(address: number, row: TypedRow): ScriptedUpdate {
    const hasKey = (update: ScriptedUpdate) =>
      keyColumns.every(({ field }, i) => {
        const [own, other] = [update.key[i], storedForm(field, row[field.name])];
        return own === undefined || other === undefined ? own === other : sameValue(field, own, other);
      });
    // Of the rows that map made of one line, the key tells which is meant.
    const update = updates.get(address)?.find((each, _, all) => all.length === 1 || hasKey(each));
    if (update) return update;
    const message = "the rows that map made of this one cannot be told apart by their keys";
    throw new Failure({ code: "hook-error", message, help: "write the keys' dates as ISO 8601" }, { origin, address });
  }

  function lacksKey(cells: readonly RawCell[]): boolean {
    return keyColumns.some(({ at, field }) => cells[at] === null || (cells[at] === "" && field.type !== "String"));
  }

  function rowsFrom(cells: readonly RawCell[]): ScriptRow[] {
    const row = scriptRow(Object.fromEntries(mapped.headers.map(({ name }, i) => [name, cells[i]])));
    if (!map) return [row];
    const emitted: ScriptRow[] = [];
    const result = map(row, (each: unknown) => {
      if (typeof each !== "object" || each === null) throw new Error("emit takes a row");
      emitted.push(scriptRow(each));
    });
    if (types.isPromise(result)) throw new ScriptError("map is async, which a job's function cannot be");
    return emitted;
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for await (const block of mapped.blocks) {
      for (const { address, cells: given } of rowsIn(block, mapped, findings)) {
        try {
          for (const row of rowsFrom(given)) {
            const cells = columns.map((column) => cellIn(row, column));
            if (ignoreNullPK && lacksKey(cells)) continue;
            if (updating.length > 0) noteUpdate(row, cells, address);
            output.add(cells, address);
          }
        } catch (error) {
          if (!(error instanceof ScriptError)) throw error;
          const help = "mend the row, or the function";
          const message = withoutSecrets(error.message, mapped.headers, given);
          findings.add({ code: "hook-error", message, help }, { origin, address });
          noteDamaged(mapped.damaged, given.map(textOf).join(" "));
        }
        if (output.isFull) yield output.take();
      }
      yield output.take();
    }
  }

  const updateValues = { ...rules.updateValues };
  for (const [i, { field }] of updating.entries()) {
    updateValues[field.name] = new ByAddress((address, row) => {
      const value = updateOf(address, row).values[i];
      return value === null || value === undefined ? value : codecFor(field).toClient(value);
    });
  }
  const insertOnly = onInsert.computed.map(({ field }) => field.name);
  const headers = columns.map(({ field, cell }) => ({ name: field.name, cell }));
  return { ...mapped, rules: { ...rules, insertOnly, updateValues }, headers, blocks: blocks() };
}

function decoderOf(field: Field, reading: Reading) {
  const nullable = field.optional === true;
  const single = nullable ? null : undefined;
  const blank = field.list ? "[]" : single;
  const decoding = { index: 0, cell: undefined, field, blank, nullable, refers: false, identifies: false, reading };
  return decoderFor(decoding, { ...reading });
}

function valueOrNothing(result: ReturnType<ReturnType<typeof decoderOf>>): Value | undefined {
  if (result instanceof Objection) return result.value;
  return isGap(result) ? undefined : result;
}

function storedForm(field: Field, value: unknown): Value | undefined {
  return value === null ? null : valueOrNothing(codecFor(field).fromClient(value));
}

/** A script's objects come from another realm, where `instanceof` does not reach. */
function cellIn(row: ScriptRow, { field, valueIn }: JobColumn): RawCell {
  const value = valueIn(row) ?? null;
  if (value === null || typeof value === "string") return value;
  if (types.isStringObject(value)) return String(value);
  if (types.isDate(value)) return { is: "typed", value: field.type === "DateTime" ? new Date(+value) : value.toJSON() };
  if (types.isUint8Array(value)) return { is: "content", bytes: Buffer.from(value) };
  const fits =
    typeof value === "object"
      ? !types.isPromise(value) && (field.type === "Json" || (field.list && Array.isArray(value)))
      : typeof value !== "function";
  if (fits) return { is: "typed", value };
  const message = `a script gave ${field.name} ${typeof value === "function" ? "a function" : "an object"}`;
  return { is: "problem", problem: { code: "invalid-value", message, help: "give text, a number, a date or null" } };
}
