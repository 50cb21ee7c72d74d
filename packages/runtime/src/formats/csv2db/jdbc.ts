import path from "node:path";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import { mysqlDemands } from "../../project/adapters/mysql.ts";
import { demandsOf, queryOf } from "../../project/security/demands.ts";
import { type Demands, isAboutSecurity, parametersFor, spelling } from "../../project/security/parameters.ts";
import { checksOf } from "../../project/security/tls.ts";

type Properties = Readonly<Record<string, string | undefined>>;
type Query = [name: string, value: string][];

const otherwise = "or pass --url with a URL as Prisma takes it";

function refuse(message: string, help: string): Failure {
  return new Failure({ code: "setup-error", message, help: `${help}; ${otherwise}` });
}

/** The URL that Prisma takes for the same database. As in JDBC, the URL's own parameters outrank `properties`. */
export function fromJdbc(jdbc: string, properties: Properties): string {
  const [, kind, rest = ""] = /^jdbc:(\w+):(.*)$/s.exec(jdbc) ?? [];
  if (kind === undefined) return withLogin(jdbc, loginIn(properties), false);
  if (kind === "sqlite") {
    demandsOf(queryOf(rest), parametersFor.file);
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
  const inUrl = [...url.searchParams];
  const onlyInProperties = Object.entries(properties).flatMap(
    ([name, value]): Query => (value === undefined || url.searchParams.has(name) ? [] : [[name, value]]),
  );
  // Others may be dropped, but these must be obeyed or refused.
  const security = [...inUrl, ...onlyInProperties].filter(([name]) => isAboutSecurity(name));
  const parametersOf = kind === "postgresql" ? postgresParameters : mysqlParameters;
  url.search = String(new URLSearchParams(parametersOf(given, security)));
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

function postgresParameters(given: Properties, security: Query): Query {
  // To JDBC, ssl alone means a full check, and the modes are libpq's.
  const isBare = ([name, value]: Query[number]) => name === "ssl" && ["true", ""].includes(value);
  const hasMode = security.some(([name]) => spelling(name) === "sslmode");
  const checksInFull = security.some(isBare) && !hasMode && given.sslfactory === undefined;
  const query = checksInFull
    ? security.map((each): Query[number] => (isBare(each) ? ["sslmode", "verify-full"] : each))
    : security;
  demandsOf(query, parametersFor.postgresql);
  return [
    ...present({ schema: given.currentSchema?.split(",")[0] }),
    ...query,
    ...present({
      uselibpqcompat: (hasMode || checksInFull) && given.uselibpqcompat === undefined ? "true" : undefined,
      connect_timeout: given.connectTimeout,
      application_name: given.ApplicationName,
      options: given.options,
    }),
  ];
}

function mysqlParameters(given: Properties, security: Query): Query {
  return [
    ...security,
    ...present(prismaSpelling(mysqlDemands(security))),
    ...present({
      socket: given.localSocket,
      connect_timeout: given.connectTimeout && String(Number(given.connectTimeout) / 1000),
    }),
  ];
}

/** The config's own client gets the URL too, and may know no other spelling than Prisma's. */
function prismaSpelling(demands: Demands): Properties {
  if (!demands.encrypt) return {};
  const { issuer, host } = checksOf(demands);
  return {
    sslaccept: issuer ? "strict" : "accept_invalid_certs",
    sslcert: demands.key === undefined ? demands.ca : undefined,
    disableSslHostnameVerification: issuer && !host ? "true" : undefined,
  };
}

function present(properties: Properties): Query {
  return Object.entries(properties).flatMap(([name, value]) => (value ? [[name, value]] : []));
}
