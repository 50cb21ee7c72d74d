import { Failure, setupError } from "../../diagnostics/diagnostic.ts";
import { displayPath } from "../../source/input.ts";
import { type Folders, fileFrom } from "../modules.ts";
import { demandsOf, queryOf } from "../security/demands.ts";
import { parametersFor } from "../security/parameters.ts";
import { type AdapterKind, decoded } from "./adapter.ts";

/** The file that a `file:` URL means. */
export function sqliteFile(url: string, folders: Folders): { file: string; exists: boolean } {
  const name = url
    .replace(/^file:(\/\/(?=\/))?/, "")
    .replace(/\?.*/, "")
    .replace(/^\/(?=[a-z]:)/i, "");
  return fileFrom(folders, name, decoded(name));
}

/** The drivers would create a file that is not there, and then find no tables in it. */
export function existingFile(url: string, folders: Folders): string {
  demandsOf(queryOf(url), parametersFor.file);
  const { file, exists } = sqliteFile(url, folders);
  if (exists) return file;
  const help = "check the URL; to make the database, run prisma migrate deploy, or prisma db push";
  throw new Failure({ code: "database-error", message: `there is no database at ${displayPath(file)}`, help });
}

function hostedUrl(url: string): string {
  const { encrypt } = demandsOf(queryOf(url), parametersFor.libsql);
  const [scheme] = /^(http|ws)s?:/.exec(url) ?? [];
  if (scheme === undefined || encrypt === undefined || encrypt === scheme.endsWith("s:")) return url;
  throw setupError(`"tls" and ${scheme} in the database URL contradict each other`, "keep the one that you mean");
}

export const betterSqlite: AdapterKind = {
  package: "@prisma/adapter-better-sqlite3",
  classes: ["PrismaBetterSqlite3", "PrismaBetterSQLite3"],
  accepts: (url) => url.startsWith("file:"),
  argumentsFor: (url, { folders }) => [{ url: `file:${existingFile(url, folders)}` }],
};

export const libsql: AdapterKind = {
  package: "@prisma/adapter-libsql",
  classes: ["PrismaLibSql", "PrismaLibSQL"],
  accepts: (url) => /^(file|libsql|https?|wss?):/.test(url),
  argumentsFor(url, { folders }) {
    const file = url.startsWith("file:") && existingFile(url, folders).replace(/[%?#]/g, encodeURIComponent);
    // By default the driver throws for any integer beyond 2^53.
    return [{ url: file ? `file:${file}` : hostedUrl(url), intMode: "bigint" }];
  },
};
