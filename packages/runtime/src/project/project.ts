import { readFileSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/options.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { resolveSchema, type Schema } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import { type Manifest, manifestFile } from "./manifest.ts";
import { isFile } from "./modules.ts";
import { loadPrismaConfig, type PrismaConfig, type PrismaFlags } from "./prisma-config.ts";
import { unsupportedPrisma } from "./prisma-version.ts";
import { findSchema, hasSchema, readSchemaBlocks, readSchemaFiles } from "./schema-files.ts";
import { blocksOf, hasFingerprint, isSeedbedBlock, type SchemaFile, settingOf } from "./schema-text.ts";
import { findSeedConfig, loadSeedConfig } from "./seed-config.ts";

/** The generator's output, and the folder that it is in. */
export interface Generated {
  readonly manifest: Manifest;
  readonly output: string;
}

export interface Project extends Generated {
  readonly schema: Schema;
  /** The seed folder. It may not exist. */
  readonly folder: string;
  readonly config: Config;
  readonly configFile: string | undefined;
  /** The text of the config, and of the project's modules that it imports. */
  readonly configTexts?: readonly string[];
}

const regenerate = "run prisma generate";

/** Finds the generator's output as the command line must: by way of Prisma's config and the schema. */
export async function findGenerated(
  from: string,
  flags: PrismaFlags = {},
): Promise<Generated & { prisma: PrismaConfig }> {
  const prisma = await loadPrismaConfig(from, flags.config);
  const unsupported = unsupportedPrisma(prisma.root);
  if (unsupported) throw new Failure({ code: "setup-error", message: unsupported });
  const schema = findSchema(prisma, flags.schema);
  const origin = { file: displayPath(schema) };
  const block = readSchemaBlocks(schema).find(isSeedbedBlock);
  if (!block) {
    const message = 'the schema has no generator whose provider is "prisma-seedbed"';
    throw new Failure({ code: "setup-error", message, help: "run seedbed init, and then prisma generate" }, { origin });
  }
  const output = path.resolve(path.dirname(block.file), settingOf(block, "output") ?? defaultOutput);
  const file = path.join(output, manifestFile);
  let manifest: Manifest;
  try {
    manifest = JSON.parse(readFileSync(file, "utf8"));
  } catch {
    const message = `${displayPath(file)} ${isFile(file) ? "is damaged" : "has not been generated yet"}`;
    throw new Failure({ code: "stale-output", message, help: regenerate }, { origin });
  }
  refuseStale(manifest, schema);
  return { manifest, output, prisma };
}

/** From the file that holds the generator block. */
export const defaultOutput = "../generated/seeds";

const foundFresh = new WeakMap<Manifest, readonly SchemaFile[]>();

/** A deployed app may have no schema file at all. Then there is nothing to be older than. */
export function refuseStale(manifest: Manifest, schema: string): void {
  const place = { origin: { file: displayPath(schema) } };
  if (manifest.format !== 1) {
    const message = "the generated maps come from a later release of prisma-seedbed";
    throw new Failure({ code: "stale-output", message, help: regenerate }, place);
  }
  if (!hasSchema(schema)) return;
  const files = readSchemaFiles(schema);
  if (isDeepStrictEqual(files, foundFresh.get(manifest))) return;
  if (!hasFingerprint(blocksOf(files), manifest.fingerprint)) {
    throw new Failure(
      { code: "stale-output", message: "the schema has changed since the maps were generated", help: regenerate },
      place,
    );
  }
  foundFresh.set(manifest, files);
}

/** `dir` replaces the seed folder, and so the config too. */
export async function openProject(
  { manifest, output }: Generated,
  dir: string | undefined,
  findings: Findings,
): Promise<Project> {
  const folder = dir === undefined ? path.resolve(output, manifest.paths.seeds) : path.resolve(dir);
  const configFile = findSeedConfig(folder);
  const loaded = configFile ? await loadSeedConfig(configFile, manifest, findings) : undefined;
  return { manifest, output, folder, configFile, ...(loaded ?? { config: {}, schema: resolveSchema(manifest) }) };
}
