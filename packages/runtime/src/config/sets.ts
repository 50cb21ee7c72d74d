// What the config says of a set as a whole. A model may be called `extends` or `check` too, and then has an object there.
import { own } from "../collections/records.ts";
import type { Config } from "./options.ts";

type Sets = Pick<Config, "sets">;

/** The sets that this one names in `extends`. */
export function extendedBy({ sets }: Sets, set: string): readonly string[] {
  const names: unknown = own(sets, set)?.extends;
  return Array.isArray(names) ? names : [];
}

/** These sets and all that they extend, in the order of loading: each once, and after those that it extends. */
export function withExtended(config: Sets, sets: readonly string[], seen = new Set<string>()): string[] {
  return sets.flatMap((set) => {
    if (seen.has(set)) return [];
    seen.add(set);
    return [...withExtended(config, extendedBy(config, set), seen), set];
  });
}

/** Whether `prisma generate` checks the set. It cannot check one that extends a set with `check: false`. */
export function isInBuild(config: Sets, set: string): boolean {
  return withExtended(config, [set]).every((each) => (own(config.sets, each)?.check as unknown) !== false);
}
