// The stored rows that a mode deletes, and the search for what still needs them.

import { grouped } from "../../collections/lists.ts";
import { describeFields } from "../../dataset/describe.ts";
import { headerOf } from "../../dataset/part.ts";
import { counted, listed, quoted } from "../../diagnostics/wording.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { findByIdentity } from "../lookup.ts";
import { lockLeftovers } from "../match/scope.ts";
import type { Run } from "../run.ts";
import type { Row } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { Holders } from "./holders.ts";

/** Stored rows of one table that no seed row has, and that its mode deletes. */
export interface Leftovers {
  readonly state: TableState;
  /** The rows' identities, by `keyOf`. */
  readonly identities: ReadonlyMap<Value, Row>;
  /** The references and links to these rows from other leftovers, of any table. */
  readonly referrers: readonly { readonly relation: Relation; readonly from: Row; readonly to: Value }[];
}

const mostListed = 20;

/** Finds what every table has left over. Whatever a foreign key's `onDelete` says, a row that others need is reported. */
export async function findLeftovers(run: Run): Promise<Leftovers[]> {
  // Every table's leftovers must be final first: a referrer that has left its scope stays, and so keeps its row in use.
  for (const state of run.states.values()) {
    if (state.leftovers?.size) await lockLeftovers(run, state, [...state.leftovers.values()]);
  }
  for (;;) {
    const all = [];
    for (const state of run.states.values()) {
      const identities = state.leftovers;
      if (!identities?.size) continue;
      const uses = await usesOf(run, state, [...identities.values()], (model) => run.states.get(model)?.leftovers);
      all.push({ state, identities, ...uses });
    }
    // A row that `onRemove` has to leave may keep others in use.
    let kept = 0;
    for (const { state, usedBy } of all) kept += await keepInUse(run, state, usedBy);
    if (kept > 0) continue;
    for (const { state, identities, usedBy } of all) await reportInUse(run, state, identities, usedBy);
    return all;
  }
}

/** Leaves the rows in use that `onRemove` would delete, and counts them. A row that has given a unique value away cannot stay. */
async function keepInUse(
  run: Run,
  state: TableState,
  usedBy: ReadonlyMap<Value, ReadonlySet<string>>,
): Promise<number> {
  const { leftovers = new Map<Value, Row>(), removed, originals } = state;
  const kept = [...leftovers].filter(([key]) => usedBy.has(key) && removed.has(key) && !originals.has(key));
  await reportKept(
    run,
    state,
    kept.map(([, identity]) => identity),
    (key) => `is in use by ${listed([...(usedBy.get(key) ?? [])])}`,
  );
  for (const [key] of kept) leftovers.delete(key);
  return kept.length;
}

/** Warns that `onRemove` leaves these rows as they are. */
export async function reportKept(run: Run, state: TableState, identities: readonly Row[], why: (key: Value) => string) {
  const { model, parts } = state.table;
  const place = { origin: parts[0].origin };
  const shown = new Map(identities.slice(0, mostListed).map((identity) => [keyOf(identity), identity]));
  for (const [key, name] of await describeRows(run, state, shown)) {
    const message = `the ${model.name} with ${name} is no longer in the files, but stays: it ${why(key)}`;
    const help = "each run tries again; to end this warning, delete the row yourself or put it back in the files";
    run.findings.add({ code: "row-kept", message, help }, place);
  }
  if (identities.length > shown.size) run.findings.addUnlisted("row-kept", place, identities.length - shown.size);
}

/**
 * Finds the leftovers with these keys that can go at once, together with the leftovers of the same table that refer to
 * them. Locks them all.
 */
export async function findUnused(run: Run, state: TableState, keys: readonly Value[]): Promise<Leftovers> {
  const identities = new Map<Value, Row>();
  const referrers: Leftovers["referrers"][number][] = [];
  const inUse = new Set<Value>();
  const leftoversOf = (model: Model) => (model === state.table.model ? state.leftovers : undefined);
  const unseen = (some: readonly Value[]) =>
    [...new Set(some)].map((key) => !identities.has(key) && state.leftovers?.get(key)).filter((row) => !!row);
  for (let next = keys; unseen(next).length > 0; ) {
    await lockLeftovers(run, state, unseen(next));
    const rows = unseen(next);
    for (const row of rows) identities.set(keyOf(row), row);
    const uses = await usesOf(run, state, rows, leftoversOf);
    for (const key of uses.usedBy.keys()) inUse.add(key);
    for (const referrer of uses.referrers) referrers.push(referrer);
    next = uses.referrers.map(({ from }) => keyOf(from));
  }

  // A referrer that is in use, or that has left its scope, keeps the rows that it refers to.
  const byReferrer = grouped(referrers, ({ from }) => keyOf(from));
  for (const key of byReferrer.keys()) if (!identities.has(key)) inUse.add(key);
  for (const key of inUse) {
    identities.delete(key);
    for (const { to } of byReferrer.get(key) ?? []) inUse.add(to);
  }
  return { state, identities, referrers };
}

/**
 * Finds what refers to these rows. `usedBy` names, for each row that is in use, what uses the row. `referrers` has the
 * references from other leftovers. Reports an error if the database may hide further referrers.
 */
async function usesOf(
  { reader, findings, storedReferents }: Run,
  { table, removed }: TableState,
  identities: readonly Row[],
  leftoversOf: (model: Model) => ReadonlyMap<Value, unknown> | undefined,
) {
  const { model, parts } = table;
  const names = (other: Model) => Boolean(leftoversOf(other)?.size);
  const { found, whyIncomplete } = await reader.referrers({ model, identities, change: "delete", names });
  const asked = new Set(identities.map(keyOf));
  const usedBy = new Map<Value, Set<string>>();
  for (const { reason, help } of whyIncomplete) {
    for (const key of asked)
      if (removed.has(key)) usedBy.set(key, new Set([`rows that may be out of sight (${reason})`]));
    const message = `sync cannot tell whether the ${model.name} rows to delete are in use: ${reason}`;
    if (usedBy.size < asked.size) findings.add({ code: "row-in-use", message, help }, { origin: parts[0].origin });
  }

  // Links that the model's own files list are part of its rows. Any other link belongs to someone else.
  const ownLinks = parts.flatMap(({ links }) => links.map(({ relation }) => relation));
  const referrers: Leftovers["referrers"][number][] = [];
  for (const { to, through, relation, from } of found) {
    if (relation && (removed.get(to) ?? ownLinks).includes(relation)) continue;
    const holder = relation?.links ? relation.related : relation?.model;
    const isLeftover = holder && from && leftoversOf(holder)?.has(keyOf(from));
    if (!isLeftover) usedBy.set(to, (usedBy.get(to) ?? new Set()).add(through));
    else if (relation) referrers.push({ relation, from, to });
  }
  // Even a cell that is not written must find its row on the next run.
  for (const [key, relation] of storedReferents.named(model)) {
    if (asked.has(key) && !usedBy.has(key)) usedBy.set(key, new Set([`a cell of ${relation}`]));
  }
  return { usedBy, referrers };
}

async function reportInUse(
  run: Run,
  state: TableState,
  identities: ReadonlyMap<Value, Row>,
  usedBy: ReadonlyMap<Value, ReadonlySet<string>>,
): Promise<void> {
  const { model, parts } = state.table;
  const shown = [...identities].filter(([key]) => usedBy.has(key)).slice(0, mostListed);
  const names = await describeRows(run, state, new Map(shown));
  for (const [key, name] of names) {
    const [who, why] = state.removed.has(key) ? ["onRemove", ", whose unique value a seed row needs"] : ["sync", ""];
    const message = `${who} cannot delete the ${model.name} with ${name}${why}: it is in use by ${listed([...(usedBy.get(key) ?? [])])}`;
    const help = `put the row back in the file, or first remove what refers to it; ${who} never cascades`;
    run.findings.add({ code: "row-in-use", message, help }, headerOf(parts[0]));
  }
  if (usedBy.size > shown.length)
    run.findings.addUnlisted("row-in-use", headerOf(parts[0]), usedBy.size - shown.length);
}

/** Reports those of these rows that would be deleted without the user's consent. `onRemove` is a consent of its own. */
export async function requireConsent(run: Run, state: TableState, all: ReadonlyMap<Value, Row>): Promise<void> {
  const { model, parts } = state.table;
  const identities = new Map(run.mayDelete ? [] : [...all].filter(([key]) => !state.removed.has(key)));
  if (identities.size === 0) return;
  const examples = [...(await describeRows(run, state, new Map([...identities].slice(0, 3)))).values()];
  const more = identities.size > 3 ? "; …" : "";
  const message = `sync would delete ${counted(identities.size, "row")} of ${model.name} that no seed file has: ${examples.join("; ")}${more}`;
  const help = "see them all with seedbed plan, then pass --accept-data-loss (acceptDataLoss in code)";
  run.findings.add({ code: "data-loss", message, help }, { origin: parts[0].origin });
}

/** Describes each row by its key, and by its label if it had one. A row that cannot be read is described by its identity. */
async function describeRows(run: Run, state: TableState, identities: ReadonlyMap<Value, Row>) {
  const { model, parts } = state.table;
  const names = new Map([...identities.keys()].map((identity) => [identity, `the id ${identity}`]));
  for (const [identity, row] of await readLeftovers(run, state, [...identities.values()])) {
    const key = describeFields(parts[0].key ?? model.identity, row);
    const label = run.ledger?.of(model)?.at(identity)?.entry.label;
    names.set(identity, label === undefined ? key : `the label ${quoted(label)} (${key})`);
  }
  return names;
}

/** These leftovers by their identity, with the key and the unique values that the user knows them by. */
export async function readLeftovers({ reader }: Run, { table, originals }: TableState, identities: readonly Row[]) {
  const { model } = table;
  const rows = await findByIdentity(reader, model, identities, namingFields(table));
  return new Map(rows.map((row) => [row.keyAt(model.identity), originals.get(row.keyAt(model.identity)) ?? row]));
}

/** The leftovers, by the unique values that they hold. */
export async function leftoverHolders({ reader }: Run, { table, leftovers }: TableState) {
  const { model, parts } = table;
  const holders = new Holders(reader, model);
  for (const stored of await findByIdentity(reader, model, [...(leftovers?.values() ?? [])], namingFields(table))) {
    holders.add({ stored, values: new Map(), part: parts[0] }, () => true);
  }
  return holders;
}

function namingFields({ model, parts: [{ key = [], references }] }: TableState["table"]): Field[] {
  const inKey = references.filter(({ relation }) => relation.fields.some((field) => key.includes(field)));
  return [...model.uniques.flat(), ...key, ...inKey.flatMap(({ relation }) => relation.fields)];
}
