import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Failure } from "../diagnostics/diagnostic.ts";
import { displayPath } from "../source/input.ts";
import { isFile, isFolder } from "./modules.ts";
import type { PrismaConfig } from "./prisma-config.ts";

export interface SchemaFile {
  readonly path: string;
  readonly text: string;
}

/** A top-level block of a schema file. Its body has no comments. */
export interface SchemaBlock {
  readonly kind: string;
  readonly name: string;
  readonly body: string;
  readonly file: string;
}

/** The schema's file or folder: the one given, else the config's, else the usual one. */
export function findSchema({ root, schema, file, error }: PrismaConfig, given?: string): string {
  const named = given === undefined ? schema : path.resolve(given);
  const candidates = named
    ? [named]
    : ["schema.prisma", "prisma/schema.prisma", "prisma/schema"].map((name) => path.join(root, name));
  const found = candidates.find((each) => isFile(each) || isFolder(each));
  if (found) return found;
  const message = named
    ? `there is no Prisma schema at ${displayPath(named)}`
    : error
      ? `${displayPath(file!)} could not be loaded: ${error}`
      : "there is no Prisma schema here";
  throw new Failure({
    code: "setup-error",
    message,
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
      return (isFolder(each) ? !isOutput : each.endsWith(".prisma")) ? readSchemaFiles(each) : [];
    });
}

export function hasSchema(schema: string): boolean {
  return isFile(schema) || (isFolder(schema) && readSchemaFiles(schema).length > 0);
}

function withoutComments(text: string): string {
  return text.replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g, (_, string = "") => string);
}

export function blocksOf(files: readonly SchemaFile[]): SchemaBlock[] {
  const block = /^[ \t\ufeff]*(\w+)\s+([^\s{]+)\s*\{((?:"(?:[^"\\\n]|\\.)*"|[^"}])*)\}/gm;
  return files.flatMap(({ path: file, text }) =>
    [...withoutComments(text).matchAll(block)].map(([, kind = "", name = "", body = ""]) => ({
      kind,
      name,
      body,
      file,
    })),
  );
}

/** A setting of a generator or datasource block: a string, or `env("NAME")`. */
export function settingOf({ body }: SchemaBlock, name: string): string | undefined {
  const [, variable, text] =
    new RegExp(`^\\s*${name}\\s*=\\s*(env\\s*\\(\\s*)?("(?:[^"\\\\]|\\\\.)*")`, "m").exec(body) ?? [];
  const value = text?.slice(1, -1).replace(/\\(.)/g, "$1");
  return variable ? process.env[value!] : value;
}

export function isSeedbedBlock(block: SchemaBlock): boolean {
  return block.kind === "generator" && /seedbed/.test(settingOf(block, "provider") ?? "");
}

/** Changes with what the schema says, and not with its comments, its layout, the order of its blocks, or a URL. */
export function fingerprintOf(files: readonly SchemaFile[]): string {
  const blocks = blocksOf(files)
    .filter((block) => block.kind !== "generator" || isSeedbedBlock(block))
    .map((block) => (block.kind === "datasource" ? { ...block, body: settingOf(block, "provider") ?? "" } : block))
    .map(
      ({ kind, name, body }) =>
        `${kind} ${name} ${body.replace(/("(?:[^"\\\n]|\\.)*")|\s+/g, (_, string = "") => string)}`,
    );
  return createHash("sha256").update(blocks.sort().join("\n")).digest("hex").slice(0, 32);
}
