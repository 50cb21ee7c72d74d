import { realpathSync } from "node:fs";
import path from "node:path";
import type { Client } from "../database/connection/client.ts";
import { setupError } from "../diagnostics/diagnostic.ts";
import type { Provider } from "../schema/data.ts";
import { askName, nameInUrl } from "./database-name.ts";
import { type Folders, isFile } from "./modules.ts";

const defaultPorts: Partial<Record<Provider, string>> = { postgresql: "5432", mysql: "3306", cockroachdb: "26257" };

interface Connected {
  readonly client: Client;
  readonly provider: Provider;
  readonly folders: Folders;
  /** The URL that the client was given, if it took one. */
  readonly url: string | undefined;
  /** The config has made the client, which may connect anywhere, whatever URL it is given. */
  readonly isOwnClient: boolean;
}

/** Says where a client's rows are: host, port and database, or a file. The user is no part of it. */
export async function identityOf({ client, provider, folders, url, isOwnClient }: Connected): Promise<string> {
  const inUrl = url === undefined ? undefined : nameInUrl(url, provider, folders);
  const asked = isOwnClient || inUrl === undefined ? await askName(client, provider) : undefined;
  // Servers behind tunnels or in containers may all report the same address, so the URL counts as well.
  const names = new Set([asked, inUrl].flatMap((name) => (name === undefined ? [] : normalized(name, provider))));
  if (names.size === 0) {
    const message = "a saved plan is tied to its database, and this database does not say which it is";
    throw setupError(message, "write client: ({ url }) => …, and give a URL that names the database");
  }
  return [...names].join(", reached as ");
}

/** One spelling for the names that mean the same place. */
function normalized(name: string, provider: Provider): string {
  if (provider === "sqlite" && isFile(name)) return realpathSync(path.resolve(name));
  if (provider === "sqlite" || !name.includes("://") || !URL.canParse(name)) return name;
  const { hostname, port, pathname, searchParams } = new URL(name);
  searchParams.delete("schema");
  searchParams.sort();
  const query = searchParams.size > 0 ? `?${searchParams}` : "";
  return `${hostname.toLowerCase()}:${port || (defaultPorts[provider] ?? "")}${pathname}${query}`;
}
