// Prisma 6's own engine, which connects by a URL and needs no driver adapter.
import path from "node:path";
import { Failure } from "../diagnostics/diagnostic.ts";
import { displayPath } from "../source/input.ts";
import { existingFile } from "./adapters/sqlite.ts";
import type { Folders } from "./modules.ts";
import { installedPrisma } from "./prisma-version.ts";
import type { Project } from "./project.ts";
import { readSchemaBlocks } from "./schema-files.ts";
import { settingOf } from "./schema-text.ts";

/** Before 6.16, a client refuses an adapter unless its generator has a preview feature for that. */
const adaptersFromMinor = 16;

/** Whether the command line connects through the engine. A client that takes the installed adapter gets that. */
export function usesClassicEngine({ output, manifest }: Project, root: string, hasAdapter: boolean): boolean {
  const version = installedPrisma(root) ?? installedPrisma(output);
  if (version?.major !== 6 || (hasAdapter && version.minor >= adaptersFromMinor)) return false;
  const clients = readSchemaBlocks(path.resolve(output, manifest.paths.schema)).filter(
    (block) => block.kind === "generator" && settingOf(block, "provider")?.startsWith("prisma-client"),
  );
  return clients.some((block) => settingOf(block, "engineType") !== "client" && !/"queryCompiler"/.test(block.body));
}

/** The URL to give the engine, which would create a SQLite file that is not there. */
export function engineUrl({ schema, config, configFile }: Project, url: string, folders: Folders): string {
  if (schema.provider !== "sqlite" || !url.startsWith("file:")) return url;
  if (config.timestampFormat === "iso8601") {
    const message = `timestampFormat is "iso8601", but Prisma 6's classic engine writes dates as milliseconds`;
    const help = "remove it, or install the driver adapter that the app uses";
    const place = configFile === undefined ? undefined : { origin: { file: displayPath(configFile) } };
    throw new Failure({ code: "invalid-config", message, help }, place);
  }
  return `file:${existingFile(url, folders)}${url.replace(/^[^?]*/, "")}`;
}
