import { Failure } from "../diagnostics/diagnostic.ts";
import { counted } from "../diagnostics/wording.ts";
import type { Batch, Links, Lookup, Row } from "../reconcile/store.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { codecFor, keyOf, storedValue } from "../values/codecs.ts";
import { DatabaseFailure } from "./errors.ts";
import { type Delegate, delegateOf, type JsonNulls } from "./prisma.ts";
import { type RowAccess, slicesOf } from "./row-access.ts";
import type { Session, Statement } from "./session.ts";

type Args = Record<string, unknown>;

/** Below the least that Prisma allows in one statement, which is SQLite's 999. */
const mostFilterValues = 900;

/** Reads and writes through the model API, where extensions see it. It works on every provider. */
export class ClientWriter implements RowAccess {
  readonly #session: Session;
  readonly #nulls: JsonNulls;

  constructor(session: Session, nulls: JsonNulls) {
    this.#session = session;
    this.#nulls = nulls;
  }

  async find({ model, select, scope, by = [], keys = [], nulls = [], limit }: Lookup): Promise<Row[]> {
    const always = [
      scope?.where ?? {},
      this.#equal(
        nulls,
        nulls.map(() => null),
      ),
    ];
    const filters = by.length === 0 ? [{}] : this.#filters(by, keys);
    const fields = [...new Set([...select, ...(select.some(isNullableJson) ? model.identity : [])])];
    const rows: Row[] = [];
    for (const filter of filters) {
      const where = { AND: [...always, filter] };
      const found = await this.#call(model, "findMany", { where, select: selecting(fields), take: limit });
      const jsonNulls = await this.#jsonNulls(model, where, select, found);
      for (const record of found) {
        const isJsonNull = (field: Field) => jsonNulls.get(field)?.has(keyOf(valuesOf(model.identity, record)));
        rows.push(
          valuesOf(select, record).map((value, i) => (value === null && isJsonNull(select[i]!) ? "null" : value)),
        );
      }
    }
    return rows;
  }

  /** The client gives `null` for both SQL NULL and JSON null. This finds the rows that have the latter. */
  async #jsonNulls(model: Model, where: Args, fields: readonly Field[], found: readonly Args[]) {
    const identities = new Map<Field, Set<Value>>();
    for (const field of fields.filter(
      (each) => isNullableJson(each) && found.some((record) => record[each.name] === null),
    )) {
      const args = { where: { AND: [where, this.#equal([field], ["null"])] }, select: selecting(model.identity) };
      const rows = await this.#call(model, "findMany", args);
      identities.set(field, new Set(rows.map((record) => keyOf(valuesOf(model.identity, record)))));
    }
    return identities;
  }

  async links(relation: Relation, owners: readonly Value[]): Promise<Row[]> {
    const { model, related, name } = relation;
    const select = { ...selecting(model.identity), [name]: { select: selecting(related.identity) } };
    const pairs: Row[] = [];
    for (const where of this.#filters(
      model.identity,
      owners.map((id) => [id]),
    )) {
      for (const record of await this.#call(model, "findMany", { where, select })) {
        const owner = valuesOf(model.identity, record);
        for (const other of record[name] as Args[]) pairs.push([...owner, ...valuesOf(related.identity, other)]);
      }
    }
    return pairs;
  }

  async insert(batch: Batch): Promise<void> {
    const { model, fields } = batch;
    // Within the parameter limit of MySQL, where a refused batch is undone only if it is one statement.
    for (const some of slicesOf(batch, Math.min(1000, Math.floor(30_000 / model.fields.size)))) {
      await this.#write(some, (rows) =>
        this.#statement(model, "createMany", { data: rows.map((row) => this.#data(fields, row)) }, rows.length),
      );
    }
  }

  async insertReturning({ model, fields, rows, placeOf }: Batch, select: readonly Field[]): Promise<Row> {
    const args = { data: this.#data(fields, rows[0]!), select: selecting(select) };
    try {
      return valuesOf(select, await this.#call(model, "create", args));
    } catch (error) {
      throw error instanceof DatabaseFailure && !error.place ? new DatabaseFailure(error, placeOf(0)) : error;
    }
  }

  async update(batch: Batch): Promise<void> {
    const { model, fields } = batch;
    const { identity } = model;
    for (const one of slicesOf(batch, 1)) {
      const [row = []] = one.rows;
      const args = { where: this.#equal(identity, row), data: this.#data(fields, row.slice(identity.length)) };
      await this.#write(one, () => this.#statement(model, "updateMany", args));
    }
  }

  async delete(batch: Batch): Promise<void> {
    const { model, fields } = batch;
    for (const some of slicesOf(batch, keysPerFilter(fields))) {
      await this.#write(some, (rows) =>
        this.#statement(model, "deleteMany", { where: this.#filters(fields, rows)[0] }, rows.length),
      );
    }
  }

  link(relation: Relation, links: Links): Promise<void> {
    return this.#relink("connect", relation, links);
  }

  unlink(relation: Relation, links: Links): Promise<void> {
    return this.#relink("disconnect", relation, links);
  }

  async #relink(how: string, { model, related, name }: Relation, links: Links): Promise<void> {
    for (let from = 0, to = 1; from < links.rows.length; from = to++) {
      const [owner] = links.rows[from]!;
      while (links.rows[to]?.[0] === owner && to - from < mostFilterValues) to++;
      const others = links.rows.slice(from, to).map(([, other]) => this.#data(related.identity, [other!]));
      const args = {
        where: this.#data(model.identity, [owner!]),
        data: { [name]: { [how]: others } },
        select: selecting(model.identity),
      };
      const place = links.placeOf(from);
      await this.#write({ rows: [[]], placeOf: () => place }, () => this.#statement(model, "update", args));
    }
  }

  #write({ rows, placeOf }: Links, statement: (rows: readonly Row[]) => Statement): Promise<void> {
    return this.#session.write({
      size: rows.length,
      placeOf,
      statement: (from, to) => statement(rows.slice(from, to)),
    });
  }

  #call<Method extends keyof Delegate>(model: Model, method: Method, args: Args) {
    return this.#session.run(this.#statement(model, method, args)) as ReturnType<Delegate[Method]>;
  }

  #statement(model: Model, method: keyof Delegate, args: Args, rows?: number): Statement {
    const delegate = delegateOf(this.#session.prisma, model);
    if (!delegate) {
      const message = `this Prisma client has no model ${model.name}`;
      throw new Failure({
        code: "stale-output",
        message,
        help: "run prisma generate, and pass the client of this schema",
      });
    }
    const label = `${model.name}.${method}${rows === undefined ? "" : ` (${counted(rows, "row")})`}`;
    return { label, run: () => delegate[method](args) };
  }

  #filters(by: readonly Field[], keys: readonly Row[]): Args[] {
    const [field] = by;
    const takesList = by.length === 1 && !field!.list && field!.type !== "Json" && field!.type !== "Boolean";
    return [...slicesOf({ rows: keys, placeOf: () => undefined }, keysPerFilter(by))].map(({ rows }) =>
      takesList
        ? { [field!.name]: { in: rows.map(([value]) => this.#value(field!, value!)) } }
        : { OR: rows.map((key) => this.#equal(by, key)) },
    );
  }

  #equal(fields: readonly Field[], values: Row): Args {
    return Object.fromEntries(fields.map((field, i) => [field.name, { equals: this.#value(field, values[i]!) }]));
  }

  #data(fields: readonly Field[], values: Row): Args {
    return Object.fromEntries(fields.map((field, i) => [field.name, this.#value(field, values[i]!)]));
  }

  #value(field: Field, value: Value): unknown {
    if (field.type === "Json" && !field.list && field.provider !== "mongodb") {
      if (value === null || value === "null") return value === null ? this.#nulls.DbNull : this.#nulls.JsonNull;
    }
    if (value === null) return null;
    // As they are, the client would take these for its own markers, drop the key, or lose the last digit.
    if (field.type === "Json" && !field.list && /^-?\d|^"(Db|Json|Any)Null"$|"(__proto__|\$type)":/.test(String(value)))
      return tagged("Json", value);
    if (field.type === "Float" && !field.list && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER)
      return tagged("Decimal", value);
    return codecFor(field).toClient(value);
  }
}

/** A value in the form in which the client sends it on. */
function tagged(type: string, value: Value): object {
  return { toJSON: () => ({ $type: type, value: String(value) }) };
}

/** SQLite also limits how deep an expression may be, and each OR adds a level. */
function keysPerFilter(by: readonly Field[]): number {
  return Math.floor(mostFilterValues / by.length);
}

function isNullableJson({ type, optional, provider }: Field): boolean {
  return type === "Json" && optional === true && provider !== "mongodb";
}

function selecting(fields: readonly Field[]): Args {
  return Object.fromEntries(fields.map(({ name }) => [name, true]));
}

function valuesOf(fields: readonly Field[], record: Args): Value[] {
  return fields.map((field) => {
    const value = record[field.name];
    if (value === null || value === undefined) return field.type === "Json" && !field.optional ? "null" : null;
    return storedValue(codecFor(field).fromClient(value), value);
  });
}
