import { matchesByKey } from "../config/rules.ts";
import { autoIncrementField, type Field, isUnique } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { constantDefault, keyOf } from "../values/codecs.ts";
import type { Diff } from "./diff.ts";
import { type Draft, pending, placeIn } from "./draft.ts";
import { callHook, editRow, typedRow } from "./hooks.ts";
import { findByKey } from "./lookup.ts";
import { matchExactly } from "./match.ts";
import { warnOfReversal } from "./reversal.ts";
import { batchesOf, type Outgoing, outgoing, supply } from "./rows.ts";
import type { Run } from "./run.ts";
import type { Row, Writer } from "./store.ts";

type Applying = Run & { writer: Writer };

/** Inserts the new rows of one stage's diffs. */
export async function insertRows(
  run: Applying,
  diffs: readonly Diff[],
  how: { entangled: boolean; inOrder: boolean },
): Promise<void> {
  const prepared = [];
  for (const { draft, inserts } of diffs.filter(({ inserts }) => inserts.length > 0)) {
    const rows = await complete(run, draft, inserts);
    prepared.push({ draft, batches: batchesOf(draft, rows, how.inOrder) });
  }
  if (how.entangled && prepared.length > 0) await run.writer.insertTogether(prepared.flatMap(({ batches }) => batches));

  for (const { draft, batches } of prepared) {
    const { model, rules } = draft.step.part;
    const wanted = rules.onAfterInsert ? [...model.fields.values()] : draft.state.kept;
    for (const batch of batches) {
      const unknown = rules.onAfterInsert || wanted.some((field) => !batch.fields.includes(field));
      const by = finderOf(draft, batch.fields);
      let saved: readonly (Row | undefined)[] = [];
      if (unknown && !by) {
        const each = [];
        for (const [i, row] of batch.rows.entries()) {
          each.push(
            await run.writer.insertReturning({ ...batch, rows: [row], placeOf: () => batch.placeOf(i) }, wanted),
          );
        }
        saved = each;
      } else {
        if (!how.entangled) await run.writer.insert(batch);
        await refuseEquatedKeys(run, draft, batch.outgoing);
        if (unknown) saved = await readBack(run, draft, batch.outgoing, by!, wanted);
      }
      await record(run, draft, batch.outgoing, wanted, saved);
    }
  }
}

/** The rows with every value that is not left to the database. */
async function complete(run: Applying, draft: Draft, indexes: readonly number[]): Promise<Outgoing[]> {
  const { state, offset, step } = draft;
  const { model, rules } = step.part;
  const fields = [...model.fields.values()];
  const rows = outgoing(draft, fields, indexes);
  await supply(run, draft, "insertValues", rows);

  const counter = autoIncrementField(model);
  // A foreign key that waits for its row is NULL meanwhile, whatever its default.
  for (const [at, field] of fields.entries()) {
    const cells = draft.postponed.length > 0 && field.optional ? draft.values.get(field) : undefined;
    for (const { slots, index } of cells ? rows : []) if (cells![index] === pending) slots[at] = null;
  }
  const fill = () => {
    for (const [at, field] of fields.entries()) {
      const constant =
        constantDefault(field) ?? (draft.values.has(field) && field.optional && !field.generated ? null : undefined);
      const make = run.generated.makerFor(field);
      if (!make && constant === undefined) continue;
      for (const { slots, index } of rows) {
        if (slots[at] === undefined) slots[at] = make ? make(offset + step.rows[index]!) : constant;
      }
    }
  };
  fill();
  if (rules.onInsert) {
    for (const { slots, index } of rows) {
      await editRow(run.writer, { model, name: "onInsert", place: placeIn(draft, index) }, slots, rules.onInsert);
    }
    fill();
    warnOfReversal(run, draft, rows);
  }
  if (counter) {
    const at = fields.indexOf(counter);
    for (const { slots } of rows) {
      if (slots[at] !== undefined) state.wroteIds = true;
      else if (state.nextId !== undefined)
        slots[at] = counter.type === "BigInt" ? String(state.nextId++) : Number(state.nextId++);
    }
  }
  return rows;
}

/** The written fields by which inserted rows can be found again. */
function finderOf({ step }: Draft, written: readonly Field[]): readonly Field[] | undefined {
  const { model, key, rules } = step.part;
  const isWritten = (fields: readonly Field[]) => fields.every((field) => written.includes(field));
  const unique = model.uniques.find((fields) => isWritten(fields) && fields.every(({ optional }) => !optional));
  const tellsApart =
    key && isWritten(key) && rules.mode !== "append" && !rules.where && !rules.condition && !rules.onInsert;
  return unique ?? (tellsApart ? key : undefined);
}

function valuesOf(draft: Draft, rows: readonly Outgoing[], by: readonly Field[]): Row[] {
  const fields = [...draft.step.part.model.fields.values()];
  const positions = by.map((field) => fields.indexOf(field));
  return rows.map(({ slots }) => positions.map((at) => slots[at] ?? null));
}

async function readBack(
  run: Applying,
  draft: Draft,
  rows: readonly Outgoing[],
  by: readonly Field[],
  select: readonly Field[],
) {
  const keys = valuesOf(draft, rows, by);
  const found = await findByKey(run.reader, { model: draft.step.part.model, by, select }, keys);
  return keys.map((key) => found.get(keyOf(key))?.[0]?.slice(by.length));
}

/** No unique index stops two keys that only the collation takes for the same. The next run could not tell them apart. */
async function refuseEquatedKeys(run: Applying, draft: Draft, rows: readonly Outgoing[]): Promise<void> {
  const { model, key, rules } = draft.step.part;
  const matches = matchesByKey(rules);
  if (!key || !matches || isUnique(model, key) || !key.some((field) => run.reader.equatesLoosely(field))) return;
  // Asked for together, two such keys would each find a row of their own; so the halves are asked for apart too.
  const keys = valuesOf(draft, rows, key);
  for (let bit = 1; bit === 1 || bit < keys.length; bit *= 2) {
    const some = new Array<Row | undefined>(draft.step.rows.length).fill(undefined);
    for (const [i, { index }] of rows.entries()) if ((i & bit) === 0) some[index] = keys[i];
    const found = await findByKey(
      run.reader,
      { model, by: key, select: [], scope: rules },
      some.filter((each) => each !== undefined),
    );
    await matchExactly(run.reader, draft, some, found);
  }
}

async function record(
  run: Applying,
  draft: Draft,
  rows: readonly Outgoing[],
  wanted: readonly Field[],
  saved: readonly (Row | undefined)[],
) {
  const { model, rules } = draft.step.part;
  const fields = [...model.fields.values()];
  for (const [i, { index, slots }] of rows.entries()) {
    const row = saved[i];
    const valueFor = (field: Field): Value | undefined =>
      row ? row[wanted.indexOf(field)] : slots[fields.indexOf(field)];
    draft.state.store(draft.offset + draft.step.rows[index]!, valueFor);
    const { onAfterInsert } = rules;
    if (!onAfterInsert) continue;
    const typed = typedRow(fields, fields.map(valueFor));
    await callHook(run.writer, "onAfterInsert", placeIn(draft, index), (context) => onAfterInsert(typed, context));
  }
}
