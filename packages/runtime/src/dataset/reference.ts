import { foreignKeys, type Model, pairsOf, type Relation } from "../schema/model.ts";
import type { Column } from "./column.ts";
import type { RowRef } from "./row-ref.ts";

/** The columns that together name a row of another model, or for a many-to-many relation several rows. */
export interface Reference {
  readonly relation: Relation;
  readonly columns: readonly [Column, ...Column[]];
  /** For each column, the path from the related model to the field that it holds. */
  readonly paths: readonly string[];
  /** The columns are the foreign key itself. */
  readonly direct: boolean;
  /** Only the database has this foreign key. It orders rows, and is the database's to check. */
  readonly undeclared?: boolean;
}

/** What one row's reference leads to: a seed row, or the reason that it names none. */
export type Referent =
  | RowRef
  /** A row that only the database can have. */
  | "elsewhere"
  | "null"
  /** The cells are omitted or broken. */
  | "unstated";

export function isSeedRow(referent: Referent): referent is RowRef {
  return typeof referent === "number";
}

/** The references that these columns make: those by a relation's name, then those by a foreign key's own fields. */
export function referencesIn(model: Model, columns: readonly Column[]): Reference[] {
  const named = [...new Set(columns.flatMap(({ relation }) => relation ?? []))].flatMap((relation) => {
    const through = columns
      .filter((column) => column.relation === relation)
      .map((column) => ({ column, path: column.path.slice(relation.name.length + 1) }));
    // A field that a compound foreign key shares, such as a tenant's id, narrows the search.
    return referenceOf(relation, [...through, ...ownColumns(relation, columns)], false);
  });
  return [...named, ...directReferences(foreignKeys(model), columns)];
}

/** A reference for each of these relations whose foreign key has columns of its own. */
export function directReferences(relations: readonly Relation[], columns: readonly Column[]): Reference[] {
  return relations.flatMap((relation) => {
    const own = ownColumns(relation, columns);
    return own.length === relation.fields.length ? referenceOf(relation, own, true) : [];
  });
}

function ownColumns(relation: Relation, columns: readonly Column[]) {
  return pairsOf(relation).flatMap(({ field, reference }) => {
    const column = columns.find(({ path }) => path === field.name);
    return column ? { column, path: reference.name } : [];
  });
}

function referenceOf(relation: Relation, all: readonly { column: Column; path: string }[], direct: boolean) {
  const [first, ...rest] = all.map(({ column }) => column);
  if (!first) return [];
  return { relation, columns: [first, ...rest], paths: all.map(({ path }) => path), direct } satisfies Reference;
}
