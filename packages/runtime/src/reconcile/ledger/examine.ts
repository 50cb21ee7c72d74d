// Tells what has become of the stored rows that entries are about. An id alone does not say that a row is still the
// same one: a table may have been emptied and filled again, and a counter gives the same ids once more.
import { inBatches } from "../../collections/lists.ts";
import { foreignKeys, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import { distinct, findByIdentity, findByKey, inBatchesOfBytes } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import { baseIn, basesFrom, withBases } from "./bases.ts";
import { digestOfValue } from "./digest.ts";
import type { Entries, Standing, Tracked } from "./entries.ts";
import type { Entry } from "./entry.ts";
import { baseOf, createdField, isBlank, type Member, recordedMembers, storedDigest } from "./members.ts";

/** As much of a run as it takes to tell which rows the entries are about. An export has that too. */
export type Examining = Pick<Run, "reader" | "ledger" | "dataset">;

/** An entry with the stored row that has its id. */
export interface Examined {
  readonly tracked: Tracked;
  readonly stored: StoredRow;
}

/** Sets the standing of those of these entries that have none yet. An entry whose row is deleted loses its id. */
export async function examine(run: Examining, entries: Entries, all: Iterable<Tracked>): Promise<void> {
  const { model } = entries;
  const open = [...new Set(all)].filter(({ standing }) => !standing);
  const recorded = open.flatMap(({ entry }) => recordedMembers(model, entry).flatMap(({ fields }) => fields));
  const select = [...new Set([...recorded, createdField(model) ?? []].flat())];
  for (const many of inBatches(open)) {
    for await (const some of inBatchesOfBytes(
      run.reader,
      { model, by: model.identity, select },
      many,
      (each) => each.identity,
    )) {
      const rows = await findByIdentity(
        run.reader,
        model,
        some.flatMap(({ identity }) => (identity ? [identity] : [])),
        select,
      );
      const found = withRows(model, some, rows);
      await followCascades(run, entries, found);
      for (const { tracked, stored } of found) tracked.standing = standingOf(model, tracked.entry, stored);
      for (const tracked of some.filter(({ standing }) => !standing)) {
        tracked.standing = "gone";
        entries.bind(tracked, undefined);
      }
    }
  }
}

/** Those of the entries whose rows are among these. */
export function withRows(model: Model, some: readonly Tracked[], rows: readonly StoredRow[]): Examined[] {
  const byIdentity = new Map(rows.map((row) => [row.keyAt(model.identity), row]));
  return some.flatMap((tracked) => {
    const stored = tracked.identity && byIdentity.get(keyOf(tracked.identity));
    return stored ? { tracked, stored } : [];
  });
}

/** Whether the row has another value in this member than Seedbed left it with. */
export function isEdited(entry: Entry, member: Member, stored: StoredRow): boolean {
  const digest = storedDigest(member, stored);
  return baseOf(entry, member, digest)?.stored !== digest;
}

function standingOf(model: Model, entry: Entry, stored: StoredRow): Standing {
  // A random id is never given twice.
  if (model.identity.some(({ type, generated }) => type === "String" && generated)) return "same";
  const members = recordedMembers(model, entry);
  const edited = members.filter((member) => isEdited(entry, member, stored));
  const key = members.filter(({ name }) => entry.key.includes(name));
  if (edited.length === 0 || (key.length > 0 && !key.some((member) => edited.includes(member)))) return "same";

  const created = createdField(model);
  if (created && entry.created) return digestOfValue(created, stored.get(created)) === entry.created ? "same" : "gone";
  // Two rows may well agree on NULL, a default, a number or a reference. A text that is still the same says more.
  const telling = members.filter((member) => !edited.includes(member) && !isBlank(member.fields, stored));
  const hasText = telling.some(({ name }) => model.fields.get(name)?.type === "String");
  if (hasText && telling.length >= edited.length) return "same";
  return telling.length === 0 && edited.length > 1 ? "gone" : "doubtful";
}

/** A foreign key changes when the row that it refers to is renamed. That is no edit, so the entries take the new value. */
export async function followCascades(
  { reader, ledger }: Examining,
  entries: Entries,
  rows: readonly Examined[],
): Promise<void> {
  for (const { name, fields, related, references } of foreignKeys(entries.model)) {
    const member = { name, fields };
    const isRead = (stored: StoredRow) => fields.every((field) => (stored.known(field) ?? null) !== null);
    const moved = rows.filter(({ tracked: { entry }, stored }) => {
      return baseIn(entry.fields, name) && isRead(stored) && isEdited(entry, member, stored);
    });
    const theirs = ledger?.of(related);
    if (moved.length === 0 || !theirs) continue;
    const query = { model: related, by: references, select: related.identity };
    const referents = await findByKey(reader, query, distinct(moved.map(({ stored }) => stored.pick(fields))));
    for (const { tracked, stored } of moved) {
      const [referent] = referents.get(stored.keyAt(fields)) ?? [];
      const said = baseIn(tracked.entry.fields, name)?.said;
      if (!referent || said === undefined || theirs.at(referent.keyAt(related.identity))?.key !== said) continue;
      const base = basesFrom([[name, { said, stored: storedDigest(member, stored) }]]);
      entries.change(tracked, { fields: withBases(tracked.entry.fields, base) });
    }
  }
}
