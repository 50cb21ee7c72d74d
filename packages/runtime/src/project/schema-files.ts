import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Failure } from "../diagnostics/diagnostic.ts";
import { displayPath } from "../source/input.ts";
import { isFile, isFolder } from "./modules.ts";
import type { PrismaConfig } from "./prisma-config.ts";
import { blocksOf, type SchemaBlock, type SchemaFile } from "./schema-text.ts";

/** The schema's file or folder: the one given, else the config's, else the usual one. */
export function findSchema(prisma: PrismaConfig, given?: string): string {
  const named = given === undefined ? prisma.schema : path.resolve(given);
  const candidates = named
    ? [named]
    : ["schema.prisma", "prisma/schema.prisma", "prisma/schema"].map((name) => path.join(prisma.root, name));
  const found = candidates.find((each) => isFile(each) || isFolder(each));
  if (found) return found;
  const unnamed = prisma.error ?? "there is no Prisma schema here";
  throw new Failure({
    code: "setup-error",
    message: named ? `there is no Prisma schema at ${displayPath(named)}` : unnamed,
    help: "run this in the folder of prisma.config.ts, or pass --schema",
  });
}

export function readSchemaFiles(schema: string): SchemaFile[] {
  if (!isFolder(schema)) return [{ path: schema, text: readFileSync(schema, "utf8") }];
  return readdirSync(schema)
    .sort()
    .map((name) => path.join(schema, name))
    .flatMap((each) => {
      // The client generator may leave a copy of the schema in its output.
      const isOutput = path.basename(each) === "node_modules" || isFile(path.join(each, "index.d.ts"));
      const belongs = isFolder(each) ? !isOutput : each.endsWith(".prisma");
      return belongs ? readSchemaFiles(each) : [];
    });
}

export function hasSchema(schema: string): boolean {
  return isFile(schema) || (isFolder(schema) && readSchemaFiles(schema).length > 0);
}

export function readSchemaBlocks(schema: string): SchemaBlock[] {
  return blocksOf(readSchemaFiles(schema));
}
