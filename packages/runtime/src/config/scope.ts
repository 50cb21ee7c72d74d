import { isRecord } from "./expectations.ts";

/** Narrows stored rows, in Prisma's terms or in SQL. */
export type Filter = { readonly where: object } | { readonly sql: string };

/** Which of a table's stored rows are the seed files' business. No filter means all of them. */
export interface Scope {
  /** The rows that are matched, updated and deleted. */
  readonly matching: readonly Filter[];
  /** The rows that a reference may name. */
  readonly references: readonly Filter[];
  /** The rows that keep the table from counting as empty. */
  readonly emptiness: readonly Filter[];
  /** The fields and relations that decide whether a row is inside, as far as they can be told. */
  readonly mentions: readonly string[];
  /** Two files of a model are about the same stored rows if this is the same. */
  readonly name: string;
}

/** The scope that a model's `where` gives. */
export function scopeOf(where: object | undefined): Scope {
  const filters = where ? [{ where }] : [];
  return { matching: filters, references: [], emptiness: filters, mentions: namesIn(where), name: "" };
}

/** The scope of one file that narrows matching, and references to its model, with SQL. */
export function narrowedBySql(scope: Scope, sql: string): Scope {
  return { ...scope, matching: [...scope.matching, { sql }], references: [{ sql }], mentions: [], name: sql };
}

function namesIn(where: unknown): string[] {
  if (Array.isArray(where)) return where.flatMap(namesIn);
  if (!isRecord(where)) return [];
  return Object.entries(where).flatMap(([name, each]) => (["AND", "OR", "NOT"].includes(name) ? namesIn(each) : name));
}
