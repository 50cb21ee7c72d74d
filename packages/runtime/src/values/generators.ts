import { randomBytes, randomUUID } from "node:crypto";
import { customAlphabet, nanoid } from "nanoid";
import { monotonicFactory } from "ulid";
import { v7 as uuid7 } from "uuid";

const letters = "abcdefghijklmnopqrstuvwxyz";
const letter = customAlphabet(letters, 1);
const base36 = customAlphabet(`0123456789${letters}`);
const ulid = monotonicFactory();
const fingerprint = base36(4);
let counter = 0;

const base62 = `0123456789${letters.toUpperCase()}${letters}`;
const ksuidEpoch = 1_400_000_000;

/** A KSUID is 20 bytes, the first four of them a time in seconds, as 27 digits of base 62. */
export function ksuidOf(bytes: Buffer): string {
  const number = BigInt(`0x${bytes.toString("hex")}`);
  return Array.from({ length: 27 }, (_, i) => base62[Number((number / 62n ** BigInt(26 - i)) % 62n)]).join("");
}

/** The default functions that Prisma Client runs itself, by name. Each takes the function's argument. */
export const generators: Record<string, (argument: string | undefined) => string> = {
  uuid: (version) => (version === "7" ? uuid7() : randomUUID()),
  ulid: () => ulid(),
  ksuid() {
    const bytes = randomBytes(20);
    bytes.writeUInt32BE(Math.floor(Date.now() / 1000) - ksuidEpoch);
    return ksuidOf(bytes);
  },
  nanoid: (length) => nanoid(length === undefined ? undefined : Number(length)),
  // The cuid package is withdrawn, and cuid2 hashes random bytes at a few thousand ids a second. These have the
  // same form, straight from the system's random source.
  cuid(version) {
    if (version === "2") return letter() + base36(23);
    counter = (counter + 1) % 36 ** 4;
    return `c${Date.now().toString(36)}${counter.toString(36).padStart(4, "0")}${fingerprint}${base36(8)}`;
  },
};
