import { isAscii, isUtf8 } from "node:buffer";
import { isUtf8Name } from "../config/encodings.ts";
import { iconv } from "../config/on-demand.cjs";
import { Failure, type Problem } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import { type Advice, adviceFor } from "./encoding-guess.ts";

/** Bytes that mean nothing in the encoding. They come right after the last text that was given. */
export class InvalidBytes extends Failure {
  /** The problem with a word of the file in its help, for a reader that knows the file to hold no secret. */
  readonly withSample: Problem;

  constructor(message: string, { help, word }: Advice) {
    super({ code: "invalid-encoding", message, help });
    const sample = word === undefined ? "" : `, in which this reads ${quoted(word)}`;
    this.withSample = { ...this.problem, help: help + sample };
  }
}

const marks = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
] as const;

const workbooks = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

const startsWith = (bytes: Buffer, prefix: readonly number[]) => prefix.every((byte, i) => bytes[i] === byte);

/** Turns bytes into text. What the file itself shows (a byte-order mark, UTF-16's zeros) outranks `named`. */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  named: string | undefined,
  warn?: (problem: Problem) => void,
): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let atStart = true;
  const tidy = function* (texts: Iterable<string>) {
    for (const text of texts) {
      yield atStart ? text.replace(/^\ufeff+/, "") : text;
      atStart &&= text === "";
    }
  };
  for await (const chunk of chunks) {
    decoder ??= decoderFor(chunk, named, warn);
    yield* tidy(decoder(chunk));
  }
  if (decoder) yield* tidy(decoder(undefined));
}

/** Takes each chunk, then nothing. It gives the text before any invalid bytes, and then throws. */
type Decoder = (chunk: Buffer | undefined) => Iterable<string>;

function decoderFor(head: Buffer, named = "utf-8", warn?: (problem: Problem) => void): Decoder {
  if (workbooks.some((magic) => startsWith(head, magic))) {
    const message = "this is a workbook or a ZIP archive, not text";
    throw new Failure({ code: "invalid-encoding", message, help: 'save it as "CSV UTF-8"' });
  }
  const encoding = marks.find(([, mark]) => startsWith(head, mark))?.[0] ?? unmarkedUtf16(head, named) ?? named;
  if (isUtf8Name(encoding)) return utf8Decoder();
  const whole = head.subarray(0, wholeCharacters(head));
  if (!/^(utf|ucs)/i.test(encoding) && !isAscii(whole) && isUtf8(whole)) {
    const message = `this file is read as ${encoding}, but it looks like UTF-8`;
    warn?.({ code: "suspicious-value", message, help: `if it is, set this model's csv option encoding to "utf-8"` });
  }
  return namedDecoder(encoding);
}

/** Separators and line ends are ASCII, so UTF-16 has zeros in every other byte of them, and rarely in the rest. */
function unmarkedUtf16(head: Buffer, named: string): string | undefined {
  if (/^(utf|ucs)[-_]?(16|32|2|4)/i.test(named)) return undefined;
  const sample = head.subarray(0, 16);
  const zeros = (parity: number) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const half = Math.max(2, sample.length / 4);
  if (zeros(1) >= half && zeros(0) === 0) return "utf-16le";
  return zeros(0) >= half && zeros(1) === 0 ? "utf-16be" : undefined;
}

/** How many bytes are left without a UTF-8 character that is cut off at the end. */
function wholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes.readUInt8(bytes.length - back);
    if (byte < 0x80) break;
    // A character has as many bytes as its first has leading ones.
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function utf8Decoder(): Decoder {
  let rest: Buffer = Buffer.alloc(0);
  return function* (chunk) {
    const all = chunk && rest.length === 0 ? chunk : Buffer.concat([rest, chunk ?? Buffer.alloc(0)]);
    const end = chunk ? wholeCharacters(all) : all.length;
    const bytes = all.subarray(0, end);
    rest = all.subarray(end);
    // Node decodes Latin-1 several times faster than UTF-8.
    if (isAscii(bytes)) return yield bytes.toString("latin1");
    const text = bytes.toString();
    if (isUtf8(bytes)) return yield text;

    // Invalid bytes become U+FFFD, so the text written out again first differs within the first of them.
    const again = Buffer.from(text);
    let valid = 0;
    while (valid < bytes.length && bytes[valid] === again[valid]) valid++;
    const before = bytes.subarray(0, valid);
    yield before.subarray(0, wholeCharacters(before)).toString();
    throw new InvalidBytes("this file is not UTF-8", adviceFor(all, valid));
  };
}

function namedDecoder(encoding: string): Decoder {
  const decoder = iconv().getDecoder(encoding as never, { stripBOM: false });
  // Unicode has U+FFFD as a character of its own; in a code page it can only be the mark of invalid bytes.
  const invalid = /^(utf|ucs)/i.test(encoding) ? /\p{Cs}/u : /\ufffd/;
  const unitBytes = /^(utf[-_]?16|ucs[-_]?2)/i.test(encoding) ? 2 : 1;
  let size = 0;
  let held = "";
  return function* (chunk) {
    size += chunk?.length ?? 0;
    const all = held + ((chunk ? decoder.write(chunk) : decoder.end()) ?? "");
    const text = chunk ? all.replace(/[\ud800-\udbff]$/, "") : all;
    held = all.slice(text.length);
    const at = text.search(invalid);
    yield at < 0 ? text : text.slice(0, at);
    if (at < 0 && (chunk || size % unitBytes === 0)) return;
    const cutShort = { help: "the file may be cut short; save it again as UTF-8" };
    throw new InvalidBytes(`this file is not valid ${encoding}`, chunk ? adviceFor(chunk, 0, encoding) : cutShort);
  };
}
