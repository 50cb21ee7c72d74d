/**
 * One thing that `apply` would do. Values are text, as a seed file would have them; `null` is NULL.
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
  line?: number;
  /** The values that would be written or removed, by field or reference path. */
  fields: Record<string, { from?: string | null; to?: string | null }>;
}

/** Receives a run's changes, each before the change is made. */
export interface ChangeSink {
  /** Announces so many changes, and returns how many of them the sink wants. Describing a change has a cost. */
  offer(model: string, action: Change["action"], count: number): number;
  add(change: Change): void;
}
