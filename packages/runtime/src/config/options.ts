import type { Env } from "./env.ts";
import type { Mode } from "./modes.ts";
import type { Preset } from "./preset-names.ts";

/**
 * How files are read. Seedbed finds out what it safely can, so most files need none of this.
 *
 * @example
 * const german: CsvOptions = { delimiter: ";", decimal: ",", dateFormat: "dd.MM.yyyy" };
 * export default defineSeeds({ models: { City: { csv: german } } });
 */
export interface CsvOptions {
  /** The tool that wrote the file: COPY's `psql` (csv) or `copy` (text), `mysql` or `h2`. Other options override it. */
  preset?: Preset;
  /** What separates cells. By default whichever of `,` `;` tab `|` makes sense of the header. */
  delimiter?: string;
  /** What encloses a cell: `"` by default, `""` for nothing. */
  quote?: string;
  /** What goes before a quote inside a quoted cell. By default the quote itself. */
  escape?: string;
  /** Lines that start with this are skipped. */
  comment?: string;
  /** The code page of files without a byte-order mark, such as `windows-1252`. UTF-8 by default. */
  encoding?: string;
  /** The text that means NULL, in place of `NULL` and `\N`. */
  nullString?: string;
  /** The null text means NULL even in quotes. */
  quotedNulls?: boolean;
  /** Keeps the spaces around unquoted cells. */
  preserveWhitespace?: boolean;
  /** Headers must be field or column names exactly. */
  caseSensitiveHeaders?: boolean;
  /** The column names, for files that have no header. */
  header?: readonly string[];
  /** How many lines to pass over at the top. */
  skipLines?: number;
  /** Such as `dd/MM/yyyy` or `MM/dd/yyyy HH:mm`; or `epoch-s` or `epoch-ms`, for the time since 1970. */
  dateFormat?: string;
  /** The decimal mark. */
  decimal?: "." | ",";
  /** How Bytes are spelled where they have no `0x`. With `text`, they are the cell's own, in UTF-8. */
  bytes?: "base64" | "hex" | "text";
  /** What separates the items of a list. `|` by default. */
  listSeparator?: string;
  /** What ends a row in an export. Reading takes it as well as every usual line end. */
  lineSeparator?: string;
  /** With `false`, an apostrophe before `=`, `+`, `-` or `@` is neither added on export nor dropped on reading. */
  escapeFormulas?: boolean;
}

export const isolationLevels = [
  "ReadUncommitted",
  "ReadCommitted",
  "RepeatableRead",
  "Snapshot",
  "Serializable",
] as const;

export const timestampFormats = ["iso8601", "unixepoch-ms"] as const;

export type TimestampFormat = (typeof timestampFormats)[number];

export interface TransactionOptions {
  /** Milliseconds that a run may take once it has the lock. No limit by default. */
  timeout?: number;
  /** Milliseconds to wait for another run, or for a locked row. No limit by default. */
  lockTimeout?: number;
  isolationLevel?: (typeof isolationLevels)[number];
}

/**
 * How many rows of one model a run wrote, or would write.
 *
 * @example
 * const written = ({ inserted, updated, deleted }: Counts) => inserted + updated + deleted;
 * const report = await seed(prisma);
 * console.table(report.models.filter((counts) => written(counts) > 0));
 */
export interface Counts {
  model: string;
  inserted: number;
  updated: number;
  unchanged: number;
  /** Rows that the mode left alone without comparing them, and those that `skipDuplicates` left out. */
  skipped: number;
  deleted: number;
  /** With a ledger: the rows that are not written, and that differ from the files by edits or deletions which stay. */
  kept?: number;
  /** How many of the updated rows differ only in what `refresh` writes on every run, if any do. */
  refreshed?: number;
}

export const onEditNames = ["keep", "overwrite", "fail"] as const;

export type OnEdit = (typeof onEditNames)[number];

/** The shapes of one model, as the generator emits them. */
export interface ModelShapes {
  /** A stored row. */
  readonly fields: object;
  /** What each field takes from code. */
  readonly inputs: object;
  /** An inline seed row. */
  readonly row: object;
  /** The same with every field optional. Modules from the first releases lack it. */
  readonly partialRow?: object;
  /** What a header can be renamed to. */
  readonly header: string;
  /** The fields, and the relations that hold a foreign key. */
  readonly member: string;
  /** The many-to-many relations. */
  readonly link: string;
  readonly where: object;
}

/** A row's cells as text, by header. A blank or NULL cell is `""`. */
export type TextRow = Record<string, string>;

/** The result is text, or a value as a row in code has it. The check judges whether it fits the field. */
type Transform = (text: string, row: TextRow) => unknown;

export interface HookContext<Client> {
  /** The client of the run's transaction. */
  prisma: Client;
}

/** TypeScript takes a literal that leaves out `constructor` or `valueOf` to give the one that every object has. */
type Inherited<Name> = Name extends keyof typeof Object.prototype ? (typeof Object.prototype)[Name] : never;

type TextFields<Fields> = { [Name in keyof Fields]: string extends Fields[Name] ? Name : never }[keyof Fields];

/** A constant, a function of the row, or an SQL expression. */
type Supplied<Fields, Inputs> = {
  [Name in keyof Inputs]?:
    | Inputs[Name]
    | ((row: Fields) => Exclude<Inputs[Name], Env> | Promise<Exclude<Inputs[Name], Env>>)
    | { readonly sql: string }
    | Inherited<Name>;
};

/** What a function that makes rows is given. */
export interface RowsContext<Keys = Record<string, unknown>> {
  /** A whole number that is the same on every run for this model and set. Start random numbers from it. */
  readonly seed: number;
  /** The keys of a model's seed rows, in the base and in this set, each as a reference takes it. */
  keys<Name extends keyof Keys & string>(model: Name): Keys[Name][];
}

type Rows<Row> = Iterable<Row> | AsyncIterable<Row>;

type RowsOption<Row, Keys> = readonly Row[] | ((context: RowsContext<Keys>) => Rows<Row> | Promise<Rows<Row>>);

type PartialRow<Shapes extends ModelShapes> = Shapes extends { partialRow: infer Row } ? Row : Shapes["row"];

/** Where a model's rows come from, and what tells them apart. A set's row may override only some fields of another. */
export interface SetOptions<Shapes extends ModelShapes, Keys, Row = PartialRow<Shapes>> {
  /** Files of this model whose names do not say so, relative to the seed folder. */
  file?: string | readonly string[];
  /** Seed rows written here, or a function that makes them. They come after the model's files. */
  rows?: RowsOption<Row, Keys>;
  /** What rows are matched on. By default the first of the id and the unique constraints that the file has. */
  key?: readonly Shapes["member"][];
}

export interface ModelOptions<Shapes extends ModelShapes, Client, Keys, Row = PartialRow<Shapes>>
  extends SetOptions<Shapes, Keys, Row> {
  /** What to do with the rows. `upsert` by default. */
  mode?: Mode;
  /** Renames headers. A column set to `false` is not written. */
  columns?: Readonly<Record<string, Shapes["header"] | false>>;
  /** Only these stored rows are matched, updated or deleted. */
  where?: Shapes["where"];
  /** References may name rows that are in the database and not in the files. */
  external?: boolean;
  /** Gives the rows that have no id the ids 1, 2, 3, in the order in which they are written. */
  idsByPosition?: boolean;
  /** Of the rows that have the same key or unique value, loads the first, and counts the rest as skipped. */
  skipDuplicates?: boolean;
  /** Written on insert, and never compared or overwritten. */
  insertOnly?: readonly (Shapes["member"] | Shapes["link"])[];
  /** Stores what the function makes of a field's text. The field is written on insert, and never compared or shown. */
  hash?: { [Name in TextFields<Shapes["fields"]>]?: ((text: string) => string | Promise<string>) | Inherited<Name> };
  /** Values for inserted rows, where the file gives none. */
  insertValues?: Supplied<Shapes["fields"], Shapes["inputs"]>;
  /** Values for updated rows, where the file gives none. */
  updateValues?: Supplied<Shapes["fields"], Shapes["inputs"]>;
  /** Updates matched rows even if nothing differs. */
  forceUpdate?: boolean;
  /** In these fields, `now` and `today` are written on every run, and not only on insert. */
  refresh?: readonly Shapes["member"][];
  /** With a ledger: what to do about a value that was edited in the database, in all fields or in some. `keep` by default. */
  onEdit?: OnEdit | { [Name in Shapes["member"] | Shapes["link"]]?: OnEdit | Inherited<Name> };
  /** With a ledger: what becomes of a row that Seedbed wrote and the files no longer have. `keep` by default. */
  onRemove?: "keep" | "delete" | { readonly set: Partial<Shapes["inputs"]> };
  /** A cell `@@path` stands for the content of that file in the seed folder. */
  externalFiles?: boolean;
  csv?: CsvOptions;
  /** Emits any number of rows for each row of a file. It runs before `transform` and the check. */
  map?: (row: TextRow, emit: (row: Record<string, unknown>) => void) => unknown;
  /** Rewrites cells before the check. */
  transform?: { [Name in Shapes["header"]]?: Transform | Inherited<Name> };
  /** Runs before the model's first row. */
  onStart?: (context: HookContext<Client>) => unknown;
  /** May change the row, in place. Fields that the database fills in are absent. */
  onInsert?: (row: Shapes["fields"], context: HookContext<Client>) => unknown;
  /** Runs for a row that differs, and may change it in place. Fields that the file does not give are absent. */
  onUpdate?: (row: Shapes["fields"], context: HookContext<Client> & { existing: Shapes["fields"] }) => unknown;
  /** Sees the row as stored, with its generated values. */
  onAfterInsert?: (saved: Shapes["fields"], context: HookContext<Client>) => unknown;
  /** Runs after the model's rows and links are written. */
  onEnd?: (context: HookContext<Client> & { counts: Counts }) => unknown;
}

/** A row must give each required field, unless one of these options may give it. Then the check alone insists. */
type OptionsOf<Shapes extends ModelShapes, Client, Keys> =
  | (ModelOptions<Shapes, Client, Keys> & ({ insertValues: object } | { map: object }))
  | ModelOptions<Shapes, Client, Keys, Shapes["row"]>;

/**
 * A config, typed by the generated shapes of the models and by the client of a transaction.
 *
 * @example
 * const config: ConfigOf<{}, object> = { timeZone: "Europe/Paris", transaction: { timeout: 60_000 } };
 */
export interface ConfigOf<
  Models extends { [Name in keyof Models]: ModelShapes },
  Client,
  Keys = Record<keyof Models, unknown>,
> {
  /** Makes the Prisma client for the command line. `url` is the target's, if one is known. */
  client?: (target: { url: string | undefined }) => object | Promise<object>;
  /** `client` sends every write through the model API. `auto` uses bulk statements where they store the same. */
  writer?: "auto" | "client";
  /** Lets data files carry SQL. */
  allowSql?: boolean;
  /** The IANA zone of dates and times that name none. UTC by default. */
  timeZone?: string;
  /** How the command line writes dates to SQLite. By default as the database already holds them, or else as text. */
  timestampFormat?: TimestampFormat;
  csv?: CsvOptions;
  /** Time limits and the isolation level. `false` writes without a transaction, for a database that has none. */
  transaction?: TransactionOptions | false;
  models?: { [Name in keyof Models]?: OptionsOf<Models[Name], Client, Keys> | Inherited<Name> };
  /** Rows that are loaded only when their set is named. A set may have a folder of its name as well. */
  sets?: Record<
    string,
    { [Name in keyof Models]?: SetOptions<Models[Name], Keys> | Inherited<Name> | WholeSetOption<Name> } & Omit<
      WholeSetOptions,
      string extends keyof Models ? keyof WholeSetOptions : keyof Models
    >
  >;
}

/** What a set takes beside its models. */
export interface WholeSetOptions {
  /** Sets that are loaded and checked with this one, and before it. */
  extends?: readonly string[];
  /** With `false`, `prisma generate` leaves the set alone, and calls none of its functions. */
  check?: boolean;
}

/** A model may have the name of such an option. */
type WholeSetOption<Name> = Name extends keyof WholeSetOptions ? WholeSetOptions[Name] : never;

/** A row as hooks see it. */
export type TypedRow = Record<string, unknown>;

interface AnyShapes extends ModelShapes {
  readonly fields: TypedRow;
  readonly inputs: TypedRow;
  readonly row: TypedRow;
}

export type ModelConfig = ModelOptions<AnyShapes, object, TypedRow>;

export type SetConfig = SetOptions<AnyShapes, TypedRow>;

export interface Config extends ConfigOf<Record<string, AnyShapes>, object> {
  /** The set whose rows are being read. It is no option. */
  readonly within?: string | undefined;
}
