import type { Part } from "./part.ts";
import type { ReadSource } from "./read-source.ts";
import type { RowRef } from "./row-ref.ts";

/** The rows of these parts in the order in which they are written. A document's rows may lie in several parts. */
export function inWrittenOrder(parts: readonly Part[], sources: readonly ReadSource[]): { part: Part; row: RowRef }[] {
  const rows = parts.flatMap((part) => {
    const { origin, rows, addresses } = part;
    const { enclosures } = origin;
    const file = sources.findIndex(({ part }) =>
      enclosures ? part?.origin.enclosures === enclosures : part?.origin === origin,
    );
    const topOf = (address: number): number => {
      const owner = enclosures?.ownerOf(address);
      return owner === undefined ? address : topOf(owner);
    };
    return rows.slice().map((row, index) => ({ part, row, file, address: topOf(addresses[index] ?? 0) }));
  });
  return rows.sort((a, b) => a.file - b.file || a.address - b.address);
}
