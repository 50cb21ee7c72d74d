import { getHeapStatistics, setFlagsFromString } from "node:v8";

const manyRows = 50_000;
/** A few rows with large cells fill the heap too. */
const manyBytes = 80 * 2 ** 20;
let isTight = false;

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is alive, and a load's batches are
 * garbage at once. The process is the command line's own to tune. A changed flag slows the loading of Node's own
 * modules, so small runs do without.
 */
export function tightenHeap(rows: number): void {
  if (isTight || (rows < manyRows && getHeapStatistics().used_heap_size < manyBytes)) return;
  isTight = true;
  setFlagsFromString("--heap-growing-percent=30");
  // The check's rows live long, which would teach V8 to put the batches' rows among the old objects too.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
