import type { Provider } from "../../schema/data.ts";
import type { DialectFactory } from "./dialect.ts";
import { mysql } from "./mysql/dialect.ts";
import { postgresql } from "./postgresql/dialect.ts";
import { sqlite } from "./sqlite/dialect.ts";

/** A provider that is not here is read and written through the model API alone. */
export const dialects: Partial<Record<Provider, DialectFactory>> = { postgresql, mysql, sqlite };
