// The first half of a reset.
import { Failure } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import { components } from "../../order/components.ts";
import { foreignKeys, type Model } from "../../schema/model.ts";
import { linkTable } from "../catalog/link-table.ts";
import type { StoredTable, TableName } from "../catalog/tables.ts";
import { type Context, needSql } from "../context.ts";
import { filledTables } from "./filled-tables.ts";
import type { ReferrerSearch } from "./referrers.ts";

/** A trigger may log each delete in another of the tables, which then has to be emptied again. */
const mostRounds = 3;

/** See `Writer.empty`. It uses SQL, so that no extension can turn a delete into something else. */
export async function emptyTables(context: Context, referrers: ReferrerSearch, models: readonly Model[]) {
  const sql = needSql(context, "reset");
  const { dialect, catalog } = sql;
  const byName = new Map(
    [...linkTablesOf(models), ...childrenFirst(models)].map((each) => [dialect.names.key(each), each]),
  );
  const tables = new Map<Model, StoredTable>();
  await catalog.withIncoming([...byName.values()]);
  for (const model of byName.values()) {
    const table = await catalog.table(model);
    if (table.hidden) throw cannotTell(`reset cannot empty ${model.name}`, table.hidden);
    tables.set(model, table);
  }
  const all = [...tables.keys()];
  const partitions = [...tables.values()].flatMap((table) => table.partitions ?? []);
  const going = new Set([...all, ...partitions].map((table) => dialect.names.key(table)));
  const stays = ({ from }: { from: TableName }) => !going.has(dialect.names.key(from));
  const kept = [...context.schema.models.values()].filter((model) => !model.view && stays({ from: model }));
  const needed = new Set(kept.flatMap(foreignKeys).map(({ related }) => related));
  const isReferredTo = (model: Model) => needed.has(model) || tables.get(model)?.incoming?.some(stays);
  // Then a delete does just what it says, and there is nothing to look for before it or after it.
  const isPlain = [...tables].every(([model, table]) => table.isPlain && !isReferredTo(model));

  let filled = isPlain && dialect.deleting.emptiesAtOnce ? all : await filledTables(sql, all);
  for (let round = 0; filled.length > 0; round++) {
    if (round === mostRounds) {
      const message = `rows of ${listed(filled.map(({ name }) => name))} are still there after their delete; a trigger may be the cause`;
      throw new Failure({ code: "database-error", message, help: "name such a model in --keep (keep in code)" });
    }
    for (const model of filled) {
      await referrers.warnOfBlindSpot(model);
      if (isReferredTo(model)) await refuseIfInUse(context, referrers, model, stays);
    }
    await dialect.deleting.empty(isPlain ? new Map([...tables].filter(([model]) => filled.includes(model))) : tables);
    filled = isPlain ? [] : await filledTables(sql, all);
  }
  return { models, partitions };
}

/** A link goes with either of its rows. */
function linkTablesOf(models: readonly Model[]): Model[] {
  const relations = models.flatMap((model) => [...model.relations.values()]).filter(({ links }) => links);
  return relations.map((relation) => linkTable(relation).model);
}

/** So that a foreign key which has no index finds an empty table. */
function childrenFirst(models: readonly Model[]): Model[] {
  const parentsOf = (model: Model) =>
    foreignKeys(model).flatMap(({ related }) => (models.includes(related) ? related : []));
  return components(models, parentsOf).flat().reverse();
}

async function refuseIfInUse(
  context: Context,
  referrers: ReferrerSearch,
  model: Model,
  stays: (key: { from: TableName }) => boolean,
): Promise<void> {
  const { identity, name } = model;
  const rows = await (context.sqlReader ?? context.clientReader).find({ model, select: identity });
  const identities = rows.map((row) => row.pick(identity));
  const { found, hidden } = await referrers.find({ model, identities, change: "delete", names: () => false }, stays);
  if (hidden[0]) throw cannotTell(`reset cannot tell whether the rows of ${name} are in use`, hidden[0]);
  if (found.length === 0) return;
  const users = listed([...new Set(found.map(({ through }) => through))]);
  const message = `reset cannot empty ${name}: its rows are in use by ${users}, which it does not empty`;
  const help = `add ${name} to --keep (keep in code), or first remove what refers to them`;
  throw new Failure({ code: "row-in-use", message, help });
}

function cannotTell(what: string, { reason, help }: { reason: string; help: string }): Failure {
  return new Failure({ code: "row-in-use", message: `${what}: ${reason}`, help });
}
