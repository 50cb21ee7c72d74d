// What the ledger holds for one seed row, and its JSON. That is a stored format, which docs/ledger.md describes: later
// releases must go on reading it.
import { isRecord } from "../../config/expectations.ts";
import { type Bases, baseIn, isBases, retired } from "./bases.ts";

export const format = 1;

/** Where a seed row is written. `folder` is "" for the project's own seed folder, and `set` is "" for the base. */
export type RowSource = readonly [folder: string, set: string, file: string];

export interface Entry {
  /** The stored row's identity, as texts. Absent once that row is known to be gone. */
  row?: readonly string[] | undefined;
  /** The digest of an identity that is secret, in the place of `row`. */
  secretRow?: string | undefined;
  /** The digest of the time at which the stored row was made, if the model has a field for that. */
  created?: string | undefined;
  label?: string | undefined;
  /** The fields and relations that the row is matched on. */
  key: readonly string[];
  from: readonly RowSource[];
  /** By field or relation: what the file said and what was stored. */
  fields: Bases;
  /** By many-to-many relation: the rows that the file listed. */
  links?: Record<string, readonly string[]> | undefined;
  /** The digests of the row's former labels and keys. */
  was?: readonly string[] | undefined;
  /** The app made the stored row, so it is never deleted. */
  app?: true | undefined;
  /** The files no longer have the row. */
  removed?: true | undefined;
  /** The row has left its file together with all the others, which counts as a removal only once a run consents. */
  vanished?: true | undefined;
  /** Without a transaction: the stored row is about to be inserted or deleted, so its absence is not the app's doing. */
  unfinished?: true | undefined;
  /** Without a transaction: what is about to be written. Each counts in the place of `fields` if it is found stored. */
  pending?: Bases | undefined;
}

/** Whether `onRemove` has set this field, or was about to. */
export function isRetiredIn({ fields, pending }: Entry, name: string): boolean {
  return [fields, pending].some((bases) => baseIn(bases, name)?.said === retired);
}

/** While a model has an entry with this key, a first run without a transaction has not finished taking its rows over. */
export const adoptionKey = "adopting";

/** Every entry has all of its properties, which keeps the code that reads them quick. */
export function entryOf(parts: Entry): Entry {
  const { row, secretRow, created, label, key, from, fields, links, was } = parts;
  const { app, removed, vanished, unfinished, pending } = parts;
  return { row, secretRow, created, label, key, from, fields, links, was, app, removed, vanished, unfinished, pending };
}

/** In JSON, a list of one text is that text, and a file in the base of the project's own folder is its name. */
export function entryJson(entry: Entry): string {
  const { row, key, from } = entry;
  const sources = from.map((source) => (source[0] || source[1] ? source : source[2]));
  return JSON.stringify({
    format,
    ...entry,
    row: row && shortened(row),
    key: shortened(key),
    from: shortened(sources),
  });
}

const isText = (value: unknown) => typeof value === "string";
const isTexts = (value: unknown) => Array.isArray(value) && value.every(isText);
const isSource = (value: unknown) => Array.isArray(value) && value.length === 3 && isTexts(value);
const isAbsentOr = (value: unknown, test: (item: unknown) => boolean) => value === undefined || test(value);
const isFlag = (value: unknown) => value === undefined || value === true;
const shortened = <T>(list: readonly T[]) => (list.length === 1 && isText(list[0]) ? list[0] : list);
const asList = (value: unknown) => (isText(value) ? [value] : value);
const asSource = (value: unknown) => (isText(value) ? ["", "", value] : value);

/**
 * Gives the format's number for an entry of a later format, and undefined for one that is damaged. The entry shares
 * its lists with the one `before` where they are equal, as nearly all are, which halves the memory of a large ledger.
 */
export function parseEntry(json: string, before?: Entry): Entry | number | undefined {
  let entry: unknown;
  try {
    entry = JSON.parse(json);
  } catch {
    return undefined;
  }
  if (!isRecord(entry) || typeof entry.format !== "number") return undefined;
  if (entry.format !== format) return entry.format > format ? entry.format : undefined;
  entry.row = asList(entry.row);
  entry.key = asList(entry.key);
  entry.from = Array.isArray(entry.from) ? entry.from.map(asSource) : [asSource(entry.from)];
  if (!isEntry(entry)) return undefined;
  if (before && areSame(entry.key, before.key)) entry.key = before.key;
  if (before?.from.length === entry.from.length && entry.from.every((each, i) => areSame(each, before.from[i]!)))
    entry.from = before.from;
  return entryOf(entry);
}

export function areSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((each, i) => each === b[i]);
}

function isEntry(entry: Record<string, unknown>): entry is Record<string, unknown> & Entry {
  return (
    isAbsentOr(entry.row, isTexts) &&
    isAbsentOr(entry.secretRow, isText) &&
    isAbsentOr(entry.created, isText) &&
    isAbsentOr(entry.label, isText) &&
    isTexts(entry.key) &&
    Array.isArray(entry.from) &&
    entry.from.length > 0 &&
    entry.from.every(isSource) &&
    isBases(entry.fields) &&
    isAbsentOr(entry.links, (links) => isRecord(links) && Object.values(links).every(isTexts)) &&
    isAbsentOr(entry.was, isTexts) &&
    isFlag(entry.app) &&
    isFlag(entry.removed) &&
    isFlag(entry.vanished) &&
    isFlag(entry.unfinished) &&
    isAbsentOr(entry.pending, isBases)
  );
}
