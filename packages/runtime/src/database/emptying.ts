// The first half of a reset.
import { Failure } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/wording.ts";
import { components } from "../order/components.ts";
import { inBatches } from "../reconcile/lookup.ts";
import { foreignKeys, type Model } from "../schema/model.ts";
import type { Dialect } from "./dialect.ts";
import type { IncomingKey } from "./incoming-keys.ts";
import { linkTable } from "./link-table.ts";
import type { ReferrerSearch } from "./referrers.ts";
import type { Routes } from "./routes.ts";
import type { Session } from "./session.ts";

/** A trigger may log each delete in another of the tables, which then has to be emptied again. */
const mostRounds = 3;

/** See `Writer.empty`. It uses SQL, so that no extension can turn a delete into something else. */
export async function emptyTables(routes: Routes, referrers: ReferrerSearch, models: readonly Model[]): Promise<void> {
  const { session } = routes;
  const { dialect } = routes.needSql("reset");
  const tables = [...linkTablesOf(models), ...childrenFirst(models)];
  for (const table of tables) {
    const hidden = await dialect.whyHidden?.(table);
    if (hidden) throw cannotTell(`reset cannot empty ${table.name}`, hidden);
  }
  const partitions = (await dialect.partitionsOf?.(tables)) ?? [];
  const going = new Set([...tables, ...partitions].map((table) => dialect.table(table)));
  const stays = ({ from }: IncomingKey) => !going.has(dialect.table(from));

  let filled = await withRows(session, dialect, tables);
  for (let round = 0; filled.length > 0; round++) {
    if (round === mostRounds) {
      const message = `rows of ${listed(filled.map(({ name }) => name))} are still there after their delete; a trigger may be the cause`;
      throw new Failure({ code: "database-error", message, help: "name such a model in --keep (keep in code)" });
    }
    for (const model of filled) await refuseIfInUse(routes, referrers, model, stays);
    if (dialect.empty) await dialect.empty(tables);
    else {
      await dialect.deferringForeignKeys([], async () => {
        for (const table of tables) await session.execute(`DELETE FROM ${dialect.table(table)}`);
      });
    }
    filled = await withRows(session, dialect, tables);
  }
  await dialect.restartIds(models);
}

/** A link goes with either of its rows. */
function linkTablesOf(models: readonly Model[]): Model[] {
  const relations = models.flatMap((model) => [...model.relations.values()]).filter(({ links }) => links);
  const all = relations.map((relation) => linkTable(relation).model);
  return [...new Map(all.map((table) => [`${table.schema} ${table.table}`, table])).values()];
}

/** So that a foreign key which has no index finds an empty table. */
function childrenFirst(models: readonly Model[]): Model[] {
  const parentsOf = (model: Model) =>
    foreignKeys(model).flatMap(({ related }) => (models.includes(related) ? related : []));
  return components(models, parentsOf).flat().reverse();
}

async function withRows(session: Session, dialect: Dialect, tables: readonly Model[]): Promise<Model[]> {
  const filled: Model[] = [];
  for (const some of inBatches(tables, 500)) {
    const probes = some.map((table, i) => `(SELECT 1 FROM ${dialect.table(table)} LIMIT 1) AS c${i}`);
    const row = await session.one(`SELECT ${probes.join(", ")}`);
    filled.push(...some.filter((_, i) => row[`c${i}`] !== null));
  }
  return filled;
}

async function refuseIfInUse(
  routes: Routes,
  referrers: ReferrerSearch,
  model: Model,
  stays: (key: IncomingKey) => boolean,
): Promise<void> {
  const { identity, name } = model;
  const isReferredTo = (await referrers.keysTo(model, "delete")).some(stays);
  const access = routes.bulkFor(identity) ?? routes.client;
  const rows = isReferredTo ? await access.find({ model, select: identity }) : [];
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
