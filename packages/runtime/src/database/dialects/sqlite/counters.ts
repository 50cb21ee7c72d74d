import type { Session } from "../../connection/session.ts";
import type { Counters } from "../dialect.ts";
import type { SqliteCatalog } from "./catalog.ts";
import { names } from "./names.ts";

/** SQLite moves a counter past any id that is written, so no counter has to be advanced. */
export function countersOf(session: Session, catalog: SqliteCatalog): Counters {
  return {
    async reserve(model, field, highest) {
      if (highest === undefined) return undefined;
      const counter = catalog.hasCounters ? "(SELECT seq FROM sqlite_sequence WHERE name = ?)" : "0";
      const stored = `coalesce(max(${names.quote(field.column)}), 0)`;
      const row = await session.one<{ last: string }>(
        `SELECT CAST(max(${stored}, coalesce(${counter}, 0)) AS TEXT) AS last FROM ${names.table(model)}`,
        ...(catalog.hasCounters ? [model.table] : []),
      );
      const last = BigInt(row.last);
      return { next: (last > highest ? last : highest) + 1n, step: 1n };
    },

    async move({ restart }) {
      if (!restart || !catalog.hasCounters) return;
      const sql = "DELETE FROM sqlite_sequence WHERE name COLLATE NOCASE IN (SELECT value FROM json_each(?))";
      await session.execute(sql, JSON.stringify(restart.models.map(({ table }) => table)));
    },
  };
}
