import { createRequire } from "node:module";
import path from "node:path";

/** One sentence, if the Prisma that is installed for this folder is one that Seedbed does not work with. */
export function unsupportedPrisma(folder: string): string | undefined {
  let version: string;
  try {
    version = createRequire(path.join(folder, "index.js"))("prisma/package.json").version;
  } catch {
    return undefined;
  }
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const supported = major === 7 || (major === 6 && minor >= 19);
  return supported ? undefined : `prisma-seedbed works with Prisma 6.19 and 7, but this project has Prisma ${version}`;
}
