import { describeKey } from "../check/uniqueness.ts";
import { headerOf } from "../dataset/part.ts";
import { Halt } from "../diagnostics/diagnostic.ts";
import { counted, listed } from "../diagnostics/wording.ts";
import { type Field, foreignKeys, type Model, type Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { distinct, findByKey, inBatches } from "./lookup.ts";
import type { Run } from "./run.ts";
import type { Row, Writer } from "./store.ts";
import { Outcome, type TableRun } from "./table-run.ts";

/** The stored rows of a `sync` model that no file has. */
interface Doomed {
  readonly state: TableRun;
  readonly model: Model;
  readonly identities: ReadonlyMap<Value, Row>;
  /** Rows among them that refer to others among them, by relation. */
  readonly referring: Map<Relation, Row[]>;
}

/** Deletes what `sync` leaves over. `states` are in the order in which they were written. */
export async function prune(run: Run, states: readonly TableRun[]): Promise<void> {
  const all = states.flatMap((state): Doomed[] =>
    state.unclaimed?.size
      ? [{ state, model: state.table.model, identities: state.unclaimed, referring: new Map() }]
      : [],
  );
  for (const doomed of all) {
    const { state, model, identities } = doomed;
    state.deleted = identities.size;
    await run.changes?.addDeletes(state, [...identities.values()]);
    await refuseRowsInUse(run, doomed, all);
    if (!run.writer || run.acceptDataLoss) continue;
    const examples = await describeRows(run, state, [...identities.values()].slice(0, 3));
    const message = `sync would delete ${counted(identities.size, "row")} of ${model.name} that no seed file has: ${examples.join("; ")}${identities.size > 3 ? "; …" : ""}`;
    const help = "see them all with seedbed plan, then pass --accept-data-loss (acceptDataLoss in code)";
    run.findings.add({ code: "data-loss", message, help }, { origin: state.table.parts[0]!.origin });
  }
  if (run.findings.failed) throw new Halt();
  if (run.writer) await deleteAll(run.writer, all);
}

async function describeRows(run: Run, { table }: TableRun, identities: readonly Row[]): Promise<string[]> {
  const { model } = table;
  const key = table.parts[0]!.key ?? model.identity;
  const found = await findByKey(run.reader, { model, by: model.identity, select: key }, identities);
  const names = key.map(({ name }) => name);
  return identities.map((identity) =>
    describeKey(model, names, found.get(keyOf(identity))?.[0]?.slice(identity.length) ?? []),
  );
}

/** Whatever a foreign key's `onDelete` says, a row that others need is not deleted. */
async function refuseRowsInUse(run: Run, doomed: Doomed, all: readonly Doomed[]): Promise<void> {
  const { state, model, identities } = doomed;
  const users = new Map<Value, Set<string>>();
  const note = (identity: Value, user: string) => users.set(identity, (users.get(identity) ?? new Set()).add(user));
  const incoming = [...run.schema.models.values()]
    .flatMap(foreignKeys)
    .filter((each) => each.related === model && !each.model.view);
  const relations = [...incoming, ...(await run.reader.outsideReferrers(model))];
  // Links that the model's own files list are part of its rows. Any other link belongs to someone else.
  const ownLinks = state.table.parts.flatMap(({ links }) => links.map(({ relation }) => relation));
  const linked = [...model.relations.values()].filter((relation) => relation.links && !ownLinks.includes(relation));

  for (const some of inBatches([...identities.values()])) {
    for (const relation of relations) {
      const going = all.find((each) => each.model === relation.model);
      const moving = run.writer ? undefined : updatedIn(run.tables.get(relation.model), relation.fields);
      for (const [identity, referrer] of await referrersOf(run, relation, some)) {
        if (going?.identities.has(keyOf(referrer))) {
          if (!going.referring.has(relation)) going.referring.set(relation, []);
          going.referring.get(relation)!.push(referrer);
        } else if (!moving?.has(keyOf(referrer))) note(identity, `${relation.model.name}.${relation.name}`);
      }
    }
    for (const relation of linked) {
      const going = all.find((each) => each.model === relation.related);
      const moving = run.writer ? undefined : updatedIn(run.tables.get(relation.related));
      for (const [identity, other] of await run.reader.links(
        relation,
        some.map(([id]) => id!),
      )) {
        if (!going?.identities.has(other!) && !moving?.has(other!))
          note(identity!, `links from ${relation.related.name}`);
      }
    }
  }

  const shown = [...users].slice(0, 20);
  const names = await describeRows(
    run,
    state,
    shown.map(([identity]) => identities.get(identity)!),
  );
  for (const [i, [, by]] of shown.entries()) {
    const message = `sync cannot delete the ${model.name} with ${names[i]}: it is in use by ${listed([...by])}`;
    const help = "put the row back in the file, or first remove what refers to it; sync never cascades";
    run.findings.add({ code: "row-in-use", message, help }, headerOf(state.table.parts[0]!));
  }
  if (users.size > shown.length)
    run.findings.addUnlisted("row-in-use", headerOf(state.table.parts[0]!), users.size - shown.length);
}

/** Pairs of a row's identity and that of a row that refers to it. */
async function referrersOf({ reader }: Run, relation: Relation, identities: readonly Row[]): Promise<[Value, Row][]> {
  const { model, related, fields, references } = relation;
  const rows = await findByKey(reader, { model: related, by: related.identity, select: references }, identities);
  const referenced = [...rows].map(([identity, [row]]) => ({ identity, key: row!.slice(related.identity.length) }));
  const keys = referenced.map(({ key }) => key).filter((key) => !key.includes(null));
  const found = await findByKey(reader, { model, by: fields, select: model.identity }, keys);
  // A collation may let a foreign key differ in case from the key that it names.
  const owners = new Map(referenced.map(({ identity, key }) => [keyOf(key), identity]));
  return [...found].flatMap(([key, users]) =>
    users.map((user): [Value, Row] => [owners.get(key) ?? referenced[0]!.identity, user.slice(fields.length)]),
  );
}

/** In a plan, the rows that would be rewritten first, and then no longer refer to a row that no file has. */
function updatedIn(state: TableRun | undefined, fields: readonly Field[] = []): Set<Value> {
  const identities = new Set<Value>();
  for (const [row, outcome] of state?.outcomes.entries() ?? []) {
    const { columns, links, model } = state!.table.rowAt(row).part;
    const rewrites =
      fields.length === 0
        ? links.length > 0
        : columns.some((c) => (c.relation?.fields ?? [c.field]).includes(fields[0]!));
    if (outcome === Outcome.updated && rewrites)
      identities.add(keyOf(model.identity.map((field) => state!.value(row, field)!)));
  }
  return identities;
}

async function deleteAll(writer: Writer, all: readonly Doomed[]): Promise<void> {
  for (const [position, { model, referring, state }] of all.entries()) {
    // Deleting in reverse order takes care of references to earlier models. The rest are cut first.
    for (const [relation, rows] of referring) {
      const fields = relation.fields.filter(({ optional }) => optional);
      if (fields.length === 0 || all.findIndex((each) => each.model === relation.related) < position) continue;
      for (const some of inBatches(distinct(rows))) {
        const cut = some.map((identity) => [...identity, ...fields.map(() => null)]);
        await writer.update({ model, fields, rows: cut, placeOf: () => headerOf(state.table.parts[0]!) });
      }
    }
  }
  for (const { model, identities, state } of all.toReversed()) {
    for (const rows of inBatches([...identities.values()])) {
      await writer.delete({ model, fields: model.identity, rows, placeOf: () => headerOf(state.table.parts[0]!) });
    }
  }
}
