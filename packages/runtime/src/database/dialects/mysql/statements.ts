import type { Problem } from "../../../diagnostics/diagnostic.ts";
import type { Field, Model } from "../../../schema/model.ts";
import { limitsOf } from "../../../schema/native-types.ts";
import type { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import type {
  Dialect,
  ForeignKey,
  IndexColumn,
  Opening,
  RowSource,
  SourceColumn,
  StoredTable,
  TableName,
} from "../dialect.ts";
import { MysqlCatalog } from "./catalog.ts";
import { MysqlConnection } from "./connection.ts";
import { withoutChecks } from "./constraints.ts";
import { Counters } from "./counters.ts";
import { Answers } from "./results.ts";
import { rowSource } from "./rows.ts";
import { storedForm } from "./types.ts";
import { spellingOf } from "./unsupported.ts";

/** Only MariaDB has this outside a procedure. */
function inOneBlock(statements: readonly string[]): string {
  return `BEGIN NOT ATOMIC ${statements.join("; ")}; END`;
}

/** MySQL and MariaDB, in the SQL that both have. */
export class Mysql implements Dialect {
  readonly locks = { exclusive: "FOR UPDATE", latest: "LOCK IN SHARE MODE" };
  readonly storedForm = storedForm;
  readonly #session: Session;
  readonly #catalog: MysqlCatalog;
  readonly #connection: MysqlConnection;
  readonly #answers: Answers;
  readonly #counters: Counters;
  #warn: Opening["warn"] = () => {};

  constructor(session: Session) {
    this.#session = session;
    this.#catalog = new MysqlCatalog(session);
    this.#connection = new MysqlConnection(session, this.#catalog, this.quote);
    this.#answers = new Answers(session);
    this.#counters = new Counters(session, this, this.#catalog);
    session.recovery = "statement";
  }

  get mostBytes(): number {
    return this.#connection.mostBytes;
  }

  get rereadsForEachKey(): "test" | "join" {
    return this.#isMariadb ? "test" : "join";
  }

  get emptiesAtOnce(): boolean {
    return this.#isMariadb && !this.#connection.clustered && this.whyNotBulk() === undefined;
  }

  get inTurn(): Dialect["inTurn"] {
    return this.emptiesAtOnce ? inOneBlock : undefined;
  }

  get tellsLastId(): boolean {
    return this.#session.inTransaction;
  }

  get renumbersZero(): boolean {
    return !this.#session.inTransaction;
  }

  get #isMariadb(): boolean {
    return /mariadb/i.test(this.#connection.version);
  }

  open(opening: Opening): Promise<boolean> {
    this.#warn = opening.warn;
    return this.#connection.open(opening);
  }

  /** The lock is the connection's, which Prisma gives up as it commits. So the commit comes first, and from here. */
  async finish(): Promise<void> {
    if (!this.#connection.commits) return;
    await this.#session.execute("COMMIT");
    await this.#counters.afterCommit(() => this.#connection.limitWaitForTables(), this.#warn);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  mayBeRace({ kind, said }: DatabaseFailure): boolean {
    return (
      kind === "duplicate" && (this.#connection.clustered || (this.#counters.handsOutIds && /PRIMARY'$/.test(said)))
    );
  }

  quote(name: string): string {
    return `\`${name.replaceAll("`", "``")}\``;
  }

  table({ schema, table }: TableName): string {
    return (schema === undefined ? "" : `${this.quote(schema)}.`) + this.quote(table);
  }

  describe(names: readonly TableName[], forDelete: boolean): Promise<StoredTable[]> {
    return this.#catalog.describe(names, forDelete);
  }

  foreignKeysTo(name: TableName): Promise<ForeignKey[]> {
    return this.#catalog.keysTo(name);
  }

  uniqueIndexes(name: TableName): Promise<IndexColumn[]> {
    return this.#catalog.uniqueIndexes(name);
  }

  async blindSpot({ name }: Model): Promise<Problem | undefined> {
    if (await this.#catalog.seesEveryDatabase()) return undefined;
    return {
      code: "unseen-tables",
      message: `this user cannot see every table on the server, so one that it cannot may cascade from ${name}`,
      help: "if another database refers to this one, connect as a user with SELECT ON *.*",
    };
  }

  equatesLoosely({ type }: Field): boolean {
    return type === "String";
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean) {
    const first = await this.#counters.reserve(model, field, highest, isEmpty);
    if (first === undefined) return undefined;
    // Servers that share out ids each keep to their own series. Galera settles a clash at the commit instead.
    const { step, offset } = this.#connection.clustered ? { step: 1n, offset: 1n } : this.#connection.series;
    return { next: first + ((((offset - first) % step) + step) % step), step };
  }

  async restartIds(models: readonly Model[]): Promise<void> {
    this.#counters.restart(models);
  }

  async empty(tables: ReadonlyMap<TableName, StoredTable>): Promise<void> {
    const deletes = [...tables.keys()].map((name) => `DELETE FROM ${this.table(name)}`);
    if (this.emptiesAtOnce) {
      await this.#session.start(inOneBlock(deletes.map((sql) => `SET STATEMENT foreign_key_checks = 0 FOR ${sql}`)));
    } else {
      await this.deferringForeignKeys([], async () => {
        for (const sql of deletes) await this.#session.execute(sql);
      });
    }
  }

  async deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    return withoutChecks(this.#session, this, await this.#catalog.keysFrom(models), writes);
  }

  whyNotBulk(): string | undefined {
    const [major = 0, minor = 0, patch = 0] = this.#connection.version.split(/\D/).map(Number);
    const version = major * 1e4 + minor * 100 + patch;
    const isOld = version < (this.#isMariadb ? 100600 : 80021);
    return isOld ? "bulk statements need MySQL 8.0.21 or MariaDB 10.6" : undefined;
  }

  source(columns: readonly SourceColumn[], size: number): RowSource {
    const source = rowSource(columns, size, this.#isMariadb);
    // A driver that puts parameters into the SQL may escape every byte of a binary one.
    const bytesOf = (param: string | Buffer) => Buffer.byteLength(param) * (typeof param === "string" ? 1 : 2);
    return { ...source, bytes: source.params.reduce((sum, param) => sum + bytesOf(param), 0) };
  }

  read(field: Field, column: string): string {
    const spelling = spellingOf(field);
    if (spelling) return `CAST(${spelling.toText(column)} AS CHAR CHARACTER SET utf8mb4)`;
    if (field.type === "Bytes" && field.native?.[0] === "Bit")
      return `CAST(CONCAT('0x', LPAD(HEX(${column}), ${2 * (limitsOf(field).length ?? 1)}, '0')) AS CHAR CHARACTER SET utf8mb4)`;
    // As hex, a value of more than half the packet limit would come back as NULL.
    if (field.type === "Bytes") return column;
    if (field.type === "Boolean") return `CAST(${column} <> 0 AS CHAR CHARACTER SET utf8mb4)`;
    return `CAST(${field.type === "Float" ? this.#allDigits(column) : column} AS CHAR CHARACTER SET utf8mb4)`;
  }

  /** A FLOAT prints as six digits, unless it is widened first. MySQL prints at most 22 characters, except in JSON. */
  #allDigits(column: string): string {
    return this.#isMariadb ? `${column} * 1e0` : `CAST(${column} * 1e0 AS JSON)`;
  }

  /** MariaDB stores JSON as the text that it is given. */
  async parsedJson(texts: readonly string[]): Promise<unknown[] | undefined> {
    if (this.#isMariadb) return undefined;
    const parsed: unknown[] = [];
    // As items of an array, the deepest would be a level too deep.
    const json = "CAST(CAST(text AS JSON) AS CHAR CHARACTER SET utf8mb4)";
    const rows = await this.#session.query<{ at: unknown; json: string }>(
      `SELECT at, ${json} AS json FROM JSON_TABLE(?, '$[*]' COLUMNS (at FOR ORDINALITY, text LONGTEXT CHARACTER SET utf8mb4 PATH '$')) texts`,
      JSON.stringify(texts),
    );
    for (const row of rows) parsed[Number(row.at) - 1] = JSON.parse(row.json);
    return parsed;
  }

  asText(field: Field, expression: string): string {
    return field.type === "Bytes"
      ? `CONCAT('0x', HEX(${expression}))`
      : `CAST((${expression}) AS CHAR CHARACTER SET utf8mb4)`;
  }

  size(_: Field, column: string): string {
    return `LENGTH(${column})`;
  }

  select(expressions: readonly string[], rest: string, params: readonly unknown[], isBatch = false) {
    return this.#answers.select(expressions, rest, params, isBatch);
  }

  update(table: string, { from }: RowSource, on: string, assignments: readonly string[]): string {
    return `UPDATE ${from} STRAIGHT_JOIN ${table} ON ${on} SET ${assignments.map((each) => `${table}.${each}`).join(", ")}`;
  }

  delete(table: string, { from }: RowSource, on: string): string {
    return `DELETE ${table} FROM ${from} STRAIGHT_JOIN ${table} ON ${on}`;
  }
}
