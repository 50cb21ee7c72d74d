// The ids that are made from labels. Users' databases hold them, so no label may ever give another id than it does now.
import { createHash } from "node:crypto";
import type { Field, Model } from "../schema/model.ts";
import { ksuidOf } from "./generators.ts";

/** Gives so many bytes, which depend only on the model's name and the label. */
type Bytes = (count: number) => Buffer;

const letters = "abcdefghijklmnopqrstuvwxyz";
const base36 = `0123456789${letters}`;
const crockford = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const urlSafe = `${letters.toUpperCase()}${letters}0123456789-_`;

/** The calls by which databases make a UUID, with or without a schema, brackets and a cast to text. */
const uuidCall =
  /^\(*(?:\w+\.)?(?:gen_random_uuid|uuid_generate_v[147](?:mc)?|uuidv[47]|uuid|newid)\(\)\)*(?:::text\)*)?$/i;

function spelled(bytes: Uint8Array, alphabet: string, first = alphabet): string {
  return Array.from(bytes, (byte, i) => (i === 0 ? first[byte % first.length] : alphabet[byte % alphabet.length])).join(
    "",
  );
}

function uuid(bytes: Bytes, version: string): string {
  const hex = bytes(16).toString("hex");
  const variant = "89ab"[Number.parseInt(hex.charAt(16), 16) % 4];
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${version}${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20)}`;
}

function shapeOf({ generated: [name, argument = ""] = [], native }: Field): ((bytes: Bytes) => string) | undefined {
  switch (name) {
    case "uuid":
      return (bytes) => uuid(bytes, argument === "7" ? "7" : "4");
    case "cuid":
      return (bytes) => (argument === "2" ? spelled(bytes(24), base36, letters) : spelled(bytes(25), base36, "c"));
    case "ulid":
      return (bytes) => spelled(bytes(26), crockford, "01234567");
    case "nanoid":
      return (bytes) => spelled(bytes(Number(argument || 21)), urlSafe);
    case "ksuid":
      return (bytes) => ksuidOf(bytes(20));
    case "auto":
      return (bytes) => bytes(12).toString("hex");
    case "dbgenerated":
      if (native?.[0] !== "Uuid" && !uuidCall.test(argument)) return undefined;
      return (bytes) => uuid(bytes, /v7\(/i.test(argument) ? "7" : "4");
    default:
      return undefined;
  }
}

export interface LabelIds {
  readonly field: Field;
  of(label: string): string;
}

/** Returns undefined unless the model's id is one generated text of a known shape. */
export function labelIdsOf({ name, id: [field, other] }: Model): LabelIds | undefined {
  const shape = field?.type === "String" && !other && !field.hashed ? shapeOf(field) : undefined;
  if (!field || !shape) return undefined;
  const bytesFor = (label: string) => (count: number) => {
    const block = (_: unknown, index: number) => createHash("sha256").update(`${index}\n${name}\n${label}`).digest();
    return Buffer.concat(Array.from({ length: Math.ceil(count / 32) }, block), count);
  };
  return { field, of: (label) => shape(bytesFor(label)) };
}
