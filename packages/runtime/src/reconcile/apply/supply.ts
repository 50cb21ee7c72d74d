import { envsIn } from "../../config/env.ts";
import { ByAddress, isSql } from "../../config/rules.ts";
import { type Part, placeOf } from "../../dataset/part.ts";
import { asGiven, type Field } from "../../schema/model.ts";
import { valueOfEnv } from "../../source/environment.ts";
import { accepted, type Draft } from "../draft.ts";
import type { Row } from "../stored-row.ts";
import type { Applying } from "./applying.ts";
import { callHook, fromCode, typedRow } from "./hooks.ts";

/** A row on its way to the database; for an update, with the stored row's identity. */
export interface Outgoing {
  readonly draft: Draft;
  readonly identity?: Row;
}

/** Fills in `insertValues` or `updateValues` where the files give nothing. */
export async function supply(
  run: Applying,
  part: Part,
  option: "insertValues" | "updateValues",
  rows: () => readonly Outgoing[],
): Promise<void> {
  for (const [name, source] of Object.entries(part.rules[option] ?? {})) {
    const field = part.model.fields.get(name);
    if (!field || source === undefined) continue;
    const open = rows().filter(({ draft }) => draft.value(field) === undefined && !draft.isPending(field));
    const [first] = open;
    if (!first) continue;

    if (isSql(field, source)) {
      const subjects = first.identity ? open.map(({ identity = [] }) => identity) : open.length;
      const expression = { model: part.model, field, sql: source.sql, place: first.draft.place() };
      const results = await run.reader.evaluate(expression, subjects);
      for (const [i, { draft }] of open.entries())
        draft.set(field, accepted(results?.[i], draft.place(), `${option}: `));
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
      const place = first.draft.place();
      const value =
        envsIn(source).length > 0
          ? accepted(valueOfEnv(source, field, part.rules.timeZone), place, `${option}: `)
          : fromCode(asGiven(field), source, option, place);
      for (const { draft } of open) draft.set(field, value);
    }
  }
}

async function supplyByCall(run: Applying, draft: Draft, field: Field, option: string, call: () => unknown) {
  const memory = option === "insertValues" ? run.generated.memoryOf(field) : undefined;
  const place = draft.place();
  const value =
    memory?.get(draft.row) ??
    fromCode(asGiven(field), await callHook(run.writer, `${option}.${field.name}`, place, call), option, place);
  draft.set(field, value);
  if (value !== undefined) memory?.set(draft.row, value);
}

function typedDraft(draft: Draft) {
  return typedRow(draft.part.model, (field) => draft.value(field));
}
