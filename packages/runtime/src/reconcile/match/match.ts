import type { Draft } from "../draft.ts";
import type { StoredRow } from "../stored-row.ts";

/** A seed row, and the stored row that it stands for, if there is one. */
export interface Match {
  readonly draft: Draft;
  readonly stored: StoredRow | undefined;
  /** The stored row lies outside the scope, and may not be changed. */
  readonly isOutside?: boolean;
}
