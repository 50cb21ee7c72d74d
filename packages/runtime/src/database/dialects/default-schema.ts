// SQL has to reach the same tables as the model API, whose schema is a setting of the client.
import { setupError } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import type { Model } from "../../schema/model.ts";
import { selecting } from "../access/client-values.ts";
import type { Session } from "../connection/session.ts";
import type { Opening } from "./dialect.ts";

/** By client, since a client keeps its schema for life. */
const known = new WeakMap<object, string | undefined>();

export async function oncePerClient(session: Session, find: () => Promise<string | undefined>) {
  const { identity } = session.connection.driver;
  if (!known.has(identity)) known.set(identity, await find());
  return known.get(identity);
}

/**
 * For a client that does not tell its schema: reads a table through the model API, and asks the database where that
 * table may be. `schemasWith` gives the candidates. Gives undefined if every model names a schema of its own.
 */
export async function schemaOfModelApi(
  session: Session,
  { schema, models }: Opening,
  schemasWith: (model: Model) => Promise<string[]>,
): Promise<string | undefined> {
  const isUsable = (model: Model) => model.schema === undefined && !model.linksOf && model.identity.length > 0;
  const model = [...models, ...schema.models.values()].find(isUsable);
  const api = model && session.connection.models?.apiOf(model);
  if (!api) return undefined;
  await session.run({
    label: `${model.name}.findMany`,
    run: () => api.findMany({ take: 1, select: selecting(model.identity) }),
  });
  const candidates = await schemasWith(model);
  if (candidates.length === 1) return candidates[0];
  const message = `it cannot be told which table ${model.table} this client uses${candidates.length > 0 ? `: the one in ${listed(candidates, "or")}` : ""}`;
  throw setupError(
    message,
    "use a client with @prisma/adapter-pg, or with @prisma/adapter-mariadb and a pool of its own",
  );
}
