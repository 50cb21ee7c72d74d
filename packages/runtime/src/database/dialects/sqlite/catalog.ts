import { grouped } from "../../../collections/lists.ts";
import type { ForeignKey, IndexColumn, SpecialKind } from "../../catalog/tables.ts";
import { type ForeignKeyColumn, gatherForeignKeys, type StoredTable, type TableName } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import type { CatalogQueries } from "../dialect.ts";
import { folded } from "./names.ts";

type Facts = [columns: [name: string, type: string, hidden: number][], triggers: number, definition: string | null];

const ofTable = "FROM sqlite_master WHERE tbl_name = asked.value COLLATE NOCASE AND type";

// Cloudflare D1 has tables of its own, about which it answers no question.
const survey = `SELECT
  (SELECT json_group_array(json_array(
      json((SELECT json_group_array(json_array(name, type, hidden)) FROM pragma_table_xinfo(asked.value))),
      (SELECT count(*) ${ofTable} = 'trigger'), (SELECT sql ${ofTable} IN ('table', 'view')))) FROM json_each(?) asked) AS tables,
  (SELECT json_group_array(json_array(name, sql)) FROM sqlite_master
    WHERE sql LIKE 'CREATE VIRTUAL TABLE%' OR (type = 'index' AND sql LIKE '%libsql_vector_idx%')) AS modules,
  (SELECT json_group_array(json_object('id', t.name || ' ' || k.id, 'table', t.name, 'own', k."from", 'toTable', k."table",
      'onDelete', k.on_delete, 'onUpdate', k.on_update,
      'reference', coalesce(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1))))
    FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table' AND t.name NOT GLOB '_cf_*') AS keys,
  (SELECT name FROM sqlite_master WHERE name = 'sqlite_sequence') AS counters`;

interface Described {
  readonly tables: StoredTable[];
  /** Whether there is a `sqlite_sequence`. */
  readonly hasCounters: boolean;
  readonly keys: readonly ForeignKey[];
}

export class SqliteCatalog implements CatalogQueries {
  readonly #session: Session;
  #described: Described | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Whether there is a `sqlite_sequence`. This and `allKeys` are known once any table has been described. */
  get hasCounters(): boolean {
    return this.#described?.hasCounters === true;
  }

  get allKeys(): readonly ForeignKey[] {
    return this.#described?.keys ?? [];
  }

  async describe(names: readonly TableName[]): Promise<StoredTable[]> {
    this.#described = await describeTables(this.#session, names);
    return this.#described.tables;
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

async function describeTables(session: Session, names: readonly TableName[]): Promise<Described> {
  const asked = JSON.stringify(names.map(({ table }) => table));
  const row = await session.one<Record<"tables" | "modules" | "keys" | "counters", string>>(survey, asked);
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
      kind: kindOf(name, definition ?? "", JSON.parse(row.modules)),
      triggers: triggers > 0,
      replaces,
      isPlain: triggers === 0 && !replaces && definition?.startsWith("CREATE TABLE") === true,
      keys: byOwner.get(name) ?? [],
      incoming: byTarget.get(name) ?? [],
    };
  });
  return { tables, keys, hasCounters: row.counters !== null };
}

/** The names of the tables in which SQLite's own modules keep their data, after the virtual table's name. */
const shadowSuffixes = /^(data|idx|content|docsize|config|segments|segdir|stat|node|parent|rowid)$/;

/** `modules` has the name and the definition of each virtual table and vector index. */
function kindOf(name: string, definition: string, modules: readonly [string, string][]): SpecialKind | undefined {
  if (definition.startsWith("CREATE VIEW")) return "a view";
  if (definition.startsWith("CREATE VIRTUAL TABLE")) return "a virtual table";
  const isShadow = modules.some(([owner, sql]) => {
    if (!name.startsWith(`${folded(owner)}_`)) return false;
    // Any other module may name its tables as it likes.
    return !/USING\s+(fts\d|rtree|geopoly)/i.test(sql) || shadowSuffixes.test(name.slice(owner.length + 1));
  });
  return isShadow || name === "libsql_vector_meta_shadow" ? "a shadow table" : undefined;
}
