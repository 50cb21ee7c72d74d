import { type Part, placeOf, valuesInColumn } from "../dataset/part.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import { type Field, foreignKeys, type Model } from "../schema/model.ts";
import { hasMicroseconds, keepsMicroseconds } from "../values/microseconds.ts";
import type { Run } from "./run.ts";

/** Whether the field says which row is meant: this one, or one that it refers to. */
export function isIdOrForeignKey(model: Model, field: Field): boolean {
  return [model.identity, ...foreignKeys(model).map(({ fields }) => fields)].some((fields) => fields.includes(field));
}

/** `why` is the reason that the model goes through the client writer. */
export function lostMicroseconds({ name }: Model, field: Field, isKey: boolean, why: string): Problem {
  const cause = `the client writer, which writes ${name} because ${why}`;
  const help = "use the bulk writer, or write the time in whole milliseconds";
  return isKey
    ? {
        code: "invalid-value",
        message: `${field.name} names a row by its microseconds, which would be cut by ${cause}`,
        help,
      }
    : { code: "rounded-value", message: `the microseconds of ${field.name} will be cut by ${cause}`, help };
}

/** Reports each cell whose microseconds the run cannot write. Cut from a key, they would make it another row's. */
export function reportCutTimes({ reader, findings }: Run, part: Part): void {
  const { model, key = [], references } = part;
  const why = reader.whyCutsTimes(model);
  if (why === undefined) return;
  for (const column of part.columns.filter(({ field, relation }) => !relation && keepsMicroseconds(field))) {
    const { field } = column;
    const isKey =
      key.includes(field) ||
      isIdOrForeignKey(model, field) ||
      references.some(({ columns }) => columns.includes(column));
    const problem = lostMicroseconds(model, field, isKey, why);
    const valueIn = valuesInColumn(part, column);
    for (const row of part.rows) {
      if (hasMicroseconds(field, valueIn(row) ?? null)) findings.add(problem, placeOf(part, row, column));
    }
  }
}
