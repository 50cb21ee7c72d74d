import { isGap } from "../dataset/cell.ts";
import { batchesIn, type Part } from "../dataset/part.ts";

/**
 * True if no two rows agree at these paths; false if some may. It compares 52-bit hashes, a batch of cells at a time,
 * so the usual case needs no index and keeps no key in memory.
 */
export function surelyDistinct(parts: readonly Part[], paths: readonly string[]): boolean {
  const hashes = new Float64Array(parts.reduce((total, { rows }) => total + rows.size, 0));
  let count = 0;
  for (const part of parts) {
    const columns = paths.map((path) => part.columns.find((column) => column.path === path));
    if (!columns.every((column) => column !== undefined)) return false;
    for (const batch of batchesIn(part)) {
      const cells = columns.map(batch.cells);
      for (let row = 0; row < batch.rows.length; row++) {
        let high = 0x811c9dc5 | 0;
        let low = 0x9e3779b9 | 0;
        let known = true;
        for (const column of cells) {
          const cell = column[row]!;
          known &&= !isGap(cell);
          const text = String(cell);
          for (let i = 0; i <= text.length; i++) {
            const code = i < text.length ? text.charCodeAt(i) : 0xffff;
            high = Math.imul(high ^ code, 0x01000193);
            low = Math.imul(low ^ code, 0x5bd1e995) ^ (low >>> 15);
          }
        }
        if (known) hashes[count++] = (high >>> 0) * 2 ** 20 + (low >>> 12);
      }
    }
  }
  const sorted = hashes.subarray(0, count).sort();
  for (let i = 1; i < count; i++) if (sorted[i] === sorted[i - 1]) return false;
  return true;
}
