// A fast path in this folder wraps the reader and the writer, and gives back the same two interfaces. It may also
// stand in for one of their parts, as `assemble` in database.ts shows. config/fast-paths.ts lists every fast path.
import type { Reader, Writer } from "../../reconcile/store.ts";

export interface Store {
  readonly reader: Reader;
  readonly writer: Writer | undefined;
}

/** Says for every member of an interface whether a fast path must step in. A new member does not compile until it is listed. */
export type Members<T> = Record<keyof T, boolean>;

/** A copy of `inner` that runs `step` before each of the marked methods. */
export function withStepBefore<T extends object>(inner: T, marked: Members<T>, step: () => unknown): T {
  const members = Object.entries(inner).map(([name, member]) => {
    if (!marked[name as keyof T]) return [name, member];
    const wrapped = async (...args: unknown[]) => {
      await step();
      return member(...args);
    };
    return [name, wrapped];
  });
  return Object.fromEntries(members);
}
