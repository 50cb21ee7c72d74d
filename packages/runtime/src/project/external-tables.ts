import { readFileSync } from "node:fs";
import path from "node:path";
import { isFolder } from "./modules.ts";
import { findPrismaConfig, findRoot, type PrismaConfig } from "./prisma-config.ts";
import type { Generated } from "./project.ts";
import { type ConfigValues, runPrismaConfig } from "./run-prisma-config.ts";

/**
 * The Prisma config's `tables.external`, as it is written: `schema.table` or `table`. The command line passes the
 * config that it has loaded. Where there is none that can be run, the list is the one that the generator recorded.
 */
export async function externalTables(generated: Generated & { prisma?: PrismaConfig }): Promise<string[]> {
  const { manifest, output, prisma } = generated;
  if (manifest.contract) return [...(manifest.externalTables ?? [])];
  const schema = path.resolve(output, manifest.paths.schema);
  const configured = prisma ? prisma.externalTables : await configuredExternalTables(schema);
  return [...(configured ?? manifest.externalTables ?? [])];
}

/** What the config of this schema lists, which is the one above the schema or a working directory's that names it. */
export async function configuredExternalTables(schema: string): Promise<readonly string[] | undefined> {
  const home = findRoot(isFolder(schema) ? schema : path.dirname(schema));
  const here = findRoot(process.cwd());
  const other = here === home ? undefined : await configIn(here);
  const config = other?.schema === schema ? other : await configIn(home);
  return config?.externalTables;
}

const loaded = new Map<string, { text: string; config: Promise<ConfigValues> }>();

async function configIn(root: string): Promise<ConfigValues | undefined> {
  const file = findPrismaConfig(root);
  if (!file) return undefined;
  const text = readFileSync(file, "utf8");
  const known = loaded.get(file);
  const config = known?.text === text ? known.config : runKeepingEnvironment(file);
  loaded.set(file, { text, config });
  return config;
}

const loadNothing = () => ({ parsed: {} });
const dotenv = { config: loadNothing, configDotenv: loadNothing, expand: loadNothing };
const envLoaders = Object.fromEntries(
  ["dotenv", "dotenv-expand", "dotenv-flow", "@dotenvx/dotenvx"].flatMap((name) => [
    [name, { ...dotenv, default: dotenv }],
    [`${name}/config`, {}],
  ]),
);

/** The process is the app's, and a config that loads `.env` could send the app's next client to another database. */
async function runKeepingEnvironment(file: string): Promise<ConfigValues> {
  const before = { ...process.env };
  try {
    return await runPrismaConfig(file, envLoaders);
  } finally {
    for (const name of Object.keys(process.env)) if (!Object.hasOwn(before, name)) delete process.env[name];
    Object.assign(process.env, before);
  }
}
