// What a column gets when a row leaves it out: from the client, or else from the database.
import type { ColumnData, EnumValue } from "@seedbed/runtime/for-generator.ts";
import type { ClientDefault, Column, Generator, Unknown } from "./document.ts";

type Defaults = Pick<ColumnData, "default" | "generated" | "updatedAt">;

const idGenerators: Record<string, readonly string[]> = {
  uuidv4: ["uuid", "4"],
  uuidv7: ["uuid", "7"],
  cuid2: ["cuid", "2"],
  ulid: ["ulid"],
  nanoid: ["nanoid"],
  ksuid: ["ksuid"],
};

/** Each type of date or time has a clock of its own, such as `timestampNow` and `plainDateNow`. */
const isClock = ({ id }: Generator, { type }: ColumnData) => id.endsWith("Now") && type === "DateTime";

export function defaultsOf(
  data: ColumnData,
  column: Column,
  members: readonly EnumValue[] | undefined,
  { onCreate, onUpdate }: Partial<ClientDefault>,
  unknown: Unknown,
): Defaults {
  if (onUpdate && !isClock(onUpdate, data)) {
    unknown(
      `the generator ${onUpdate.id} for updates`,
      "Seedbed can keep only a time up to date: use @onUpdate(now())",
    );
  }
  const updatedAt = onUpdate ? true : undefined;
  if (!onCreate) return { ...storedDefault(data, column, members, unknown), updatedAt };
  if (isClock(onCreate, data)) return updatedAt ? { updatedAt } : { generated: ["now"] };
  const generated = Object.hasOwn(idGenerators, onCreate.id) ? idGenerators[onCreate.id] : undefined;
  if (!generated) unknown(`the generator ${onCreate.id}`);
  const size = onCreate.params?.size;
  return { generated: generated && size !== undefined ? [...generated, String(size)] : generated, updatedAt };
}

function storedDefault(
  { type, list, unsupported }: ColumnData,
  column: Column,
  members: readonly EnumValue[] | undefined,
  unknown: Unknown,
): Defaults {
  if (!column.default) return {};
  const { kind, value, expression = "" } = column.default;
  if (kind === "function") {
    if (expression === "autoincrement()") return { generated: ["autoincrement"] };
    return { generated: expression === "now()" && type === "DateTime" ? ["now"] : ["dbgenerated", expression] };
  }
  if (kind !== "literal") unknown(`a default of the kind ${kind}`);
  if (value === null && type !== "Json") return {};
  const items: unknown[] = list && Array.isArray(value) ? value : [value];
  // Seedbed has no constant for these, so it leaves them to the database.
  if (unsupported !== undefined || (list && items.includes(null))) return { generated: ["dbgenerated"] };
  const texts = items.map((item) => {
    if (type === "Json") return JSON.stringify(item);
    return members?.find(({ stored }) => stored === String(item))?.name ?? String(item);
  });
  return { default: list ? texts : texts[0] };
}
