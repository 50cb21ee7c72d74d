import { DatabaseFailure } from "../../database/connection/errors.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Folders } from "../modules.ts";
import { demandsOf, queryOf } from "../security/demands.ts";
import { type Demands, parametersFor } from "../security/parameters.ts";
import { certificateAt, tlsFailure, tlsOptions, usesTls } from "../security/tls.ts";
import { type AdapterKind, decoded, isLoopback } from "./adapter.ts";

interface Driver {
  createConnection(options: object): Promise<{ end(): Promise<void> }>;
}

interface DriverError {
  sqlMessage?: string;
  errno?: number;
  code?: string;
}

const serverHasNoTls = 45023;
const accessDenied = [1044, 1045, 1698];

export const mariadb: AdapterKind = {
  package: "@prisma/adapter-mariadb",
  classes: ["PrismaMariaDb"],
  accepts: (url) => /^(mysql|mariadb):/.test(url) && URL.canParse(url),
  async argumentsFor(url, { requireDriver, folders }) {
    const driver = requireDriver("mariadb") as Driver;
    // A pool tries for twenty seconds, and then blames itself. One connection gives the server's answer at once.
    const refusalOf = (options: object) =>
      driver
        .createConnection(options)
        .then((connection) => connection.end())
        .catch((error: DriverError) => error);
    let options = mariadbOptions(url, folders);
    let error = await refusalOf(options);
    const { mode, encrypt } = mysqlDemands(queryOf(url));
    if (error?.errno === serverHasNoTls && mode === "prefer" && !encrypt) {
      options = { ...options, ssl: false };
      error = await refusalOf(options);
    }
    if (!error) return [options];

    const { sqlMessage, errno, code } = error;
    if (code === "ER_CANNOT_RETRIEVE_RSA_KEY") {
      const message =
        "this MySQL login sends its password under TLS or the server's public key, and the URL has neither";
      const help = "add ?sslmode=required to the URL; or, on a network that you trust, ?allowPublicKeyRetrieval=true";
      throw new Failure({ code: "database-error", message, help });
    }
    const kind = accessDenied.some((each) => each === errno) ? "AuthenticationFailed" : "DatabaseNotReachable";
    const cause = { kind, originalMessage: sqlMessage ?? `${code} at ${options.host}:${options.port}` };
    throw (kind === "DatabaseNotReachable" && options.ssl && tlsFailure(error)) || new DatabaseFailure({ cause });
  },
};

/** MySQL's modes are libpq's, under other names. They do not loosen what Prisma's or the driver's spelling asks for. */
export function mysqlDemands(query: readonly (readonly [string, string])[]): Demands {
  const demands = demandsOf(query, parametersFor.mysql);
  const checksInFull = ([name, value]: readonly [string, string]) =>
    (name === "ssl" && value === "true") || name === "sslidentity" || (name === "sslcert" && !demands.key);
  return { ...demands, libpq: !query.some(checksInFull) };
}

/** Prisma's URL parameters, and the driver's own that a server may insist on. */
export function mariadbOptions(url: string, folders: Folders) {
  const { hostname, port, username, password, pathname, searchParams: query } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, "");
  const demands = mysqlDemands(queryOf(url));
  const serverKey = certificateAt(demands.serverKey, folders)?.toString();
  return {
    host,
    port: Number(port || 3306),
    user: decoded(username),
    password: decoded(password),
    database: decoded(pathname.slice(1)),
    socketPath: query.get("socket") ?? query.get("socketPath") ?? undefined,
    connectTimeout: Number(query.get("connect_timeout") ?? 10) * 1000,
    connectionLimit: 2,
    // No one can put a key of their own in on the way to this machine itself.
    allowPublicKeyRetrieval: demands.retrieveKey ?? (!serverKey && isLoopback(host)),
    rsaPublicKey: serverKey,
    cachingRsaPublicKey: serverKey,
    restrictedAuth: demands.plugins,
    permitRedirect: demands.redirect,
    // Without `host`, Node would hold the certificate of a server that is reached by its address against "localhost".
    ssl: usesTls(demands) === true && { ...tlsOptions(demands, folders), host },
  };
}
