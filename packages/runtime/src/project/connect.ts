import { createRequire } from "node:module";
import path from "node:path";
import { type Client, isClient, isTransactionClient } from "../database/connection/client.ts";
import { Failure, messageOf, setupError } from "../diagnostics/diagnostic.ts";
import { listed, withoutPasswords } from "../diagnostics/wording.ts";
import type { Provider } from "../schema/data.ts";
import { displayPath } from "../source/input.ts";
import type { AdapterKind } from "./adapters/adapter.ts";
import { keepDebugLogEmpty } from "./adapters/debug-log.ts";
import { mariadb } from "./adapters/mysql.ts";
import { postgres } from "./adapters/postgresql.ts";
import { betterSqlite, libsql } from "./adapters/sqlite.ts";
import { engineUrl, usesClassicEngine } from "./classic-engine.ts";
import { contractClient } from "./contract-client.ts";
import { noUrl, unusableUrl } from "./default-url.ts";
import { importModule } from "./import-module.ts";
import { type Folders, findModule, resolveFrom } from "./modules.ts";
import type { PrismaConfig } from "./prisma-config.ts";
import type { Project } from "./project.ts";
import { readSchemaBlocks } from "./schema-files.ts";
import { type AdapterFactory, type Listener, timestampFormatOf } from "./timestamp-format.ts";

type Class = new (...args: unknown[]) => object;

/** The adapters that the command line can set up by itself, the preferred one first. */
const adapters: Partial<Record<Provider, readonly AdapterKind[]>> = {
  postgresql: [postgres],
  cockroachdb: [postgres],
  mysql: [mariadb],
  sqlite: [betterSqlite, libsql],
};

const ownClient = "make the client yourself, with the client option in seed.config.ts";

/** A client for the URL: the config's, or else the generated one with the installed driver adapter or its own engine. */
export async function connect(
  project: Project,
  prisma: PrismaConfig,
  url: string | undefined,
  listener: Listener,
): Promise<Client> {
  const { config, configFile } = project;
  // Given no URL, the config's client or its driver might fall back on another database.
  const unusable = url === undefined && config.client?.length !== 0 && unusableUrl(project, prisma);
  if (unusable) throw unusable;
  if (config.client && configFile) return configuredClient(() => config.client?.({ url }), configFile);
  if (url === undefined) throw noUrl(prisma);
  if (project.manifest.contract) {
    if (!postgres.accepts(url)) throw noDirectUrl(url, project.schema.provider);
    return contractClient(project, url, [prisma.root]);
  }
  const usesEngine = isClassic(project, prisma);
  if (usesEngine && /^(postgres(ql)?|mysql):/.test(url) && !URL.canParse(url))
    throw noDirectUrl(url, project.schema.provider);
  const options = usesEngine
    ? { datasourceUrl: engineUrl(project, url, urlFolders(project, prisma)) }
    : { adapter: await adapterFor(project, prisma, url, listener) };
  const PrismaClient = await clientClass(project, prisma);
  return new PrismaClient({ ...options, errorFormat: "minimal" }) as Client;
}

async function configuredClient(make: () => object | undefined, configFile: string): Promise<Client> {
  const refuse = (message: string) =>
    new Failure(
      { code: "invalid-config", message, help: "make it return a PrismaClient" },
      { origin: { file: displayPath(configFile) } },
    );
  let client: unknown;
  try {
    client = await make();
  } catch (error) {
    throw refuse(`client threw: ${withoutPasswords(messageOf(error)).trim().split("\n")[0]}`);
  }
  if (!isClient(client) || isTransactionClient(client)) throw refuse("client did not return a Prisma client");
  return client;
}

function isClassic(project: Project, { root }: PrismaConfig): boolean {
  const kinds = adapters[project.schema.provider] ?? [];
  const hasAdapter = kinds.some((kind) => resolveFrom([root, project.output], kind.package));
  return usesClassicEngine(project, root, hasAdapter);
}

/** Prisma 7 starts a relative path in a URL at its config, and Prisma 6 at the schema. */
export function urlFolders(project: Project, prisma: PrismaConfig): Folders {
  const schema = path.resolve(project.output, project.manifest.paths.schema);
  const home = schema.endsWith(".prisma") ? path.dirname(schema) : schema;
  if (!isClassic(project, prisma)) return [prisma.root, home];
  const datasource = readSchemaBlocks(schema).find(({ kind }) => kind === "datasource");
  return [datasource ? path.dirname(datasource.file) : home, home, prisma.root];
}

async function adapterFor(project: Project, prisma: PrismaConfig, url: string, listener: Listener): Promise<object> {
  const { schema, output } = project;
  const kinds = adapters[schema.provider];
  if (!kinds) throw setupError(`Seedbed cannot set up a client for ${schema.provider} by itself`, ownClient);
  const fitting = kinds.filter((kind) => kind.accepts(url));
  if (fitting.length === 0) throw noDirectUrl(url, schema.provider);
  for (const kind of fitting) {
    const file = resolveFrom([prisma.root, output], kind.package);
    if (!file) continue;
    const requireDriver = createRequire(file);
    const module = requireDriver(file) as Record<string, Class | undefined>;
    const Adapter = kind.classes.map((name) => module[name]).find(Boolean);
    if (!Adapter)
      throw setupError(
        `${kind.package} does not export ${listed(kind.classes, "or")}`,
        `install the release that matches Prisma's; or ${ownClient}`,
      );
    keepDebugLogEmpty(requireDriver);
    const args = await kind.argumentsFor(url, { folders: urlFolders(project, prisma), requireDriver });
    if (schema.provider !== "sqlite") return new Adapter(...args);
    const timestampFormat = await timestampFormatOf(project, new Adapter(...args) as AdapterFactory, listener);
    return new Adapter(...args, { timestampFormat });
  }
  const names = fitting.map((kind) => kind.package);
  throw setupError(
    `no driver adapter for ${schema.provider} is installed`,
    `install ${listed(names, "or")}; or ${ownClient}`,
  );
}

function noDirectUrl(url: string, provider: Provider): Failure {
  const scheme = /^[\w+]+:/.exec(url)?.[0];
  const message = `the database URL${scheme ? `, which starts with ${scheme},` : ""} is no direct ${provider} URL`;
  return setupError(message, `correct it, with special characters percent-encoded; or ${ownClient}`);
}

async function clientClass({ manifest, output }: Project, { root }: PrismaConfig): Promise<Class> {
  const { client } = manifest.paths;
  const file =
    client === undefined ? resolveFrom([root, output], "@prisma/client") : findModule(path.resolve(output, client));
  const help = 'run prisma generate, with a generator block whose provider is "prisma-client"';
  if (!file) throw setupError("Prisma Client has not been generated", help);
  try {
    const module = file.endsWith(".js")
      ? createRequire(file)(file)
      : await importModule(file, { tsconfigPaths: false });
    if (typeof module.PrismaClient === "function") return module.PrismaClient;
    throw new Error("it does not export PrismaClient");
  } catch (error) {
    throw setupError(
      `Prisma Client could not be loaded from ${displayPath(file)}: ${messageOf(error).split("\n")[0]}`,
      help,
    );
  }
}
