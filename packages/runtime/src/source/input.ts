import { createReadStream, statSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { Failure, messageOf } from "../diagnostics/diagnostic.ts";
import { relativePath } from "./paths.ts";

/** Bytes with a name. They can be read more than once. */
export interface Input {
  /** The name that diagnostics show. */
  readonly file: string;
  readonly size: number;
  /** The bytes are UTF-8 whatever the options say, as an editor's unsaved text is. */
  readonly decoded?: boolean;
  bytes(): AsyncIterable<Buffer>;
}

/** A chunk's rows are one batch. Much larger ones outlive the garbage collector's young generation, which is slow. */
const chunkBytes = 128 * 1024;

export const mostUnpacked = 8 * 2 ** 30;

/** A path as diagnostics show it. */
export function displayPath(absolute: string): string {
  return relativePath(process.cwd(), absolute) || ".";
}

export function fileInput(absolute: string): Input {
  return {
    file: displayPath(absolute),
    size: statSync(absolute, { throwIfNoEntry: false })?.size ?? 0,
    bytes: () => createReadStream(absolute, { highWaterMark: chunkBytes }),
  };
}

/** A file that has been read already. */
export function bytesInput(absolute: string, content: Buffer): Input {
  async function* bytes() {
    for (let from = 0; from < content.length; from += chunkBytes) yield content.subarray(from, from + chunkBytes);
  }
  return { file: displayPath(absolute), size: content.length, bytes };
}

export function textInput(file: string, text: string): Input {
  const bytes = Buffer.from(text);
  return { file, size: bytes.length, decoded: true, bytes: () => Readable.from([bytes]) };
}

export function tooLargeUnpacked(): Failure {
  const help = "split it into several files";
  return new Failure({ code: "limit-exceeded", message: "this archive holds more than 8 GiB", help });
}

/** The input's bytes, unpacked if they are gzip. `onRead` hears of each stretch of the input itself. */
export async function* contentOf(input: Input, onRead?: (bytes: number) => void): AsyncGenerator<Buffer> {
  let packed = false;
  let iterator: AsyncIterator<Buffer> | undefined;
  try {
    iterator = input.bytes()[Symbol.asyncIterator]();
    const first = await iterator.next();
    const chunks = (async function* () {
      for (let next = first; !next.done; next = await iterator.next()) {
        onRead?.(next.value.length);
        yield next.value;
      }
    })();
    packed = !first.done && first.value[0] === 0x1f && first.value[1] === 0x8b;
    yield* packed ? unpack(chunks) : chunks;
  } catch (error) {
    if (error instanceof Failure) throw error;
    const message = `this file cannot be ${packed ? "unpacked" : "read"}: ${messageOf(error).replace(/, \w+ '.*/, "")}`;
    const help = packed ? "compress it again with gzip" : "check that it exists and that you may read it";
    throw new Failure({ code: "unreadable-file", message, help });
  } finally {
    await iterator?.return?.();
  }
}

async function* unpack(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  // Errors reach the reader through the last stream.
  for await (const chunk of pipeline(Readable.from(chunks), createGunzip({ chunkSize: chunkBytes }), () => {})) {
    size += chunk.length;
    if (size > mostUnpacked) throw tooLargeUnpacked();
    yield chunk;
  }
}
