import { isMark, type Mark } from "../schema/mark.ts";
import type { Value } from "../values/codec.ts";

/** How the cells of a many-to-many relation name one linked row: by a value from each column, or by its mark. */
export type LinkName = readonly Value[] | Mark;

/** The items of one cell of a many-to-many relation. */
export function linkItemsOf(list: Value): (Value | Mark)[] {
  return JSON.parse(String(list));
}

/**
 * The rows that one row's cells of a many-to-many relation list: the first item of each cell, then the second.
 * Nothing if a cell is not given, or if the lists differ in length.
 */
export function linksListed(cells: readonly (Value | undefined)[]): LinkName[] | undefined {
  if (cells.includes(undefined)) return undefined;
  const lists = cells.map((cell) => linkItemsOf(cell ?? "[]"));
  const [first = []] = lists;
  if (lists.some(({ length }) => length !== first.length)) return undefined;
  return first.map((_, at) => {
    const items = lists.map((list) => list[at] ?? null);
    return items.find(isMark) ?? withoutMarks(items);
  });
}

export function distinctLinks(names: readonly LinkName[]): LinkName[] {
  return [...new Map(names.map((name) => [JSON.stringify(name), name])).values()];
}

export function withoutMarks<T>(items: readonly (T | Mark)[]): T[] {
  return items.filter((item): item is T => !isMark(item));
}
