import { readFileSync } from "node:fs";
import path from "node:path";
import { ancestors, isFile } from "./modules.ts";

/** Beside Prisma 8, version 7 has a name of its own. A deployed app may have only the client. */
const packages = ["@prisma/prisma7", "prisma", "@prisma/client"];

export interface PrismaVersion {
  readonly text: string;
  readonly major: number;
  readonly minor: number;
}

export function installedPrisma(folder: string): PrismaVersion | undefined {
  const manifest = ancestors(folder)
    .flatMap((each) => packages.map((name) => path.join(each, "node_modules", name, "package.json")))
    .find(isFile);
  if (!manifest) return undefined;
  const text = String(JSON.parse(readFileSync(manifest, "utf8")).version);
  const [major = 0, minor = 0] = text.split(".").map(Number);
  return { text, major, minor };
}

/** One sentence, if the Prisma that is installed for this folder is one that Seedbed does not work with. */
export function unsupportedPrisma(folder: string): string | undefined {
  const version = installedPrisma(folder);
  if (!version || (version.major >= 6 && version.major <= 8)) return undefined;
  const remedy = version.major > 8 ? "upgrade prisma-seedbed" : "upgrade prisma and @prisma/client";
  return `prisma-seedbed needs Prisma 6, 7 or 8, but this project has Prisma ${version.text}; ${remedy}`;
}
