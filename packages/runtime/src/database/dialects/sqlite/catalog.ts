import { grouped } from "../../../collections/lists.ts";
import { fastPaths } from "../../../config/fast-paths.ts";
import type { IndexColumn } from "../../catalog/tables.ts";
import { type ForeignKeyColumn, gatherForeignKeys, type StoredTable, type TableName } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import type { CatalogQueries } from "../dialect.ts";
import { folded } from "./names.ts";

type Facts = [columns: [name: string, type: string, hidden: number][], triggers: number, definition: string | null];

const ofTable = "FROM sqlite_master WHERE tbl_name = asked.value COLLATE NOCASE AND type";

const definitions = "(SELECT json_group_array(sql) FROM sqlite_master) AS definitions";

// Cloudflare D1 has tables of its own, about which it answers no question.
const survey = `SELECT ${definitions},
  (SELECT json_group_array(json_array(
      json((SELECT json_group_array(json_array(name, type, hidden)) FROM pragma_table_xinfo(asked.value))),
      (SELECT count(*) ${ofTable} = 'trigger'), (SELECT sql ${ofTable} = 'table'))) FROM json_each(?) asked) AS tables,
  (SELECT json_group_array(json_object('id', t.name || ' ' || k.id, 'table', t.name, 'own', k."from", 'toTable', k."table",
      'onDelete', k.on_delete, 'onUpdate', k.on_update,
      'reference', coalesce(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1))))
    FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table' AND t.name NOT GLOB '_cf_*') AS keys,
  (SELECT name FROM sqlite_master WHERE name = 'sqlite_sequence') AS counters`;

interface Described {
  readonly tables: StoredTable[];
  /** Whether there is a `sqlite_sequence`. */
  readonly hasCounters: boolean;
}

export class SqliteCatalog implements CatalogQueries {
  readonly #session: Session;
  #hasCounters = false;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Whether there is a `sqlite_sequence`. It is known once any table has been described. */
  get hasCounters(): boolean {
    return this.#hasCounters;
  }

  async describe(names: readonly TableName[]): Promise<StoredTable[]> {
    const { tables, hasCounters } = await describeTables(this.#session, names);
    this.#hasCounters = hasCounters;
    return tables;
  }

  uniqueIndexes({ table }: TableName): Promise<IndexColumn[]> {
    return this.#session.query(
      `SELECT i.name AS "index", c.name AS "column" FROM pragma_index_list(?) i, pragma_index_info(i.name) c
         WHERE i."unique" AND NOT i.partial
       UNION ALL SELECT '', name FROM pragma_table_info(?) WHERE pk`,
      table,
      table,
    );
  }
}

/** By client. The statements that define a database say all that there is to know, and are quicker to compare. */
const lastAnswers = new WeakMap<object, { asked: string; definitions: string; described: Described }>();

async function describeTables(session: Session, names: readonly TableName[]): Promise<Described> {
  const { identity } = session.connection.driver;
  const asked = JSON.stringify(names.map(({ table }) => table));
  const last = fastPaths().enabled ? lastAnswers.get(identity) : undefined;
  if (last?.asked === asked && last.definitions === (await session.one(`SELECT ${definitions}`)).definitions) {
    return last.described;
  }
  const row = await session.one<Record<"tables" | "keys" | "counters" | "definitions", string>>(survey, asked);
  const facts: Facts[] = JSON.parse(row.tables);
  const keys = gatherForeignKeys(JSON.parse(row.keys) as ForeignKeyColumn[]);
  const [byOwner, byTarget] = [
    grouped(keys, ({ from }) => folded(from.table)),
    grouped(keys, ({ to }) => folded(to.table)),
  ];
  const tables = facts.map(([columns, triggers, definition], i): StoredTable => {
    const name = folded(names[i]!.table);
    const replaces = /\bON\s+CONFLICT\s+REPLACE\b/i.test(definition ?? "");
    return {
      columns: columns.map(([name, type, hidden]) => ({ name, type, computed: hidden > 1 })),
      triggers: triggers > 0,
      replaces,
      isPlain: triggers === 0 && !replaces && definition?.startsWith("CREATE TABLE") === true,
      keys: byOwner.get(name) ?? [],
      incoming: byTarget.get(name) ?? [],
    };
  });
  const described = { tables, hasCounters: row.counters !== null };
  lastAnswers.set(identity, { asked, definitions: row.definitions, described });
  return described;
}
