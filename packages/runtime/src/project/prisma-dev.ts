import { setupError } from "../diagnostics/diagnostic.ts";
import { isLoopback } from "./adapters/adapter.ts";

/** For the URL of `prisma dev`, the direct one that its `api_key` holds. Any other URL stays as it is. */
export function directUrl(url: string): string {
  if (!/^prisma(\+postgres)?:\/\//.test(url)) return url;
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== "prisma+postgres:" || !isLoopback(parsed.hostname)) {
    const help = "use the database's direct URL, which starts with postgres://, in --url or as datasource.url";
    throw setupError("the database URL leads to Prisma Accelerate, and not to the database itself", help);
  }
  const direct = urlIn(parsed.searchParams.get("api_key") ?? "");
  if (direct !== undefined) return direct;
  const help = "copy the whole URL from prisma dev again, or use the postgres:// one that it shows";
  throw setupError("the api_key of this prisma dev URL does not say where the database is", help);
}

function urlIn(key: string): string | undefined {
  try {
    const { databaseUrl } = JSON.parse(Buffer.from(key, "base64url").toString());
    return /^postgres(ql)?:/.test(databaseUrl) ? databaseUrl : undefined;
  } catch {
    return undefined;
  }
}
