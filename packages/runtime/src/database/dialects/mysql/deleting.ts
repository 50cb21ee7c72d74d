import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import { withoutChecks } from "./constraints.ts";
import { inOneBlock, type Server } from "./server.ts";

export function deletingOf(session: Session, { names, hasBlocks }: Server): Deleting {
  return {
    locks: { exclusive: "FOR UPDATE", latest: "LOCK IN SHARE MODE" },
    emptiesAtOnce: hasBlocks,
    async empty(tables) {
      const deletes = [...tables.keys()].map((name) => `DELETE FROM ${names.table(name)}`);
      if (hasBlocks) {
        await session.execute(inOneBlock(deletes.map((sql) => `SET STATEMENT foreign_key_checks = 0 FOR ${sql}`)));
      } else {
        await withoutChecks(session, names, [], async () => {
          for (const sql of deletes) await session.execute(sql);
        });
      }
    },
  };
}
