import { policyOf } from "../../config/modes.ts";
import type { Part } from "../../dataset/part.ts";
import { type Field, isUnique } from "../../schema/model.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import { findByKey } from "../lookup.ts";
import { refuseEquatedKeys } from "../match/equated-keys.ts";
import { notFoundAgain, theOnly } from "../match/matcher.ts";
import type { Operation } from "../operations.ts";
import type { StoredRow } from "../stored-row.ts";
import type { Applying } from "./applying.ts";
import { type Alike, alikeIn, batchOf } from "./batches.ts";
import { callHook, typedRow } from "./hooks.ts";

/** Carries out `insert`, reads back what other rows or `onAfterInsert` need, and calls that hook. */
export async function insertRows(
  run: Applying,
  { inserts, together, inOrder }: Extract<Operation, { kind: "insert" }>,
) {
  const { reader, writer } = run;
  const all = inserts.flatMap(({ part, drafts, returning }) =>
    alikeIn(part, drafts, inOrder).map((alike) => ({ part, alike, returning })),
  );
  if (together) {
    await writer.write({ action: "insert together", batches: all.map(({ part, alike }) => batchOf(part, alike)) });
  }
  for (const { part, alike, returning } of all) {
    const { model, rules } = part;
    const { onAfterInsert } = rules;
    const wanted = onAfterInsert ? [...model.fields.values()] : returning;
    const isKnown = wanted.every((field) => alike.fields.includes(field));
    const mustRead = onAfterInsert || !isKnown || (wanted.length > 0 && (await reader.whatMayAlterWrites(model)));
    const by = finderOf(part, alike);
    let saved: ReadonlyMap<Draft, StoredRow> | undefined;
    if (mustRead && !by && !together) saved = await insertEach(run, part, alike, wanted);
    else {
      if (!together) await writer.write({ action: "insert", ...batchOf(part, alike) });
      await refuseEquatedNewKeys(run, part, alike.drafts);
      if (mustRead && by) saved = await readBack(run, part, alike.drafts, by, wanted);
    }

    for (const [draft, row] of saved ?? []) for (const field of returning) draft.set(field, row.known(field));
    if (!onAfterInsert) continue;
    for (const draft of alike.drafts) {
      const row = saved?.get(draft);
      const typed = typedRow(model, (field) => (row ? row.known(field) : draft.value(field)));
      await callHook(writer, "onAfterInsert", draft.place(), (context) => onAfterInsert(typed, context));
    }
  }
}

/** The written fields by which inserted rows can be found again. */
function finderOf({ model, key, rules }: Part, { fields: written, drafts }: Alike): readonly Field[] | undefined {
  const isWritten = (fields: readonly Field[]) => fields.every((field) => written.includes(field));
  const unique = model.uniques.find((fields) => isWritten(fields) && fields.every(({ optional }) => !optional));
  if (unique || !key || !isWritten(key)) return unique;
  const mayRepeat = policyOf(rules).keepsRepeats || rules.scope.matching.length > 0 || rules.onInsert;
  const isKeyless = (draft: Draft) => key.every((field) => draft.value(field) === null);
  return mayRepeat || (!rules.key && drafts.some(isKeyless)) ? undefined : key;
}

/** Inserts one row at a time, for rows that no key could find again. */
async function insertEach({ writer }: Applying, part: Part, { fields, drafts }: Alike, select: readonly Field[]) {
  const saved = new Map<Draft, StoredRow>();
  for (const draft of drafts) {
    const batch = batchOf(part, { fields, drafts: [draft] });
    await writer.write({ action: "insert one", ...batch, select, receive: (row) => saved.set(draft, row) });
  }
  return saved;
}

async function readBack(
  { reader }: Applying,
  { model }: Part,
  drafts: readonly Draft[],
  by: readonly Field[],
  select: readonly Field[],
): Promise<Map<Draft, StoredRow>> {
  const asked = withKeys(drafts, by);
  const found = await findByKey(
    reader,
    { model, by, select },
    asked.map(({ key }) => key),
  );
  const saved = new Map<Draft, StoredRow>();
  for (const { draft, key } of asked) {
    const rows = found.get(keyOf(key));
    if (!rows) throw notFoundAgain(draft, by, await reader.whatMayAlterWrites(model));
    saved.set(draft, theOnly(rows, draft, by));
  }
  return saved;
}

function withKeys(drafts: readonly Draft[], by: readonly Field[]) {
  return drafts.flatMap((draft) => {
    const key = draft.values(by);
    return key ? { draft, key } : [];
  });
}

/** Without a unique index, two keys that only the collation equates both get in. The next run could not tell them apart. */
async function refuseEquatedNewKeys({ reader }: Applying, part: Part, drafts: readonly Draft[]): Promise<void> {
  const { model, key: by, rules } = part;
  if (!by || !policyOf(rules).needsKey || isUnique(model, by) || !by.some((field) => reader.equatesLoosely(field)))
    return;
  // In one lookup, two such keys would each find their own row. So each pair of keys is split in at least one lookup.
  const all = withKeys(drafts, by);
  for (let bit = 1; bit === 1 || bit < all.length; bit *= 2) {
    const asked = all.filter((_, i) => (i & bit) === 0);
    const keys = asked.map(({ key }) => key);
    const found = await findByKey(reader, { model, by, select: [], filters: rules.scope.matching }, keys);
    await refuseEquatedKeys(reader, part, asked, found);
  }
}
