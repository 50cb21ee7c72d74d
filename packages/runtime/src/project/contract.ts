// Prisma 8 has no generators. It emits a contract, which Seedbed reads in place of a schema.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { isRecord } from "../config/expectations.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { displayPath } from "../source/input.ts";
import { defaultOutput, type Manifest } from "./manifest.ts";
import { isFile, isFolder } from "./modules.ts";
import type { PrismaConfig } from "./prisma-config.ts";
import { installedPrisma } from "./prisma-version.ts";
import { readSchemaFiles } from "./schema-files.ts";
import { blocksOf, fingerprintOf, isSeedbedBlock, type SchemaFile, settingsIn } from "./schema-text.ts";

/** A Prisma 8 project, as far as its config tells. The contract may not have been emitted yet. */
export interface ContractProject {
  /** The emitted `contract.json`. */
  readonly file: string;
  /** The `.prisma` files that it is emitted from. A contract in TypeScript has none. */
  readonly sources: readonly SchemaFile[];
  /** What a generator block says on Prisma 7: `dir`, `output`, `ledger` and so on. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The file that has the options, or would have. */
  readonly optionsFile: string;
  readonly seeds: string;
  readonly output: string;
}

export function isContract(schema: string): boolean {
  return schema.endsWith(".json");
}

/** Undefined for a project of an earlier Prisma. `given` is what `--schema` names. */
export function findContract(prisma: PrismaConfig, given?: string): ContractProject | undefined {
  const named = given === undefined ? prisma.schema : path.resolve(given);
  if (named === undefined || !isContract(named)) {
    if ((installedPrisma(prisma.root)?.major ?? 0) < 8) return undefined;
    const unnamed = given === undefined ? "no Prisma config here names a contract" : `${given} is no emitted contract`;
    const help =
      "run this in the folder of prisma.config.ts, or give --schema the path of contract.json; a new project needs prisma orm init first";
    throw new Failure({ code: "setup-error", message: prisma.error ?? unnamed, help });
  }
  const inputs = named === prisma.schema ? (prisma.contractSources ?? []) : [];
  const sources = inputs.flatMap(sourcesAt);
  // A Prisma 7 schema that Prisma 8 reads may still have its generator block.
  const block = blocksOf(sources).find(isSeedbedBlock);
  const optionsFile = block?.file ?? path.join(prisma.root, "package.json");
  const { provider: _, ...inBlock } = block ? settingsIn(block) : {};
  const options = block ? inBlock : optionsInPackage(optionsFile);
  const folder = (option: unknown, otherwise: string) =>
    typeof option === "string"
      ? path.resolve(path.dirname(optionsFile), option)
      : path.resolve(path.dirname(block?.file ?? named), otherwise);
  const [seeds, output] = [folder(options.dir, "seeds"), folder(options.output, defaultOutput)];
  return { file: named, sources, options, optionsFile, seeds, output };
}

/** An input is a file, a folder, or a pattern, of which the folder before its first wildcard is read. */
function sourcesAt(input: string): SchemaFile[] {
  const isPattern = !isFile(input) && !isFolder(input) && /[*{]/.test(input);
  const place = isPattern ? path.dirname(input.replace(/[*{].*/s, "_")) : input;
  const files = isFolder(place) || (isFile(place) && place.endsWith(".prisma")) ? readSchemaFiles(place) : [];
  return isPattern ? files.filter(({ text }) => /^\s*\/\/\s*use prisma-8\b/m.test(text)) : files;
}

function optionsInPackage(file: string): Record<string, unknown> {
  const { seedbed = {} } = isFile(file) ? readJson(file, "mend it") : {};
  if (isRecord(seedbed)) return seedbed;
  const problem = { message: "seedbed must be an object", help: 'write "seedbed": { "check": "error" }' };
  throw new Failure({ code: "invalid-config", ...problem }, { origin: { file: displayPath(file) } });
}

export function readContract(file: string): Record<string, unknown> {
  return readJson(file, "run prisma contract emit");
}

function readJson(file: string, help: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, ""));
    if (isRecord(value)) return value;
  } catch {}
  const message = `${displayPath(file)} ${isFile(file) ? "is damaged" : "is not there"}`;
  throw new Failure({ code: "setup-error", message, help });
}

/** Changes with the models and the tables. The contract's own hashes leave out the names of models and fields. */
export function contractFingerprint({ domain, storage, execution, defaultControlPolicy }: Record<string, unknown>) {
  const text = JSON.stringify([domain, storage, execution, defaultControlPolicy]);
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

export function sourcesFingerprint({ sources }: ContractProject): string | undefined {
  return sources.length > 0 ? fingerprintOf(blocksOf(sources)) : undefined;
}

/** Helps name the commands of Prisma 6 and 7. In a Prisma 8 project, those that do the same take their place. */
export function adaptHelps(findings: Findings, manifest: Manifest): void {
  if (manifest.contract) findings.rewordHelp = withPrisma8Commands;
}

function withPrisma8Commands(help: string): string {
  return help
    .replace("prisma migrate deploy, or prisma db push", "prisma db migrate, or prisma db update")
    .replace("prisma generate", "prisma contract emit and seedbed generate")
    .replace('discover = "all" to the generator block', '"discover": "all" to "seedbed" in package.json')
    .replace("your own $transaction", "your own transaction");
}
