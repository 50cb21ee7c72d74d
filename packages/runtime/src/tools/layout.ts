import { readFileSync } from "node:fs";
import path from "node:path";
import { Failure } from "../diagnostics/diagnostic.ts";
import { findContract } from "../project/contract.ts";
import { defaultOutput, manifestFile } from "../project/manifest.ts";
import { findModule, isFile } from "../project/modules.ts";
import { loadPrismaConfig, type PrismaConfig, type PrismaFlags } from "../project/prisma-config.ts";
import { findSchema, readSchemaFiles } from "../project/schema-files.ts";
import { blocksOf, isSeedbedBlock, settingOf } from "../project/schema-text.ts";
import { findSeedConfig } from "../project/seed-config.ts";

/** Where a project's parts are, or would be. It is known even if nothing has been generated, or the config is broken. */
export interface Layout {
  readonly root: string;
  readonly schema: string;
  /** Absent if the schema has no block for the generator. */
  readonly seeds: string | undefined;
  readonly output: string | undefined;
  /** What the maps and the config are loaded from. Some may not exist. */
  readonly files: readonly string[];
}

export async function findLayout(from: string, flags: PrismaFlags & { dir?: string } = {}): Promise<Layout> {
  const prisma = await loadPrismaConfig(from, flags.config);
  const { schema, output, ...found } = byContract(prisma, flags.schema) ?? bySchema(prisma, flags.schema);
  const seeds = flags.dir === undefined ? found.seeds : path.resolve(flags.dir);
  const config = seeds && findSeedConfig(seeds);
  const files = [
    prisma.file ?? path.join(prisma.root, "prisma.config.ts"),
    ...found.files,
    ...(output ? [path.join(output, manifestFile)] : []),
    ...(config ? withImports(config) : []),
  ];
  return { root: prisma.root, schema, seeds, output, files };
}

function byContract(prisma: PrismaConfig, given: string | undefined): Omit<Layout, "root"> | undefined {
  try {
    const contract = findContract(prisma, given);
    if (!contract) return undefined;
    const { file, optionsFile, seeds, output } = contract;
    return { schema: file, seeds, output, files: [file, optionsFile] };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return undefined;
  }
}

function bySchema(prisma: PrismaConfig, given: string | undefined): Omit<Layout, "root"> {
  const schema = schemaOf(prisma, given);
  const schemaFiles = schema.exists ? readSchemaFiles(schema.path) : [];
  const block = blocksOf(schemaFiles).find(isSeedbedBlock);
  const setting = (name: string, otherwise: string) =>
    block && path.resolve(path.dirname(block.file), settingOf(block, name) ?? otherwise);
  const files = schemaFiles.map((file) => file.path);
  return { schema: schema.path, seeds: setting("dir", "seeds"), output: setting("output", defaultOutput), files };
}

function schemaOf(prisma: PrismaConfig, given: string | undefined): { path: string; exists: boolean } {
  try {
    return { path: findSchema(prisma, given), exists: true };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { path: path.resolve(given ?? prisma.schema ?? path.join(prisma.root, "prisma")), exists: false };
  }
}

/** A config may import Prisma Client, and with it a module for each model. */
const mostImports = 50;

/** A module and those that it imports by relative paths, the nearest first. One too many only costs a check. */
function withImports(entry: string): string[] {
  const files = new Set([entry]);
  for (const file of files) {
    if (files.size > mostImports) break;
    for (const name of textOf(file).match(/(?<=\b(?:from|import|require)[\s(]*["'])\.\.?\/[^"'\n]*/g) ?? []) {
      const named = path.resolve(path.dirname(file), name);
      const found = isFile(named) ? named : findModule(named.replace(/\.[cm]?js$/, ""), path.join(named, "index"));
      if (found) files.add(found);
    }
  }
  return [...files];
}

/** Loading the module reports why it cannot be read. */
function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
