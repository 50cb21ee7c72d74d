import { inBatches } from "../../collections/lists.ts";
import type { Filter } from "../../config/scope.ts";
import { isKeyOf } from "../../dataset/labels.ts";
import { linksListed, withoutMarks } from "../../dataset/link-lists.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { findByPaths } from "../../reconcile/lookup.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import { labelPath } from "../../schema/labels.ts";
import { type Field, fieldAt, isUnsupported, type Model, type Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { labelIdsOf } from "../../values/label-id.ts";
import { type FileReference, type FileRows, keysIn, valuesIn } from "./folder-rows.ts";

/** A row of a seed file. */
export interface SeedRow {
  readonly file: FileRows;
  readonly row: RowRef;
}

/** A seed row, and the stored row that it names. */
export interface NamedRow extends SeedRow {
  readonly identity: Row;
}

/** What a cell can set: a field, or the links of a many-to-many relation. */
export type Member = Field | Relation;

/**
 * A seed row's values as the database would hold them. Links are a list of ids, and undefined means that a reference
 * finds no stored row.
 */
export type MemberValues = Map<Member, Value | undefined>;

/** Finds the stored rows that have these keys. Each result pairs the key's tag with the row's `select` fields. */
async function lookUp<Tag>(
  reader: Reader,
  query: { model: Model; paths: readonly string[]; select: readonly Field[]; filters?: readonly Filter[] },
  keys: Iterable<readonly [Tag, Row]>,
): Promise<[Tag, Row][]> {
  const found: [Tag, Row][] = [];
  // A list of links may have labels among its keys, and the database would refuse a word for a number.
  const tests = query.paths.map((path) => isKeyOf(fieldAt(query.model, path).field));
  const possible = [...keys].filter(([, key]) => key.every((cell, i) => tests[i]?.(cell)));
  for (const batch of inBatches(possible)) {
    const asked = batch.map(([, key]) => key);
    const rowsFor = await findByPaths(reader, query, asked);
    for (const [tag, key] of batch) for (const row of rowsFor(key)) found.push([tag, row.pick(query.select)]);
  }
  return found;
}

/** Finds the stored rows that match a file's rows at these paths, keyed by identity. By default NULL matches NULL. */
export async function storedRowsOf(
  reader: Reader,
  file: FileRows,
  given?: readonly string[],
  nullsMatch = true,
): Promise<Map<Value, NamedRow>> {
  const { model, rules } = file;
  const paths = given ?? pathsOf(file);
  const located = new Map(given ? [] : await locatedWithoutKey(reader, file));
  const isSure = (row: RowRef) => located.has(row) && !file.recorded?.rows.get(row)?.isDoubtful;
  const keys = [...keysIn(file, paths)].filter(([row, key]) => !isSure(row) && (nullsMatch || !key.includes(null)));
  const found = await lookUp(reader, { model, paths, select: model.identity, filters: rules.scope.matching }, keys);
  for (const [row] of found) located.delete(row);
  // Of two rows that lead to the same stored row, the later and surer one counts.
  const all = [
    ...[...located].filter(([row]) => !isSure(row)),
    ...found,
    ...[...located].filter(([row]) => isSure(row)),
  ];
  return new Map(all.map(([row, identity]) => [keyOf(identity), { file, row, identity }]));
}

/** The stored rows that a file's rows stand for, whatever their keys: by the ledger, or else by their labels' ids. */
async function locatedWithoutKey(reader: Reader, file: FileRows): Promise<[RowRef, Row][]> {
  const { model, rules, recorded } = file;
  const ids = labelIdsOf(model);
  const identities = new Map<RowRef, Row>();
  if (ids) for (const [row, [label]] of keysIn(file, [labelPath])) identities.set(row, [ids.of(String(label))]);
  for (const [row, { identity }] of recorded?.rows ?? []) if (identity) identities.set(row, identity);
  const paths = model.identity.map(({ name }) => name);
  return lookUp(reader, { model, paths, select: model.identity, filters: rules.scope.matching }, identities);
}

/** The paths that identify a file's rows. Without a key, as under `append`, they are all that a query can compare. */
function pathsOf(file: FileRows): readonly string[] {
  if (file.key) return file.key;
  const plain = file.columns.filter(({ field, relation }) => field.type !== "Json" && !field.list && !relation?.links);
  return plain.map(({ path }) => path).filter((path) => valuesIn(file, path).length === file.size);
}

/** For each row, the keys that a reference gives: one key, or for a many-to-many relation one for each item. */
function mentionsIn(file: FileRows, { relation, columns }: FileReference): Map<RowRef, Row[]> {
  const paths = columns.map(({ path }) => path);
  const isByName = columns.some((column) => column.relation);
  const keysOf = (cells: Row): Row[] => {
    if (relation.links) return withoutMarks(linksListed(cells) ?? []);
    // A field that a compound foreign key shares has a value even where the reference is blank.
    return cells.every((cell, i) => cell === null || (isByName && !columns[i]?.relation)) ? [] : [cells];
  };
  return new Map([...keysIn(file, paths)].map(([row, cells]) => [row, keysOf(cells)]));
}

/** The identities of the stored rows that a reference names anywhere in its file. */
export async function referredBy(reader: Reader, file: FileRows, reference: FileReference): Promise<Value[]> {
  const { related: model } = reference.relation;
  const keys = new Map([...mentionsIn(file, reference).values()].flat().map((key) => [keyOf(key), key]));
  const found = await lookUp(reader, { model, paths: reference.paths, select: model.identity }, keys);
  return found.map(([, identity]) => keyOf(identity));
}

/** The values that these rows of a file give, with their references looked up in the database. */
export async function valuesOf(
  reader: Reader,
  file: FileRows,
  rows: Iterable<RowRef>,
): Promise<Map<RowRef, MemberValues>> {
  const all = new Map([...rows].map((row): [RowRef, MemberValues] => [row, new Map()]));
  if (all.size === 0) return all;
  for (const reference of file.references.filter(({ columns }) => columns.some(({ relation }) => relation))) {
    const { relation, paths } = reference;
    const mentions = [...mentionsIn(file, reference)].filter(([row]) => all.has(row));
    const keys = new Map(mentions.flatMap(([, each]) => each).map((key) => [keyOf(key), key]));
    const select = relation.links ? relation.related.identity : relation.references;
    const stored = new Map(await lookUp(reader, { model: relation.related, paths, select }, keys));
    for (const [row, named] of mentions) {
      const found = named.flatMap((key) => stored.get(keyOf(key)) ?? []);
      const isWhole = found.length >= named.length;
      if (relation.links) all.get(row)?.set(relation, isWhole ? linkList(found) : undefined);
      for (const [i, field] of relation.fields.entries()) all.get(row)?.set(field, named.length > 0 ? found[i] : null);
    }
  }
  for (const { field, path } of file.columns.filter(({ relation }) => !relation)) {
    const valueIn = file.valuesAt(path);
    const texts = isUnsupported(field)
      ? [...all.keys()].map((row) => valueIn?.(row)).filter((text) => typeof text === "string")
      : [];
    const spellings = texts.length > 0 ? await reader.respell(file.model, field, texts) : undefined;
    for (const [row, values] of all) {
      const value = valueIn?.(row);
      const spelling = spellings?.get(String(value));
      if (value !== undefined) values.set(field, value !== null && typeof spelling === "string" ? spelling : value);
    }
  }
  return all;
}

/** Writes a list of linked ids as a text that does not depend on their order. */
export function linkList(ids: readonly Value[]): string {
  return JSON.stringify([...new Set(ids)].sort());
}
