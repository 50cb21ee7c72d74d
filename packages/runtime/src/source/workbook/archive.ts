// What the library does not tell of a workbook, read from the ZIP archive that it is.
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";

export interface Archive {
  /** What the entries claim to hold, unpacked. The library stops at one that holds more. */
  readonly size: number;
  /** How many tabs have no cells, such as those that are only a chart. */
  readonly otherTabs: number;
  /** Whether its writer asks for every formula to be worked out when the workbook is opened. */
  isUncalculated(): Promise<boolean>;
}

export async function archiveOf(bytes: Buffer): Promise<Archive> {
  const zip = await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(bytes, {});
  const entries: Entry[] = [];
  await new Promise((resolve, reject) =>
    zip
      .on("entry", (entry: Entry) => entries.push(entry))
      .on("end", resolve)
      .on("error", reject),
  );
  return {
    size: entries.reduce((total, entry) => total + entry.uncompressedSize, 0),
    otherTabs: entries.filter(({ fileName }) => /\/(?:chart|dialog)sheets\/[^/]+\.xml$/.test(fileName)).length,
    async isUncalculated() {
      const main = entries.find(({ fileName }) => fileName === "xl/workbook.xml");
      if (!main) return false;
      const xml = await new Promise<string>((resolve, reject) =>
        zip.openReadStream(main, (error, stream) => (error ? reject(error) : resolve(text(stream)))),
      );
      return /\sfullCalcOnLoad=["'](?:1|true)["']/.test(xml);
    },
  };
}
