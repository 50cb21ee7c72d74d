import type { Model } from "../schema/model.ts";

type Args = Record<string, unknown>;

/** The part of a model's API that Seedbed uses. */
export interface Delegate {
  findMany(args: Args): Promise<Args[]>;
  create(args: Args): Promise<Args>;
  createMany(args: Args): Promise<unknown>;
  update(args: Args): Promise<unknown>;
  updateMany(args: Args): Promise<unknown>;
  deleteMany(args: Args): Promise<unknown>;
}

/** A Prisma client, or a transaction's. */
export interface Prisma {
  $queryRawUnsafe(sql: string, ...params: unknown[]): Promise<Args[]>;
  $executeRawUnsafe(sql: string, ...params: unknown[]): Promise<number>;
  $transaction?<T>(work: (transaction: Prisma) => Promise<T>, options?: Args): Promise<T>;
  $connect?(): Promise<void>;
  $disconnect?(): Promise<void>;
}

export function delegateOf(prisma: Prisma, { name }: Model): Delegate | undefined {
  return (prisma as unknown as Record<string, Delegate | undefined>)[name[0]!.toLowerCase() + name.slice(1)];
}

export function isTransaction(prisma: Prisma): boolean {
  return typeof prisma.$connect !== "function";
}

/** Prisma has no public way to ask these. Where a release moves them, the answers are the cautious ones. */
interface Internals {
  _extensions?: { isEmpty?(): boolean };
  _engineConfig?: { adapter?: { adapterName?: string; options?: { schema?: string } } };
}

/** Why SQL might not store what this client's model API would; nothing if it does. */
export function whyNotRaw(prisma: Prisma): string | undefined {
  const { _extensions, _engineConfig } = prisma as Internals;
  if (_extensions?.isEmpty?.() !== true) return "the client has extensions, which must see every write";
  const adapter = _engineConfig?.adapter?.adapterName;
  const known = /^@prisma\/adapter-(pg|mariadb|better-sqlite3|libsql)$/.test(adapter ?? "");
  return known ? undefined : `the client connects through ${adapter ?? "no driver adapter"}`;
}

/** The PostgreSQL schema that the model API uses. Raw SQL does not get it by itself. */
export function defaultSchemaOf(prisma: Prisma): string | undefined {
  return (prisma as Internals)._engineConfig?.adapter?.options?.schema;
}

/** What the model API takes for SQL NULL and for JSON null in a Json field. */
export interface JsonNulls {
  readonly DbNull: unknown;
  readonly JsonNull: unknown;
}

export async function jsonNulls(): Promise<JsonNulls> {
  const runtime: Partial<JsonNulls> = await import("@prisma/client/runtime/client");
  // Prisma 6 knows its nulls by identity, in whichever copy of its runtime the client has. What it sends is the same.
  const sent = (value: string) => ({ toJSON: () => ({ $type: "Enum", value }) });
  return { DbNull: runtime.DbNull ?? sent("DbNull"), JsonNull: runtime.JsonNull ?? sent("JsonNull") };
}
