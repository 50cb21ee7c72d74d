// A column's values as bytes, from which SQL cuts any row's without reading those before it.
import type { Value } from "../../../values/codec.ts";

/** UTF-8 has neither of these bytes. */
const [padding, nullMark] = [0xff, 0xfe];

/** The server may give the result of a cut no more room than a VARCHAR has. */
const longestCell = 2000;

const [startDigits, sizeDigits] = [8, 4];

export interface Cut {
  /** Gives one row's value as bytes, or NULL. It has a `?` for each parameter. */
  readonly cell: string;
  readonly params: readonly Buffer[];
}

/** `row` is an expression that counts from 1. Gives undefined if a value is too long. */
export function cutFromBytes(values: readonly Value[], row: string): Cut | undefined {
  // One byte keeps the place of a NULL.
  const texts = values.map((value) => (typeof value === "string" ? value : `${value ?? "?"}`));
  const joined = texts.join("");
  const bytes = Buffer.from(joined);
  const sizes = texts.map(bytes.length === joined.length ? ({ length }) => length : (text) => Buffer.byteLength(text));
  const width = sizes.reduce((most, size) => Math.max(most, size), 1);
  if (width > longestCell) return undefined;
  for (let i = 0, at = 0; i < values.length; at += sizes[i++]!) if (values[i] === null) bytes[at] = nullMark;

  const { cell, params } = cutOf(bytes, sizes, width, row);
  return { cell: values.includes(null) ? `NULLIF(${cell}, x'fe')` : cell, params };
}

/** Every value gets a slot of one width, unless an index of them takes less room. */
function cutOf(bytes: Buffer, sizes: readonly number[], width: number, row: string): Cut {
  const slot = (size: number) => `SUBSTRING(?, ${row} * ${size} - ${size - 1}, ${size})`;
  const waste = width - bytes.length / sizes.length;
  if (waste === 0) return { cell: slot(width), params: [bytes] };
  if (waste <= startDigits + sizeDigits) {
    return { cell: `SUBSTRING_INDEX(${slot(width)}, x'ff', 1)`, params: [padded(bytes, sizes, width)] };
  }
  return { cell: `SUBSTRING(?, ${slot(startDigits)}, ${slot(sizeDigits)})`, params: [bytes, ...indexOf(sizes)] };
}

function padded(bytes: Buffer, sizes: readonly number[], width: number): Buffer {
  const slots = Buffer.alloc(sizes.length * width, padding);
  for (let i = 0, from = 0; i < sizes.length; i++) {
    for (let to = i * width, end = from + sizes[i]!; from < end; ) slots[to++] = bytes[from++]!;
  }
  return slots;
}

/** Where each value starts, and how long it is. */
function indexOf(sizes: readonly number[]): Buffer[] {
  let end = 1;
  const starts = sizes.map((size) => {
    end += size;
    return end - size;
  });
  const digits = (numbers: readonly number[], width: number) =>
    Buffer.from(numbers.map((number) => String(number).padStart(width, "0")).join(""));
  return [digits(starts, startDigits), digits(sizes, sizeDigits)];
}
