import { own } from "../collections/records.ts";
import { withPreset } from "../config/presets.ts";
import { fieldsBehind } from "../config/rules.ts";
import { broken, type Cell, isGap } from "../dataset/cell.ts";
import { type Column, type ColumnHead, isOwnField } from "../dataset/column.ts";
import { type Chunk, joined, type Spool } from "../dataset/spool.ts";
import { lineOfRow, mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { asGiven, type Field, fieldAt, isUnsupported, type Model } from "../schema/model.ts";
import { type Header, omitted, type Sheet } from "../source/sheet.ts";
import { type Convention, Objection, Undecided } from "../values/codec.ts";
import { constantDefault } from "../values/codecs.ts";
import type { Batch } from "./batches.ts";
import type { DecodedColumn } from "./decode.ts";
import { type Decoding, decoderFor } from "./decode-cell.ts";

const conventions: Record<Convention, { has: string; option: string }> = {
  ".": { has: "a decimal point", option: "decimal" },
  ",": { has: "a decimal comma", option: "decimal" },
  "day-first": { has: "the day first", option: "dateFormat" },
  "month-first": { has: "the month first", option: "dateFormat" },
  base64: { has: "base64", option: "bytes" },
};

/** Gathers one column's cells while a sheet is read, and at the end decides its decimal mark, day order or spelling of bytes. */
export class ColumnBuilder {
  readonly head: ColumnHead;
  readonly #sheet: Sheet;
  readonly #spool: Spool;
  readonly #decoding: Omit<Decoding, "index">;
  readonly #index: number;
  readonly #chunks: Chunk[] = [];
  readonly #undecided: { block: number; chunk: Chunk; addresses: readonly number[] }[] = [];
  readonly #proofs = new Map<Convention, number>();
  #hasGaps = false;
  #hasNulls = false;

  constructor(head: ColumnHead, header: Header, sheet: Sheet, model: Model, spool: Spool) {
    this.head = head;
    this.#index = sheet.headers.indexOf(header);
    this.#sheet = sheet;
    this.#spool = spool;
    const decoding = decodingFor(head, sheet, header.cell, model);
    this.#decoding = { ...decoding, field: asGiven(decoding.field) };
  }

  /** How to decode the next block: one that is still text has its cells where the source has them. */
  decoding(isText: boolean): Decoding {
    const { reading, cell } = this.#decoding;
    const [proven] = this.#proofs.keys();
    const next = { ...reading, convention: reading.convention ?? proven };
    return { ...this.#decoding, index: isText && cell !== undefined ? cell : this.#index, reading: next };
  }

  /** Adds a block. Without `decoded`, the column did not exist yet, and every row omits it. */
  add(addresses: readonly number[], decoded?: DecodedColumn): void {
    const { length } = addresses;
    const chunk = decoded ? this.#spool.keep(decoded.packed) : () => new Array(length).fill(omitted);
    const block = this.#chunks.push(chunk) - 1;
    if (decoded?.hasUndecided) this.#undecided.push({ block, chunk, addresses });
    for (const [convention, address] of decoded?.proofs ?? []) {
      if (!this.#proofs.has(convention)) this.#proofs.set(convention, address);
    }
    this.#hasGaps ||= decoded?.hasGaps ?? true;
    this.#hasNulls ||= decoded?.hasNulls ?? false;
  }

  finish(addresses: readonly number[], batches: readonly Batch[], findings: Findings): Column {
    const { origin } = this.#sheet;
    const { cell } = this.#decoding;
    const [first, second] = [...this.#proofs].sort((a, b) => a[1] - b[1]);
    if (first && second) {
      const [usual, other] = [conventions[first[0]], conventions[second[0]]];
      const line = lineOfRow(origin, first[1]);
      const where = line === undefined ? `in ${mention({ origin, address: first[1] })}` : `on line ${line}`;
      const message = `this value has ${other.has}, but the one ${where} has ${usual.has}`;
      const help = `write the whole column in one way; the csv option ${usual.option} shows every value that differs`;
      findings.add({ code: "invalid-value", message, help }, { origin, address: second[1], cell });
    }
    this.#decodeUndecided(first?.[0], findings);
    return {
      ...this.head,
      origin,
      cell,
      addresses,
      chunks: batches.map(({ from, to }) => joined(this.#chunks.slice(from, to))),
      hasGaps: this.#hasGaps,
      hasNulls: this.#hasNulls,
    };
  }

  #decodeUndecided(proven: Convention | undefined, findings: Findings): void {
    const reading = { ...this.#decoding.reading };
    const decode = decoderFor({ ...this.#decoding, index: 0 }, reading);
    let ambiguous = false;
    const decodeAgain = (cell: Cell, address: number | undefined): Cell => {
      if (!isGap(cell) || cell.is !== "undecided") return cell;
      reading.convention = proven;
      let result = decode(cell.raw);
      if (result instanceof Undecided && result.presumption) {
        reading.convention = result.presumption;
        result = decode(cell.raw);
      }
      if (!(result instanceof Objection)) return result;
      // One option decides the whole column, so it is asked for once.
      if (!(ambiguous && result instanceof Undecided)) {
        findings.add(result.problem, { origin: this.#sheet.origin, address, cell: this.#decoding.cell });
      }
      ambiguous ||= result instanceof Undecided;
      return result.value ?? broken;
    };
    for (const { block, chunk, addresses } of this.#undecided) {
      const cells = chunk().map((cell, i) => decodeAgain(cell, addresses[i]));
      this.#chunks[block] = this.#spool.keep(JSON.stringify(cells));
    }
  }
}

function decodingFor(head: ColumnHead, sheet: Sheet, cell: number | undefined, model: Model) {
  const { field, relation, path, takesLabels } = head;
  const { csv, timeZone, key, insertValues } = sheet.rules;
  const preset = sheet.obeysCsvOptions ? csv.preset : undefined;
  const decimal =
    field.type === "DateTime" || field.type === "Bytes" ? undefined : withPreset({ ...csv, preset }).decimal;
  const reading = {
    convention: decimal,
    // A preset's decimal point says nothing about a comma in a list.
    declared: decimal !== undefined && (csv.decimal !== undefined || !(field.list || relation?.links)),
    semicolons: sheet.delimiter === ";",
    preset,
    isCsv: sheet.obeysCsvOptions,
    bytes: csv.bytes,
    dateFormat: csv.dateFormat,
    listSeparator: csv.listSeparator,
    timeZone: timeZone === "UTC" ? undefined : timeZone,
  };
  if (relation?.links) {
    return {
      cell,
      reading,
      field: { ...field, list: true },
      blank: "[]",
      nullable: false,
      refers: true,
      takesLabels,
      identifies: false,
    };
  }
  if (relation) {
    const nullable =
      relation.optional === true || fieldAt(relation.related, path.slice(relation.name.length + 1)).nullable;
    return { cell, reading, field, blank: null, nullable, refers: true, takesLabels, identifies: false };
  }
  // A row that overrides another keeps that row's label and former names, unless it gives its own.
  if (!isOwnField(head))
    return { cell, reading, field, blank: omitted, nullable: true, refers: false, identifies: false };
  const supplied =
    field.generated || field.updatedAt || isUnsupported(field) || own(insertValues, field.name) !== undefined;
  const blank = blankOf(field, Boolean(supplied));
  const identifies = [...model.uniques.flat(), ...fieldsBehind(model, key)].includes(field);
  return { cell, reading, field, blank, nullable: field.optional === true, refers: false, identifies };
}

/** What a blank cell means in a field's own column; nothing if it is a mistake. */
function blankOf(field: Field, supplied: boolean): Cell | undefined {
  if (field.list) return "[]";
  if (field.optional) return null;
  if (field.hashed && field.default !== undefined) return omitted;
  return constantDefault(field) ?? (supplied ? omitted : undefined);
}
