import path from "node:path";
import { type Failure, setupError } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/wording.ts";
import { displayPath } from "../source/input.ts";
import { isFile } from "./modules.ts";
import type { PrismaConfig } from "./prisma-config.ts";
import type { Generated } from "./project.ts";
import { readSchemaBlocks } from "./schema-files.ts";
import { hasSetting, type SchemaBlock, settingOf, variableOf } from "./schema-text.ts";

/** The URL that Prisma would use. DATABASE_URL is only for a project that names none, since it may be another database. */
export function defaultUrl(project: Generated, prisma: PrismaConfig): string | undefined {
  if (prisma.error !== undefined || prisma.unsetInUrl) return undefined;
  if (prisma.url) return prisma.url;
  const block = blockWithUrl(project);
  return (block ? settingOf(block, "directUrl") || settingOf(block, "url") : process.env.DATABASE_URL) || undefined;
}

/** In Prisma 6 the schema holds the URL. */
function blockWithUrl({ manifest, output }: Generated): SchemaBlock | undefined {
  const blocks = readSchemaBlocks(path.resolve(output, manifest.paths.schema));
  return blocks.find((block) => block.kind === "datasource" && hasSetting(block, "url"));
}

/** Why there is no default URL, if the project names one or may do so. */
export function unusableUrl(project: Generated, prisma: PrismaConfig): Failure | undefined {
  if (prisma.error !== undefined) return setupError(prisma.error, "mend it, or pass --url");
  if (prisma.file && prisma.unsetInUrl) return unsetUrl(urlSetting(prisma), prisma.file, prisma.unsetInUrl, prisma);
  const block = blockWithUrl(project);
  return block && unsetUrl("url", block.file, [variableOf(block, "url") ?? []].flat(), prisma);
}

function urlSetting({ contractSources }: PrismaConfig): string {
  return contractSources ? "db.connection" : "datasource.url";
}

function unsetUrl(setting: string, file: string, variables: readonly string[], prisma: PrismaConfig): Failure {
  const names = listed(variables, "or");
  const message = `no database URL is set: ${setting} in ${displayPath(file)} ${names ? `needs ${names}` : "is empty"}`;
  return setupError(message, helpForEnvFile(prisma) ?? `set ${names || setting}, or pass --url`);
}

/** For a project that names no URL, while DATABASE_URL is unset. */
export function noUrl(prisma: PrismaConfig): Failure {
  const help = `pass --url, set ${urlSetting(prisma)} in prisma.config.ts, or set DATABASE_URL`;
  return setupError("no database URL is set", helpForEnvFile(prisma) ?? help);
}

/** dotenv looks in the working directory. */
function helpForEnvFile({ root }: PrismaConfig): string | undefined {
  const isElsewhere = root !== process.cwd() && isFile(path.join(root, ".env"));
  return isElsewhere ? `run this in ${displayPath(root)}, where .env is, or pass --url` : undefined;
}
