// Apart from the registry, because these are asked after a transaction has failed, with no session.
import type { Provider } from "../../schema/data.ts";
import type { SqlDriver } from "../connection/driver.ts";
import { checkClause as mysql } from "./mysql/checks.ts";
import { checkClause as postgresql } from "./postgresql/checks.ts";
import { checkClause as sqlite } from "./sqlite/checks.ts";

/** Each gives the condition of the CHECK constraint that an error's message names, or "" if it names none. */
export const checkClauses: Partial<Record<Provider, (driver: SqlDriver, said: string) => Promise<string>>> = {
  postgresql,
  mysql,
  sqlite,
};
