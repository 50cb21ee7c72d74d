import { policyOf } from "../../config/modes.ts";
import { givenFields, type Part } from "../../dataset/part.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { type Field, isUnique } from "../../schema/model.ts";
import { constantDefault, keyOf } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import { findByKey } from "../lookup.ts";
import { refuseEquatedKeys } from "../match/equated-keys.ts";
import { theOnly } from "../match/matcher.ts";
import type { Inserts } from "../operations.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import type { Applying } from "./applying.ts";
import { type Alike, alikeIn, batchOf } from "./batches.ts";
import { settleClocks, settleHashes } from "./hashes.ts";
import { callHook, editRow, typedRow } from "./hooks.ts";
import { watchForReversal } from "./reversal.ts";
import { supply } from "./supply.ts";

/** Gives new rows every value that is not left to the database. */
export async function complete(run: Applying, { part, drafts }: Inserts): Promise<void> {
  const { model, rules } = part;
  const warnOfReversal = rules.onInsert && watchForReversal(run, part, drafts);
  settleClocks(run, part, drafts);
  if (rules.insertValues) await supply(run, part, "insertValues", () => drafts.map((draft) => ({ draft })));
  if (rules.hash) await settleHashes(run, part, drafts);

  const given = givenFields(part);
  const fill = () => {
    for (const field of model.fields.values()) {
      const mayBeNull = given.includes(field) && field.optional && !field.generated;
      const constant = constantDefault(field) ?? (mayBeNull ? null : undefined);
      const make = run.generated.makerFor(field);
      if (!make && constant === undefined && !field.optional) continue;
      for (const draft of drafts) {
        // A foreign key that waits for its row is NULL meanwhile, whatever its default.
        if (draft.isPending(field) && field.optional) draft.set(field, null);
        else if (draft.value(field) === undefined) draft.set(field, make ? make(draft.row) : constant);
      }
    }
  };
  fill();
  if (!rules.onInsert) return;
  for (const draft of drafts) await editRow(run.writer, "onInsert", draft, rules.onInsert);
  fill();
  warnOfReversal?.();
}

/** Inserts completed rows. With `entangled`, the database must take them all at once. */
export async function insertRows(run: Applying, inserts: readonly Inserts[], entangled: boolean, inOrder: boolean) {
  const { reader, writer } = run;
  const all = inserts.flatMap(({ state, part, drafts }) =>
    alikeIn(part, drafts, inOrder).map((alike) => ({ state, part, alike })),
  );
  if (entangled) {
    await writer.write({ action: "insert together", batches: all.map(({ part, alike }) => batchOf(part, alike)) });
  }
  for (const { state, part, alike } of all) {
    const { model, rules } = part;
    const wanted = rules.onAfterInsert ? [...model.fields.values()] : state.kept;
    const isKnown = wanted.every((field) => alike.fields.includes(field));
    const mustRead = rules.onAfterInsert || !isKnown || (wanted.length > 0 && (await reader.suspects(model)));
    const by = finderOf(part, alike);
    let saved: ReadonlyMap<Draft, StoredRow> | undefined;
    if (mustRead && !by && !entangled) saved = await insertEach(run, part, alike, wanted);
    else {
      if (!entangled) await writer.write({ action: "insert", ...batchOf(part, alike) });
      await refuseEquatedNewKeys(run, part, alike.drafts);
      if (mustRead && by) saved = await readBack(run, part, alike.drafts, by, wanted);
    }
    await record(run, state, alike.drafts, saved);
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
    if (!rows) throw notFoundAgain(draft, by, await reader.suspects(model));
    saved.set(draft, theOnly(rows, draft, by));
  }
  return saved;
}

export function notFoundAgain(draft: Draft, by: readonly Field[], suspects: string | undefined): Failure {
  const names = by.map(({ name }) => name).join(" and ");
  const cause = suspects
    ? `${suspects} may have changed or hidden it`
    : "a policy may hide it, or its column change it";
  const message = `this row cannot be found by its ${names} once it is written: ${cause}`;
  const help = `write ${names} in the file as it gets stored, or set the model's key to other fields`;
  return new Failure({ code: "database-error", message, help }, draft.place(by[0]));
}

function withKeys(drafts: readonly Draft[], by: readonly Field[]) {
  return drafts.flatMap((draft) => {
    const key = draft.values(by);
    return key ? { draft, key } : [];
  });
}

/** No unique index stops two keys that only the collation takes for the same. The next run could not tell them apart. */
async function refuseEquatedNewKeys({ reader }: Applying, part: Part, drafts: readonly Draft[]): Promise<void> {
  const { model, key: by, rules } = part;
  if (!by || !policyOf(rules).needsKey || isUnique(model, by) || !by.some((field) => reader.equatesLoosely(field)))
    return;
  // Asked for together, two such keys would each find a row of their own; so the halves are asked for apart too.
  const all = withKeys(drafts, by);
  for (let bit = 1; bit === 1 || bit < all.length; bit *= 2) {
    const asked = all.filter((_, i) => (i & bit) === 0);
    const keys = asked.map(({ key }) => key);
    const found = await findByKey(reader, { model, by, select: [], filters: rules.scope.matching }, keys);
    await refuseEquatedKeys(reader, part, asked, found);
  }
}

async function record(
  { writer }: Applying,
  state: TableState,
  drafts: readonly Draft[],
  saved: ReadonlyMap<Draft, StoredRow> | undefined,
): Promise<void> {
  for (const draft of drafts) {
    const row = saved?.get(draft);
    const valueIn = (field: Field) => (row ? row.known(field) : draft.value(field));
    state.note(draft.row, "inserted", valueIn);
    const { model, rules } = draft.part;
    const { onAfterInsert } = rules;
    if (!onAfterInsert) continue;
    await callHook(writer, "onAfterInsert", draft.place(), (context) =>
      onAfterInsert(typedRow(model, valueIn), context),
    );
  }
}
