import { readFileSync } from "node:fs";
import path from "node:path";
import { ancestors, isFile } from "./modules.ts";

/** Beside Prisma 8, version 7 has a name of its own. */
const packages = ["@prisma/prisma7", "prisma"];

/** One sentence, if the Prisma that is installed for this folder is one that Seedbed does not work with. */
export function unsupportedPrisma(folder: string): string | undefined {
  const manifest = ancestors(folder)
    .flatMap((each) => packages.map((name) => path.join(each, "node_modules", name, "package.json")))
    .find(isFile);
  if (!manifest) return undefined;
  const version = String(JSON.parse(readFileSync(manifest, "utf8")).version);
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major === 7 || (major === 6 && minor >= 19)) return undefined;
  const remedy = major > 7 ? "; install @prisma/prisma7 beside it" : "";
  return `prisma-seedbed works with Prisma 6.19 and 7, but this project has Prisma ${version}${remedy}`;
}
