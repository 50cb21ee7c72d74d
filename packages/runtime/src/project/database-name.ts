import { type Client, connectionOf } from "../database/connection/client.ts";
import type { Connection } from "../database/connection/driver.ts";
import type { Provider } from "../schema/data.ts";
import { displayPath } from "../source/input.ts";
import { sqliteFile } from "./adapters/sqlite.ts";
import { type Folders, isFile } from "./modules.ts";

/** The parameters that say where the rows are. No other is shown, since any might hold a secret. */
const placeParameters = ["host", "port", "socket", "socketPath", "schema"];

/** The database that a URL leads to, without the login. Nothing if the URL alone does not tell. */
export function nameInUrl(url: string, provider: Provider, folders: Folders): string | undefined {
  if (url.startsWith("file:")) return displayPath(sqliteFile(url, folders).file);
  // With a socket there may be a login, and no host.
  const whole = url.replace(/^([\w+]+:\/\/)[^/?#]*@(?=\/)/, "$1");
  if (!/^[\w+]+:\/\//.test(whole) || !URL.canParse(whole)) return undefined;
  const { protocol, host, pathname, search, searchParams, hash } = new URL(whole);
  const hasPath = pathname.length > 1;
  // After a password with a bare / ? or #, what seems to be the host and the path is a part of it.
  if (`${pathname}${hash}${hasPath ? "" : search}`.includes("@") || (!hasPath && provider !== "sqlite"))
    return undefined;
  const kept = [...searchParams].filter(([name]) => placeParameters.includes(name));
  const query = kept.map(([name, value]) => `${name}=${value.replace(/[?;].*/s, "")}`).join("&");
  return `${protocol}//${host}${pathname.replace(/[;&].*/s, "")}${query && `?${query}`}`;
}

const questions: Partial<Record<Provider, string>> = {
  postgresql:
    "SELECT current_database()::text AS name, coalesce(host(inet_server_addr()), 'localhost') || ':' || current_setting('port') AS server",
  cockroachdb: "SELECT current_database()::text AS name",
  mysql: "SELECT DATABASE() AS name, CONCAT(@@hostname, ':', @@port) AS server",
  sqlserver: "SELECT DB_NAME() AS name, @@SERVERNAME AS server",
  sqlite: "SELECT file AS name FROM pragma_database_list WHERE name = 'main'",
};

/** What the database calls itself. Nothing if it will not say; the run then reports whatever is wrong. */
export async function askName(prisma: Client, provider: Provider): Promise<string | undefined> {
  const question = questions[provider];
  if (question === undefined) return undefined;
  const ask = ({ driver }: Connection) => driver.query<Record<string, unknown>>(question, []);
  const connection = await connectionOf(prisma);
  // Outside a transaction, an extension might send the question to a replica.
  const asking = provider === "sqlite" ? ask(connection) : connection.transaction(ask, { maxWait: 10_000 });
  const [{ name, server } = {}] = await asking.catch(() => []);
  if (typeof name !== "string") return undefined;
  // A hosted SQLite gives a path on its own machine.
  if (provider === "sqlite") return isFile(name) ? displayPath(name) : undefined;
  return typeof server === "string" ? `${name} on ${server}` : name;
}
