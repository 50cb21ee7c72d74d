/**
 * The Prisma schema as plain data. The generator writes it into users' projects, so a change here must keep
 * older output readable: add optional properties, or raise `format` and migrate.
 */
export interface SeedSchema {
  readonly format: 1;
  readonly provider: Provider;
  readonly enums: Readonly<Record<string, readonly EnumValue[]>>;
  readonly models: Readonly<Record<string, ModelData>>;
  /** The name of the one among `models` that is the ledger. */
  readonly ledger?: string;
  /** The models with `@@ignore`, which are not among `models`. */
  readonly ignored?: readonly { readonly name: string; readonly table: string }[];
  /** The foreign keys to `models` that are among no model's `references`, because of `@@ignore` or `@ignore`. */
  readonly ignoredKeys?: readonly IgnoredKey[];
}

export interface IgnoredKey {
  /** The model and the field that declare it: `Note.plan`. */
  readonly name: string;
  /** The table that holds the key. For an implicit many-to-many relation, that of its links. */
  readonly table: string;
  readonly schema?: string;
  /** The model that it refers to. */
  readonly model: string;
  readonly columns: readonly { readonly own: string; readonly reference: string }[];
}

export type Provider = "postgresql" | "mysql" | "sqlite" | "cockroachdb" | "sqlserver" | "mongodb";

export type FieldType =
  "String" | "Int" | "BigInt" | "Float" | "Decimal" | "Boolean" | "DateTime" | "Json" | "Bytes" | "Enum";

export interface EnumValue {
  readonly name: string;
  /** What the database holds: the `@map` value, or else the name. */
  readonly stored: string;
}

export interface ModelData {
  readonly table: string;
  readonly schema?: string;
  /** Empty for a model that has only unique constraints. */
  readonly id: readonly string[];
  /** Each `@unique`, then each `@@unique`. Partial indexes are left out. */
  readonly uniques: readonly (readonly string[])[];
  /** The compound keys that the schema gives a name of their own in Prisma Client's `where`. */
  readonly keyNames?: Readonly<Record<string, readonly string[]>>;
  readonly columns: Readonly<Record<string, ColumnData>>;
  readonly references: Readonly<Record<string, ReferenceData>>;
  /** The fields with `@ignore`, which are not among `columns`. */
  readonly ignored?: readonly { readonly name: string; readonly column: string }[];
  /** On Prisma 8: the many-to-many relations whose junction is a model, and that are therefore not among `references`. */
  readonly junctions?: readonly { readonly relation: string; readonly model: string }[];
  /** On Prisma 8: the variants that share this model's table, by name. They are not among `models`. */
  readonly variants?: Readonly<Record<string, VariantRows>>;
  readonly view?: boolean;
  /** Required fields that are not among `columns`, such as one with `@ignore`, so that no insert can succeed. */
  readonly unsettable?: readonly string[];
}

/** Some rows of a base model: those whose discriminator field has one of the values. */
export interface VariantRows {
  readonly discriminator: string;
  readonly values: readonly string[];
}

export interface ColumnData {
  readonly type: FieldType;
  readonly column: string;
  readonly enum?: string;
  readonly optional?: boolean;
  readonly list?: boolean;
  /** `@db.Decimal(10, 2)` is `["Decimal", "10", "2"]`. */
  readonly native?: readonly string[];
  /** The type in `Unsupported("…")`. Such a column is a String, in the database's own spelling, that only SQL reaches. */
  readonly unsupported?: string;
  /** A constant default, as text; for a list, its items. */
  readonly default?: string | readonly string[];
  /** A default function and its argument: `["uuid", "7"]`. */
  readonly generated?: readonly string[];
  readonly updatedAt?: boolean;
  /** On Prisma 8: the variants that require this column, which is optional in the table that they share. */
  readonly requiredFor?: VariantRows;
  readonly doc?: string;
}

export interface ReferenceData {
  readonly model: string;
  /** The foreign key. Empty on the side that does not hold it. */
  readonly fields: readonly string[];
  readonly references: readonly string[];
  readonly optional?: boolean;
  readonly list?: boolean;
  /** For an implicit many-to-many relation: its table, and the column that holds this side's id. */
  readonly links?: { readonly table: string; readonly column: "A" | "B" };
  /** Where the other side holds the foreign key, and its model has several to this one: which of them it is. */
  readonly opposite?: string;
  /** On Prisma 8, from a variant with a table of its own to its base: the rows that it may refer to. */
  readonly variant?: VariantRows;
  readonly doc?: string;
}
