// The parts of Prisma 8's contract.json that Seedbed reads. The domain has the models, and the storage their tables.

export interface Contract {
  /** Release candidates up to rc.25 have `schemaVersion: "1"` in its place. */
  readonly formatVersion?: unknown;
  readonly schemaVersion?: unknown;
  readonly target?: string;
  readonly defaultControlPolicy?: string;
  readonly domain: { readonly namespaces: ByName<DomainNamespace> };
  readonly storage: { readonly namespaces: ByName<{ readonly entries?: StorageEntries }> };
  readonly execution?: { readonly mutations?: { readonly defaults?: readonly ClientDefault[] } };
}

export type ByName<T> = Readonly<Record<string, T>>;

interface DomainNamespace {
  readonly models?: ByName<DomainModel>;
  readonly enum?: ByName<{ readonly members: readonly { readonly name: string; readonly value: unknown }[] }>;
}

export interface DomainModel {
  readonly fields?: ByName<{
    readonly valueSet?: EntityName;
    readonly nullable?: boolean;
    readonly many?: object | boolean;
  }>;
  readonly relations?: ByName<DomainRelation>;
  readonly storage: {
    readonly namespaceId: string;
    readonly table: string;
    readonly fields?: ByName<{ readonly column: string }>;
  };
  /** The model that this one is a variant of. */
  readonly base?: ModelName;
  /** For a base: the field that tells its variants apart, and the variant for each of that field's values. */
  readonly discriminator?: { readonly field: string };
  readonly variants?: ByName<ModelName>;
}

export interface ModelName {
  readonly namespace: string;
  readonly model: string;
  /** Set for a model of an extension's contract. */
  readonly space?: string;
}

export interface EntityName {
  readonly namespaceId: string;
  readonly entityName: string;
}

export interface DomainRelation {
  readonly cardinality: string;
  readonly to: ModelName;
  readonly on: { readonly localFields: readonly string[]; readonly targetFields: readonly string[] };
  readonly through?: {
    readonly namespaceId: string;
    readonly table: string;
    readonly parentColumns: readonly string[];
  };
}

interface StorageEntries {
  readonly table?: ByName<Table>;
  readonly valueSet?: ByName<{ readonly values: readonly unknown[] }>;
}

export interface Table {
  readonly columns: ByName<Column>;
  readonly primaryKey?: Columns;
  readonly uniques?: readonly Columns[];
  readonly indexes?: readonly (Partial<Columns> & { readonly unique?: boolean; readonly where?: string })[];
  readonly foreignKeys?: readonly {
    readonly source: Columns;
    readonly target: Columns & { readonly tableName: string };
  }[];
  readonly control?: string;
}

interface Columns {
  readonly columns: readonly string[];
}

export interface Column {
  readonly codecId: string;
  readonly dataType?: string;
  readonly typeParams?: ByName<string | number | undefined>;
  readonly nullable?: boolean;
  readonly many?: object | boolean;
  readonly valueSet?: EntityName;
  readonly default?: { readonly kind: string; readonly value?: unknown; readonly expression?: string };
}

/** A value that the client makes. `entry` is a table, and `field` its column. */
export interface ClientDefault {
  readonly ref: { readonly namespace: string; readonly entry: string; readonly field: string };
  readonly onCreate?: Generator;
  readonly onUpdate?: Generator;
}

export interface Generator {
  readonly id: string;
  readonly params?: { readonly size?: number };
}

/** Hears of something that Seedbed does not know. `what` completes "User.email has …". */
export type Unknown = (what: string, help?: string) => void;
