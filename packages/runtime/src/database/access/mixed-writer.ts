import type { Batch, LinkWrite, RowWrite } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import { type Field, isUnsupported, type Model } from "../../schema/model.ts";
import { type AccessByModel, type Route, requiredUnsupported } from "./access.ts";
import { fieldsOf, type RowWriter } from "./rows.ts";
import { hasOtherSpellings, type Sql } from "./sql.ts";

interface Parts {
  readonly access: AccessByModel;
  readonly sql: Sql | undefined;
  readonly byClient: RowWriter;
  /** Undefined where the database cannot take batches in SQL. */
  readonly bySql: RowWriter | undefined;
  /** Names a relation to these fields that has no foreign key, as under `relationMode = "prisma"`. */
  emulatedKeyTo(model: Model, fields: readonly Field[]): Promise<string | undefined>;
  trace: ((line: string) => void) | undefined;
}

/** Writes a model by its route, unless only the other route can make one particular write. */
export class MixedWriter implements RowWriter {
  readonly #parts: Parts;
  readonly #explained = new Set<string>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  write(write: RowWrite): Promise<void> {
    return this.#guarded(write, (writer) => writer.write(write));
  }

  async insertOne(batch: Batch, select: readonly Field[]): Promise<StoredRow[]> {
    let saved: StoredRow[] = [];
    await this.#guarded({ ...batch, action: "insert" }, async (writer) => {
      saved = await writer.insertOne(batch, select);
    });
    return saved;
  }

  link(write: LinkWrite): Promise<void> {
    return this.#writerOf(this.#parts.access.ofLinks(write.relation)).link(write);
  }

  async #routeOf({ action, model, where, set }: RowWrite): Promise<Route> {
    const { access, sql, bySql, emulatedKeyTo } = this.#parts;
    const [by, fields] = [fieldsOf(where), fieldsOf(set)];
    const emulated = action === "update" ? await emulatedKeyTo(model, fields) : undefined;
    if (emulated) return this.#clientBecause(model, `only Prisma Client knows what becomes of ${emulated}`);
    const { reason, writesAreExtended } = access.of(model);
    if (reason === undefined) return "sql";

    const unsupported = fields.find(isUnsupported) ?? (action === "insert" ? requiredUnsupported(model) : undefined);
    if (unsupported) access.requireSql(model, unsupported);
    const onlySqlFindsRows = bySql && !writesAreExtended && (await hasOtherSpellings(sql, model, by));
    return unsupported || onlySqlFindsRows ? "sql" : this.#clientBecause(model, reason);
  }

  #clientBecause(model: Model, reason: string): Route {
    const line = `${model.name} goes through the client writer: ${reason}`;
    if (!this.#explained.has(line)) this.#parts.trace?.(line);
    this.#explained.add(line);
    return "client";
  }

  #writerOf(route: Route): RowWriter {
    return (route === "sql" && this.#parts.bySql) || this.#parts.byClient;
  }

  /** Lets the dialect make up for what the table's definition would do to the write. */
  async #guarded(write: RowWrite, send: (writer: RowWriter) => Promise<void>): Promise<void> {
    const { sql } = this.#parts;
    const route = await this.#routeOf(write);
    const writer = this.#writerOf(route);
    if (!sql || write.action === "delete") return send(writer);
    const table = await sql.catalog.table(write.model);
    const columns = fieldsOf(write.set).map(await sql.catalog.columns(write.model));
    return sql.dialect.constraints.guard({ ...write, table, columns, route }, () => send(writer));
  }
}
