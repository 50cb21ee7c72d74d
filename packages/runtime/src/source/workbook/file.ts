// This module and its library are loaded only when a workbook is to be read.
import { readXlsx, type Workbook } from "hucre/xlsx";
import yauzl, { type Entry } from "yauzl";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import { contentOf, type Input } from "../input.ts";

export { hasCells, openWorksheet } from "./sheet.ts";

/** A workbook is read whole, and takes about fifteen times its unpacked size in memory. */
const mostMiB = 32;

function tooLarge(what: string): Failure {
  const help = "save each sheet as a CSV file, which may be of any size";
  return new Failure({ code: "limit-exceeded", message: `this workbook ${what}`, help });
}

export async function readWorkbook(input: Input): Promise<Workbook> {
  const refuseLarge = (bytes: number) => {
    if (bytes > mostMiB * 2 ** 20) throw tooLarge(`holds more than ${mostMiB} MiB, unpacked`);
  };
  refuseLarge(input.size);
  const chunks: Buffer[] = [];
  for await (const chunk of contentOf(input)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  try {
    refuseLarge(await unpackedSize(bytes));
    return await readXlsx(bytes, { readStyles: true });
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (/^Sheet .* spans /s.test(messageOf(error))) throw tooLarge("has a sheet that spans more than 20 million cells");
    // A workbook with a password is in the same container as one in the old format.
    const isOld = bytes.subarray(0, 4).toString("hex") === "d0cf11e0";
    const message = isOld
      ? "this workbook has a password, or is in the old .xls format"
      : "this is no .xlsx workbook, or it is damaged";
    const help = "open it in a spreadsheet program, and save it as .xlsx without a password";
    throw new Failure({ code: "unreadable-file", message, help }, undefined, error);
  }
}

/** What the archive's entries claim to hold. The library stops at one that holds more. */
function unpackedSize(bytes: Buffer): Promise<number> {
  return new Promise((resolve, reject) =>
    yauzl.fromBuffer(bytes, (error, zip) => {
      if (error) return reject(error);
      let size = 0;
      zip.on("entry", (entry: Entry) => {
        size += entry.uncompressedSize;
      });
      zip.on("end", () => resolve(size)).on("error", reject);
    }),
  );
}
