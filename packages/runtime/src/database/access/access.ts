import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import { cutTime, namesRows } from "../../reconcile/cut-times.ts";
import type { Batch } from "../../reconcile/store.ts";
import { type Field, isUnsupported, type Model, type Relation, type Schema } from "../../schema/model.ts";
import { hasMicroseconds } from "../../values/microseconds.ts";
import { Catalog } from "../catalog/catalog.ts";
import { StoredRelations } from "../catalog/stored-relations.ts";
import { type JsonNulls, type ModelApi, usedMethods, writingMethods } from "../connection/prisma.ts";
import type { Session } from "../connection/session.ts";
import type { Dialect } from "../dialects/dialect.ts";
import { Emptiness } from "../fast-paths/empty-tables.ts";
import { ReadAhead } from "../fast-paths/read-ahead.ts";
import { Backlog } from "../fast-paths/write-queue.ts";
import { ClientWriter } from "./client-writer.ts";
import type { RowAccess } from "./rows.ts";
import { BulkWriter } from "./sql-writer.ts";

export interface RouteOptions {
  readonly schema: Schema;
  /** The models that the work is about. */
  readonly models: readonly Model[];
  readonly nulls: JsonNulls;
  /** Why every row must go through the model API, if it must. */
  readonly whyClient: string | undefined;
  warn(problem: Problem): void;
  trace?: ((line: string) => void) | undefined;
}

/** What there is on a database that has a dialect. */
export interface Sql {
  readonly dialect: Dialect;
  readonly catalog: Catalog;
  readonly bulk: BulkWriter;
  readonly relations: StoredRelations;
  readonly emptiness: Emptiness;
  readonly backlog: Backlog;
  readonly ahead: ReadAhead;
}

/** The ways to a transaction's rows, and the choice between them: the bulk writer if it can, else the client writer. */
export class Routes {
  readonly session: Session;
  readonly schema: Schema;
  readonly client: ClientWriter;
  readonly sql: Sql | undefined;
  readonly #options: RouteOptions;
  readonly #explained = new Set<string>();
  /** The fields that the run's files give. */
  readonly #given = new Set<Field>();

  constructor(session: Session, dialect: Dialect | undefined, options: RouteOptions) {
    this.session = session;
    this.schema = options.schema;
    this.client = new ClientWriter(session, options.nulls, (batch) => this.#watchClient(batch));
    this.#options = options;
    if (dialect) {
      const catalog = new Catalog(dialect, options.models);
      const relations = new StoredRelations(options.schema, dialect, catalog);
      const bulk = new BulkWriter(dialect, catalog, this.client);
      const emptiness = new Emptiness(session, dialect, options.models);
      const [backlog, ahead] = [new Backlog(session, dialect, bulk), new ReadAhead(dialect, catalog, bulk)];
      this.sql = { dialect, catalog, relations, bulk, emptiness, backlog, ahead };
    }
  }

  forFields(model: Model, fields: readonly Field[]): RowAccess {
    const reason = this.#whyClient(model) ?? this.#whyNotBulk(fields.length > 0 ? fields : model.identity);
    return reason === undefined && this.sql ? this.sql.bulk : this.clientBecause(model, reason);
  }

  /** An extension that sees only reads leaves the writes to the bulk writer. */
  forReading(model: Model, fields: readonly Field[]): RowAccess {
    return this.session.client.intercepts(model, ["findMany"]) ? this.client : this.forFields(model, fields);
  }

  #whyClient(model: Model): string | undefined {
    const ends = model.linksOf ? [model.linksOf.model, model.linksOf.related] : [model];
    return this.#options.whyClient ?? this.#whySeen(ends, writingMethods);
  }

  #whySeen(models: readonly Model[], methods: readonly (keyof ModelApi)[]): string | undefined {
    const seen = models.find((model) => this.session.client.intercepts(model, methods));
    return seen && `an extension of the client covers ${seen.name}`;
  }

  noteGiven(model: Model, fields: readonly Field[]): void {
    for (const field of fields) this.#given.add(field);
    if (fields.some(isUnsupported)) this.sqlOnly(model, fields);
  }

  /** Why the model's rows are written through the model API; nothing if they are not. */
  whyClientWrites(model: Model): string | undefined {
    const reason = this.#whyClient(model) ?? this.#whyNotBulk(model.identity);
    return this.#unsupportedIn(model, [], true) ? undefined : reason;
  }

  /** The bulk writer, if Prisma Client could not write these fields, or insert such a row. It fails if neither may. */
  sqlOnly(model: Model, fields: readonly Field[], inserts = false): BulkWriter | undefined {
    const field = this.#unsupportedIn(model, fields, inserts);
    if (!field) return undefined;
    const bulk = this.bulkFor([field]);
    if (!bulk) throw beyondClient(model, field, `${this.#whyNotBulk([field])}`, "upgrade the database");
    if (!this.session.client.intercepts(model, writingMethods)) return bulk;
    const why = `a query extension must see every write to ${model.name}`;
    throw beyondClient(model, field, why, "give Seedbed a client without that extension");
  }

  #unsupportedIn(model: Model, fields: readonly Field[], inserts: boolean): Field | undefined {
    // Prisma Client has no create for a model with a required one.
    const barsInserts = ({ optional, generated }: Field) => inserts && !optional && !generated;
    return [...model.fields.values()].find(
      (field) => isUnsupported(field) && (fields.includes(field) || this.#given.has(field) || barsInserts(field)),
    );
  }

  /** Whatever has led a write to the client writer, it loses nothing there in silence. */
  #watchClient({ model, where, set, placeOf }: Batch): void {
    const usual = this.whyClientWrites(model);
    const why = usual ?? "the row is too large for a statement, or only Prisma Client knows the relations to it";
    for (const column of [...where, ...set]) {
      const { field, values } = column;
      if (isUnsupported(field)) throw beyondClient(model, field, why, "write this value by hand");
      const at = field.type === "DateTime" ? values.findIndex((value) => hasMicroseconds(field, value)) : -1;
      if (at < 0) continue;
      const isKey = where.includes(column) || namesRows(model, field);
      const problem = cutTime(model, field, isKey, why);
      if (isKey) throw new Failure(problem, placeOf(at));
      // The files' cells have had their warnings.
      if (usual === undefined || !this.#given.has(field)) this.#options.warn(problem);
    }
  }

  forLinks({ model, related }: Relation): RowAccess {
    const reason = this.#whySeen([model, related], usedMethods);
    return reason ? this.clientBecause(model, reason) : this.forFields(model, [...model.identity, ...related.identity]);
  }

  clientBecause(model: Model, reason = `there is no bulk writer for ${this.schema.provider}`): ClientWriter {
    const line = `${model.name} goes through the client writer: ${reason}`;
    if (!this.#explained.has(line)) this.#options.trace?.(line);
    this.#explained.add(line);
    return this.client;
  }

  /** The bulk writer, if it can deal with these fields, whatever the config and the client's extensions say. */
  bulkFor(fields: readonly Field[]): BulkWriter | undefined {
    return this.#whyNotBulk(fields) === undefined ? this.sql?.bulk : undefined;
  }

  /** Whether one of these fields is stored in spellings that Prisma Client would not find. */
  async hasOddSpellings(model: Model, fields: readonly Field[]): Promise<boolean> {
    for (const field of fields) if (await this.sql?.dialect.oneSpelling?.(model, field)) return true;
    return false;
  }

  needSql(feature: string): Sql {
    if (this.sql) return this.sql;
    const message = `${feature} is not supported on ${this.schema.provider}`;
    throw new Failure({ code: "database-error", message, help: "it needs PostgreSQL, MySQL, MariaDB or SQLite" });
  }

  #whyNotBulk(fields: readonly Field[]): string | undefined {
    return fields.map((field) => this.sql?.dialect.whyNotBulk(field)).find((reason) => reason !== undefined);
  }
}

function beyondClient(model: Model, field: Field, why: string, help: string): Failure {
  const message = `${model.name}.${field.name} is Unsupported, so only SQL can write it, but ${why}`;
  return new Failure({ code: "unwritable-model", message, help });
}
