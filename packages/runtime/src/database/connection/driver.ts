// What Seedbed needs of a database client. `client.ts` makes these of the user's.
import type { Field, Model } from "../../schema/model.ts";

/** A client, or a transaction of one. */
export interface Connection {
  readonly driver: SqlDriver;
  /** Undefined for a client that has only SQL. */
  readonly models: ModelClient | undefined;
  /** The user's own object, which hooks get. */
  readonly userClient: object;
  readonly inTransaction: boolean;
  /** The client that this one comes from, outside any transaction and without extensions, if it can be reached. */
  pool(): Connection | undefined;
  /** Inside a transaction this makes a savepoint, but for Prisma 6 on MySQL. */
  transaction<T>(work: (connection: Connection) => Promise<T>, options: Args): Promise<T>;
}

export interface SqlDriver {
  /** The package that connects, such as `@prisma/adapter-pg`. */
  readonly adapterName: string | undefined;
  /** The same object for a client, its extended clients and their transactions. What is learnt of them is cached by it. */
  readonly identity: object;
  readonly hasTransactions: boolean;
  /** Why the adapter might store other values for SQL than for the model API. */
  readonly whyUntrusted: string | undefined;
  /** The most parameters in a statement, where that is less than usual. Some are left for the config's `where`. */
  readonly mostParams: number | undefined;
  /** The count of a write includes the rows that triggers and foreign keys change. */
  readonly countsEveryChange: boolean;
  query<T>(sql: string, params: readonly unknown[]): Promise<T[]>;
  execute(sql: string, params: readonly unknown[]): Promise<number>;
}

/** Prisma Client's model API, which the user's extensions see. */
export interface ModelClient {
  /**
   * The schema, or on MySQL the database, in which the model API looks for tables. Raw SQL does not get it by itself.
   * `name` is undefined if the client names none, and the whole answer is undefined if the client does not tell.
   */
  defaultSchema(): Promise<{ name: string | undefined } | undefined>;
  readonly nulls: JsonNulls;
  /** Undefined for a model that the client was generated without. */
  apiOf(model: Model): ModelApi | undefined;
  /** Whether an extension may see these calls: as a query extension, or by putting a method of its own in their place. */
  intercepts(model: Model, methods: readonly (keyof ModelApi)[]): boolean;
  /** Whether the client gives another value than this field's stored one, as a result extension may. */
  masks(model: Model, field: Field): boolean;
}

export type Args = Record<string, unknown>;

/** The part of a model's API that Seedbed uses. */
export interface ModelApi {
  findMany(args: Args): Promise<Args[]>;
  create(args: Args): Promise<Args>;
  createMany(args: Args): Promise<Args | undefined>;
  update(args: Args): Promise<unknown>;
  updateMany(args: Args): Promise<Args | undefined>;
  deleteMany(args: Args): Promise<unknown>;
}

export const writingMethods = ["create", "createMany", "update", "updateMany", "deleteMany"] as const;
export const usedMethods = [...writingMethods, "findMany"] as const;

/** What the model API takes for SQL NULL and for JSON null in a Json field. */
export interface JsonNulls {
  readonly DbNull: unknown;
  readonly JsonNull: unknown;
}
