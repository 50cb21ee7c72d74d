// A placeholder stands for a value that only an apply can know, such as an id that the database generates. Each
// placeholder differs from every other value, and none is ever sent to the database or shown.
import { randomBytes } from "node:crypto";
import type { Value } from "../../../values/codec.ts";

/** No file can guess this prefix. A placeholder is a JSON string, so that a Json field can be compared with it. */
const prefix = `"${randomBytes(9).toString("base64url")}`;
let count = 0;

export function placeholder(): string {
  return `${prefix}${count++}"`;
}

export function isPlaceholder(value: Value | undefined): boolean {
  return typeof value === "string" && value.startsWith(prefix);
}
