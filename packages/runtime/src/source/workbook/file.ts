// This module and its library are loaded only when a workbook is to be read.
import { readXlsx, type Workbook } from "hucre/xlsx";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import { contentOf, type Input } from "../input.ts";
import { archiveOf } from "./archive.ts";

export { hasCells, namesIn, openWorksheet } from "./sheet.ts";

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
    const archive = await archiveOf(bytes);
    refuseLarge(archive.size);
    const workbook = await readSheets(bytes, archive.otherTabs);
    if (await archive.isUncalculated()) dropStandInResults(workbook);
    return workbook;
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

/** The library takes a tab without cells for a missing sheet. So up to `otherTabs` of those that it misses are left out. */
async function readSheets(bytes: Buffer, otherTabs: number, leftOut: readonly string[] = []): Promise<Workbook> {
  try {
    return await readXlsx(bytes, { readStyles: true, sheets: ({ name }) => !leftOut.includes(name) });
  } catch (error) {
    const missing = /missing worksheet file for sheet "(.*)"$/s.exec(messageOf(error))?.[1];
    if (missing === undefined || leftOut.length >= otherTabs) throw error;
    return readSheets(bytes, otherTabs, [...leftOut, missing]);
  }
}

/** A program that cannot calculate, such as XlsxWriter, stores 0 as the result of each formula. */
function dropStandInResults({ sheets }: Workbook): void {
  for (const cell of sheets.flatMap(({ cells }) => [...(cells?.values() ?? [])])) {
    if (cell.formula !== undefined && cell.value === 0) cell.value = null;
  }
}
