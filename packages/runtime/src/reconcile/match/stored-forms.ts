import type { Part } from "../../dataset/part.ts";
import { Objection } from "../../values/codec.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";

/** Where a column keeps less than the schema says, puts each value in the form that the column will store. */
export function useStoredForms({ reader, findings }: Run, part: Part, drafts: readonly Draft[], warns: boolean): void {
  for (const { field, relation } of part.columns) {
    const form = relation || field.hashed ? undefined : reader.storedForm(part.model, field);
    if (!form) continue;
    for (const draft of drafts) {
      const value = draft.value(field);
      if (value === undefined || value === null) continue;
      const stored = form(value);
      if (stored instanceof Objection && warns)
        findings.add({ ...stored.problem, code: "rounded-value" }, draft.place(field));
      draft.set(field, stored instanceof Objection ? stored.value : stored);
    }
  }
}
