import { Failure } from "../diagnostics/diagnostic.ts";
import type { Field, Model, Relation, Schema } from "../schema/model.ts";
import { BulkWriter } from "./bulk-writer.ts";
import { Catalog } from "./catalog.ts";
import { ClientWriter } from "./client-writer.ts";
import type { Dialect } from "./dialect.ts";
import type { JsonNulls } from "./prisma.ts";
import type { RowAccess } from "./row-access.ts";
import type { Session } from "./session.ts";

export interface RouteOptions {
  readonly schema: Schema;
  readonly nulls: JsonNulls;
  /** Why every row must go through the model API, if it must. */
  readonly whyClient: string | undefined;
  trace?: ((line: string) => void) | undefined;
}

/** What there is on a database that has a dialect. */
export interface Sql {
  readonly dialect: Dialect;
  readonly catalog: Catalog;
  readonly bulk: BulkWriter;
}

/** The ways to a transaction's rows, and the choice between them: the bulk writer if it can, else the client writer. */
export class Routes {
  readonly session: Session;
  readonly schema: Schema;
  readonly client: ClientWriter;
  readonly sql: Sql | undefined;
  readonly #options: RouteOptions;
  readonly #explained = new Set<string>();

  constructor(session: Session, dialect: Dialect | undefined, options: RouteOptions) {
    this.session = session;
    this.schema = options.schema;
    this.client = new ClientWriter(session, options.nulls);
    this.#options = options;
    if (dialect) {
      const catalog = new Catalog(dialect);
      this.sql = { dialect, catalog, bulk: new BulkWriter(dialect, catalog, this.client) };
    }
  }

  forFields(model: Model, fields: readonly Field[]): RowAccess {
    const reason = this.#options.whyClient ?? this.#whyNotBulk(fields.length > 0 ? fields : model.identity);
    return reason === undefined && this.sql ? this.sql.bulk : this.clientBecause(model, reason);
  }

  forLinks({ model, related }: Relation): RowAccess {
    return this.forFields(model, [...model.identity, ...related.identity]);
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
