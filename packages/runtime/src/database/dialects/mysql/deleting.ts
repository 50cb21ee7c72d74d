import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import type { MysqlCatalog } from "./catalog.ts";
import { withoutChecks } from "./constraints.ts";
import { inOneBlock, type Server } from "./server.ts";

/** LOCK TABLES would commit, so a reset relies on row and gap locks. InnoDB has an index for every foreign key. */
export function deletingOf(session: Session, { names, hasBlocks }: Server, catalog: MysqlCatalog): Deleting {
  return {
    locks: { exclusive: "FOR UPDATE", latest: "LOCK IN SHARE MODE" },
    allKeys: () => catalog.keysOnServer(),

    // InnoDB checks each row as it goes, which no cycle survives. Without the checks, nothing cascades either.
    async deleteAll(groups) {
      const deletes = groups.flatMap(({ tables }) => tables).map((name) => `DELETE FROM ${names.table(name)}`);
      if (hasBlocks) {
        await session.execute(inOneBlock(deletes.map((sql) => `SET STATEMENT foreign_key_checks = 0 FOR ${sql}`)));
      } else {
        await withoutChecks(session, async () => {
          for (const sql of deletes) await session.execute(sql);
        });
      }
    },
  };
}
