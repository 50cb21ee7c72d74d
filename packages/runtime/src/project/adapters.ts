import { readFileSync } from "node:fs";
import path from "node:path";
import { DatabaseFailure } from "../database/errors.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Provider } from "../schema/data.ts";
import { displayPath } from "../source/input.ts";
import { isFile } from "./modules.ts";

export interface AdapterContext {
  /** Where a relative file name may start. */
  readonly folders: readonly string[];
  /** Loads a package that the adapter depends on. */
  requireDriver(name: string): unknown;
}

export interface AdapterKind {
  readonly package: string;
  /** The adapter's class, by each name that it has had. */
  readonly classes: readonly string[];
  accepts(url: string): boolean;
  /** The arguments of its constructor. */
  argumentsFor(url: string, context: AdapterContext): unknown[] | Promise<unknown[]>;
}

const postgres: AdapterKind = {
  package: "@prisma/adapter-pg",
  classes: ["PrismaPg"],
  // The driver takes a URL with no host, for a socket.
  accepts: (url) => /^postgres(ql)?:/.test(url) && URL.canParse(url.replace("@/", "@localhost/")),
  argumentsFor(url) {
    const query = new URLSearchParams(url.split("?")[1]);
    const connectionTimeoutMillis = Number(query.get("connect_timeout") ?? 30) * 1000;
    return [{ connectionString: url, connectionTimeoutMillis }, { schema: query.get("schema") ?? undefined }];
  },
};

const mariadb: AdapterKind = {
  package: "@prisma/adapter-mariadb",
  classes: ["PrismaMariaDb"],
  accepts: (url) => /^(mysql|mariadb):/.test(url) && URL.canParse(url),
  async argumentsFor(url, { requireDriver, folders }) {
    const options = mariadbOptions(new URL(url), folders);
    // A pool tries for twenty seconds, and then blames itself. One connection gives the server's answer at once.
    const driver = requireDriver("mariadb") as { createConnection(options: object): Promise<{ end(): Promise<void> }> };
    try {
      await (await driver.createConnection(options)).end();
    } catch (error) {
      const { sqlMessage, errno, code } = error as { sqlMessage?: string; errno?: number; code?: string };
      const kind = errno === 1044 || errno === 1045 || errno === 1698 ? "AuthenticationFailed" : "DatabaseNotReachable";
      throw new DatabaseFailure({
        cause: { kind, originalMessage: sqlMessage ?? `${code} at ${options.host}:${options.port}` },
      });
    }
    return [options];
  },
};

/** Prisma's URL parameters, and the driver's own that a server may insist on. */
export function mariadbOptions(url: URL, folders: readonly string[]) {
  const { hostname, port, username, password, pathname, searchParams: query } = url;
  const [ca, pfx] = ["sslcert", "sslidentity"].map((name) => certificateAt(query.get(name), folders));
  const secure = Boolean(ca ?? pfx) || query.has("sslaccept") || query.get("ssl") === "true";
  return {
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 3306),
    user: decoded(username),
    password: decoded(password),
    database: decoded(pathname.slice(1)),
    socketPath: query.get("socket") ?? query.get("socketPath") ?? undefined,
    connectTimeout: Number(query.get("connect_timeout") ?? 10) * 1000,
    connectionLimit: 2,
    allowPublicKeyRetrieval: query.get("allowPublicKeyRetrieval") === "true",
    ssl: secure && {
      rejectUnauthorized: query.get("sslaccept") !== "accept_invalid_certs",
      ca,
      pfx,
      passphrase: query.get("sslpassword") ?? undefined,
    },
  };
}

/** Prisma starts the path at the schema's folder, and the driver at the project's. */
function certificateAt(name: string | null, folders: readonly string[]): Buffer | undefined {
  if (name === null) return undefined;
  const candidates = folders.map((folder) => path.resolve(folder, name));
  const found = candidates.find(isFile);
  if (found) return readFileSync(found);
  const message = `there is no certificate at ${displayPath(candidates[0]!)}`;
  throw new Failure({ code: "database-error", message, help: "check sslcert and sslidentity in the database URL" });
}

/** The drivers would create a file that is not there, and then find no tables in it. */
function existingFile(url: string, { folders }: AdapterContext): string {
  const name = url
    .replace(/^file:(\/\/(?=\/))?/, "")
    .replace(/\?.*/, "")
    .replace(/^\/(?=[a-z]:)/i, "");
  const candidates = folders.flatMap((folder) => [name, decoded(name)].map((each) => path.resolve(folder, each)));
  const found = candidates.find(isFile);
  if (found) return found;
  const help = "check the URL; to make the database, run prisma migrate deploy, or prisma db push";
  throw new Failure({
    code: "database-error",
    message: `there is no database at ${displayPath(candidates[0]!)}`,
    help,
  });
}

function decoded(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

const betterSqlite: AdapterKind = {
  package: "@prisma/adapter-better-sqlite3",
  classes: ["PrismaBetterSqlite3", "PrismaBetterSQLite3"],
  accepts: (url) => url.startsWith("file:"),
  argumentsFor: (url, context) => [{ url: `file:${existingFile(url, context)}` }],
};

const libsql: AdapterKind = {
  package: "@prisma/adapter-libsql",
  classes: ["PrismaLibSql", "PrismaLibSQL"],
  accepts: (url) => /^(file|libsql|https?|wss?):/.test(url),
  argumentsFor(url, context) {
    const file = url.startsWith("file:") && existingFile(url, context).replace(/[%?#]/g, encodeURIComponent);
    // By default the driver throws for any integer beyond 2^53.
    return [{ url: file ? `file:${file}` : url, intMode: "bigint" }];
  },
};

/** The adapters that the command line can set up by itself, the preferred one first. */
export const adapters: Partial<Record<Provider, readonly AdapterKind[]>> = {
  postgresql: [postgres],
  cockroachdb: [postgres],
  mysql: [mariadb],
  sqlite: [betterSqlite, libsql],
};
