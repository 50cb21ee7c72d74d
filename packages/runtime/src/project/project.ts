import { readFileSync } from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/options.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { resolveSchema, type Schema } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import {
  adaptHelps,
  contractFingerprint,
  findContract,
  isContract,
  readContract,
  sourcesFingerprint,
} from "./contract.ts";
import { defaultOutput, type Manifest, manifestFile } from "./manifest.ts";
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

/** The remedy for output that is missing or out of date. */
function regenerate(schema: string): string {
  return isContract(schema) ? "run seedbed generate" : "run prisma generate";
}

/** Finds the generator's output as the command line must: by way of Prisma's config and the schema. */
export async function findGenerated(
  from: string,
  flags: PrismaFlags = {},
): Promise<Generated & { prisma: PrismaConfig }> {
  const prisma = await loadPrismaConfig(from, flags.config);
  const unsupported = unsupportedPrisma(prisma.root);
  if (unsupported) throw new Failure({ code: "setup-error", message: unsupported });
  const contract = findContract(prisma, flags.schema);
  const schema = contract?.file ?? findSchema(prisma, flags.schema);
  const output = contract?.output ?? outputOf(schema);
  const file = path.join(output, manifestFile);
  let manifest: Manifest;
  try {
    manifest = JSON.parse(readFileSync(file, "utf8"));
  } catch {
    throw stale(schema, `${displayPath(file)} ${isFile(file) ? "is damaged" : "has not been generated yet"}`);
  }
  refuseStale(manifest, schema);
  if (contract && JSON.stringify(contract.options) !== JSON.stringify(manifest.contract?.options))
    throw stale(
      schema,
      `the options in ${displayPath(contract.optionsFile)} have changed since the maps were generated`,
    );
  const [now, then] = [contract && sourcesFingerprint(contract), manifest.contract?.sources];
  if (now && then && now !== then) {
    const message = "the contract's source has changed since the maps were generated";
    throw stale(schema, message, "run prisma contract emit and seedbed generate");
  }
  return { manifest, output, prisma };
}

function outputOf(schema: string): string {
  const block = readSchemaBlocks(schema).find(isSeedbedBlock);
  if (block) return path.resolve(path.dirname(block.file), settingOf(block, "output") ?? defaultOutput);
  const message = 'the schema has no generator whose provider is "prisma-seedbed"';
  const help = "run seedbed init, and then prisma generate";
  throw new Failure({ code: "setup-error", message, help }, { origin: { file: displayPath(schema) } });
}

function stale(schema: string, message: string, help = regenerate(schema)): Failure {
  return new Failure({ code: "stale-output", message, help }, { origin: { file: displayPath(schema) } });
}

const foundFresh = new WeakMap<Manifest, readonly SchemaFile[]>();

/** A deployed app may have no schema file at all. Then there is nothing to be older than. */
export function refuseStale(manifest: Manifest, schema: string): void {
  if (manifest.format !== 1) throw stale(schema, "the generated maps come from a later release of prisma-seedbed");
  if (!hasSchema(schema)) return;
  const files = readSchemaFiles(schema);
  if (isDeepStrictEqual(files, foundFresh.get(manifest))) return;
  const isFresh = isContract(schema)
    ? contractFingerprint(readContract(schema)) === manifest.fingerprint
    : hasFingerprint(blocksOf(files), manifest.fingerprint);
  if (!isFresh)
    throw stale(schema, `the ${isContract(schema) ? "contract" : "schema"} has changed since the maps were generated`);
  foundFresh.set(manifest, files);
}

/** `dir` replaces the seed folder, and so the config too. */
export async function openProject(
  { manifest, output }: Generated,
  dir: string | undefined,
  findings: Findings,
): Promise<Project> {
  const folder = dir === undefined ? path.resolve(output, manifest.paths.seeds) : path.resolve(dir);
  adaptHelps(findings, manifest);
  const configFile = findSeedConfig(folder);
  const loaded = configFile ? await loadSeedConfig(configFile, manifest, findings) : undefined;
  return { manifest, output, folder, configFile, ...(loaded ?? { config: {}, schema: resolveSchema(manifest) }) };
}
