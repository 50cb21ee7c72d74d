// What becomes of the rows that Seedbed has written, and that the files no longer have. They are found by their
// entries in the ledger, never by a filter, so the app's rows cannot be among them.
import { grouped, inBatches } from "../../collections/lists.ts";
import { own } from "../../collections/records.ts";
import { policyOf } from "../../config/modes.ts";
import { fieldsBehind } from "../../config/rules.ts";
import { headerOf } from "../../dataset/part.ts";
import { counted, printable } from "../../diagnostics/wording.ts";
import type { Field } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf, sameValue } from "../../values/codecs.ts";
import { constantValue } from "../defaults.ts";
import { type Bases, retired, withBases } from "../ledger/bases.ts";
import type { Entries, Tracked } from "../ledger/entries.ts";
import { type Examined, examine, followCascades, isEdited, withRows } from "../ledger/examine.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { baseOf, isBlank, recordedMembers, storedDigest } from "../ledger/members.ts";
import { basesOf, recordAhead } from "../ledger/record.ts";
import { findByIdentity } from "../lookup.ts";
import type { Edit, Operations } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { writeEdits } from "./edits.ts";
import { reportKept } from "./leftovers.ts";
import { namesOfLinked } from "./recorded-links.ts";

/** Rows are read whole here, so a batch is small. */
const batchRows = 500;

/** Call this once the table is matched. Rows to delete become leftovers, which go at the end of the run. */
export async function* removeRows(run: Run, state: TableState): Operations {
  const { ledger } = run;
  const { rules } = state.table.parts[0];
  const entries =
    ledger && state.table.parts.some((part) => ledger.recording(part)) ? ledger.of(state.table.model) : undefined;
  if (!ledger || !entries) return;
  const { onRemove } = rules;
  const isLeftToSync = onRemove === undefined && policyOf(rules).deletes;

  const { removed, vanished, elsewhere } = unclaimed(ledger, entries, state, isLeftToSync);
  const isLeftover = ({ identity }: Tracked) => !!identity && !!state.leftovers?.has(keyOf(identity));
  const ours = [...elsewhere, ...(isLeftToSync ? [] : [...removed, ...vanished])].filter(({ entry }) => !entry.app);
  await examine(run, entries, ours.filter(isLeftover));
  for (const { identity, standing } of ours)
    if (identity && standing !== "gone") state.leftovers?.delete(keyOf(identity));
  for (const tracked of entries.all)
    if (tracked.seedRow === undefined && isLeftover(tracked)) entries.leaving.add(tracked);
  if (onRemove === undefined || onRemove === "keep") return;

  await reportVanished(run, state, entries, vanished);
  const own = removed.filter(({ entry }) => !entry.app);
  await examine(run, entries, own);
  const doubtful = own.flatMap(({ identity, standing }) => (identity && standing === "doubtful" ? [identity] : []));
  await reportKept(run, state, doubtful, () => "has been edited so much that it may be another row");
  for (const some of inBatches(
    own.filter(({ standing }) => standing === "same"),
    batchRows,
  )) {
    const rows = await lockedRows(run, state, entries, some);
    if (onRemove === "delete") yield* markForDeletion(run, ledger, state, entries, rows);
    else yield* retire(run, state, entries, rows, onRemove.set);
  }
}

/** Sorts the entries that no seed row has claimed. If all of a file's rows are missing at once, that may be a slip. */
function unclaimed({ request }: Ledger, entries: Entries, state: TableState, isLeftToSync: boolean) {
  const sorted = { removed: [] as Tracked[], vanished: [] as Tracked[], elsewhere: [] as Tracked[] };
  let survivors: Set<string> | undefined;
  for (const tracked of entries.all) {
    const { entry, identity, seedRow } = tracked;
    if (seedRow !== undefined || (identity && state.named.has(keyOf(identity)))) continue;
    survivors ??= new Set(entries.all.flatMap((each) => (each.seedRow === undefined ? [] : each.wasFrom.map(String))));
    const others = entry.from.filter((source) => !request.loads(source));
    const isSlip = !entry.removed && (entry.vanished || !entry.from.some((source) => survivors?.has(String(source))));
    if (others.length > 0) {
      if (others.length < entry.from.length) entries.change(tracked, { from: others });
      sorted.elsewhere.push(tracked);
    } else if (isSlip && !request.acceptsDataLoss && !isLeftToSync) {
      if (!entry.vanished) entries.change(tracked, { vanished: true });
      sorted.vanished.push(tracked);
    } else {
      if (!entry.removed) entries.change(tracked, { removed: true, vanished: undefined });
      sorted.removed.push(tracked);
    }
  }
  return sorted;
}

async function reportVanished(
  run: Run,
  { table }: TableState,
  entries: Entries,
  all: readonly Tracked[],
): Promise<void> {
  const ours = all.filter(({ entry }) => !entry.app);
  await examine(run, entries, ours);
  const stored = ours.filter(({ standing }) => standing !== "gone");
  for (const [file, some] of grouped(stored, ({ entry }) => entry.from[0]?.[2] ?? "")) {
    const message = `all rows of ${table.model.name} have vanished from ${printable(file)} at once, so ${counted(some.length, "row stays", "rows stay")} in the database`;
    const help = "if the file is meant to be so, run once with --accept-data-loss (acceptDataLoss in code)";
    run.findings.add({ code: "row-kept", message, help }, { origin: table.parts[0].origin });
  }
}

/** The rows that are within the model's `where`, as they are under their locks. */
async function lockedRows(
  run: Run,
  { table }: TableState,
  entries: Entries,
  some: readonly Tracked[],
): Promise<Examined[]> {
  const { model, parts } = table;
  const keys = await run.reader.lockInScope(
    model,
    some.flatMap(({ identity }) => (identity ? [identity] : [])),
    parts[0].rules.scope,
  );
  const select = [...model.fields.values()].filter(({ hashed }) => !hashed);
  const locked = await run.reader.findLocked({
    model,
    select: [...new Set([...model.identity, ...select])],
    by: model.identity,
    keys,
  });
  const rows = withRows(model, some, locked ?? (await findByIdentity(run.reader, model, keys, select)));
  await followCascades(run, entries, rows);
  return rows;
}

async function* markForDeletion(
  run: Run,
  ledger: Ledger,
  state: TableState,
  entries: Entries,
  rows: readonly Examined[],
): Operations {
  const { model } = state.table;
  const edited = await editedAmong(run, ledger, state, rows);
  const kept = rows.flatMap(({ tracked, stored }) => (edited.has(tracked) ? [stored.pick(model.identity)] : []));
  await reportKept(run, state, kept, () => "has been edited in the database");

  const going = rows.filter(({ tracked }) => !edited.has(tracked));
  for (const { tracked, stored } of going) {
    const ownLinks = Object.keys(tracked.entry.links ?? {}).flatMap((name) => model.relations.get(name) ?? []);
    state.addRemoved(stored.pick(model.identity), ownLinks);
    entries.leaving.add(tracked);
  }
  yield* recordAhead(run, entries, () => {
    for (const { tracked } of going) entries.change(tracked, { unfinished: true });
    return going.map(({ tracked }) => tracked);
  });
}

/** A row is edited if a recorded member has changed, if another field has a value that no run gave it, or if it has a link of the app's. */
async function editedAmong({ reader }: Run, ledger: Ledger, { table }: TableState, rows: readonly Examined[]) {
  const { model, parts } = table;
  const { insertValues, updateValues, refresh, onInsert, onUpdate, onAfterInsert } = parts[0].rules;
  const automatic = fieldsBehind(model, [...Object.keys({ ...insertValues, ...updateValues }), ...(refresh ?? [])]);
  automatic.push(...(await reader.stampedFields(model)), ...model.identity);
  const mayBeFilled = onInsert ?? onUpdate ?? onAfterInsert ?? (await reader.whatMayAlterWrites(model));
  const isUnexplained = (field: Field) =>
    !mayBeFilled &&
    !automatic.includes(field) &&
    !field.generated &&
    !field.updatedAt &&
    !field.hashed &&
    !field.unsupported;

  const edited = new Set<Tracked>();
  for (const { tracked, stored } of rows) {
    const members = recordedMembers(model, tracked.entry).filter(({ name }) => !refresh?.includes(name));
    const others = [...model.fields.values()].filter((field) => !members.some(({ fields }) => fields.includes(field)));
    if (members.some((member) => isEdited(tracked.entry, member, stored))) edited.add(tracked);
    else if (!isBlank(others.filter(isUnexplained), stored)) edited.add(tracked);
  }
  for (const relation of [...model.relations.values()].filter(({ links }) => links)) {
    const listing = rows.filter(({ tracked }) => own(tracked.entry.links, relation.name));
    const byId = new Map(listing.map(({ tracked, stored }) => [stored.keyAt(model.identity), tracked]));
    for (const { owner, other } of byId.size > 0 ? await reader.links(relation, [...byId.keys()]) : []) {
      const tracked = byId.get(owner);
      const listed = own(tracked?.entry.links, relation.name);
      if (tracked && !namesOfLinked(ledger, relation.related, other).some((name) => listed?.includes(name)))
        edited.add(tracked);
    }
  }
  return edited;
}

/** Whether the app has filled in a time such as `archivedAt` already. That is an edit, which outlasts the row's return. */
function isEarlierTime({ type, optional, generated, updatedAt }: Field, stored: Value, value: Value): boolean {
  if (type !== "DateTime" || !optional || generated || updatedAt) return false;
  return Date.parse(String(stored)) < Date.parse(String(value));
}

/** Gives each row the values of `onRemove.set`, once. */
async function* retire(
  run: Run,
  state: TableState,
  entries: Entries,
  rows: readonly Examined[],
  set: Readonly<Record<string, unknown>>,
): Operations {
  const { table } = state;
  const [part] = table.parts;
  const settings = Object.entries(set).flatMap(([name, source]) => {
    const field = table.model.fields.get(name);
    const value =
      field && constantValue({ generated: run.generated, part, option: "onRemove" }, field, source, headerOf(part));
    return field && value !== undefined ? { member: { name, fields: [field] }, field, value } : [];
  });
  const edits: (Edit & { tracked: Tracked; bases: Bases })[] = [];
  for (const { tracked, stored } of rows) {
    const open = settings.filter(({ member, field, value }) => {
      const base = baseOf(tracked.entry, member, storedDigest(member, stored));
      const isSet = base ? base.said === retired : isEarlierTime(field, stored.get(field), value);
      return !isSet && !sameValue(field, value, stored.get(field));
    });
    if (open.length === 0) continue;
    const values = new Map<Field, Value>(open.map(({ field, value }) => [field, value]));
    const bases = basesOf(
      open.map(({ member }) => [member, retired] as const),
      (field) => values.get(field),
    );
    edits.push({ stored, values, part, tracked, bases });
  }
  if (edits.length === 0) return;

  yield { kind: "prepare-retire", table, edits };
  yield* recordAhead(run, entries, () => {
    for (const { tracked, bases } of edits) entries.change(tracked, { pending: bases });
    return edits.map(({ tracked }) => tracked);
  });
  for (const field of [...table.model.fields.values()].filter(({ updatedAt }) => updatedAt)) {
    for (const { values } of edits) if (!values.has(field)) values.set(field, run.generated.now(field));
  }
  yield* writeEdits(run, state, edits);
  for (const { tracked, bases } of edits)
    entries.change(tracked, { fields: withBases(tracked.entry.fields, bases), pending: undefined });
  state.noteRetired(edits.length);
}
