import { Failure, type Place } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/wording.ts";
import { type Batch, byRow, type LinkWrite, type RowWrite, type Write, type Writer } from "../reconcile/store.ts";
import type { Row, StoredRow } from "../reconcile/stored-row.ts";
import { autoIncrementField, type Field, isUnsupported, type Model } from "../schema/model.ts";
import { keyOf } from "../values/codecs.ts";
import { keepsMicroseconds } from "../values/microseconds.ts";
import type { Routes } from "./access/access.ts";
import { findLinks, findRows, unmask } from "./access/mixed-reader.ts";
import { fieldsOf, type RowAccess } from "./access/rows.ts";
import { relationsTo } from "./catalog/incoming-keys.ts";
import { DatabaseFailure, Swallowed } from "./connection/errors.ts";
import { needsTransaction } from "./connection/no-transaction.ts";
import { writingMethods } from "./connection/prisma.ts";
import type { RowStatement } from "./connection/session.ts";
import { emptyTables } from "./deleting/emptying.ts";
import type { ReferrerSearch } from "./deleting/referrers.ts";

/** The one place where rows are written. No write counts as done unless the database has taken each of its rows. */
export class CheckedWriter implements Writer {
  readonly #routes: Routes;
  readonly #referrers: ReferrerSearch;

  constructor(routes: Routes, referrers: ReferrerSearch) {
    this.#routes = routes;
    this.#referrers = referrers;
  }

  get inTransaction(): boolean {
    return this.#routes.session.inTransaction;
  }

  async runUserCode<T>(code: (prisma: object) => T): Promise<Awaited<T>> {
    return await code(await this.#routes.session.lend());
  }

  flush(): Promise<void> {
    return this.#routes.session.flush();
  }

  async write(write: Write): Promise<void> {
    switch (write.action) {
      case "insert":
      case "update":
        return this.#writeRows(write);
      case "delete":
        return this.#delete(write);
      case "link":
      case "unlink":
        return this.#writeLinks(write);
      case "insert together":
        return this.#insertTogether(write.batches);
      case "insert one":
        return this.#insertOne(write, write.select, write.receive);
    }
  }

  empty(models: readonly Model[]): Promise<void> {
    return emptyTables(this.#routes, this.#referrers, models);
  }

  async #writeRows(write: RowWrite): Promise<void> {
    const { model, set, size, placeOf } = write;
    const access = await this.#accessFor(write);
    if (model.linksOf && access === this.#routes.client) {
      const links = byRow(set, size).map(([owner = null, other = null], at) => ({
        owner,
        other,
        place: () => placeOf(at),
      }));
      return this.#writeLinks({ action: "link", relation: model.linksOf, links });
    }
    const isBulkInsert = write.action === "insert" && access !== this.#routes.client;
    await this.#guarded(write, isBulkInsert, async () => {
      if (isBulkInsert && (await this.#putOff(write))) return;
      await this.#send(model, await access.forRows(write), write.action);
    });
  }

  async #putOff(insert: Batch): Promise<boolean> {
    const { catalog, backlog, emptiness } = this.#routes.needSql("an insert");
    const { isPlain, columns } = await catalog.table(insert.model);
    const given = fieldsOf(insert.set).map(await catalog.columns(insert.model));
    const drawsIds = columns.some((column) => column.counted && !given.includes(column));
    emptiness.note([insert.model], false);
    return isPlain && backlog.takes(insert, drawsIds);
  }

  async #insertOne(batch: Batch, select: readonly Field[], receive: (row: StoredRow) => void): Promise<void> {
    const { model } = batch;
    const fields = [...new Set([...select, ...model.identity])];
    const saved = (await this.#insertOneBySql(batch, fields)) ?? (await this.#insertOneByClient(batch, fields));
    for (const row of saved) receive(row);
  }

  /** Nothing unless the row has what the client would lose. */
  async #insertOneBySql(batch: Batch, select: readonly Field[]): Promise<StoredRow[] | undefined> {
    const routes = this.#routes;
    const { model } = batch;
    const written = fieldsOf(batch.set);
    const isFine = [...written, ...model.identity].some(keepsMicroseconds) && !routes.whyClientWrites(model);
    const bulk = routes.sqlOnly(model, written, true) ?? (isFine ? routes.sql?.bulk : undefined);
    const keys: Row[] = [];
    const statement = await bulk?.forOne(batch, (identity) => keys.push(identity));
    if (!bulk || !statement) return undefined;
    await this.#guarded(batch, true, () => this.#send(model, [statement], "insert"));
    await this.flush();
    return bulk.find({ model, select, by: model.identity, keys });
  }

  async #insertOneByClient(batch: Batch, fields: readonly Field[]): Promise<StoredRow[]> {
    const { model } = batch;
    const saved: StoredRow[] = [];
    const known = fields.filter((field) => !isUnsupported(field));
    const statement = this.#routes.client.forOne(batch, known, (row) => saved.push(row));
    await this.#guarded(batch, false, () => this.#send(model, [statement], "insert"));
    await this.flush();
    await unmask(this.#routes, model, fields, saved);
    return saved;
  }

  async #insertTogether(batches: readonly Batch[]): Promise<void> {
    const { dialect, bulk } = this.#routes.needSql("a cycle of required relations");
    const [first] = batches;
    const accesses: RowAccess[] = [];
    for (const batch of batches) accesses.push(await this.#accessFor({ ...batch, action: "insert" }));
    const allBulk = accesses.every((access) => access === bulk);
    if (first && dialect.together && allBulk) {
      return this.#send(first.model, [await bulk.forTogether(batches, dialect.together)], "insert together");
    }
    await this.deferringForeignKeys([...new Set(batches.map(({ model }) => model))], async () => {
      for (const batch of batches) await this.#writeRows({ ...batch, action: "insert" });
    });
  }

  /** A count says little of a delete: one row may take another of the batch with it. So the rows are looked for. */
  async #delete(write: RowWrite): Promise<void> {
    const { model, where, size, placeOf } = write;
    await this.#send(model, await (await this.#accessFor(write)).forRows(write), "delete");
    const by = fieldsOf(where);
    const keys = byRow(where, size);
    const [left] = await findRows(this.#routes, { model, select: by, by, keys });
    if (!left) return;
    const index = keys.findIndex((key) => keyOf(key) === left.keyAt(by));
    throw await this.#swallowed(model, `a row of ${model.name} is still there after its delete`, placeOf(index));
  }

  async #writeLinks(write: LinkWrite): Promise<void> {
    const { action, relation, links } = write;
    const access = this.#routes.forLinks(relation);
    const subject = `the links of ${relation.model.name}.${relation.name}`;
    await this.#send(relation.model, await access.forLinks(write), action, subject);
    if (access !== this.#routes.client) return;

    const owners = [...new Set(links.map(({ owner }) => owner))];
    const stored = await findLinks(this.#routes, relation, owners);
    const pairs = new Set(stored.map(({ owner, other }) => keyOf([owner, other])));
    const missed = links.find(({ owner, other }) => pairs.has(keyOf([owner, other])) !== (action === "link"));
    const what = `a link of ${relation.name} was not ${action === "link" ? "made" : "removed"}`;
    if (missed) throw await this.#swallowed(relation.model, what, missed.place());
  }

  async #send(model: Model, statements: readonly RowStatement[], action: Write["action"], subject = model.name) {
    const { session, sql } = this.#routes;
    sql?.emptiness.note([model], false);
    // Even a plain table's other writes may cascade to one that has a trigger.
    if (action !== "insert" || !(await sql?.catalog.table(model))?.isPlain) sql?.emptiness.doubt();
    const counted = action !== "delete";
    const suspects = await this.suspects(model);
    const miscount = (count: number, size: number) =>
      new Swallowed(count > size ? "this row's write changed other rows too" : "this row was not written", suspects);
    for (const statement of statements) await session.write(subject, statement, counted ? miscount : undefined);
  }

  async #swallowed(model: Model, what: string, place: Place | undefined): Promise<Failure> {
    return new DatabaseFailure(new Swallowed(what, await this.suspects(model)), place);
  }

  async suspects(model: Model): Promise<string | undefined> {
    const table = await this.#routes.sql?.catalog.table(model);
    const suspects = [
      ...(table?.rowSecurity ? ["row-level security"] : []),
      ...(table?.triggers ? ["a trigger"] : []),
      ...(this.#routes.session.client.intercepts(model, writingMethods) ? ["a client extension"] : []),
    ];
    return listed(suspects, "or") || undefined;
  }

  async #accessFor({ action, model, where, set }: RowWrite): Promise<RowAccess> {
    const routes = this.#routes;
    const [by, fields] = [fieldsOf(where), fieldsOf(set)];
    const isReferenced = (field: Field) =>
      relationsTo(routes.schema, model).some(({ references }) => references.includes(field));
    if (action === "update" && fields.some(isReferenced)) {
      const emulated = (await this.#referrers.keysTo(model, fields)).find(({ enforced }) => !enforced);
      if (emulated) return routes.clientBecause(model, `only Prisma Client knows what becomes of ${emulated.name}`);
    }
    const sqlOnly = routes.sqlOnly(model, fields, action === "insert");
    if (sqlOnly) return sqlOnly;
    const isSeen = routes.session.client.intercepts(model, writingMethods);
    const onlySqlFinds = !isSeen && (await routes.hasOddSpellings(model, by));
    return (onlySqlFinds && routes.bulkFor([...by, ...fields])) || routes.forFields(model, [...by, ...fields]);
  }

  /** Sees to what a table's own definition would do to a write. With `overrides`, the statement sees to its ids. */
  async #guarded({ model, where, set, size, placeOf }: Batch, overrides: boolean, send: () => Promise<void>) {
    const { sql, session } = this.#routes;
    if (!sql) return send();
    const { dialect, catalog } = sql;
    const columns = fieldsOf(set).map(await catalog.columns(model));
    // MariaDB refuses such a value in an insert, but drops it without a word in an update of several rows.
    const computed = where.length > 0 && columns.find((column) => column.computed);
    if (computed) throw new DatabaseFailure(new Error(`cannot UPDATE generated column ${computed.name}`), placeOf(0));
    const counter = columns.find(({ alwaysCounted }) => alwaysCounted);
    if (counter && !overrides && dialect.takingValuesFor) {
      this.needTransaction(`this write to the identity column ${counter.name}`);
      return dialect.takingValuesFor(model, counter.name, send);
    }
    const ids = dialect.renumbersZero ? set.find(({ field }) => field === autoIncrementField(model)) : undefined;
    if (ids?.values.some((id) => id === 0 || id === "0")) throw needsTransaction(`the id 0 in ${model.name}`);
    if (!(await catalog.table(model)).replaces) return send();
    this.needTransaction(`${model.table}, which is ON CONFLICT REPLACE,`);

    const count = async () =>
      Number((await session.one(`SELECT count(*) AS count FROM ${dialect.table(model)}`)).count);
    const expected = (await count()) + (where.length === 0 ? size : 0);
    await send();
    if ((await count()) >= expected) return;
    const message = `a row from this one on would delete a stored row, because ${model.table} is ON CONFLICT REPLACE`;
    const help = "change the unique value that they share, or set the model's key to match on it";
    throw new Failure({ code: "database-error", message, help }, placeOf(0));
  }

  deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    this.needTransaction(`putting off the foreign keys of ${listed(models.map(({ name }) => name))}`);
    return this.#routes.sql?.dialect.deferringForeignKeys(models, writes) ?? writes();
  }

  needTransaction(what: string, otherwise?: string): void {
    if (!this.#routes.session.inTransaction) throw needsTransaction(what, otherwise);
  }

  async hasTriggers(model: Model): Promise<boolean> {
    return (await this.#routes.sql?.catalog.table(model))?.triggers === true;
  }

  async stampedFields(model: Model): Promise<Field[]> {
    const { columns = [] } = (await this.#routes.sql?.catalog.table(model)) ?? {};
    const names = columns.flatMap(({ name, stamped }) => (stamped ? name.toLowerCase() : []));
    return [...model.fields.values()].filter(({ column }) => names.includes(column.toLowerCase()));
  }

  async counters(model: Model): Promise<Field[]> {
    const { columns = [] } = (await this.#routes.sql?.catalog.table(model)) ?? {};
    const isCounted = ({ type, column }: Field) =>
      (type === "Int" || type === "BigInt") && columns.some(({ name, counted }) => counted && name === column);
    return [...model.fields.values()].filter((field) => field.generated?.[0] === "autoincrement" || isCounted(field));
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean) {
    return this.#routes.sql?.dialect.reserveIds(model, field, highest, isEmpty);
  }

  async advanceIds(model: Model, field: Field): Promise<void> {
    await this.#routes.sql?.backlog.advanceIds({ model, field });
  }
}
