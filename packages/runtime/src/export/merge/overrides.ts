import { inBatches } from "../../collections/lists.ts";
import { own } from "../../collections/records.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { findByIdentity } from "../../reconcile/lookup.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault, keyOf, sameValue } from "../../values/codecs.ts";
import type { FileRows } from "./folder-rows.ts";
import { linkList, type Member, type MemberValues, type SeedRow, valuesOf } from "./stored-rows.ts";

/** The seed rows that name one stored row, in the order of their files. */
export interface Override {
  readonly identity: Row;
  readonly base: readonly SeedRow[];
  readonly sets: readonly SeedRow[];
}

export interface Overridden {
  /** For each row's identity, the base's values to write in place of stored values that came from a set. */
  readonly restored: ReadonlyMap<Value, ReadonlyMap<Member, Value>>;
  /** The fields and relations that a set changes in any row. A reference cannot rely on their values. */
  readonly changed: ReadonlySet<Member>;
}

/**
 * Finds the base's values for the rows that a set overrides. A stored value that no set gives is an edit, and is
 * exported.
 */
export async function undoOverrides(
  reader: Reader,
  model: Model,
  overrides: readonly Override[],
  isWritten: boolean,
): Promise<Overridden> {
  const seedRows = overrides.flatMap(({ base, sets }) => [...base, ...sets]);
  const given = new Map<FileRows, Map<RowRef, MemberValues>>();
  for (const file of new Set(seedRows.map((each) => each.file))) {
    const rows = seedRows.flatMap((each) => (each.file === file ? each.row : []));
    given.set(file, await valuesOf(reader, file, rows));
  }
  const valuesIn = ({ file, row }: SeedRow) => [...(given.get(file)?.get(row) ?? [])];
  const members = new Set(overrides.flatMap(({ sets }) => sets.flatMap(valuesIn)).map(([member]) => member));
  const identities = overrides.map(({ identity }) => identity);
  const stored = new Map<Member, Map<Value, Value>>();
  for (const member of members) stored.set(member, await storedValues(reader, model, member, identities));

  const restored = new Map<Value, Map<Member, Value>>();
  const changed = new Set<Member>();
  for (const { identity, base, sets } of overrides) {
    const key = keyOf(identity);
    const before = new Map(base.flatMap(valuesIn));
    for (const set of sets) {
      // A hook may have changed the set's value, and the result cannot be told from an edit, so the base's value is
      // restored.
      const isHooked = set.file.rules.onInsert || set.file.rules.onUpdate;
      for (const [member, value] of valuesIn(set)) {
        if (model.identity.some((field) => field === member) || same(member, value, before.get(member))) continue;
        changed.add(member);
        if (!isWritten || !(isHooked || same(member, value, stored.get(member)?.get(key)))) continue;
        const old = before.has(member) ? before.get(member) : valueWithoutColumn(member, set.file);
        if (old === undefined) throw unknownBase(member, set);
        restored.set(key, (restored.get(key) ?? new Map<Member, Value>()).set(member, old));
      }
    }
  }
  return { restored, changed };
}

function same(member: Member, a: Value | undefined, b: Value | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return "column" in member ? sameValue(member, a, b) : a === b;
}

async function storedValues(reader: Reader, model: Model, member: Member, identities: readonly Row[]) {
  if ("column" in member) {
    const rows = await findByIdentity(reader, model, identities, [member]);
    return new Map(rows.map((row) => [row.keyAt(model.identity), row.get(member)]));
  }
  const lists = new Map<Value, Value[]>(identities.map((identity) => [keyOf(identity), []]));
  for (const ids of inBatches([...lists.keys()])) {
    for (const { owner, other } of await reader.links(member, ids)) lists.get(owner)?.push(other);
  }
  return new Map<Value, Value>([...lists].map(([id, others]) => [id, linkList(others)]));
}

/**
 * The value that loads as a missing column does, or undefined if there is none. For a required field, null is written
 * as a blank.
 */
function valueWithoutColumn(member: Member, { rules }: FileRows): Value | undefined {
  if (!("column" in member)) return linkList([]);
  if (own(rules.insertValues, member.name) !== undefined) return undefined;
  if (member.generated || member.updatedAt) return member.optional ? undefined : null;
  return constantDefault(member) ?? (member.optional ? null : undefined);
}

function unknownBase({ name }: Member, { file, row }: SeedRow): Failure {
  const message = `the database has this row's ${name}, and the export cannot tell what it is without this file`;
  const help =
    "export from a database that was seeded without this file, or give the value in the row that it overrides";
  return new Failure({ code: "data-loss", message, help }, file.placeOf(row));
}
