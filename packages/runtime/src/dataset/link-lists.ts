import type { Value } from "../values/codec.ts";
import { itemsOf } from "../values/list.ts";

/**
 * The keys that one row's cells of a many-to-many relation list: the first item of each cell, then the second.
 * Nothing if a cell is not given, or if the lists differ in length.
 */
export function keysListed(cells: readonly (Value | undefined)[]): Value[][] | undefined {
  if (cells.includes(undefined)) return undefined;
  const lists = cells.map((cell) => itemsOf(cell ?? "[]"));
  const [first = []] = lists;
  if (lists.some(({ length }) => length !== first.length)) return undefined;
  return first.map((_, at) => lists.map((list) => list[at] ?? null));
}
