import { readFileSync } from "node:fs";
import path from "node:path";
import { setupError } from "../diagnostics/diagnostic.ts";
import { displayPath } from "../source/input.ts";
import { ancestors, findModule, isFile } from "./modules.ts";
import { type ConfigValues, runPrismaConfig } from "./run-prisma-config.ts";

/** Where the command line says that Prisma's files are. */
export interface PrismaFlags {
  readonly config?: string | undefined;
  readonly schema?: string | undefined;
}

/** What Prisma's own config says about where things are. */
export interface PrismaConfig extends ConfigValues {
  /** The folder of the config file, or else of the project. */
  readonly root: string;
  readonly file?: string;
}

/** In the order in which Prisma tries them. */
const configFiles = [
  "prisma7.config",
  ".config/prisma7",
  ...["prisma.config", ".config/prisma", ".config/prisma.config"].flatMap((stem) => [stem, `${stem}/index`]),
].flatMap((stem) => [".js", ".ts", ".mjs", ".cjs", ".mts", ".cts"].map((extension) => stem + extension));

export function findPrismaConfig(root: string): string | undefined {
  return configFiles.map((name) => path.join(root, name)).find(isFile);
}

/** The nearest folder that has a Prisma config, a schema in a usual place, or a package.json. */
export function findRoot(from: string): string {
  const marks = ["package.json", "prisma/schema.prisma"];
  const isRoot = (folder: string) => findPrismaConfig(folder) ?? marks.some((mark) => isFile(path.join(folder, mark)));
  return ancestors(from).find(isRoot) ?? from;
}

/** The file that `--config` names. As for Prisma, the path starts at the working directory, and may lack its extension. */
export function namedConfig(given: string): string {
  const named = path.resolve(given);
  const file = isFile(named) ? named : findModule(named);
  if (file && configFiles.some((name) => path.extname(name) === path.extname(file))) return file;
  const message = file
    ? `${displayPath(named)} is no JavaScript or TypeScript module`
    : `there is no Prisma config at ${displayPath(named)}`;
  throw setupError(message, "give the path of a file such as prisma.config.ts");
}

/** The config that is named, whose folder is then the root; or else the nearest. */
export async function loadPrismaConfig(from: string, given?: string): Promise<PrismaConfig> {
  const named = given === undefined ? undefined : namedConfig(given);
  const root = named ? path.dirname(named) : findRoot(from);
  const file = named ?? findPrismaConfig(root);
  return file ? { root, file, ...(await runPrismaConfig(file)) } : withoutConfigFile(root);
}

/** Prisma 6 then reads `.env` files, and takes the schema's path from package.json. */
function withoutConfigFile(root: string): PrismaConfig {
  for (const file of [".env", "prisma/.env"].map((name) => path.join(root, name)).filter(isFile)) loadEnv(file);
  try {
    const schema = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8")).prisma?.schema;
    return { root, schema: schema && path.resolve(root, schema) };
  } catch {
    return { root };
  }
}

/** Node leaves `${NAME}` as it is, where Prisma puts that variable's value. */
function loadEnv(file: string): void {
  const inherited = new Set(Object.keys(process.env));
  process.loadEnvFile(file);
  const written = { ...process.env };
  const expanded = (name: string, within: readonly string[]): string => {
    const text = within.includes(name) ? "" : (written[name] ?? "");
    if (inherited.has(name)) return text;
    return text.replace(/(\\?)\$\{(\w+)\}/g, (whole, escaped: string, inner: string) =>
      escaped ? whole.slice(1) : expanded(inner, [...within, name]),
    );
  };
  for (const name of Object.keys(written)) if (!inherited.has(name)) process.env[name] = expanded(name, []);
}
