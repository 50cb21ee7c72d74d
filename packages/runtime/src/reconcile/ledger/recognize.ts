// The ledger's part in matching. An entry says which stored row a seed row means, even if that row has another key by
// now; and a row that has an entry and no stored row was deleted by the app.
import { policyOf } from "../../config/modes.ts";
import { columnOfKey } from "../../dataset/keys.ts";
import { labelsIn } from "../../dataset/labels.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import { restoreCommand } from "../../dataset/row-names.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { type Field, foreignKeys, isUnique, type Model } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import type { Match } from "../match/match.ts";
import type { Run } from "../run.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { baseIn, noBases } from "./bases.ts";
import { formerKey, formerLabel } from "./claims.ts";
import type { Entries, Tracked } from "./entries.ts";
import { areSame, isRetiredIn, type RowSource } from "./entry.ts";
import { examine, isEdited } from "./examine.ts";
import type { Ledger } from "./ledger.ts";
import { recordedMembers, recordedName } from "./members.ts";
import { onEditOf } from "./on-edit.ts";

/** Locates the drafts that have entries. `withKey` gives the stored rows that have a draft's key. */
export async function recognize(
  run: Run,
  state: TableState,
  drafts: readonly Draft[],
  withKey: (draft: Draft) => readonly StoredRow[],
): Promise<void> {
  const [{ ledger }, part] = [run, drafts[0]?.part];
  const entries = part && ledger?.recording(part);
  if (!ledger || !part || !entries) return;
  const idOf = (row: StoredRow) => row.keyAt(part.model.identity);

  // Nearly every row has both its key and its id still, which needs no further look.
  const unclear = drafts.filter((draft) => {
    const [tracked, rows] = [entries.of(draft.row), withKey(draft)];
    if (!tracked?.identity) return rows.length > 0;
    const identity = keyOf(tracked.identity);
    if (!rows.some((row) => idOf(row) === identity)) return true;
    tracked.standing = "same";
    if (rows.length > 1) state.locate(draft.row, tracked.identity);
    return false;
  });
  const involved = unclear.flatMap((draft) => [
    entries.of(draft.row),
    ...withKey(draft).map((row) => entries.at(idOf(row))),
  ]);
  const known = involved.filter((tracked) => tracked !== undefined);
  await examine(run, entries, known);
  for (const { seedRow, identity, standing } of known) {
    if (seedRow !== undefined && identity && standing === "same") state.locate(seedRow, identity);
  }

  for (const draft of unclear) {
    const [tracked, rows] = [entries.of(draft.row), withKey(draft)];
    const isLocated = state.locatedAt(part, draft.row) !== undefined;
    const hasFreeRow = !isLocated && rows.some((row) => !state.reserved.has(idOf(row)));
    if (hasFreeRow) continue;
    if (tracked?.identity && tracked.standing === "doubtful" && onEditOf(ledger, part, draft.row) !== "overwrite") {
      state.locate(draft.row, tracked.identity, { isDoubtful: true });
    }
    const own = state.locatedAt(part, draft.row);
    const holders = isUnique(part.model, part.key ?? []) ? rows.filter((row) => !own || idOf(row) !== keyOf(own)) : [];
    if (holders.some((row) => keepsKey(ledger, state, entries.at(idOf(row)), row))) state.keyIsTaken.add(draft.row);
  }
}

/** Whether a stored row will still have its key once this run is over. `stored` has been read with that key. */
function keepsKey(ledger: Ledger, { table }: TableState, tracked: Tracked | undefined, stored: StoredRow): boolean {
  const { rules } = table.parts[0];
  if (tracked?.standing !== "same") return !policyOf(rules).deletes;
  const { entry, seedRow } = tracked;
  if (seedRow === undefined)
    return !(rules.onRemove ? rules.onRemove === "delete" && !entry.app : policyOf(rules).deletes);
  const part = table.partOf(seedRow);
  return recordedMembers(table.model, entry)
    .filter(({ fields }) => fields.every((field) => part.key?.includes(field) && stored.known(field) !== undefined))
    .some((member) => isEdited(entry, member, stored) && onEditOf(ledger, part, seedRow, member) !== "overwrite");
}

/** Brings a row's entry up to date with its match. Returns false for a row that has no stored row and is not to get one. */
export function noteMatch(run: Run, state: TableState, { draft: { part, row }, stored }: Match): boolean {
  const { ledger, findings, dataset } = run;
  const entries = ledger?.recording(part);
  if (!ledger || !entries) return true;
  if (stored) {
    describe(ledger, entries, part, entryOfMatch(ledger, entries, state, part, row, stored));
    return true;
  }

  const tracked = entries.of(row);
  const onEdit = onEditOf(ledger, part, row);
  const wasDeleted = tracked !== undefined && !tracked.entry.unfinished && onEdit !== "overwrite";
  const place = placeOf(part, row, columnOfKey(part));
  if (wasDeleted && onEdit === "fail" && !state.isMatchOnly) {
    const help = `take it out of the file, or bring it back with ${restoreCommand(dataset, part, row)}`;
    findings.add(
      { code: "edited-row", message: `this ${part.model.name} has been deleted from the database`, help },
      place,
    );
  }
  const isBlocked = !wasDeleted && state.keyIsTaken.has(row);
  if (isBlocked && !state.isMatchOnly) {
    const message = `this ${part.model.name} is not inserted, because an edit in the database has given its key to another seed row`;
    findings.add(
      { code: "edit-conflict", message, help: "rename one of the two, in the files or in the database" },
      place,
    );
  }
  if (!wasDeleted && !isBlocked) noteNew(ledger, entries, part, row);
  else if (tracked) describe(ledger, entries, part, tracked);
  return !wasDeleted && !isBlocked;
}

/** Whether the file says in these fields what it did when this stored row was recorded, so that any difference is an edit. */
export function isEditIn({ ledger }: Run, { draft: { part, row }, stored }: Match, fields: readonly Field[]): boolean {
  const tracked = ledger?.recording(part)?.of(row);
  if (!ledger || !tracked?.identity || keyOf(tracked.identity) !== stored?.keyAt(part.model.identity)) return false;
  const said = ledger.said(part);
  return said.members
    .filter((member) => member.fields.some((field) => fields.includes(field)))
    .every((member) => said.digest(member, row) === baseIn(tracked.entry.fields, member.name)?.said);
}

/** Whether the row lies outside the `where` only by what `onRemove` has set in it. Such a row may be brought back. */
export function isOutsideAsRetired({ ledger }: Run, { draft: { part, row }, stored }: Match): boolean {
  const tracked = ledger?.recording(part)?.of(row);
  if (!stored || tracked?.standing !== "same") return false;
  const [{ entry }, { mentions }] = [tracked, part.rules.scope];
  const asLeft = recordedMembers(part.model, entry)
    .filter(
      (member) => member.fields.every((field) => stored.known(field) !== undefined) && !isEdited(entry, member, stored),
    )
    .flatMap(({ name, fields }) => [name, ...fields.map((field) => field.name)]);
  return mentions.some((name) => isRetiredIn(entry, name)) && mentions.every((name) => asLeft.includes(name));
}

/** Notes that the stored rows of these entries have been found with both their keys and their ids. */
export function noteUnchanged(ledger: Ledger, entries: Entries, part: Part, all: readonly Tracked[]): void {
  for (const tracked of all) {
    tracked.standing = "same";
    describe(ledger, entries, part, tracked);
  }
}

/** Gives a row that is to be inserted its entry. */
export function noteNew(ledger: Ledger, entries: Entries, part: Part, row: RowRef): void {
  const tracked = entries.of(row) ?? create(ledger, entries, part, row);
  entries.bind(tracked, undefined);
  describe(ledger, entries, part, tracked);
  if (tracked.entry.app) entries.change(tracked, { app: undefined });
}

function create(ledger: Ledger, entries: Entries, part: Part, row: RowRef): Tracked {
  const label = labelsIn(part)?.(row);
  const name = label === undefined ? ledger.said(part).nameOf(row) : `$label ${label}`;
  return entries.create(row, name ?? `${ledger.request.sourceOf(part)} ${placeOf(part, row).address}`);
}

/** An entry follows its stored row. If that is another row than it was, the entry knows nothing of it. */
function entryOfMatch(
  ledger: Ledger,
  entries: Entries,
  state: TableState,
  part: Part,
  row: RowRef,
  stored: StoredRow,
): Tracked {
  const { model, rules, hasLabelId } = part;
  const own = entries.of(row);
  const isOwnRow = own?.identity && keyOf(own.identity) === stored.keyAt(model.identity);
  const holder = isOwnRow ? own : entries.at(stored.keyAt(model.identity));
  if (!own && holder && holder.seedRow === undefined) entries.claim(holder, row);
  const known = entries.of(row);
  const tracked = known ?? create(ledger, entries, part, row);
  if (state.isDoubtful(row)) return tracked;

  const { entry, standing = "same" } = tracked;
  const isSame =
    known && (holder === known ? standing === "same" : entry.unfinished || (tracked.hadRow && mayCascade(model)));
  if (holder !== tracked || entry.unfinished) {
    entries.bind(tracked, stored.pick(model.identity));
    entries.change(tracked, { unfinished: undefined });
  }
  tracked.standing = "same";
  if (isSame) return tracked;
  // Only Seedbed makes a row with a label's id.
  const isOwn =
    (entries.isAdopting && rules.nesting?.kind !== "fallback") || (hasLabelId?.(row) && state.locatedAt(part, row));
  entries.change(tracked, {
    fields: noBases,
    links: undefined,
    created: undefined,
    pending: undefined,
    app: isOwn ? undefined : true,
  });
  return tracked;
}

/** Whether a row's id changes when a row that it refers to is renamed. */
function mayCascade(model: Model): boolean {
  return foreignKeys(model).some(({ fields }) => fields.some((field) => model.identity.includes(field)));
}

/** Records the names and the file that a row has in this run, and remembers the names that it had. */
function describe(ledger: Ledger, entries: Entries, part: Part, tracked: Tracked): void {
  const { entry, seedRow: row } = tracked;
  if (row === undefined) return;
  const said = ledger.said(part);
  const label = labelsIn(part)?.(row);
  const remember = (name: string) => {
    if (!entry.was?.includes(name)) entries.change(tracked, { was: [...(entry.was ?? []), name] });
  };
  if (entry.label !== label) {
    if (entry.label !== undefined) remember(formerLabel(entry.label));
    entries.change(tracked, { label });
  }
  const before = tracked.isFoundByKey ? undefined : recordedName(part.model, entry, entry.key);
  if (before !== undefined && before !== said.nameOf(row)) remember(formerKey(entry.key, before));
  const key = said.keyOf(row).names;
  if (!areSame(entry.key, key)) entries.change(tracked, { key });

  if (entry.vanished) entries.change(tracked, { vanished: undefined });
  const source = ledger.request.sourceOf(part);
  const [first, second] = entry.from;
  if (first && !second && areSame(first, source) && !entry.removed) return;
  // A row may be in several sets, of which a run loads only some. The base stands for all sets of its folder.
  const isElsewhere = (other: RowSource) =>
    !ledger.request.loads(other) && !(other[0] === source[0] && ["", other[1]].includes(source[1]));
  const from = [...(entry.removed ? [] : entry.from.filter(isElsewhere)), source].sort();
  if (String(entry.from) !== String(from) || entry.removed) entries.change(tracked, { from, removed: undefined });
}
