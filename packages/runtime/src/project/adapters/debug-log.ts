// Prisma's adapters keep their last hundred statements for debugging, parameters and all, even with debugging off.
// A hundred batches can outweigh all else that a load holds.
import { createRequire } from "node:module";
import { memoized } from "../../collections/memo.ts";

const keepCalling = memoized((clear: () => void) => setInterval(clear, 50).unref());

/** Empties that log from now on, for a process that is Seedbed's own. */
export function keepDebugLogEmpty(requireDriver: NodeJS.Require): void {
  try {
    const requireUtilities = createRequire(requireDriver.resolve("@prisma/driver-adapter-utils"));
    keepCalling(requireUtilities("@prisma/debug").clearLogs);
  } catch {
    // If a release moves the log, a load only takes more memory.
  }
}
