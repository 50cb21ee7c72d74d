// Makes Prisma 8's client for the command line.
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import path from "node:path";
import type { Prisma8 } from "../database/connection/prisma-8.ts";
import { messageOf, setupError } from "../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../diagnostics/wording.ts";
import { postgres } from "./adapters/postgresql.ts";
import { readContract } from "./contract.ts";
import { type Folders, resolveFrom } from "./modules.ts";
import type { Project } from "./project.ts";

interface Pool extends EventEmitter {
  end(): Promise<void>;
}

const ownClient = "make the client yourself, with the client option in seed.config.ts";

/** The pool is Seedbed's own, so that a URL's security parameters are obeyed as they are on Prisma 7. */
export async function contractClient({ manifest, output }: Project, url: string, folders: Folders): Promise<Prisma8> {
  const entry = resolveFrom([...folders, output], "@prisma/orm-postgres/runtime");
  if (!entry) throw setupError("@prisma/orm-postgres is not installed", `install it; or ${ownClient}`);
  const load = createRequire(entry);
  const json = readContract(path.resolve(output, manifest.paths.schema));
  const extensions = Object.keys(Object(json.extensions)).map((name) => extensionNamed(name, [...folders, output]));
  const [options] = await postgres.argumentsFor(url, { folders, requireDriver: load });
  try {
    const pool: Pool = new (load("pg").Pool)(options);
    // A lost connection fails the query that is using it. Without listeners it would also end the process.
    pool.on("error", () => {}).on("connect", (connection: EventEmitter) => connection.on("error", () => {}));
    const contract = load("@prisma/orm-postgres/static").contractFromJson(json);
    // A run asks the database for its tables. Release candidates know the option by its second name.
    const unverified = { verifyContractSignature: false, verifyMarker: false };
    const client: Prisma8 = load(entry).default({ contract, extensions, pg: pool, ...unverified });
    const close = client.close?.bind(client);
    return Object.assign(client, { close: async () => close?.().finally(() => pool.end()) });
  } catch (error) {
    const reason = withoutPasswords(messageOf(error)).split("\n")[0];
    throw setupError(`Prisma 8's client could not be made: ${reason}`, `run prisma contract emit; or ${ownClient}`);
  }
}

function extensionNamed(name: string, folders: readonly string[]): unknown {
  const file =
    resolveFrom(folders, `@prisma/orm-extension-${name}/runtime`) ??
    resolveFrom(folders, `@prisma/orm-postgres-contrib/${name}/runtime`);
  const extension = file && createRequire(file)(file).default;
  if (extension?.kind === "extension") return extension;
  throw setupError(`the contract uses the extension ${name}, which Seedbed cannot set up by itself`, ownClient);
}
