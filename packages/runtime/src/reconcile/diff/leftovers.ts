// The stored rows that a mode deletes, and the search for what still needs them.
import { describeFields } from "../../dataset/describe.ts";
import { headerOf } from "../../dataset/part.ts";
import type { Place } from "../../diagnostics/diagnostic.ts";
import { counted, listed } from "../../diagnostics/wording.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { findByIdentity } from "../lookup.ts";
import type { Leftovers } from "../operations.ts";
import type { Run } from "../run.ts";
import type { Row, StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { Holders } from "./holders.ts";

const mostListed = 20;

/** What every table has left over. Whatever a foreign key's `onDelete` says, a row that others need is reported. */
export async function findLeftovers(run: Run): Promise<Leftovers[]> {
  const all: Leftovers[] = [];
  for (const state of run.states.values()) {
    const identities = state.unclaimed;
    if (!identities?.size) continue;
    // A parked row was checked before it got its temporary value, and has been locked since.
    await spareOutOfScope(
      run,
      state,
      [...identities].flatMap(([key, row]) => (state.parked.has(key) ? [] : [row])),
    );
    if (identities.size === 0) continue;
    const { users, referrers } = await usersOf(run, state, [...identities.values()], (model) => {
      return run.states.get(model)?.unclaimed;
    });
    // Even a cell that is not written must find its row on the next run.
    for (const [key, relation] of run.storedReferents.named(state.table.model)) {
      if (identities.has(key) && !users.has(key)) users.set(key, new Set([`a cell of ${relation}`]));
    }
    await reportInUse(run, state, identities, users);
    all.push({ state, identities, referrers });
  }
  return all;
}

/** Locks these unclaimed rows. Those that have left the scope meanwhile are no longer the run's to delete. */
export async function spareOutOfScope({ reader }: Run, { table, unclaimed }: TableState, identities: readonly Row[]) {
  const inScope = new Set((await reader.lockInScope(table.model, identities, table.parts[0].rules.scope)).map(keyOf));
  for (const key of identities.map(keyOf)) if (!inScope.has(key)) unclaimed?.delete(key);
}

/**
 * For each of these rows that is in use, the names of what uses it; and apart from that, the referrers that are
 * `going` too. It reports that there may be users which it cannot see.
 */
export async function usersOf(
  { reader, findings }: Run,
  { table }: TableState,
  identities: readonly Row[],
  going: (model: Model) => ReadonlyMap<Value, unknown> | undefined,
) {
  const { model, parts } = table;
  const names = (other: Model) => Boolean(going(other)?.size);
  const { found, hidden } = await reader.referrers({ model, identities, change: "delete", names });
  for (const { reason, help } of hidden) {
    const message = `sync cannot tell whether the ${model.name} rows to delete are in use: ${reason}`;
    findings.add({ code: "row-in-use", message, help }, { origin: parts[0].origin });
  }

  // Links that the model's own files list are part of its rows. Any other link belongs to someone else.
  const ownLinks = parts.flatMap(({ links }) => links.map(({ relation }) => relation));
  const users = new Map<Value, Set<string>>();
  const referrers: Leftovers["referrers"][number][] = [];
  for (const { to, through, relation, from } of found) {
    if (relation && ownLinks.includes(relation)) continue;
    const holder = relation?.links ? relation.related : relation?.model;
    const isGoing = holder && from && going(holder)?.has(keyOf(from));
    if (!isGoing) users.set(to, (users.get(to) ?? new Set()).add(through));
    else if (relation && !relation.links) referrers.push({ relation, from, to });
  }
  return { users, referrers };
}

async function reportInUse(
  run: Run,
  state: TableState,
  identities: ReadonlyMap<Value, Row>,
  users: ReadonlyMap<Value, ReadonlySet<string>>,
): Promise<void> {
  const { model, parts } = state.table;
  const shown = [...identities].filter(([key]) => users.has(key)).slice(0, mostListed);
  const names = await describeRows(run, state, new Map(shown));
  for (const [key, name] of names) {
    const message = `sync cannot delete the ${model.name} with ${name}: it is in use by ${listed([...(users.get(key) ?? [])])}`;
    const help = "put the row back in the file, or first remove what refers to it; sync never cascades";
    run.findings.add({ code: "row-in-use", message, help }, headerOf(parts[0]));
  }
  if (users.size > shown.length) run.findings.addUnlisted("row-in-use", headerOf(parts[0]), users.size - shown.length);
}

/** Reports that these rows would be deleted without the user's consent. */
export async function reportDataLoss(run: Run, state: TableState, identities: ReadonlyMap<Value, Row>): Promise<void> {
  const { model, parts } = state.table;
  const examples = [...(await describeRows(run, state, new Map([...identities].slice(0, 3)))).values()];
  const more = identities.size > 3 ? "; …" : "";
  const message = `sync would delete ${counted(identities.size, "row")} of ${model.name} that no seed file has: ${examples.join("; ")}${more}`;
  const help = "see them all with seedbed plan, then pass --accept-data-loss (acceptDataLoss in code)";
  run.findings.add({ code: "data-loss", message, help }, { origin: parts[0].origin });
}

/** Each row by its key, or by its identity if it cannot be read. */
async function describeRows(run: Run, state: TableState, identities: ReadonlyMap<Value, Row>) {
  const { model, parts } = state.table;
  const names = new Map([...identities.keys()].map((identity) => [identity, `the id ${identity}`]));
  for (const [identity, row] of await readLeftovers(run, state, [...identities.values()])) {
    names.set(identity, describeFields(parts[0].key ?? model.identity, row));
  }
  return names;
}

/** These unclaimed rows by their identity, with the key and the unique values that the user knows them by. */
export async function readLeftovers({ reader }: Run, { table, parked }: TableState, identities: readonly Row[]) {
  const { model } = table;
  const rows = await findByIdentity(reader, model, identities, namingFields(table));
  return new Map(rows.map((row) => [row.keyAt(model.identity), parked.get(row.keyAt(model.identity)) ?? row]));
}

/** The unclaimed rows, by the unique values that they hold. */
export async function leftoverHolders({ reader }: Run, { table, unclaimed }: TableState) {
  const { model, parts } = table;
  const holders = new Holders<{ stored: StoredRow; place(): Place }>(reader, model);
  for (const stored of await findByIdentity(reader, model, [...(unclaimed?.values() ?? [])], namingFields(table))) {
    holders.add({ stored, place: () => headerOf(parts[0]) }, model.uniques);
  }
  return holders;
}

function namingFields({ model, parts: [{ key = [], references }] }: TableState["table"]): Field[] {
  const inKey = references.filter(({ relation }) => relation.fields.some((field) => key.includes(field)));
  return [...model.uniques.flat(), ...key, ...inKey.flatMap(({ relation }) => relation.fields)];
}
