import { grouped, inBatches } from "../../../collections/lists.ts";
import { components } from "../../../order/components.ts";
import type { ForeignKey } from "../../catalog/tables.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import type { SqliteCatalog } from "./catalog.ts";
import { deferForeignKeys } from "./constraints.ts";
import { folded, names } from "./names.ts";

/** A cascade may go 1,000 rows deep, and triggers need some of that depth. */
const deepestCascade = 500;

export function deletingOf(session: Session, catalog: SqliteCatalog): Deleting {
  return {
    // The run has had the write lock from its start.
    lockTables: async () => {},
    allKeys: async () => catalog.allKeys,

    async deleteAll(groups) {
      const deletes = async () => {
        for (const { tables, keys, rows } of groups) {
          const cascades = keys.filter(({ onDelete }) => onDelete === "cascade");
          if (cascades.length > 0 && rows > deepestCascade) await deleteReferrersFirst(session, cascades);
          for (const name of tables) await session.execute(`DELETE FROM ${names.table(name)}`);
        }
      };
      await (groups.some(({ keys }) => keys.length > 0) ? deferForeignKeys(session, deletes) : deletes());
    },

    indexes: {
      has: (key) => isIndexed(session, key),
      async add({ from, columns }, name) {
        const list = columns.map(({ own }) => names.quote(own)).join(", ");
        await session.execute(`CREATE INDEX ${name} ON ${names.table(from)} (${list})`);
        return () => session.execute(`DROP INDEX ${name}`).then(() => {});
      },
    },
  };
}

async function isIndexed(session: Session, { from, columns }: ForeignKey): Promise<boolean> {
  const leading = await session.query<{ index: string; column: string | null }>(
    `SELECT i.name AS "index", c.name AS "column" FROM pragma_index_list(?) i, pragma_index_info(i.name) c
       WHERE NOT i.partial AND c.seqno < ${columns.length}
     UNION ALL SELECT '', name FROM pragma_table_info(?) WHERE pk BETWEEN 1 AND ${columns.length}`,
    from.table,
    from.table,
  );
  return [...grouped(leading, ({ index }) => index).values()].some((index) =>
    columns.every(({ own }) => index.some(({ column }) => folded(column ?? "") === folded(own))),
  );
}

interface Node {
  readonly table: string;
  readonly rowid: string;
  readonly referrers: Node[];
}

/** Deletes the rows that these keys join, each after its referrers, so that no cascade goes deeper than one batch. */
async function deleteReferrersFirst(session: Session, keys: readonly ForeignKey[]): Promise<void> {
  const nodes = new Map<string, Node>();
  function nodeOf(table: string, rowid: string): Node {
    const node = nodes.get(`${rowid} ${table}`) ?? { table, rowid, referrers: [] };
    nodes.set(`${rowid} ${table}`, node);
    return node;
  }
  for (const key of keys) {
    for (const [own, other] of await pairsAlong(session, key)) {
      nodeOf(names.key(key.to), other).referrers.push(nodeOf(names.key(key.from), own));
    }
  }
  for (const batch of inBatches(components(nodes.values(), ({ referrers }) => referrers).flat(), deepestCascade)) {
    for (const [table, rows] of grouped(batch, (node) => node.table)) {
      const rowids = `[${rows.map(({ rowid }) => rowid).join()}]`;
      await session.execute(
        `DELETE FROM ${names.quote(table)} WHERE _rowid_ IN (SELECT value FROM json_each(?))`,
        rowids,
      );
    }
  }
}

/** The rowids of each referring row and its referent. A table WITHOUT ROWID gives none. */
async function pairsAlong(session: Session, { from, to, columns }: ForeignKey): Promise<[string, string][]> {
  const on = columns.map(({ own, reference }) => `other.${names.quote(reference)} = own.${names.quote(own)}`);
  try {
    const { pairs } = await session.one<{ pairs: string }>(
      `SELECT json_group_array(json_array(CAST(own._rowid_ AS TEXT), CAST(other._rowid_ AS TEXT))) AS pairs
       FROM ${names.table(from)} own JOIN ${names.table(to)} other ON ${on.join(" AND ")}`,
    );
    return JSON.parse(pairs);
  } catch (error) {
    if (error instanceof DatabaseFailure && error.kind === "missing") return [];
    throw error;
  }
}
