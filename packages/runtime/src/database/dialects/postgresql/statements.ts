import { type Field, isUnsupported } from "../../../schema/model.ts";
import type { StoredColumn } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import {
  insertReturning,
  insertSelect,
  lookupWithIn,
  type Names,
  on,
  type RowSource,
  type Statements,
  updateFrom,
} from "../statements.ts";
import { rowSource } from "./rows.ts";
import { whereSql } from "./where.ts";

export function statementsOf(session: Session, names: Names): Statements {
  return {
    whyUnavailable: undefined,
    mostBytes: 32 * 2 ** 20,
    source: (columns, size, used = 0) => (columns.length > 0 ? rowSource(columns, used) : emptyRows(size)),
    condition: (model, where) => whereSql(model, where, names.table),
    read,
    asText,
    size: ({ type, list }, column) => `octet_length(${column}${type === "Bytes" && !list ? "" : "::text"})`,

    lookup(query) {
      const { table, alias, keys, isUnique, conditions, join, tail } = query;
      if (!isUnique || join || tail) return lookupWithIn(query);
      // A table that has just been loaded has no statistics, and for IN the planner would read all of it for each batch.
      // The `lints` middleware of Prisma 8's release candidates refuses a bare `*`.
      const each = `SELECT ${alias}.* FROM ${table} WHERE ${[on(keys), ...conditions].join(" AND ")} OFFSET 0`;
      return { rest: `FROM ${keys.from}, LATERAL (${each}) ${alias}`, sources: [keys] };
    },

    async select(expressions, rest, params) {
      const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
      const sql = `SELECT ${expressions.map((each, i) => `${joined(each, `c${i}`)} AS c${i}`).join(", ")} FROM (${inner}) found`;
      const row = await session.one<Record<string, string | null>>(sql, ...params);
      return expressions.map((each, i) => split(each, row[`c${i}`]));
    },

    insert(into, rows) {
      if (into.columns.length === 0) return `INSERT INTO ${into.name} SELECT FROM ${rows.from}`;
      const overrides = into.columns.some(({ alwaysCounted }) => alwaysCounted);
      return insertSelect(into, rows, overrides ? " OVERRIDING SYSTEM VALUE" : "");
    },
    insertOne: insertReturning(session, asText),
    update: updateFrom,
    delete: (table, rows) => `DELETE FROM ${table} USING ${rows.from} WHERE ${on(rows)}`,
    insertTogether: inOneStatement,
    // In a plain table, nothing can tell that the rows of the earlier inserts are not visible yet.
    insertInTurn: inOneStatement,
  };
}

/** Rows that have no values, and so get the default of each column. */
function emptyRows(size: number): RowSource {
  return { from: `generate_series(1, ${size})`, values: [], params: [], bytes: 0 };
}

function inOneStatement(inserts: readonly string[]): string {
  const named = inserts.map((insert, i) => `seedbed_${i} AS (${insert} RETURNING 1)`);
  return `WITH ${named.join(", ")} ${inserts.map((_, i) => `SELECT 1 FROM seedbed_${i}`).join(" UNION ALL ")}`;
}

/** Ends an expression whose text is never NULL and has no line break. Such values go as lines, which need no escapes. */
const oneLine = "::jsonb::text";

function joined(expression: string, column: string): string {
  return expression.endsWith(oneLine) ? `string_agg(${column}, chr(10))` : `json_agg(${column})::text`;
}

function split(expression: string, text: string | null | undefined): unknown[] {
  if (text === null || text === undefined) return [];
  return expression.endsWith(oneLine) ? text.split("\n") : JSON.parse(text);
}

function read(field: Field, column: string, stored?: StoredColumn): string {
  const { type, list, native } = field;
  if (isUnsupported(field)) return `${column}::text`;
  if (field.isLedgerEntry && stored?.type === "jsonb") return `COALESCE(${column}, 'null')${oneLine}`;
  const array = list ? "[]" : "";
  // The output of xml leaves its declaration out.
  if (stored?.type === `xml${array}`) return `${column}::text${array}`;
  if (native?.[0] === "Money") return `${column}::numeric${array}::text${array}`;
  if (native?.[0] === "Timestamptz" && !list) return `${column}::timestamp`;
  return type === "BigInt" || type === "Decimal" || type === "Json" ? `${column}::text${array}` : column;
}

function asText(_: Field, expression: string): string {
  return `(${expression})::text`;
}
