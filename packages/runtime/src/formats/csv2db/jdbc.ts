import path from "node:path";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";

type Properties = Readonly<Record<string, string | undefined>>;

const otherwise = "or pass --url with a URL as Prisma takes it";

function refuse(message: string, help: string): Failure {
  return new Failure({ code: "setup-error", message, help: `${help}; ${otherwise}` });
}

/** The URL that Prisma takes for the same database. As in JDBC, the URL's own parameters outrank `properties`. */
export function fromJdbc(jdbc: string, properties: Properties): string {
  const [, kind, rest = ""] = /^jdbc:(\w+):(.*)$/s.exec(jdbc) ?? [];
  if (kind === undefined) return withLogin(jdbc, loginIn(properties), false);
  if (kind === "sqlite") {
    const file = rest.replace(/\?.*/s, "").replace(/^file:(\/\/(?=\/))?/, "");
    return `file:${path.resolve(file).replace(/[%?#]/g, encodeURIComponent)}`;
  }
  if (kind !== "postgresql" && kind !== "mysql" && kind !== "mariadb") {
    const message = `the connection URL is for ${quoted(kind)}, which Seedbed cannot connect to`;
    throw refuse(message, "use jdbc:postgresql:, jdbc:mysql:, jdbc:mariadb: or jdbc:sqlite:");
  }
  const address = rest.replace(/^(?!\/)/, "///").replace(/^\/\/(?=[/:?]|$)/, "//localhost");
  const written = `${kind === "postgresql" ? kind : "mysql"}:${address.replaceAll("#", "%23")}`;
  const url = URL.canParse(written) ? new URL(written) : undefined;
  if (!url?.hostname || url.hostname.includes(","))
    throw refuse("the connection URL cannot be read", `write jdbc:${kind}://host:port/database, with one host`);

  const given = { ...properties, ...Object.fromEntries(url.searchParams) };
  const parameters = Object.entries(kind === "postgresql" ? postgresParameters(given) : mysqlParameters(given));
  url.search = String(new URLSearchParams(parameters.filter((each): each is [string, string] => !!each[1])));
  return withLogin(url.href, loginIn(given), false);
}

export interface Login {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
}

function loginIn({ user, username, password }: Properties): Login {
  return { username: user ?? username, password };
}

/** Puts a name and a password into a server's URL. Those that it has stay, unless `replace`. */
export function withLogin(url: string, login: Login, replace: boolean): string {
  const target = URL.canParse(url) ? new URL(url) : undefined;
  if (!target?.hostname || (login.username ?? login.password) === undefined) return url;
  for (const part of ["username", "password"] as const) {
    const value = login[part];
    if (value !== undefined && (replace || !target[part])) target[part] = encodeURIComponent(value);
  }
  return target.href;
}

function postgresParameters(given: Properties): Properties {
  const sslmode = given.sslmode ?? (given.ssl === "true" || given.ssl === "" ? "verify-full" : undefined);
  return {
    schema: given.currentSchema?.split(",")[0],
    sslmode,
    // JDBC's modes are libpq's.
    uselibpqcompat: sslmode && "true",
    sslrootcert: given.sslrootcert,
    sslcert: given.sslcert,
    sslkey: given.sslkey,
    connect_timeout: given.connectTimeout,
    application_name: given.ApplicationName,
    options: given.options,
  };
}

function mysqlParameters(given: Properties): Properties {
  const mode = given.sslMode?.toLowerCase() ?? "";
  const isOn = (...names: string[]) => names.some((name) => given[name] === "true");
  const secure = mode ? /^(?:required|trust|verify)/.test(mode) : isOn("useSSL", "useSsl", "requireSSL");
  // The drivers differ in what they verify by default, so only a URL that says so goes without.
  const trusting =
    /^(?:required|trust)$/.test(mode) || given.verifyServerCertificate === "false" || isOn("trustServerCertificate");
  const sslaccept = trusting ? "accept_invalid_certs" : "strict";
  return {
    sslaccept: secure ? sslaccept : undefined,
    sslcert: secure ? given.serverSslCert : undefined,
    allowPublicKeyRetrieval: given.allowPublicKeyRetrieval,
    socket: given.localSocket,
    connect_timeout: given.connectTimeout && String(Number(given.connectTimeout) / 1000),
  };
}
