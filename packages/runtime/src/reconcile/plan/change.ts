/**
 * One thing that `apply` would do, or has done. Values are text, as a seed file would have them; `null` is NULL.
 *
 * @example
 * const changes: Change[] = (await plan(prisma)).changes ?? [];
 * for (const { action, model, key } of changes) console.log(action, model, key);
 */
export interface Change {
  model: string;
  action: "insert" | "update" | "link" | "unlink" | "delete";
  /** The row's key, by field or reference path. */
  key: Record<string, string | null>;
  file?: string;
  /** In a workbook: the name of the sheet, whose row `line` is. */
  sheet?: string;
  line?: number;
  /** The values that would be written or removed, by field or reference path. */
  fields: Record<string, { from?: string | null; to?: string | null }>;
  /**
   * For foreign keys that `key` or `fields` give as ids: the natural keys of their rows, by reference path. `of` has the
   * fields of the foreign key.
   */
  naturalKeys?: Record<string, { of: string[]; from?: string | null; to?: string | null }>;
}

/** Receives a run's changes, each before the change is made. */
export interface ChangeSink {
  /**
   * The changes are to be compared with another run's, and not only read. They then include `insertValues` and
   * `updateValues`, and a value that is secret or may differ from run to run is replaced by a word for its kind.
   */
  readonly isForComparison: boolean;
  /** Announces so many changes, and returns how many of them the sink wants. Describing a change has a cost. */
  offer(model: string, action: Change["action"], count: number): number;
  add(change: Change): void;
  /** Receives the app's edits that stay, each as the change that would undo it. */
  readonly kept?: ChangeSink | undefined;
  /** Takes back an update that was offered, and that a hook has undone. `change` is undefined if it was not wanted. */
  withdraw?(change: Change | undefined): void;
}
