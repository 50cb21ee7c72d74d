import { getHeapStatistics, setFlagsFromString } from "node:v8";

const manyRows = 150_000;
let mostRows = 0;
let isTight = false;

/** Whether the heap holds more than its rows explain, as with large cells. */
function isHeavy(rows: number): boolean {
  return getHeapStatistics().used_heap_size > 60 * 2 ** 20 + 1024 * rows;
}

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is alive, and a load's batches are
 * garbage at once. The process is the command line's own to tune. A tight heap takes more collections, and a changed
 * flag slows the loading of Node's own modules, so smaller runs do without.
 */
export function tightenHeap(rows: number): void {
  mostRows = Math.max(mostRows, rows);
  if (isTight || (mostRows < manyRows && !isHeavy(mostRows))) return;
  isTight = true;
  setFlagsFromString("--heap-growing-percent=30");
  // The check's rows live long, which would teach V8 to put the batches' rows among the old objects too.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
