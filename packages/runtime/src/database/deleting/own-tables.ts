// Which tables a reset may empty.
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Model } from "../../schema/model.ts";
import { linkTable } from "../catalog/link-table.ts";
import type { TableName } from "../catalog/tables.ts";
import { type Context, needSql } from "../context.ts";

/**
 * The models' tables and their tables of links, less those that Prisma does not manage, which are named in a note each.
 * `external` is the Prisma config's `tables.external`.
 */
export async function ownTables(
  context: Context,
  models: readonly Model[],
  external: readonly string[],
): Promise<Model[]> {
  const { dialect, catalog } = needSql(context, "reset");
  const { key } = dialect.names;
  const externalKeys = new Set(external.flatMap(meaningsOf).map(key));
  const isPrisma8 = !context.session.connection.models;
  const whyExternal = isPrisma8 ? "external or observed in the contract" : "in the Prisma config's tables.external";
  await catalog.withIncoming([...models, ...linkTablesOf(models)]);

  function isOwn(model: Model): boolean {
    const isExternal = externalKeys.has(key(model)) ? whyExternal : undefined;
    const isPrismas = model.table === "_prisma_migrations" ? "Prisma's record of migrations" : undefined;
    const what = isExternal ?? isPrismas ?? catalog.known(model)?.kind;
    if (what) context.warn({ code: "kept-table", message: `reset does not empty ${model.name}, which is ${what}` });
    return what === undefined;
  }
  const own = models.filter(isOwn);
  const tables = new Map([...linkTablesOf(own).filter(isOwn), ...own].map((model) => [key(model), model]));

  const kept = [...context.schema.models.values()].map(key).filter((each) => !tables.has(each));
  const staying = new Set([...kept, ...externalKeys]);
  for (const model of tables.values()) {
    const { hidden, partitions = [] } = await catalog.table(model);
    if (hidden) throw cannotEmpty(model, hidden.reason, hidden.help);
    catalog.requireRollback(model);
    const described = await catalog.tables(partitions);
    const foreign = partitions.find((each, i) => staying.has(key(each)) || described[i]?.kind);
    if (foreign) {
      throw cannotEmpty(
        model,
        `its rows include those of ${foreign.table}, which is to be kept`,
        `add ${model.name} to --keep (in code, the option keep)`,
      );
    }
  }
  return [...tables.values()];
}

/** Prisma's config names a table with its schema even where the models name none, and the client may use another. */
function meaningsOf(entry: string): TableName[] {
  const [, schema, table] = /^([^.]+)\.(.+)$/.exec(entry) ?? [];
  if (table === undefined) return [{ table: entry }];
  return [{ table: entry }, { schema, table }, ...(schema === "public" ? [{ table }] : [])];
}

/** A link goes with either of its rows. */
function linkTablesOf(models: readonly Model[]): Model[] {
  const relations = models.flatMap((model) => [...model.relations.values()]).filter(({ links }) => links);
  return relations.map((relation) => linkTable(relation).model);
}

function cannotEmpty({ name }: Model, reason: string, help: string): Failure {
  return new Failure({ code: "row-in-use", message: `reset cannot empty ${name}: ${reason}`, help });
}
