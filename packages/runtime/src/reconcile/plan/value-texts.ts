import { envsIn } from "../../config/env.ts";
import type { Column } from "../../dataset/column.ts";
import type { Part } from "../../dataset/part.ts";
import { asGiven, type Field, markField } from "../../schema/model.ts";
import { isSecret, isSecretWhenStored } from "../../schema/secret.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor } from "../../values/codecs.ts";
import { entriesToSupply, fromCode, isConstant, type SupplyOption } from "../defaults.ts";
import type { Draft } from "../draft.ts";
import { isPlaceholder } from "./as-if-written/placeholder.ts";

const hidden = "(hidden)";
export const nested = "(nested)";
export const generated = "(generated)";

type Text = string | null;

/** A value as a seed file would have it. */
export function textOf(field: Field, value: Value): Text {
  if (value === null) return null;
  if (field === markField) return nested;
  if (isSecret(field)) return hidden;
  if (isPlaceholder(value)) return generated;
  return field.type === "Float" || field.type === "Decimal" ? String(value) : codecFor(field).format(value);
}

/** How a listing writes values. */
export interface ValueTexts {
  /** A value from the files. */
  given(field: Field, value: Value): Text;
  /** A value from the database. */
  stored(field: Field, value: Value): Text;
  /** What a row's file says in a column. Returns undefined for a cell that is not to be listed. */
  cell(draft: Draft, column: Column): Text | undefined;
  /** What the config adds to a row, by field name. */
  supplied(part: Part, option: SupplyOption, draft: Draft): [string, Text][];
}

export const forReading: ValueTexts = {
  given: textOf,
  stored: textOf,
  cell(draft, column) {
    const value = draft.written(column);
    if (value === undefined) return column.relation ? undefined : draft.clockText(column.field);
    return isPlaceholder(value) ? undefined : textOf(column.field, value);
  },
  supplied: () => [],
};

/** See `ChangeSink.isForComparison`. */
export const forComparison: ValueTexts = {
  given(field, value) {
    // An env() value that is a whole cell is replaced later, by its text. Inside JSON or a list it could be missed.
    const mayHoldEnvValue = isSecretWhenStored(field) && (field.type === "Json" || field.list);
    return isSecret(field) || mayHoldEnvValue ? hidden : textOf(field, value);
  },
  stored: (field, value) => (isSecretWhenStored(field) ? hidden : textOf(field, value)),
  cell(draft, column) {
    const { field, relation } = column;
    if (!relation && (draft.expressions?.has(field) || draft.clockText(field))) return generated;
    const value = draft.written(column);
    return value === undefined ? undefined : this.given(field, value);
  },
  supplied(part, option, draft) {
    return [...entriesToSupply(part, option, [{ draft }])].map(({ field, source, place }) => {
      if (envsIn(source).length > 0) return [field.name, hidden];
      // A config that says `new Date()` gives another constant on each run.
      const isSame = isConstant(field, source) && field.type !== "DateTime";
      const value = isSame ? fromCode(asGiven(field), source, option, place) : undefined;
      return [field.name, value === undefined ? generated : this.given(field, value)];
    });
  },
};
