// The first half of a reset. It uses SQL, so that no extension can turn a delete into something else.
import { Failure } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import { components } from "../../order/components.ts";
import type { Model } from "../../schema/model.ts";
import { type IncomingKey, incomingKeys } from "../catalog/incoming-keys.ts";
import { rowCounts } from "../catalog/row-counts.ts";
import { type Context, needSql } from "../context.ts";
import type { TableGroup } from "../dialects/dialect.ts";
import { isSafeUnseen, type ReferrerSearch } from "../referrers.ts";
import { mayBeSlow, missingIndex, mostCounted } from "./missing-indexes.ts";
import { withoutNewOrphans } from "./orphans.ts";

/** A model's table, with the keys to it from tables that are emptied too, and from tables that stay. */
interface Target {
  readonly model: Model;
  readonly inside: readonly IncomingKey[];
  readonly outside: readonly IncomingKey[];
}

/** Locks these tables and deletes their rows. It fails if a row of any other table refers to one of them. */
export class Emptying {
  readonly #context: Context;
  readonly #sql: NonNullable<Context["sql"]>;
  readonly #referrers: ReferrerSearch;
  readonly #tables: readonly Model[];
  /** Each table by its own key, and by those of its partitions. */
  readonly #byKey: ReadonlyMap<string, Model>;
  /** The most rows that each table has had. A deleted row may still cost a scan. */
  readonly #sizes = new Map<Model | undefined, number>();

  constructor(context: Context, referrers: ReferrerSearch, tables: readonly Model[]) {
    this.#context = context;
    this.#sql = needSql(context, "reset");
    this.#referrers = referrers;
    this.#tables = tables;
    const { dialect, catalog } = this.#sql;
    const partitions = tables.flatMap((model) =>
      (catalog.known(model)?.partitions ?? []).map((name) => ({ name, model })),
    );
    const all = [...partitions, ...tables.map((model) => ({ name: model, model }))];
    this.#byKey = new Map(all.map(({ name, model }) => [dialect.names.key(name), model]));
  }

  async run(): Promise<void> {
    const { dialect, catalog } = this.#sql;
    const { deleting, constraints } = dialect;
    await deleting.lockTables?.(this.#tables);
    const targets = new Map<Model | undefined, Target>();
    for (const model of this.#tables) targets.set(model, await this.#targetOf(model));

    // Referrers come first. Tables with triggers come early, since a trigger may write rows that refer to any other.
    const triggered = this.#tables.filter((model) => catalog.known(model)?.triggers);
    const groups = components(
      [...triggered, ...this.#tables].map((model) => targets.get(model)!),
      ({ inside }) => inside.map((key) => targets.get(this.#holderOf(key))!),
    );

    const outside = [...targets.values()].flatMap(({ model, outside }) =>
      outside.map((key) => ({ ...key, to: model })),
    );
    const others = triggered.length > 0 ? ((await deleting.allKeys?.()) ?? []) : [];
    const unchecked = [
      ...outside,
      ...others.filter((key) => !this.#holderOf(key) && !this.#holderOf({ from: key.to })),
    ];
    await withoutNewOrphans(this.#sql, constraints.skipsChecks ? unchecked : [], () =>
      this.#empty(groups, triggered.length),
    );
  }

  #holderOf({ from }: Pick<IncomingKey, "from">): Model | undefined {
    return this.#byKey.get(this.#sql.dialect.names.key(from));
  }

  async #targetOf(model: Model): Promise<Target> {
    const keys = await incomingKeys(this.#context.schema, this.#sql, model);
    // A view has no rows of its own.
    const stays = (key: IncomingKey) => !this.#holderOf(key) && this.#sql.catalog.known(key.from)?.kind !== "a view";
    return { model, inside: keys.filter((key) => this.#holderOf(key)), outside: keys.filter(stays) };
  }

  /** Deletes until no table has a row. Each table with triggers may fill the tables before it once more. */
  async #empty(groups: readonly Target[][], triggered: number): Promise<void> {
    const { deleting } = this.#sql.dialect;
    const turns = new Map<Target[], number>();
    for (;;) {
      const counts = await this.#count();
      const filled = groups.filter((group) => group.some(({ model }) => counts.get(model)));
      if (filled.length === 0) return;
      // All tables go at once, unless the delete of one has to be seen before the next is prepared.
      const mayNeedIndexes = filled.flat().some((target) => this.#keysWorthIndexing(target).length > 0);
      const next = triggered > 0 || mayNeedIndexes ? filled.slice(0, 1) : filled;
      for (const group of next) {
        const turn = (turns.get(group) ?? 0) + 1;
        if (turn > triggered + 2) throw stillThere(group.filter(({ model }) => counts.get(model)));
        turns.set(group, turn);
      }
      await this.#delete(next, counts);
      if (next === filled && deleting.lockTables) return;
    }
  }

  /** Where tables cannot be locked, this locks the gaps of empty ones, and sees rows past the snapshot. */
  async #count(): Promise<Map<Model, number>> {
    const { indexes, lockTables, locks } = this.#sql.dialect.deleting;
    const counts = await rowCounts(
      this.#sql,
      this.#tables,
      indexes ? mostCounted : 1,
      lockTables ? "" : locks?.exclusive,
    );
    for (const [model, rows] of counts) this.#sizes.set(model, Math.max(rows, this.#sizes.get(model) ?? 0));
    return counts;
  }

  #keysWorthIndexing({ model, inside, outside }: Target) {
    const deleted = this.#sizes.get(model) ?? 0;
    return [...inside, ...outside].flatMap((key) =>
      key.enforced && mayBeSlow(deleted, this.#sizes.get(this.#holderOf(key))) ? key.enforced : [],
    );
  }

  async #delete(groups: readonly Target[][], counts: ReadonlyMap<Model, number>): Promise<void> {
    const { indexes, deleteAll } = this.#sql.dialect.deleting;
    const filled = groups.flat().filter(({ model }) => counts.get(model));
    for (const target of filled) await this.#refuseIfInUse(target);

    const drops: (() => Promise<void>)[] = [];
    for (const key of filled.flatMap((target) => this.#keysWorthIndexing(target))) {
      if (!indexes || (await indexes.has(key))) continue;
      const drop = this.#sql.catalog.known(key.from)?.hidden
        ? undefined
        : await indexes.add(key, `seedbed_reset_${drops.length}`);
      if (drop) drops.push(drop);
      else this.#context.warn(missingIndex(this.#sql, key));
    }
    await deleteAll(groups.map((group) => this.#tableGroupOf(group, counts)));
    for (const drop of drops) await drop();
  }

  #tableGroupOf(group: readonly Target[], counts: ReadonlyMap<Model, number>): TableGroup {
    const tables = group.map(({ model }) => model);
    const within = group.flatMap(({ inside }) => inside).filter((key) => tables.includes(this.#holderOf(key)!));
    const rows = tables.reduce((sum, model) => sum + (counts.get(model) ?? 0), 0);
    return { tables, rows, keys: within.flatMap(({ enforced }) => enforced ?? []) };
  }

  async #refuseIfInUse({ model, outside }: Target): Promise<void> {
    const { session, dialect, catalog } = this.#sql;
    const { names, deleting } = dialect;
    await this.#referrers.warnOfBlindSpot(model);
    const users = new Set<string>();
    for (const key of outside) {
      const hidden = catalog.known(key.from)?.hidden;
      if (hidden && isSafeUnseen(key, "delete")) continue;
      if (hidden)
        throw inUse(`reset cannot tell whether the rows of ${model.name} are in use: ${hidden.reason}`, hidden.help);
      const on = key.columns.map(({ own, reference }) => `other.${names.quote(reference)} = own.${names.quote(own)}`);
      const join = `${names.table(key.from)} own JOIN ${names.table(model)} other ON ${on.join(" AND ")}`;
      if ((await session.query(`SELECT 1 FROM ${join} LIMIT 1 ${deleting.locks?.latest ?? ""}`)).length > 0)
        users.add(key.name);
    }
    if (users.size === 0) return;
    const message = `reset cannot empty ${model.name}: its rows are in use by ${listed([...users])}, which it does not empty`;
    throw inUse(message, `add ${model.name} to --keep (in code, the option keep), or first remove what refers to them`);
  }
}

function inUse(message: string, help: string): Failure {
  return new Failure({ code: "row-in-use", message, help });
}

function stillThere(targets: readonly Target[]): Failure {
  const message = `rows of ${listed(targets.map(({ model }) => model.name))} are still there after their delete; a trigger may be the cause`;
  return new Failure({
    code: "database-error",
    message,
    help: "name such a model in --keep (in code, the option keep)",
  });
}
