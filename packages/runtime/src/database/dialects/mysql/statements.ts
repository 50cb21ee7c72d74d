import type { Batch } from "../../../reconcile/store.ts";
import { autoIncrementField, type Field } from "../../../schema/model.ts";
import { limitsOf } from "../../../schema/native-types.ts";
import type { Session } from "../../connection/session.ts";
import { fromSql } from "../../values/sql-values.ts";
import { among, type KeyLookup, lookupWithIn, on, type Statements } from "../statements.ts";
import { PackedResults } from "./results.ts";
import { rowSource } from "./rows.ts";
import { inOneBlock, type Server } from "./server.ts";
import { spellingOf } from "./unsupported.ts";

export function statementsOf(session: Session, server: Server): Statements {
  const { isMariadb, names } = server;
  const results = new PackedResults(session);
  return {
    whyUnavailable: server.whyNoBulk,
    mostBytes: Math.min(Number(server.variables.max_allowed_packet) * 0.9 - 16_384, 32 * 2 ** 20),

    source(columns, size) {
      // Prisma 6's classic engine sends bytes as text, which the server then refuses as UTF-8.
      const source = rowSource(columns, size, isMariadb && session.connection.driver.adapterName !== undefined);
      // A driver that puts parameters into the SQL may escape every byte of a binary one.
      const bytesOf = (param: string | Buffer) => Buffer.byteLength(param) * (typeof param === "string" ? 1 : 2);
      return { ...source, bytes: source.params.reduce((sum, param) => sum + bytesOf(param), 0) };
    },

    read: (field, column) => read(field, column, isMariadb),
    asText: ({ type }, expression) =>
      type === "Bytes" ? `CONCAT('0x', HEX(${expression}))` : `CAST((${expression}) AS CHAR CHARACTER SET utf8mb4)`,
    size: (_, column) => `LENGTH(${column})`,

    // For a key of several columns that is not unique, IN may read all the rows that share one column, for each key.
    lookup(query) {
      if (query.isUnique || query.keys.pairs.length === 1) return lookupWithIn(query);
      return isMariadb ? lookupThenTest(query) : lookupThenJoin(query);
    },
    select: (expressions, rest, params, isBatch) => results.select(expressions, rest, params, isBatch),

    insert({ name, table, columns }, { values, from }) {
      const forTriggers = table.columns.filter((column) => column.awaitsTrigger && !columns.includes(column));
      const all = [...columns, ...forTriggers].map((column) => names.quote(column.name)).join(", ");
      return `INSERT INTO ${name} (${all}) SELECT ${[...values, ...forTriggers.map(() => "NULL")].join(", ")} FROM ${from}`;
    },
    insertOne: (batch, sql, params) => insertOne(session, batch, sql, params),
    update: (table, rows, assignments) =>
      `UPDATE ${rows.from} STRAIGHT_JOIN ${table} ON ${on(rows)} SET ${assignments.map((each) => `${table}.${each}`).join(", ")}`,
    delete: (table, rows) => `DELETE ${table} FROM ${rows.from} STRAIGHT_JOIN ${table} ON ${on(rows)}`,
    insertInTurn: server.hasBlocks ? inOneBlock : undefined,
  };
}

function read(field: Field, column: string, isMariadb: boolean): string {
  const spelling = spellingOf(field);
  if (spelling) return `CAST(${spelling.toText(column)} AS CHAR CHARACTER SET utf8mb4)`;
  if (field.type === "Bytes" && field.native?.[0] === "Bit")
    return `CAST(CONCAT('0x', LPAD(HEX(${column}), ${2 * (limitsOf(field).length ?? 1)}, '0')) AS CHAR CHARACTER SET utf8mb4)`;
  // As hex, a value of more than half the packet limit would come back as NULL.
  if (field.type === "Bytes") return column;
  if (field.type === "Boolean") return `CAST(${column} <> 0 AS CHAR CHARACTER SET utf8mb4)`;
  // A FLOAT prints as six digits, unless it is widened first. MySQL prints at most 22 characters, except in JSON.
  const float = isMariadb ? `${column} * 1e0` : `CAST(${column} * 1e0 AS JSON)`;
  return `CAST(${field.type === "Float" ? float : column} AS CHAR CHARACTER SET utf8mb4)`;
}

/** Finds rows by single columns. IS TRUE makes the whole key a test of each row, and no longer a way to find rows. */
function lookupThenTest({ table, keys, keyColumns, conditions, join, tail }: KeyLookup) {
  const columns = keyColumns();
  const all = [...columns.map(among), `(${among(keys)}) IS TRUE`, ...conditions];
  return { rest: `FROM ${table} ${join} WHERE ${all.join(" AND ")} ${tail}`, sources: [...columns, keys] };
}

/** Finds rows by one column, and then looks each of them up among the keys. */
function lookupThenJoin({ table, keys, keyColumns, conditions, join, tail }: KeyLookup) {
  const columns = keyColumns().slice(0, 1);
  const distinct = `SELECT DISTINCT ${keys.pairs.map(({ value }, i) => `${value} AS k${i}`).join(", ")} FROM ${keys.from}`;
  const same = keys.pairs.map(({ column }, i) => `${column} = seedbed_keys.k${i}`);
  const from = `${table} STRAIGHT_JOIN (${distinct}) seedbed_keys ON ${same.join(" AND ")}`;
  const all = [...columns.map(among), ...conditions];
  return { rest: `FROM ${from} ${join} WHERE ${all.join(" AND ")} ${tail}`, sources: [keys, ...columns] };
}

/** Only the AUTO_INCREMENT id can be asked for afterwards, and only on the connection of the insert. */
function insertOne(session: Session, { model, set }: Batch, sql: string, params: readonly unknown[]) {
  const given = (field: Field) => set.find((each) => each.field === field)?.values[0];
  const open = model.identity.filter((field) => given(field) === undefined);
  if (!open.every((field) => field === autoIncrementField(model) && session.inTransaction)) return undefined;
  const { driver } = session.connection;
  return async () => {
    if ((await driver.execute(sql, params)) === 0) return undefined;
    const [last] = await driver.query<{ id: string }>("SELECT CAST(LAST_INSERT_ID() AS CHAR) AS id", []);
    return model.identity.map((field) => given(field) ?? fromSql(field)(last?.id));
  };
}
