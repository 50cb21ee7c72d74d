import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { Failure, messageOf } from "../diagnostics/diagnostic.ts";
import { displayPath, type Input, mostUnpacked, tooLargeUnpacked } from "../source/input.ts";

const chunkBytes = 512 * 1024;

const openZip = (file: string) =>
  promisify<string, Options, ZipFile>(yauzl.open)(file, { lazyEntries: true, autoClose: false });

function damaged(error: unknown, file: string): Failure {
  const message = `this ZIP archive is damaged: ${messageOf(error).split(/\.\s/)[0]}`;
  const help = "fetch it again, or pack the files again";
  return new Failure({ code: "unreadable-file", message, help }, { origin: { file } }, error);
}

/** The files in a ZIP archive, in its order, by their names in it. Nothing is unpacked to disk. */
export async function filesInArchive(archive: string): Promise<{ name: string; input: Input }[]> {
  const shown = displayPath(archive);
  const entries = await entriesOf(archive).catch((error) => {
    throw damaged(error, shown);
  });
  // The reader stops at an entry that is larger than it claims to be, so the claims can be summed.
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > mostUnpacked)
    throw new Failure(tooLargeUnpacked().problem, { origin: { file: shown } });
  return entries
    .filter(({ fileName }) => !fileName.endsWith("/"))
    .map((entry) => {
      const file = `${shown}/${entry.fileName}`;
      const input = { file, size: entry.uncompressedSize, bytes: () => unpack(archive, entry, file) };
      return { name: entry.fileName, input };
    });
}

async function entriesOf(archive: string): Promise<Entry[]> {
  const zip = await openZip(archive);
  const entries: Entry[] = [];
  zip.on("entry", (entry: Entry) => {
    entries.push(entry);
    zip.readEntry();
  });
  try {
    await new Promise((resolve, reject) => zip.on("end", resolve).on("error", reject).readEntry());
  } finally {
    zip.close();
  }
  return entries;
}

function streamOf(zip: ZipFile, entry: Entry): Promise<AsyncIterable<Buffer>> {
  return new Promise((resolve, reject) =>
    zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream))),
  );
}

/** Opens the archive anew, since an input is read again to locate its problems and has no moment to be closed at. */
async function* unpack(archive: string, entry: Entry, file: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) {
    const help = "unpack the archive with its password, and import the folder";
    throw new Failure({ code: "unreadable-file", message: "this file is encrypted", help }, { origin: { file } });
  }
  let zip: ZipFile | undefined;
  try {
    zip = await openZip(archive);
    const stream = await streamOf(zip, entry);
    const chunks: Buffer[] = [];
    let [size, checksum] = [0, 0];
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      checksum = crc32(chunk, checksum);
      // Inflating gives small chunks, and each chunk becomes a batch.
      if (size < chunkBytes) continue;
      yield Buffer.concat(chunks.splice(0));
      size = 0;
    }
    if (checksum !== entry.crc32) throw new Error("the checksum of this file is wrong");
    if (size > 0) yield Buffer.concat(chunks);
  } catch (error) {
    throw damaged(error, file);
  } finally {
    zip?.close();
  }
}
