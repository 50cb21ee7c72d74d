import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { parse } from "jsonc-parser";
import { Failure } from "../diagnostics/diagnostic.ts";
import { findContract } from "../project/contract.ts";
import { isFile, isFolder } from "../project/modules.ts";
import {
  findPrismaConfig,
  findRoot,
  loadPrismaConfig,
  type PrismaConfig,
  type PrismaFlags,
} from "../project/prisma-config.ts";
import { findSchema, readSchemaFiles } from "../project/schema-files.ts";
import { blocksOf, hasSetting, isSeedbedBlock } from "../project/schema-text.ts";
import { displayPath } from "../source/input.ts";
import { relativePath } from "../source/paths.ts";
import { addGeneratorBlock } from "./generator-block.ts";
import { ignoreOutput, keepLineEnds } from "./git-files.ts";
import { addDiscover, addScripts } from "./init-contract.ts";
import { withProperty } from "./json-edit.ts";
import { findLayout } from "./layout.ts";
import { addSeedCommand, type SeedEdit, seedCommand } from "./seed-command.ts";
import { writing } from "./writing.ts";

export interface SetUp {
  /** What was done, and what is left to the user, a sentence each. */
  readonly notes: readonly string[];
  /** The command that generates, if it has to be run before `init` can start seed files. */
  readonly next: string | undefined;
}

/** Adds whichever of the generator block, the seed command, the seed folder and their git settings the project lacks. */
export async function setUp(from: string, flags: PrismaFlags): Promise<SetUp> {
  const prisma = await loadPrismaConfig(from, flags.config);
  const contract = findContract(prisma, flags.schema);
  if (contract) {
    const configFlag = commandFor(prisma, from).slice(seedCommand.length);
    const notes = [
      ...addScripts(prisma.root, configFlag),
      ...addDiscover(contract),
      ...(await addFolders(from, flags)),
    ];
    return { notes, next: isFolder(contract.output) ? undefined : "prisma contract emit and seedbed generate" };
  }
  const schema = findSchema(prisma, flags.schema);
  const [first, ...others] = readSchemaFiles(schema);
  if (!first) {
    const message = `there is no .prisma file in ${displayPath(schema)}`;
    throw new Failure({ code: "setup-error", message, help: "run prisma init first, or pass --schema" });
  }
  const files = [first, ...others] as const;
  const blocks = blocksOf(files);
  const urlInSchema = blocks.some((block) => block.kind === "datasource" && hasSetting(block, "url"));
  const command = commandFor(prisma, from);
  const { file, edit } = seedEditFor(prisma, schema, urlInSchema, command);
  if (edit.is === "broken") {
    const message = `this config cannot be read: ${edit.reason}`;
    const place = { origin: { file: displayPath(file) }, address: edit.line };
    throw new Failure({ code: "setup-error", message, help: "mend it, and run seedbed init again" }, place);
  }

  const notes = [];
  const addedGenerator = !blocks.some(isSeedbedBlock);
  if (addedGenerator) {
    const edited = addGeneratorBlock(files, prisma.root);
    writing(edited.path, () => writeFileSync(edited.path, edited.text));
    notes.push(`Added the generator block to ${displayPath(edited.path)}.`);
  }
  if (edit.is === "edited") {
    notes.push(`${isFile(file) ? "Added the seed command to" : "Wrote"} ${displayPath(file)}.`);
    writing(file, () => writeFileSync(file, edit.text));
  } else if (edit.is === "unclear") {
    notes.push(`Left ${displayPath(file)} as it is. Set migrations.seed to "${command}" there yourself.`);
  } else if (!/\bseedbed\b/.test(edit.command)) {
    notes.push(
      `Kept the seed command in ${displayPath(file)}. To load the seed files too, call seed(prisma) from the ` +
        `generated module in your script, or make the command an npm script that runs "${command}" as well.`,
    );
  }
  notes.push(...(await addFolders(from, flags)));
  if (isOnlyDevDependency(prisma.root)) {
    notes.push(
      "prisma-seedbed is a dev dependency, so prisma generate will fail where those are left out, as after " +
        "npm ci --omit=dev. If you generate or seed there, move it to dependencies.",
    );
  }
  return { notes, next: addedGenerator ? "prisma generate" : undefined };
}

/** Makes the seed folder, and tells git about it and the output. */
async function addFolders(from: string, flags: PrismaFlags): Promise<string[]> {
  const { root, seeds, output } = await findLayout(from, flags);
  const notes = [];
  if (seeds && !isFolder(seeds)) {
    writing(seeds, () => mkdirSync(seeds, { recursive: true }));
    notes.push(`Made ${displayPath(seeds)}.`);
  }
  if (seeds) notes.push(...keepLineEnds(seeds));
  if (output) notes.push(...ignoreOutput(root, output));
  return notes;
}

function isOnlyDevDependency(root: string): boolean {
  const manifest = path.join(root, "package.json");
  const { dependencies, devDependencies } = (isFile(manifest) && parse(readFileSync(manifest, "utf8"))) || {};
  return Boolean(devDependencies?.["prisma-seedbed"]) && !dependencies?.["prisma-seedbed"];
}

/** `prisma db seed --config` does not pass that flag on, so a config that is not the usual one must name itself. */
function commandFor({ file }: PrismaConfig, from: string): string {
  if (file === undefined || file === findPrismaConfig(findRoot(from))) return seedCommand;
  return `${seedCommand} --config ${displayPath(file).replaceAll(" ", "\\ ")}`;
}

function seedEditFor(
  prisma: PrismaConfig,
  schema: string,
  urlInSchema: boolean,
  command: string,
): { file: string; edit: SeedEdit } {
  const manifest = path.join(prisma.root, "package.json");
  const json = isFile(manifest) ? readFileSync(manifest, "utf8") : undefined;
  const older: unknown = json && parse(json)?.prisma?.seed;
  const { file } = prisma;
  const config = file === undefined ? undefined : { file, edit: addSeedCommand(readFileSync(file, "utf8"), command) };
  if (config?.edit.is === "broken" || config?.edit.is === "taken") return config;
  // Only Prisma 6 has the URL in the schema. It reads package.json too, and a config file would stop it reading .env.
  if (urlInSchema && json !== undefined) {
    if (typeof older === "string") return { file: manifest, edit: { is: "taken", command: older } };
    if (!config)
      return { file: manifest, edit: { is: "edited", text: withProperty(json, ["prisma", "seed"], seedCommand) } };
  }
  if (config) return config;
  return { file: path.join(prisma.root, "prisma.config.ts"), edit: { is: "edited", text: newConfig(prisma, schema) } };
}

function newConfig({ root }: PrismaConfig, schema: string): string {
  return [
    ...(hasDotenv(root) ? ['import "dotenv/config";'] : []),
    'import { defineConfig } from "prisma/config";',
    "",
    "export default defineConfig({",
    `  schema: ${JSON.stringify(relativePath(root, schema))},`,
    `  migrations: { seed: "${seedCommand}" },`,
    "  datasource: { url: process.env.DATABASE_URL },",
    "});",
    "",
  ].join("\n");
}

function hasDotenv(root: string): boolean {
  const folders = createRequire(path.join(root, "index.js")).resolve.paths("dotenv") ?? [];
  // Not by way of NODE_PATH, which pnpm sets for this command and not for the next.
  return folders.some((folder) => root.startsWith(path.dirname(folder)) && isFolder(path.join(folder, "dotenv")));
}
