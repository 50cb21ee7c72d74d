// The three-way merge: of what the ledger has, what the file says now, and what is stored. These functions are pure.
import type { Base } from "../ledger/bases.ts";

export type Verdict =
  /** The stored value is the file's. */
  | "agree"
  /** Neither has changed. They differ only by what a hook, a trigger or the column made of the value. */
  | "leave"
  | "write"
  /** The app has edited the value, and the file says what it did before. */
  | "keep"
  /** Both have changed it. */
  | "conflict";

/** Whose row it is, which decides a value that the ledger has no record of. */
export type Owner =
  /** The ledger has no entries for the model yet, so the row is taken over. */
  "adopted" | "seedbed" | "app";

export interface FileValue {
  readonly digest: string | undefined;
  /** Whether the stored value is the same. Undefined for a time from the clock, which cannot be compared. */
  readonly isStored: boolean | undefined;
  /** The cell may mean another value on each run though its text is the same, as SQL may. */
  readonly isVariable: boolean;
}

export interface StoredValue {
  readonly digest: string;
  /** The value is NULL, or the default. */
  readonly isBlank: boolean;
}

export function mergeValue(base: Base | undefined, file: FileValue, stored: StoredValue, owner: Owner): Verdict {
  if (file.isStored) return "agree";
  if (!base) {
    if (owner === "seedbed") return stored.isBlank ? "write" : "conflict";
    if (file.isStored === undefined) return "agree";
    return owner === "adopted" ? "write" : "conflict";
  }
  const isChanged = file.digest !== base.said;
  if (stored.digest === base.stored) return isChanged || file.isVariable ? "write" : "leave";
  return isChanged ? "conflict" : "keep";
}

/** The same for one link, which either the file lists or the database has, but not both. */
export function mergeLink(wasListed: boolean | undefined, isListed: boolean, owner: Owner): Verdict {
  if (wasListed === undefined && owner !== "seedbed") return owner === "adopted" ? "write" : "conflict";
  return (wasListed ?? false) === isListed ? "keep" : "write";
}
