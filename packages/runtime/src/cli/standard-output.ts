import { fstatSync, writeSync } from "node:fs";

const writeToStream = process.stdout.write.bind(process.stdout);

// A failure reaches the callback of its write. Without a listener it would also end the process.
process.stdout.on("error", () => {});

/** Writes all of the data, or rejects. */
export async function writeOutput(data: string | Uint8Array): Promise<void> {
  if (fstatSync(1).isFile()) return writeToFile(typeof data === "string" ? Buffer.from(data) : data);
  return new Promise((resolve, reject) => writeToStream(data, (error) => (error ? reject(error) : resolve())));
}

/** Node's stream takes no notice when a disk has room for only a part. The write of the rest gives the error. */
function writeToFile(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(1, bytes, done);
}

/** A reader such as head may have seen enough, which is no failure. */
export function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "ECONNRESET", "EOF"].includes(Object(error).code);
}
