import { fieldsBehind, type Rules } from "../config/rules.ts";
import { keylessStep } from "../schema/mark.ts";
import { type Field, findingUniques, type Model } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Column } from "./column.ts";
import { columnsFor, type Part } from "./part.ts";

/**
 * The fields that a file's rows are matched on: `key`, or else the first unique constraint that the file fully has.
 * One that some row leaves blank comes last, since a blank id or a lone NULL says nothing about which row is meant.
 */
export function chooseKey(model: Model, rules: Rules, columns: readonly Column[]): readonly Field[] | undefined {
  if (rules.nesting?.kind === "keyless") return undefined;
  const candidates = rules.key ? [fieldsBehind(model, rules.key)] : findingUniques(model);
  const columnsOf = (key: readonly Field[]) => key.flatMap((field) => columnsFor({ columns }, field));
  const given = candidates
    .filter((key) => key.every((field) => columnsFor({ columns }, field).length > 0))
    // A nested row without a key is another row on every run, and so is a key that holds it.
    .filter((key) => !columnsOf(key).some(({ path }) => path.endsWith(keylessStep)));
  const whole = given.filter((key) => !columnsOf(key).some(({ hasGaps }) => hasGaps));
  return (
    whole.find((key) => key.length > 1 || !columnsOf(key).some(({ hasNulls }) => hasNulls)) ?? whole[0] ?? given[0]
  );
}

/**
 * The paths whose values stand for these fields in a part; nothing if it does not give them all. A foreign key that
 * a reference gives is not known before the run, but the cells that name its row tell rows apart just as well.
 */
export function pathsFor(part: Part, fields: readonly Field[]): string[] | undefined {
  const paths = new Set<string>();
  for (const field of fields) {
    const columns = columnsFor(part, field);
    const relation = columns[0]?.relation;
    if (columns.length === 0) return undefined;
    if (relation && !relation.fields.every((each) => fields.includes(each))) paths.add(field.name);
    else for (const column of columns) if (column.relation === relation) paths.add(column.path);
  }
  return [...paths];
}

/** A key that Seedbed chose by itself, and that a row leaves wholly NULL, says nothing about which row is meant. */
export function claimsNothing({ rules }: Part, key: readonly (Value | undefined)[]): boolean {
  return !rules.key && key.every((value) => value === null);
}

/** The column at which to point when a row's key is at fault. */
export function columnOfKey(part: Part): Column | undefined {
  return part.key?.flatMap((field) => columnsFor(part, field))[0];
}
