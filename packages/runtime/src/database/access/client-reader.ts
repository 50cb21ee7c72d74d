import { isRecord } from "../../config/expectations.ts";
import type { Link, Lookup } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Args } from "../connection/driver.ts";
import { selecting, storedRowOf } from "./client-values.ts";
import type { ModelCalls } from "./model-calls.ts";
import type { RowReader } from "./rows.ts";

/** Reads through the model API, where extensions see it. It applies a lookup's Prisma filters, and ignores its SQL. */
export class ClientReader implements RowReader {
  readonly #calls: ModelCalls;

  constructor(calls: ModelCalls) {
    this.#calls = calls;
  }

  async find({ model, select, filters = [], by = [], keys = [], nulls = [], limit }: Lookup): Promise<StoredRow[]> {
    const always = [
      ...filters.flatMap((filter) => ("where" in filter ? filter.where : [])),
      ...nulls.map((field) => this.#calls.args.equal([field], [null])),
    ];
    const fields = [...new Set([...select, ...(select.some(isNullableJson) ? model.identity : [])])];
    const found: StoredRow[][] = [];
    for (const filter of by.length === 0 ? [{}] : this.#calls.among(by, keys)) {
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
    const isJsonNull = { AND: [where, this.#calls.args.equal([field], ["null"])] };
    const found = await this.#findMany(model, model.identity, { where: isJsonNull });
    const identities = new Set(found.map((row) => row.keyAt(model.identity)));
    for (const row of doubtful) if (identities.has(row.keyAt(model.identity))) row.set(field, "null");
  }

  async links({ model, related, name }: Relation, owners: readonly Value[]): Promise<Link[]> {
    const select = { ...selecting(model.identity), [name]: { select: selecting(related.identity) } };
    const idOf = ({ identity }: Model, record: Args) => storedRowOf(identity, record).keyAt(identity);
    const links: Link[] = [];
    for (const where of this.#calls.among(
      model.identity,
      owners.map((id) => [id]),
    )) {
      const records = await this.#calls.session.run(
        this.#calls.call(model, "findMany", (api) => api.findMany({ where, select })),
      );
      for (const record of records) {
        const others = [record[name]].flat().filter(isRecord);
        for (const other of others) links.push({ owner: idOf(model, record), other: idOf(related, other) });
      }
    }
    return links;
  }

  async #findMany(model: Model, fields: readonly Field[], args: Args): Promise<StoredRow[]> {
    const call = this.#calls.call(model, "findMany", (api) => api.findMany({ ...args, select: selecting(fields) }));
    return (await this.#calls.session.run(call)).map((record) => storedRowOf(fields, record));
  }
}

function isNullableJson({ type, optional, provider }: Field): boolean {
  return type === "Json" && optional === true && provider !== "mongodb";
}
