// The ledger records a row member by member. A member is a field, or a relation together with its foreign key.
import { fieldsBehind } from "../../config/rules.ts";
import { type Column, isOwnField } from "../../dataset/column.ts";
import type { Part } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import type { Field, Model } from "../../schema/model.ts";
import { constantDefault, sameValue } from "../../values/codecs.ts";
import type { StoredRow } from "../stored-row.ts";
import { type Base, baseIn, namesIn } from "./bases.ts";
import { digestOf } from "./digest.ts";
import type { Entry } from "./entry.ts";

export interface Member {
  readonly name: string;
  readonly fields: readonly Field[];
  /** Where a file gives the member. A relation has its reference too. */
  readonly column?: Column;
  readonly reference?: Reference;
}

/** The members that a part gives, in the order of their names. Nothing is recorded of a hashed field. */
export function membersOf({ model, columns, references }: Part): Member[] {
  const declared = references.filter(({ undeclared }) => !undeclared);
  const relations = declared.map((reference) => {
    const { name, fields } = reference.relation;
    // A relation that only a seed file declares goes by its field.
    return {
      name: model.relations.has(name) ? name : fields[0]!.name,
      fields,
      column: reference.columns[0],
      reference,
    };
  });
  const isInRelation = (column: Column) => declared.some(({ direct, columns }) => direct && columns.includes(column));
  const fields = columns
    .filter((column) => isOwnField(column) && !column.field.hashed && !isInRelation(column))
    .map((column) => ({ name: column.path, fields: [column.field], column }));
  return [...fields, ...relations].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Those of an entry's members that the model still has. */
export function recordedMembers(model: Model, { fields }: Entry): Member[] {
  return namesIn(fields)
    .map((name) => ({ name, fields: fieldsBehind(model, [name]) }))
    .filter(({ fields }) => fields.length > 0 && !fields.some(({ hashed }) => hashed));
}

export function storedDigest({ fields }: Member, stored: StoredRow): string {
  return digestOf(fields, stored.pick(fields));
}

/** Whether the row has in these fields only what it would get without a word: NULL, or the default. */
export function isBlank(fields: readonly Field[], stored: StoredRow): boolean {
  return fields.every((field) => {
    const value = stored.get(field);
    return value === null || sameValue(field, value, constantDefault(field) ?? null);
  });
}

/** What an entry has for a member whose stored digest is `stored`. A write that was announced counts if it is found done. */
export function baseOf(entry: Entry, { name }: Member, stored: string): Base | undefined {
  const pending = baseIn(entry.pending, name);
  return pending?.stored === stored ? pending : baseIn(entry.fields, name);
}

/** Those of an entry's names that the model has lost, as it does when a migration renames a column. */
export function lostNames(model: Model, names: readonly string[]): string[] {
  return names.filter((name) => !model.fields.has(name) && !model.relations.has(name));
}

/** The digests of what the file said in these members when the entry was written. Undefined unless it has them all. */
export function recordedName(model: Model, entry: Entry, members: readonly string[]): string | undefined {
  const only = members.length === 1 && baseIn(entry.fields, members[0]!);
  if (only) return only.said;
  let renamed: string[] | undefined;
  const nextRenamed = () => {
    renamed ??= lostNames(model, entry.key);
    return baseIn(entry.fields, renamed.shift() ?? "");
  };
  const digests = members.map((name) => (baseIn(entry.fields, name) ?? nextRenamed())?.said);
  return members.length === 0 || digests.includes(undefined) ? undefined : digests.join(" ");
}

/** The field that tells when a row was made, and so tells two rows with the same id apart. */
export function createdField({ fields }: Model): Field | undefined {
  return [...fields.values()].find(({ generated, updatedAt }) => generated?.[0] === "now" && !updatedAt);
}
