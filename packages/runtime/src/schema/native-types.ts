import { memoized } from "../collections/memo.ts";
import type { FieldType, Provider } from "./data.ts";
import type { Field } from "./model.ts";

/** What a column can hold, beyond what its Prisma type says. */
export interface Limits {
  /** Integers. */
  readonly min?: bigint;
  readonly max?: bigint;
  /** Text and bytes. */
  readonly length?: number;
  readonly unit?: "characters" | "bytes" | "UTF-16 units";
  /** The column pads its values to `length`. */
  readonly padded?: boolean;
  readonly shape?: "uuid" | "inet" | "bits" | "object-id";
  /** Decimals. */
  readonly precision?: number;
  readonly scale?: number;
  /** Floats: 32 bits, not 64. */
  readonly single?: boolean;
  /** Dates and times. `step` is the resolution in milliseconds. */
  readonly part?: "date" | "time";
  readonly step?: number;
  /** The digits of a second, if they are more than Prisma Client's three and the bulk writer can keep them. */
  readonly digits?: number;
  readonly from?: string;
  readonly to?: string;
}

type NativeTypes = Readonly<Record<string, (first?: number, second?: number) => Limits>>;

const signed = (bits: bigint) => (): Limits => ({ min: -(2n ** (bits - 1n)), max: 2n ** (bits - 1n) - 1n });
const unsigned = (bits: bigint) => (): Limits => ({ min: 0n, max: 2n ** bits - 1n });
const fixed = (limits: Limits) => (): Limits => limits;
const varying = (unit: Limits["unit"]) => (length?: number) => ({ length, unit });
const padded = (unit: Limits["unit"]) => (length?: number) => ({ length: length ?? 1, unit, padded: true });
const bytes = (length: number) => fixed({ length, unit: "bytes" });
const decimal = (usual?: number) => (precision?: number, scale?: number) =>
  precision === undefined && usual === undefined ? {} : { precision: precision ?? usual, scale: scale ?? 0 };
const timed = (usualDigits: number, limits?: Limits) => (declared?: number) => {
  const digits = declared ?? usualDigits;
  return { ...limits, step: 10 ** Math.max(0, 3 - digits), ...(digits > 3 && { digits }) };
};
const coarse = (limits?: Limits) => (declared?: number) => timed(3, limits)(Math.min(declared ?? 3, 3));

const postgresql: NativeTypes = {
  SmallInt: signed(16n),
  Integer: signed(32n),
  Oid: unsigned(32n),
  // Prisma 8's `BigInt(as: number)`, whose client refuses to read a larger number.
  Int8Number: fixed({ min: 1n - 2n ** 53n, max: 2n ** 53n - 1n }),
  Char: padded("characters"),
  VarChar: varying("characters"),
  Bit: (length) => ({ ...padded("characters")(length), shape: "bits" }),
  VarBit: (length) => ({ length, unit: "characters", shape: "bits" }),
  Uuid: fixed({ shape: "uuid" }),
  Inet: fixed({ shape: "inet" }),
  Real: fixed({ single: true }),
  Decimal: decimal(),
  Money: fixed({ precision: 19, scale: 2 }),
  Timestamp: timed(6),
  Timestamptz: timed(6),
  Date: fixed({ part: "date" }),
  Time: timed(6, { part: "time" }),
  Timetz: timed(6, { part: "time" }),
};

const cockroachdb: NativeTypes = {
  ...postgresql,
  Int2: signed(16n),
  Int4: signed(32n),
  String: varying("characters"),
  CatalogSingleChar: bytes(1),
  Float4: fixed({ single: true }),
  Timestamp: coarse(),
  Timestamptz: coarse(),
  Time: coarse({ part: "time" }),
  Timetz: coarse({ part: "time" }),
};

const mysql: NativeTypes = {
  TinyInt: signed(8n),
  SmallInt: signed(16n),
  MediumInt: signed(24n),
  Int: signed(32n),
  UnsignedTinyInt: unsigned(8n),
  UnsignedSmallInt: unsigned(16n),
  UnsignedMediumInt: unsigned(24n),
  UnsignedInt: unsigned(32n),
  // The column goes to 2^64 - 1, but Prisma's BigInt is signed.
  UnsignedBigInt: unsigned(63n),
  Year: fixed({ min: 1901n, max: 2155n }),
  Char: padded("characters"),
  VarChar: varying("characters"),
  TinyText: bytes(2 ** 8 - 1),
  Text: bytes(2 ** 16 - 1),
  MediumText: bytes(2 ** 24 - 1),
  TinyBlob: bytes(2 ** 8 - 1),
  Blob: bytes(2 ** 16 - 1),
  MediumBlob: bytes(2 ** 24 - 1),
  Binary: padded("bytes"),
  VarBinary: varying("bytes"),
  Bit: (bits = 1) => ({ length: Math.ceil(bits / 8), unit: "bytes", padded: true, shape: "bits" }),
  Float: fixed({ single: true }),
  Decimal: decimal(10),
  DateTime: timed(0),
  Timestamp: timed(0, { from: "1970-01-01T00:00:01.000Z", to: "2038-01-19T03:14:07.999Z" }),
  Date: fixed({ part: "date" }),
  Time: timed(0, { part: "time" }),
};

const sqlserver: NativeTypes = {
  TinyInt: unsigned(8n),
  Bit: unsigned(1n),
  SmallInt: signed(16n),
  Int: signed(32n),
  Char: padded("characters"),
  VarChar: varying("characters"),
  NChar: padded("UTF-16 units"),
  NVarChar: varying("UTF-16 units"),
  UniqueIdentifier: fixed({ shape: "uuid" }),
  Binary: padded("bytes"),
  VarBinary: varying("bytes"),
  Real: fixed({ single: true }),
  Float: (bits = 53) => ({ single: bits <= 24 }),
  Decimal: decimal(18),
  Money: fixed({ precision: 19, scale: 4 }),
  SmallMoney: fixed({ precision: 10, scale: 4 }),
  DateTime: fixed({ step: 10, from: "1753-01-01T00:00:00.000Z" }),
  SmallDateTime: fixed({ step: 60_000, from: "1900-01-01T00:00:00.000Z", to: "2079-06-06T23:59:00.000Z" }),
  Date: fixed({ part: "date" }),
  Time: fixed({ part: "time" }),
};

const mongodb: NativeTypes = { Int: signed(32n), ObjectId: fixed({ shape: "object-id" }) };

/** Each provider's native types, and the one that Prisma picks for a field without `@db`. */
const providers: Record<Provider, { types: NativeTypes; implicit: Partial<Record<FieldType, readonly string[]>> }> = {
  postgresql: { types: postgresql, implicit: { Int: ["Integer"], Decimal: ["Decimal", "65", "30"] } },
  cockroachdb: { types: cockroachdb, implicit: { Int: ["Int4"], Decimal: ["Decimal", "65", "30"] } },
  mysql: { types: mysql, implicit: { Int: ["Int"], String: ["VarChar", "191"], Decimal: ["Decimal", "65", "30"] } },
  sqlserver: {
    types: sqlserver,
    implicit: { Int: ["Int"], String: ["NVarChar", "1000"], Decimal: ["Decimal", "32", "16"] },
  },
  sqlite: { types: {}, implicit: {} },
  mongodb: { types: mongodb, implicit: {} },
};

function nativeTypeOf(field: Field): readonly string[] {
  if (field.unsupported !== undefined) return [];
  return field.native ?? providers[field.provider].implicit[field.type] ?? [];
}

export const limitsOf = memoized((field: Field): Limits => {
  const [name = "", ...args] = nativeTypeOf(field);
  // `VarChar(Max)` has an argument that is no number, and no limit.
  const numbers = args.map((arg) => (/^\d+$/.test(arg) ? Number(arg) : undefined));
  return providers[field.provider].types[name]?.(...numbers) ?? {};
});

/** The column's type for a message: `VarChar(191)`, or the Prisma type where there is no native one. */
export function columnType(field: Field): string {
  const [name, ...args] = nativeTypeOf(field);
  if (name === undefined) return field.unsupported ?? field.enum ?? field.type;
  return args.length > 0 ? `${name}(${args.join(", ")})` : name;
}
