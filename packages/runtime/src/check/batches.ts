// Small blocks are the quickest to decode, and large batches to write. So a batch is made of several blocks.
import { fastPaths } from "../config/fast-paths.ts";
import type { Provider } from "../schema/data.ts";
import { blockRows } from "../source/sheet.ts";

/** A server waits for Prisma between two batches. SQLite does not, and holds each batch in this process's memory. */
function mostBytesFor(provider: Provider): number {
  return (provider === "sqlite" ? 320 : 640) * 1024;
}

export interface DecodedBlock {
  readonly addresses: readonly number[];
  /** The size of its packed cells. */
  readonly bytes: number;
}

/** The blocks `from` one number, and up `to` another. */
export interface Batch {
  readonly from: number;
  readonly to: number;
  readonly rows: number;
  readonly bytes: number;
}

/** A block is never cut, so a large one is a batch by itself. */
export function batchesOf(blocks: readonly DecodedBlock[], provider: Provider): Batch[] {
  const mostBytes = mostBytesFor(provider);
  const mostRows = Math.min(blockRows, fastPaths().batchRows);
  const batches: Batch[] = [];
  for (const [at, { addresses, bytes }] of blocks.entries()) {
    const own = { from: at, to: at + 1, rows: addresses.length, bytes };
    const last = batches.at(-1);
    const both = last && { ...own, from: last.from, rows: last.rows + own.rows, bytes: last.bytes + bytes };
    if (both && both.rows <= mostRows && both.bytes <= mostBytes) batches[batches.length - 1] = both;
    else batches.push(own);
  }
  return batches;
}
