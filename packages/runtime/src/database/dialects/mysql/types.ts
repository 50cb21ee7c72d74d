import { shown } from "../../../dataset/describe.ts";
import type { Field } from "../../../schema/model.ts";
import { rounded, type Value } from "../../../values/codec.ts";
import type { StoredColumn } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import { formOfNativeType, type StoredForm } from "../../values/stored-form.ts";
import type { ColumnTypes } from "../dialect.ts";
import type { Server } from "./server.ts";

/** Prisma's names for the types that may alter a value. */
const nativeTypes = new Map(
  ["Decimal", "Float", "DateTime", "Timestamp", "Date", "Time", "Char", "Binary"].map((name) => [
    name.toLowerCase(),
    name,
  ]),
);

export function typesOf(session: Session, { isMariadb }: Server): ColumnTypes {
  return {
    equatesLoosely: ({ type }) => type === "String",
    storedForm,
    // MariaDB stores JSON as the text that it is given.
    parseJson: isMariadb ? undefined : (texts) => parseJson(session, texts),
  };
}

async function parseJson(session: Session, texts: readonly string[]): Promise<unknown[]> {
  const parsed: unknown[] = [];
  // Each text is parsed alone. As an item of an array, the deepest JSON would be a level too deep.
  const json = "CAST(CAST(text AS JSON) AS CHAR CHARACTER SET utf8mb4)";
  const rows = await session.query<{ at: unknown; json: string }>(
    `SELECT at, ${json} AS json FROM JSON_TABLE(?, '$[*]' COLUMNS (at FOR ORDINALITY, text LONGTEXT CHARACTER SET utf8mb4 PATH '$')) texts`,
    JSON.stringify(texts),
  );
  for (const row of rows) parsed[Number(row.at) - 1] = JSON.parse(row.json);
  return parsed;
}

function storedForm(field: Field, { type }: StoredColumn): StoredForm | undefined {
  const [, name = "", list] = /^(\w+)(?:\((.*)\))?/s.exec(type) ?? [];
  if ((name === "set" || name === "enum") && field.type === "String") return formOfMembers(String(list));
  const args = list?.split(",") ?? [];
  if (["double", "float", "decimal"].includes(name) && field.type === "Float" && args[1] !== undefined) {
    return formOfFixedPoint(field, type, Number(args[1]));
  }
  const native = nativeTypes.get(name);
  return formOfNativeType(field, native ? [native, ...args] : undefined);
}

/** A SET lists its members once each, in the order and the spelling of its definition. An ENUM has one member. */
function formOfMembers(definition: string): StoredForm {
  const members = [...definition.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = ""]) => text.replaceAll("''", "'"));
  const indexOf = (text: string) =>
    members.includes(text)
      ? members.indexOf(text)
      : members.findIndex((each) => each.toLowerCase() === text.toLowerCase());
  return (value) => {
    const text = String(value).replace(/ +$/, "");
    const given = (indexOf(text) >= 0 ? [text] : text.split(",")).map(indexOf);
    return given.includes(-1) ? value : members.filter((_, at) => given.includes(at)).join();
  };
}

function formOfFixedPoint(field: Field, type: string, decimals: number): StoredForm {
  return (value: Value) => {
    const kept = Number(Number(value).toFixed(decimals)) + 0;
    // A FLOAT is read widened. Its nearest neighbours with so many decimals are all the same float.
    const stored = type.startsWith("float") ? Number(Math.fround(kept).toFixed(decimals)) : kept;
    if (stored === value) return value;
    const message = `${shown(field, value)} will be stored as ${shown(field, stored)}, since the column is ${type}`;
    return rounded(message, "round it in the file, or give the column more digits", stored);
  };
}
