// Turns edits into update operations, and makes sure that the rows which refer to the edited rows come along.
import { grouped, inBatches } from "../../collections/lists.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import type { Field, Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { sameValue } from "../../values/codecs.ts";
import { type Cascade, type Edit, type Operations, type PlacedLink, placeOfEdit } from "../operations.ts";
import { cascadesOf, noteCascades } from "../references/cascades.ts";
import type { Run } from "../run.ts";
import type { Referrer } from "../store.ts";
import type { ValueIn } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";

export const inTwoRuns = "free the value in one run, and give it to the other row in the next";

/** Edits that write the same fields, and that one statement may hold. */
interface EditBatch {
  readonly model: Model;
  readonly fields: readonly Field[];
  readonly edits: readonly Edit[];
  readonly isTemporary: boolean;
}

/** The fields of an edit in which the row has, or may have, another value. */
export function changedBy({ stored, values }: Edit): Field[] {
  const isNew = ([field, value]: [Field, Value]) => {
    const old = stored.known(field);
    return old === undefined || !sameValue(field, value, old);
  };
  return [...values].filter(isNew).map(([field]) => field);
}

export function valuesAfter({ stored, values }: Edit): ValueIn {
  return (field) => (values.has(field) ? values.get(field) : stored.known(field));
}

/** Writes edits that need no order among themselves. `isDeferred` says that the model's foreign keys are put off. */
export async function* writeEdits(
  run: Run,
  { table }: TableState,
  all: readonly Edit[],
  { isTemporary = false, isDeferred = false } = {},
): Operations {
  const sizes = table.parts.flatMap(({ rules }) => rules.batchSize ?? []);
  const size = sizes.length > 0 ? Math.min(...sizes) : undefined;
  const fieldsOf = ({ values }: Edit) => [...values.keys()].sort((a, b) => a.position - b.position);
  const shapeOf = (edit: Edit) => String(fieldsOf(edit).map(({ position }) => position));
  for (const alike of grouped(all, shapeOf).values()) {
    const fields = fieldsOf(alike[0]);
    if (fields.length === 0) continue;
    for (const edits of inBatches(alike, size)) {
      const batch = { model: table.model, fields, edits, isTemporary };
      const renamed = renamedFields(batch);
      yield* renamed.length > 0 ? rename(run, batch, renamed, isDeferred) : update(batch, []);
    }
  }
}

/** The unique fields in which some row of the batch gets another value. Other rows may refer to those. */
function renamedFields({ model, fields, edits }: EditBatch): Field[] {
  const unique = [...new Set(model.uniques.flat())].filter((field) => fields.includes(field));
  if (unique.length === 0) return [];
  const changed = new Set(edits.flatMap(changedBy));
  return unique.filter((field) => changed.has(field));
}

async function* update(batch: EditBatch, cascades: readonly Cascade[]): Operations {
  yield { kind: "update", ...batch, cascades };
  for (const { stored, values } of batch.edits) for (const [field, value] of values) stored.set(field, value);
}

/** A foreign key may set its rows to NULL, or leave them behind. So the referrers are counted before and after. */
async function* rename(run: Run, batch: EditBatch, renamed: readonly Field[], isDeferred: boolean): Operations {
  const { model, edits } = batch;
  const before = await countReferrers(run, batch, renamed);
  const byOldId = new Map(edits.map((edit) => [edit.stored.keyAt(model.identity), edit]));
  if (isDeferred && !run.reader.cascadesWhileDeferred) {
    for (const { to, through, enforced } of before.found) {
      const edit = byOldId.get(to);
      if (enforced && edit && changedBy(edit).some((field) => renamed.includes(field))) {
        throw cutOff(edit, renamed, through, inTwoRuns);
      }
    }
  }

  // Without a foreign key, neither the database nor Prisma Client takes a row's links along to its new id. Nor does
  // MySQL, for a row that links to itself. Such links are removed first, and made again afterwards.
  const loose = before.found.flatMap(({ relation, enforced }) =>
    relation?.links && (!enforced || relation.related === model) ? relation : [],
  );
  const removed = new Map<Relation, PlacedLink[]>();
  for (const relation of new Set(loose)) {
    const links = (await run.reader.links(relation, [...byOldId.keys()])).flatMap((link) => {
      const edit = byOldId.get(link.owner);
      return edit ? { ...link, place: placeOfEdit(edit) } : [];
    });
    if (links.length === 0) continue;
    removed.set(relation, links);
    yield { kind: "unlink", relation, links };
  }

  const rows = edits.map((edit) => ({ before: (field: Field) => edit.stored.known(field), after: valuesAfter(edit) }));
  const cascades = await cascadesOf(run, model, rows);
  await noteCascades(run, cascades);
  yield* update(batch, cascades);

  const newId = (id: Value) => byOldId.get(id)?.stored.keyAt(model.identity) ?? id;
  for (const [relation, old] of removed) {
    const links = old.map(({ owner, other, place }) => {
      return { owner: newId(owner), other: relation.related === model ? newId(other) : other, place };
    });
    yield { kind: "link", relation, links };
  }

  if (before.found.length === 0) return;
  const after = await countReferrers(run, batch, renamed);
  for (const [edit, counts] of before.counts) {
    const [through] = [...counts].find(([name, count]) => count > (after.counts.get(edit)?.get(name) ?? 0)) ?? [];
    if (through === undefined) continue;
    const help = "keep the value; or first point those rows elsewhere, or make that relation onUpdate: Cascade";
    throw cutOff(edit, renamed, through, help);
  }
}

function cutOff(edit: Edit, renamed: readonly Field[], through: string, help: string): Failure {
  const message = `changing this row's ${namesOf(renamed)} would cut it off from the rows that refer to it by ${through}`;
  return new Failure({ code: "row-in-use", message, help }, placeOfEdit(edit));
}

/** Finds the referrers by these fields, and counts them for each edit and foreign key. */
async function countReferrers({ reader }: Run, { model, edits }: EditBatch, change: readonly Field[]) {
  const identities = edits.map(({ stored }) => stored.pick(model.identity));
  const { found, whyIncomplete } = await reader.referrers({ model, identities, change, names: () => false });
  for (const { reason, help } of whyIncomplete) {
    const message = `it cannot be told whether changing ${namesOf(change)} would cut rows off from this one: ${reason}`;
    throw new Failure({ code: "row-in-use", message, help }, edits[0] && placeOfEdit(edits[0]));
  }
  const byRow = grouped(found, ({ to }) => to);
  const counts = new Map(edits.map((edit) => [edit, totals(byRow.get(edit.stored.keyAt(model.identity)) ?? [])]));
  return { found, counts };
}

function totals(referrers: readonly Referrer[]): Map<string, number> {
  const byName = grouped(referrers, ({ through }) => through);
  return new Map([...byName].map(([name, some]) => [name, some.reduce((sum, { count }) => sum + count, 0)]));
}

export function namesOf(fields: readonly Field[]): string {
  return listed(fields.map(({ name }) => name));
}

/** Wraps operations after which the foreign keys between these models hold again, though not meanwhile. */
export async function* deferringForeignKeys(models: readonly Model[], operations: Operations): Operations {
  if (models.length === 0) return yield* operations;
  yield { kind: "defer-foreign-keys", models };
  yield* operations;
  yield { kind: "check-foreign-keys" };
}
