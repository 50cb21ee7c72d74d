// A contract's data types, as the Prisma type and native type that Prisma 7 has for the same column.
import type { ColumnData, FieldType } from "@seedbed/runtime/for-generator.ts";
import type { Column, Unknown } from "./document.ts";

type ColumnType = Pick<ColumnData, "type" | "native" | "unsupported" | "list">;

/** The Prisma type, the native type, and the names of the type parameters that are its arguments. */
const types: Record<string, readonly [FieldType, string?, ...string[]]> = {
  "pg/text": ["String"],
  "pg/text-array": ["String"],
  "pg/varchar": ["String", "VarChar", "length"],
  "pg/char": ["String", "Char", "length"],
  "pg/bit": ["String", "Bit", "length"],
  "pg/varbit": ["String", "VarBit", "length"],
  "pg/uuid": ["String", "Uuid"],
  "pg/inet": ["String", "Inet"],
  "pg/xml": ["String", "Xml"],
  "pg/int2": ["Int", "SmallInt"],
  "pg/int4": ["Int"],
  "pg/oid": ["Int", "Oid"],
  "pg/int8": ["BigInt"],
  "pg/float4": ["Float", "Real"],
  "pg/float8": ["Float"],
  "pg/numeric": ["Decimal", "Decimal", "precision", "scale"],
  "pg/money": ["Decimal", "Money"],
  "pg/bool": ["Boolean"],
  "pg/bytea": ["Bytes"],
  "pg/json": ["Json", "Json"],
  "pg/jsonb": ["Json"],
  "pg/timestamp": ["DateTime", "Timestamp", "precision"],
  "pg/timestamptz": ["DateTime", "Timestamptz", "precision"],
  "pg/date": ["DateTime", "Date"],
  "pg/time": ["DateTime", "Time", "precision"],
  "pg/timetz": ["DateTime", "Timetz", "precision"],
  "pg/enum": ["Enum"],
  "citext/citext": ["String", "Citext"],
};

/** These codecs read fewer values than their column holds. */
const byCodec: Record<string, ColumnType> = {
  "pg/int8number@1": { type: "BigInt", native: ["Int8Number"] },
  "pg/unboundedint@1": { type: "Decimal", native: ["Decimal", "1000", "0"] },
};

/** Prisma 7 has no type for these, so their cells are the database's own text, as those of `Unsupported` are. */
const asText = /^(?:pg|pgvector|postgis|ltree)\/(interval|tsquery|tsvector|vector|geometry|ltree)$/;

/** Another codec may store something else than it is given, as one that encrypts does. */
const plainCodec = /^((pg|sql|pgvector|postgis)\/[\w-]+|arktype\/json)@1$/;

/** Prisma 7 gives a field without `@db` these. */
const usualNatives = ["Timestamp,3", "Decimal,65,30"];

export function columnTypeOf(column: Column, unknown: Unknown): ColumnType {
  const { codecId, dataType = "", typeParams = {} } = column;
  const list = Boolean(column.many) || dataType === "pg/text-array" || undefined;
  const raw = dataType === "sql/raw" ? String(typeParams.sql) : asText.exec(dataType)?.[1];
  const known = Object.hasOwn(types, dataType) ? types[dataType] : undefined;
  if (!plainCodec.test(codecId) || (raw === undefined && !known)) {
    const help = "upgrade Prisma and prisma-seedbed, or make it a Raw column, whose cells are the database's own text";
    unknown(`the type ${codecId}`, help);
    return { type: "String" };
  }
  if (raw === "citext") return { type: "String", native: ["Citext"], list };
  if (!known) return { type: "String", unsupported: `${raw}${list ? "[]" : ""}` };
  const [type, name, ...parameters] = known;
  const native = name && [name, ...parameters.flatMap((each) => typeParams[each]?.toString() ?? [])];
  return {
    type,
    list,
    native: native && !usualNatives.includes(`${native}`) ? native : undefined,
    ...byCodec[codecId],
  };
}
