// All that Seedbed knows of Prisma Client's shape. The rest of the folder sees a `Client`.
import type { Field, Model } from "../../schema/model.ts";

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

/** A Prisma client, or a transaction's. */
export interface Prisma {
  $queryRawUnsafe<T>(sql: string, ...params: unknown[]): Promise<T[]>;
  $executeRawUnsafe(sql: string, ...params: unknown[]): Promise<number>;
  $transaction?<T>(work: (transaction: Prisma) => Promise<T>, options?: Args): Promise<T>;
  $connect?(): Promise<void>;
  $disconnect?(): Promise<void>;
  /** Prisma has no public way to ask these. Where a release moves them, the answers are the cautious ones. */
  _extensions?: {
    isEmpty?(): boolean;
    getAllClientExtensions?(): object | undefined;
    getAllModelExtensions?(model: string): object | undefined;
    getAllComputedFields?(model: string): object | undefined;
    getAllQueryCallbacks?(model: string, method: string): unknown[];
  };
  _engineConfig?: { adapter?: { adapterName?: string; options?: { schema?: string } } };
}

export interface Client {
  /** The user's own object, for hooks. */
  readonly prisma: object;
  /** The same for a client, its extended ones and their transactions. */
  readonly adapter: object | undefined;
  readonly inTransaction: boolean;
  readonly isD1: boolean;
  /** Why the adapter might store other values for SQL than for the model API; nothing if it does not. */
  readonly whyNotRaw: string | undefined;
  /** The most parameters in a statement of the model API, with some left for the config's `where`. */
  readonly mostParams: number | undefined;
  /** A write's count takes in the rows that triggers and foreign keys change. */
  readonly countsEveryChange: boolean;
  /** The PostgreSQL schema that the model API uses. Raw SQL does not get it by itself. */
  readonly defaultSchema: string | undefined;
  query<T>(sql: string, params: readonly unknown[]): Promise<T[]>;
  execute(sql: string, params: readonly unknown[]): Promise<number>;
  /** Nothing for a model that the client was generated without. */
  apiOf(model: Model): ModelApi | undefined;
  /** Whether an extension may see these calls: as a query extension, or by putting a method of its own in their place. */
  intercepts(model: Model, methods: readonly (keyof ModelApi)[]): boolean;
  /** Whether a result extension puts a value of its own in place of this field's. */
  masks(model: Model, field: Field): boolean;
  /** Inside a transaction this makes a savepoint, in the Prisma versions that have it there. */
  transaction<T>(work: (client: Client) => Promise<T>, options: Args): Promise<T>;
}

export function clientOf(prisma: Prisma): Client {
  const { _extensions: extensions, _engineConfig: engine } = prisma;
  const hasExtensions = extensions?.isEmpty?.() !== true;
  const adapter = engine?.adapter?.adapterName ?? "no driver adapter";
  const isD1 = /^@prisma\/adapter-d1(-http)?$/.test(adapter);
  const isKnown = /^@prisma\/adapter-(pg|mariadb|better-sqlite3|libsql|d1)$/.test(adapter);
  return {
    prisma,
    adapter: engine?.adapter,
    inTransaction: typeof prisma.$connect !== "function",
    isD1,
    whyNotRaw: isKnown ? undefined : `the client connects through ${adapter}`,
    mostParams: isD1 ? 80 : undefined,
    countsEveryChange: isD1,
    defaultSchema: engine?.adapter?.options?.schema,
    query: (sql, params) => prisma.$queryRawUnsafe(sql, ...params),
    execute: (sql, params) => prisma.$executeRawUnsafe(sql, ...params),
    apiOf: ({ name }) => Reflect.get(prisma, propertyOf(name)),
    intercepts: ({ name }, methods) =>
      hasExtensions && methods.some((method) => mayIntercept(extensions, name, method)),
    masks: ({ name }, field) => Object.hasOwn(extensions?.getAllComputedFields?.(name) ?? {}, field.name),
    transaction: (work, options) =>
      prisma.$transaction?.((transaction) => work(clientOf(transaction)), options) ?? work(clientOf(prisma)),
  };
}

function mayIntercept(extensions: Prisma["_extensions"], model: string, method: string): boolean {
  if (!extensions?.getAllQueryCallbacks || !extensions.getAllModelExtensions || !extensions.getAllClientExtensions) {
    return true;
  }
  return (
    extensions.getAllQueryCallbacks(propertyOf(model), method).length !== 0 ||
    Object.hasOwn(extensions.getAllModelExtensions(model) ?? {}, method) ||
    Object.hasOwn(extensions.getAllClientExtensions() ?? {}, propertyOf(model))
  );
}

/** What a model is called on the client, and in a query extension. */
function propertyOf(model: string): string {
  return model.charAt(0).toLowerCase() + model.slice(1);
}

/** What the model API takes for SQL NULL and for JSON null in a Json field. */
export interface JsonNulls {
  readonly DbNull: unknown;
  readonly JsonNull: unknown;
}

let runtime: Partial<JsonNulls> | undefined;

export async function jsonNulls(): Promise<JsonNulls> {
  runtime ??= await import("@prisma/client/runtime/client");
  // Prisma 6 knows its nulls by identity, in whichever copy of its runtime the client has. What it sends is the same.
  const sent = (value: string) => ({ toJSON: () => ({ $type: "Enum", value }) });
  return { DbNull: runtime.DbNull ?? sent("DbNull"), JsonNull: runtime.JsonNull ?? sent("JsonNull") };
}
