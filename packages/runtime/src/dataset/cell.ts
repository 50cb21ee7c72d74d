import type { RawCell } from "../source/sheet.ts";
import type { Value } from "../values/codec.ts";

/** A checked cell: a value, or the reason that it has none yet. */
export type Cell = Value | Gap;

export type Gap =
  /** Generated or defaulted on insert, and kept on update. */
  | { readonly is: "omitted" }
  /** Reported already, or an `env()` in a check, which reads none. Either way, no run writes it. */
  | { readonly is: "broken" }
  | { readonly is: "sql"; readonly sql: string }
  /** `now+14d` and the like: worked out on insert, and never compared. */
  | { readonly is: "clock"; readonly text: string }
  /** Waits for the column's decimal mark or day order. None is left once a file has been read. */
  | { readonly is: "undecided"; readonly raw: RawCell };

export const broken = { is: "broken" } as const;

export function isGap<T extends { is: string }>(cell: Value | T): cell is T {
  return typeof cell === "object" && cell !== null;
}

export function isOmitted(cell: Value | { is: string }): boolean {
  return isGap(cell) && cell.is === "omitted";
}
