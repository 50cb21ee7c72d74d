// Rows whose stored rows are found otherwise than by their key: by the id that a label makes, or by a former name.
import { inBatches } from "../../collections/lists.ts";
import { type FormerName, formerNamesIn } from "../../dataset/former-names.ts";
import { isKeyOf } from "../../dataset/labels.ts";
import { type Part, valuesInColumn } from "../../dataset/part.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import { type Field, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { labelIdsOf } from "../../values/label-id.ts";
import type { Draft } from "../draft.ts";
import { type Found, findByIdentity, findByKey, findByPaths, type KeyQuery } from "../lookup.ts";
import type { Run } from "../run.ts";
import type { Reader } from "../store.ts";
import { knownValues, type Row, type StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import type { Match } from "./match.ts";
import { chooseRenames, type Renamable, seedRowNamed } from "./renames.ts";

/** Locates each row whose label's id is stored. */
export async function locateByLabel({ reader, ledger }: Run, state: TableState, part: Part): Promise<void> {
  const { model, columns, hasLabelId } = part;
  const column = columns.find(({ field }) => model.id.includes(field));
  if (!hasLabelId || !column) return;
  const idIn = valuesInColumn(part, column);
  const entries = ledger?.recording(part);
  // The ledger knows better which row has that id by now, since labels may have changed.
  const isOpen = (row: RowRef) =>
    hasLabelId(row) && !entries?.of(row)?.identity && entries?.at(idIn(row) ?? null)?.seedRow === undefined;
  for (const rows of inBatches(part.rows.slice().filter(isOpen))) {
    const ids = rows.map((row) => [idIn(row) ?? null]);
    const stored = new Set((await findByIdentity(reader, model, ids, [])).map((row) => row.keyAt(model.identity)));
    for (const [i, row] of rows.entries()) if (stored.has(keyOf(ids[i]!))) state.locate(row, ids[i]!);
  }
}

/** Locates those of these rows, which may be of several parts, whose stored rows still have a former name. */
export async function locateRenamed(run: Run, state: TableState, byPart: ReadonlyMap<Part, readonly Draft[]>) {
  const identities = new Map<Value, Row>();
  const all: Renamable<Value>[] = [];
  for (const [part, drafts] of byPart) {
    const { model, key: by = [], rules } = part;
    const [namesIn, ids] = [formerNamesIn(part), labelIdsOf(model)];
    const rows = [];
    for (const draft of drafts) {
      const names = [];
      for (const name of namesIn?.(draft.row) ?? []) {
        const id = ids && name.label !== undefined ? [ids.of(name.label)] : undefined;
        names.push({ name, id, key: await formerKey(run, draft, name) });
      }
      rows.push({ draft, key: part.key && draft.values(by), names });
    }

    const find = async (fields: KeyQuery["by"], wanted: readonly (Row | undefined)[]) => {
      const query = { model, by: fields, select: model.identity, filters: rules.scope.matching };
      const found = new Map<Value, Found>();
      for (const some of inBatches(wanted.filter((each) => each !== undefined))) {
        for (const [key, alike] of await findByKey(run.reader, query, some)) found.set(key, alike);
      }
      for (const row of [...found.values()].flat()) identities.set(row.keyAt(model.identity), row.pick(model.identity));
      return (key: Row | undefined) =>
        ((key && found.get(keyOf(key))) ?? [])
          .map((row) => row.keyAt(model.identity))
          .filter((identity) => !state.reserved.has(identity));
    };
    const withKey = await find(
      by,
      rows.flatMap(({ key, names }) => [key, ...names.map((each) => each.key)]),
    );
    const withId = await find(
      model.identity,
      rows.flatMap(({ names }) => names.map(({ id }) => id)),
    );
    for (const { draft, key, names } of rows) {
      const located = state.locatedAt(part, draft.row);
      const formers = names.flatMap(({ name, id, key: former }) =>
        [...withId(id), ...withKey(former)].map((stored) => ({
          stored,
          isNamed: seedRowNamed(run.dataset, part, draft.row, name),
        })),
      );
      all.push({ part, row: draft.row, current: located ? keyOf(located) : withKey(key)[0], formers });
    }
  }
  for (const [row, stored] of chooseRenames(all)) state.locate(row, identities.get(stored)!);
}

/** The draft's key with the former values in it. Returns undefined if no stored row can have that key. */
async function formerKey(run: Run, draft: Draft, { cells }: FormerName): Promise<Row | undefined> {
  const { key = [], references } = draft.part;
  if (!cells) return undefined;
  const former = new Map<Field, Value | undefined>();
  for (const [{ field, relation }, value] of cells) if (!relation) former.set(field, value);
  for (const reference of references.filter(({ direct, columns }) => !direct && cells.has(columns[0]))) {
    const { relation, columns, paths } = reference;
    const named = columns.map((column) => cells.get(column) ?? draft.written(column) ?? null);
    const referent = run.dataset.namedBy(reference)?.rows.get(keyOf(named));
    const mayBeStored = referent === undefined && isKeyOf(columns[0].field)(named[0] ?? null);
    const query = { model: relation.related, paths, select: relation.references };
    const [stored] = mayBeStored ? (await findByPaths(run.reader, query, [named]))(named) : [];
    for (const { field, reference: held } of pairsOf(relation)) {
      former.set(
        field,
        referent === undefined ? stored?.get(held) : run.states.get(relation.related)?.value(referent, held),
      );
    }
  }
  return knownValues(key, (field) => (former.has(field) ? former.get(field) : draft.value(field)));
}

/** Reads the stored rows of located drafts, unless they are among those `found` already. */
export async function readLocated(
  reader: Reader,
  state: TableState,
  query: KeyQuery,
  drafts: readonly Draft[],
  found: ReadonlyMap<Value, Found>,
): Promise<Match[]> {
  const by = query.model.identity;
  const rows = new Map<Value, StoredRow>();
  for (const alike of found.values()) for (const row of alike) rows.set(row.keyAt(by), row);
  const wanted = drafts.map((draft) => ({ draft, identity: state.locatedAt(draft.part, draft.row) ?? [] }));
  const read = async (filters: KeyQuery["filters"]) => {
    const missing = wanted.map(({ identity }) => identity).filter((identity) => !rows.has(keyOf(identity)));
    const more = await findByKey(reader, { ...query, by, filters }, missing);
    for (const [identity, [row]] of more) rows.set(identity, row);
    return more;
  };
  await read(query.filters);
  const outside = query.filters?.length ? await read([]) : undefined;
  return wanted.map(({ draft, identity }) => ({
    draft,
    stored: rows.get(keyOf(identity)),
    isOutside: outside?.has(keyOf(identity)) || state.isDoubtful(draft.row),
  }));
}
