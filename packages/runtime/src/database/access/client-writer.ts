import { grouped, inBatches } from "../../collections/lists.ts";
import { isRecord } from "../../config/expectations.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import { type Batch, byRow, type Link, type LinkWrite, type Lookup, type RowWrite } from "../../reconcile/store.ts";
import type { Row, StoredRow } from "../../reconcile/stored-row.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Args, JsonNulls, ModelApi } from "../connection/prisma.ts";
import type { RowStatement, Session, Statement } from "../connection/session.ts";
import { Arguments, selecting, storedRowOf } from "./client-values.ts";
import { fieldsOf, type RowAccess, sliceOf, slicesOf } from "./rows.ts";

/** Below the least that a database allows in one statement, which is SQLite's 999. */
const mostFilterValues = 900;

/** Reads and writes through the model API, where extensions see it. It works on every provider. */
export class ClientWriter implements RowAccess {
  readonly #session: Session;
  readonly #args: Arguments;
  readonly #watch: (batch: Batch) => void;

  /** `watch` sees each batch before it is written, and may refuse it. */
  constructor(session: Session, nulls: JsonNulls, watch: (batch: Batch) => void) {
    this.#watch = watch;
    this.#session = session;
    this.#args = new Arguments(nulls);
  }

  async find({ model, select, filters = [], by = [], keys = [], nulls = [], limit }: Lookup): Promise<StoredRow[]> {
    const always = [
      ...filters.flatMap((filter) => ("where" in filter ? filter.where : [])),
      ...nulls.map((field) => this.#args.equal([field], [null])),
    ];
    const fields = [...new Set([...select, ...(select.some(isNullableJson) ? model.identity : [])])];
    const found: StoredRow[][] = [];
    for (const filter of by.length === 0 ? [{}] : this.#among(by, keys)) {
      const where = { AND: [...always, filter] };
      // With strictUndefinedChecks, no argument may be undefined.
      const rows = await this.#findMany(model, fields, { where, ...(limit && { take: limit }) });
      for (const field of select.filter(isNullableJson)) await this.#markJsonNulls(model, field, where, rows);
      found.push(rows);
    }
    return found.flat();
  }

  /** The client gives `null` for both SQL NULL and JSON null. This finds the rows that have the latter. */
  async #markJsonNulls(model: Model, field: Field, where: Args, rows: readonly StoredRow[]): Promise<void> {
    const doubtful = rows.filter((row) => row.get(field) === null);
    if (doubtful.length === 0) return;
    const isJsonNull = { AND: [where, this.#args.equal([field], ["null"])] };
    const found = await this.#findMany(model, model.identity, { where: isJsonNull });
    const identities = new Set(found.map((row) => row.keyAt(model.identity)));
    for (const row of doubtful) if (identities.has(row.keyAt(model.identity))) row.set(field, "null");
  }

  async links({ model, related, name }: Relation, owners: readonly Value[]): Promise<Link[]> {
    const select = { ...selecting(model.identity), [name]: { select: selecting(related.identity) } };
    const idOf = ({ identity }: Model, record: Args) => storedRowOf(identity, record).keyAt(identity);
    const links: Link[] = [];
    for (const where of this.#among(
      model.identity,
      owners.map((id) => [id]),
    )) {
      const records = await this.#session.run(this.#call(model, "findMany", (api) => api.findMany({ where, select })));
      for (const record of records) {
        const others = [record[name]].flat().filter(isRecord);
        for (const other of others) links.push({ owner: idOf(model, record), other: idOf(related, other) });
      }
    }
    return links;
  }

  async forRows(write: RowWrite): Promise<RowStatement[]> {
    const { action, model } = write;
    this.#watch(write);
    const [by, fields] = [fieldsOf(write.where), fieldsOf(write.set)];
    const data = ({ set, size }: Batch) => byRow(set, size).map((row) => this.#args.data(fields, row));
    const where = (batch: Batch) => this.#args.among(by, byRow(batch.where, batch.size));
    const { method, most, send } = {
      insert: {
        method: "createMany",
        // Within the parameter limit of MySQL, where a refused batch is undone only if it is one statement.
        most: Math.min(1000, Math.floor((this.#session.client.mostParams ?? 30_000) / model.fields.size) || 1),
        send: (api: ModelApi, batch: Batch) => api.createMany({ data: data(batch) }),
      },
      update: {
        method: "updateMany",
        most: 1,
        send: (api: ModelApi, { where, set }: Batch) =>
          api.updateMany({
            where: this.#args.equal(by, byRow(where, 1).flat()),
            data: this.#args.data(fields, byRow(set, 1).flat()),
          }),
      },
      delete: {
        method: "deleteMany",
        most: this.#perFilter(by.length),
        send: (api: ModelApi, batch: Batch) => api.deleteMany({ where: where(batch) }),
      },
    }[action];

    return slicesOf(write, most).map((batch) => ({
      size: batch.size,
      placeOf: batch.placeOf,
      statement: (from, to) => {
        const label = most === 1 ? method : `${method} (${counted(to - from, "row")})`;
        return this.#call(model, label, async (api) => countIn(await send(api, sliceOf(batch, from, to))));
      },
    }));
  }

  /** Inserts one row, and hands these fields of it to `receive`. */
  forOne(batch: Batch, select: readonly Field[], receive: (row: StoredRow) => void): RowStatement {
    const { model, set, placeOf } = batch;
    this.#watch(batch);
    const args = { data: this.#args.data(fieldsOf(set), byRow(set, 1).flat()), select: selecting(select) };
    const create = async (api: ModelApi) => {
      const record: unknown = await api.create(args);
      if (isRecord(record)) receive(storedRowOf(select, record));
      return Number(isRecord(record));
    };
    return { size: 1, placeOf, statement: () => this.#call(model, "create", create) };
  }

  /** The model API does not say how many links it has changed. */
  async forLinks({ action, relation, links }: LinkWrite): Promise<RowStatement[]> {
    const { model, related, name } = relation;
    return [...grouped(links, ({ owner }) => owner)].flatMap(([owner, all]) =>
      [...inBatches(all, this.#perFilter(2))].map((some) => {
        const others = some.map(({ other }) => this.#args.data(related.identity, [other]));
        const args = {
          where: this.#args.data(model.identity, [owner]),
          data: { [name]: { [action === "link" ? "connect" : "disconnect"]: others } },
          select: selecting(model.identity),
        };
        const update = (api: ModelApi) => api.update(args).then(() => undefined);
        return { size: 1, placeOf: all[0].place, statement: () => this.#call(model, "update", update) };
      }),
    );
  }

  async #findMany(model: Model, fields: readonly Field[], args: Args): Promise<StoredRow[]> {
    const call = this.#call(model, "findMany", (api) => api.findMany({ ...args, select: selecting(fields) }));
    return (await this.#session.run(call)).map((record) => storedRowOf(fields, record));
  }

  #call<T>(model: Model, label: string, send: (api: ModelApi) => Promise<T>): Statement<T> {
    const api = this.#session.client.apiOf(model);
    if (api) return { label: `${model.name}.${label}`, run: () => send(api) };
    const message = `this Prisma client has no model ${model.name}`;
    const help = "run prisma generate, and pass the client of this schema";
    throw new Failure({ code: "stale-output", message, help });
  }

  #among(by: readonly Field[], keys: readonly Row[]): Args[] {
    return [...inBatches(keys, this.#perFilter(by.length))].map((some) => this.#args.among(by, some));
  }

  /** How many keys of so many values fit. SQLite also limits how deep an expression may be, and each OR adds a level. */
  #perFilter(width: number): number {
    return Math.floor((this.#session.client.mostParams ?? mostFilterValues) / width);
  }
}

/** An extension may answer with anything, and then only a look at the rows tells. */
function countIn(result: unknown): number | undefined {
  return isRecord(result) && typeof result.count === "number" ? result.count : undefined;
}

function isNullableJson({ type, optional, provider }: Field): boolean {
  return type === "Json" && optional === true && provider !== "mongodb";
}
