import type { Session } from "../../connection/session.ts";
import type { Deleting } from "../dialect.ts";
import { deferForeignKeys } from "./constraints.ts";
import { names } from "./names.ts";

export function deletingOf(session: Session): Deleting {
  return {
    empty(tables) {
      const deletes = async () => {
        for (const name of tables.keys()) await session.execute(`DELETE FROM ${names.table(name)}`);
      };
      const order = [...tables.keys()].map(names.key);
      const isInOrder = [...tables.values()].every(
        ({ isPlain, keys }, at) =>
          isPlain &&
          keys.every(
            ({ to, onDelete }) => !order.slice(0, onDelete === "refuse" ? at + 1 : at).includes(names.key(to)),
          ),
      );
      return isInOrder ? deletes() : deferForeignKeys(session, [], deletes);
    },
  };
}
