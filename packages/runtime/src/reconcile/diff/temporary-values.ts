// A row gets a temporary value so that another row can take its unique value.
import { Failure } from "../../diagnostics/diagnostic.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { type Edit, placeOfEdit } from "../operations.ts";
import { fieldsOnCycles } from "../references/cascades.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { inTwoRuns, namesOf } from "./edits.ts";
import type { Blocker } from "./holders.ts";
import { spareReferents, spareValues } from "./spare-values.ts";

interface TemporaryEdits {
  readonly field: Field;
  readonly edits: readonly Edit[];
  /** While the rows have these values, their foreign keys to these models name no row. */
  readonly dangling: readonly Model[];
}

/** Rows that are in the way in one unique constraint. */
interface Request {
  readonly unique: readonly Field[];
  readonly blockers: readonly Blocker[];
  /** The values to stay clear of. */
  taken(field: Field): ReadonlySet<Value>;
  /** The rows get their real values before any foreign key has to be checked again. */
  readonly mayDangle: boolean;
  /** A value that a foreign key refers to may change before the rows get their real values. */
  readonly mayCascade: boolean;
}

/** The edits that take the rows out of the way. */
export async function temporaryEdits(
  run: Run,
  { table }: TableState,
  { unique, blockers, taken, mayDangle, mayCascade }: Request,
): Promise<TemporaryEdits> {
  const { model } = table;
  const holders = [...new Set(blockers.map(({ holder }) => holder))];
  // A foreign key with a temporary value would miss a cascade, and its old value would then name another row.
  const cascading = mayCascade ? fieldsOnCycles(model, run.undeclared) : [];
  const usable = unique.filter((field) => !cascading.includes(field) || blockers.every((each) => each.givesUp(field)));
  const editsTo = (field: Field, values: readonly Value[], dangling: readonly Model[] = []) => {
    const edits = holders.map((holder, i) => {
      // The row's own edit must restore the field, even if that edit would not have changed it.
      if (!holder.values.has(field)) holder.values.set(field, holder.stored.get(field));
      return { ...holder, values: new Map([[field, values[i] ?? null]]) };
    });
    return { field, edits, dangling };
  };

  // NULL is the best temporary value. But it would be passed on to referrers, and those would not come back.
  const identities = holders.map(({ stored }) => stored.pick(model.identity));
  const takesManyNulls = (field: Field) =>
    field.optional && !model.uniques.some((each) => each.includes(field) && run.reader.equatesNulls(model, each));
  for (const field of usable.filter(takesManyNulls)) {
    const { found, whyIncomplete } = await run.reader.referrers({
      model,
      identities,
      change: [field],
      names: () => false,
    });
    if (found.length + whyIncomplete.length === 0) return editsTo(field, []);
  }

  // The next best is a plain field, then a key, and last a foreign key.
  const referredTo = (field: Field) =>
    foreignKeys(model).flatMap(({ fields, related }) => (fields.includes(field) ? related : []));
  const naming = [...model.identity, ...table.parts.flatMap(({ key }) => key ?? [])];
  const cost = (field: Field) => (referredTo(field).length > 0 ? 2 : Number(naming.includes(field)));
  const fields = usable.toSorted((a, b) => cost(a) - cost(b));
  const needOf = (field: Field) => ({
    table,
    field,
    current: holders.map(({ stored }) => stored.get(field)),
    taken: taken(field),
  });
  for (const field of fields) {
    const spare = await (referredTo(field).length > 0 ? spareReferents : spareValues)(run, needOf(field));
    if (spare) return editsTo(field, spare);
  }
  if (mayDangle) {
    for (const field of fields) {
      const spare = await spareValues(run, needOf(field));
      if (spare) return editsTo(field, spare, referredTo(field));
    }
  }
  const message = `another row is to take this row's ${namesOf(unique)}, and there is no free value for it to have meanwhile`;
  throw new Failure({ code: "database-error", message, help: inTwoRuns }, holders[0] && placeOfEdit(holders[0]));
}
