import { ByAddress, isSql } from "../../config/rules.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import { asGiven, type Field } from "../../schema/model.ts";
import { constantValue, entriesToSupply, fromCode, type SupplyOption } from "../defaults.ts";
import { accepted, type Draft } from "../draft.ts";
import type { StoredRow } from "../stored-row.ts";
import type { Applying } from "./applying.ts";
import { callHook, typedRow } from "./hooks.ts";

/** Fills in `insertValues` or `updateValues` where the files give nothing. An update comes with its stored row. */
export async function supply(
  run: Applying,
  part: Part,
  option: SupplyOption,
  rows: readonly { readonly draft: Draft; readonly stored?: StoredRow }[],
): Promise<void> {
  const { model } = part;
  for (const { field, source, open, place } of entriesToSupply(part, option, rows)) {
    if (isSql(field, source)) {
      const identities = open.flatMap(({ stored }) => (stored ? [stored.pick(model.identity)] : []));
      const expression = { model, field, sql: source.sql, place };
      const results = await run.reader.evaluate(expression, option === "updateValues" ? identities : open.length);
      for (const [i, { draft }] of open.entries()) {
        draft.set(field, accepted(results?.[i], draft.place(), `${option}: `));
      }
    } else if (source instanceof ByAddress) {
      // `valueAt` may run a job's script.
      await run.writer.runUserCode(() => {
        for (const { draft } of open) {
          // Where a later file overrides a row, the rules are that file's, and so is the last column.
          const { address } = placeOf(part, draft.row, part.columns.at(-1));
          draft.set(field, fromCode(field, source.valueAt(address, typedDraft(draft)), option, draft.place()));
        }
      });
    } else if (typeof source === "function") {
      for (const { draft } of open) await supplyByCall(run, draft, field, option, () => source(typedDraft(draft)));
    } else {
      const value = constantValue({ generated: run.generated, part, option }, field, source, place);
      for (const { draft } of open) draft.set(field, value);
    }
  }
}

async function supplyByCall(run: Applying, draft: Draft, field: Field, option: SupplyOption, call: () => unknown) {
  const memory = option === "insertValues" ? run.generated.memoryOf(field) : undefined;
  const place = draft.place();
  let value = memory?.get(draft.row);
  if (value === undefined)
    value = fromCode(asGiven(field), await callHook(run.writer, `${option}.${field.name}`, place, call), option, place);
  draft.set(field, value);
  if (value !== undefined) memory?.set(draft.row, value);
}

function typedDraft(draft: Draft) {
  return typedRow(draft.part.model, (field) => draft.value(field));
}
