import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Schema } from "../schema/model.ts";
import type { AccessByModel } from "./access/access.ts";
import type { RowReader } from "./access/rows.ts";
import { type Sql, unsupportedOn } from "./access/sql.ts";
import type { SqlReader } from "./access/sql-reader.ts";
import type { StoredRelations } from "./catalog/stored-relations.ts";
import type { Session } from "./connection/session.ts";

/** What the parts of this folder share during one transaction. */
export interface Context {
  readonly session: Session;
  readonly schema: Schema;
  readonly readOnly: boolean;
  readonly access: AccessByModel;
  /** Reads rows as the run sees them: by each model's route, and under its filters. */
  readonly rowReader: RowReader;
  readonly clientReader: RowReader;
  /** Reads past filters and extensions. Undefined where the database cannot take batches in SQL. */
  readonly sqlReader: SqlReader | undefined;
  /** Undefined for a provider without a dialect. */
  readonly sql: (Sql & { readonly relations: StoredRelations }) | undefined;
  warn(problem: Problem): void;
}

export function needSql({ sql, schema }: Context, feature: string): NonNullable<Context["sql"]> {
  if (!sql) throw unsupportedOn(schema, feature);
  return sql;
}
