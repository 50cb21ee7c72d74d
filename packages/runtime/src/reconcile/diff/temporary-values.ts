// To park a row is to give it a value of no meaning for a moment, so that another row can take its unique value.
import { Failure, type Place } from "../../diagnostics/diagnostic.ts";
import { listed } from "../../diagnostics/wording.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Applying } from "../apply/applying.ts";
import type { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { type Edit, writeEdits } from "./edits.ts";
import { spareReferents, spareValues } from "./spare-values.ts";

/** A stored row that will give up a unique value. `values` is its edit's, unless it is to be deleted. */
export interface Holder {
  readonly stored: StoredRow;
  readonly values?: Map<Field, Value>;
  place(): Place;
}

export interface Parking {
  readonly edits: readonly Edit[];
  /** Meanwhile, a foreign key to these models names no row. */
  readonly dangling: readonly Model[];
}

const inTwoRuns = "free the value in one run, and give it to the other row in the next";

/** A refusal here is of a value that no file has, so the usual advice to change the row would mislead. */
export async function writeParked(run: Applying, model: Model, edits: readonly Edit[]): Promise<void> {
  const names = listed([...new Set(edits.flatMap(({ values }) => [...values.keys()]))].map(({ name }) => name));
  await run.writer.flush();
  run.writer.needTransaction(`giving rows of ${model.name} a temporary ${names}, so that they can swap it,`, inTwoRuns);
  try {
    await writeEdits(run, model, edits);
    await run.writer.flush();
  } catch (error) {
    if (!(error instanceof Failure) || error.place?.address === undefined) throw error;
    const message = `another row is to take this row's ${names}, so it got a temporary one, but ${error.message}`;
    throw new Failure({ ...error.problem, message, help: inTwoRuns }, error.place, error.cause);
  }
}

/**
 * The edits that take these rows out of the way in one unique constraint. `wanted` has the values to stay clear of.
 * With `mayDangle`, the rows get their real values before any foreign key has to be checked again.
 */
export async function park(
  run: Applying,
  { table }: TableState,
  unique: readonly Field[],
  holders: readonly Holder[],
  wanted: (field: Field) => ReadonlySet<Value>,
  mayDangle: boolean,
): Promise<Parking> {
  const { model } = table;
  const editsTo = (field: Field, values: readonly Value[]) =>
    values.flatMap((value, i) => {
      const holder = holders[i];
      if (!holder) return [];
      // The row's own edit must put the field right again, even if it would not have changed it.
      if (holder.values && !holder.values.has(field)) holder.values.set(field, holder.stored.get(field));
      return { stored: holder.stored, values: new Map([[field, value]]), place: holder.place };
    });

  // A NULL would be passed on to the rows that refer to this one, and they would not come back.
  const identities = holders.map(({ stored }) => stored.pick(model.identity));
  const takesManyNulls = (field: Field) =>
    field.optional && !model.uniques.some((each) => each.includes(field) && run.reader.equatesNulls(model, each));
  for (const field of unique.filter(takesManyNulls)) {
    const { found, hidden } = await run.reader.referrers({ model, identities, change: [field], names: () => false });
    const nulls = holders.map(() => null);
    if (found.length + hidden.length === 0) return { edits: editsTo(field, nulls), dangling: [] };
  }

  const referredTo = (field: Field) =>
    foreignKeys(model).flatMap(({ fields, related }) => (fields.includes(field) ? related : []));
  const naming = [...model.identity, ...table.parts.flatMap(({ key }) => key ?? [])];
  const cost = (field: Field) => (referredTo(field).length > 0 ? 2 : Number(naming.includes(field)));
  const fields = unique.toSorted((a, b) => cost(a) - cost(b));
  const needOf = (field: Field) => ({
    table,
    field,
    likes: holders.map(({ stored }) => stored.get(field)),
    taken: wanted(field),
  });
  for (const field of fields) {
    const spare = await (referredTo(field).length > 0 ? spareReferents : spareValues)(run, needOf(field));
    if (spare) return { edits: editsTo(field, spare), dangling: [] };
  }
  for (const field of mayDangle ? fields : []) {
    const spare = await spareValues(run, needOf(field));
    if (spare) return { edits: editsTo(field, spare), dangling: referredTo(field) };
  }
  const names = listed(unique.map(({ name }) => name));
  const message = `another row is to take this row's ${names}, and there is no free value for it to have meanwhile`;
  throw new Failure({ code: "database-error", message, help: inTwoRuns }, holders[0]?.place());
}
