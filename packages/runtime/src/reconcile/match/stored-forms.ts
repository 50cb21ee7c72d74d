// A database may store a value in another form than it was given. Drafts take that form, so that a second run finds no change.

import { isOwnField } from "../../dataset/column.ts";
import type { Part } from "../../dataset/part.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import { isUnsupported } from "../../schema/model.ts";
import { Objection } from "../../values/codec.ts";
import { sameValue } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";

/** Where a column keeps less than the schema says, puts each value in the form that the column will store. */
export function useStoredForms({ reader, findings }: Run, part: Part, drafts: readonly Draft[], warns: boolean): void {
  for (const { field } of part.columns.filter(isOwnField)) {
    const form = field.hashed ? undefined : reader.storedForm(part.model, field);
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

/**
 * Only the database can read an `Unsupported` value. So the database is asked how it would store each text. After
 * that, `(1,2.50)` can be compared with a stored `(1,2.5)` as plain text.
 */
export async function respell({ reader, findings }: Run, part: Part, drafts: readonly Draft[], onlyKey: boolean) {
  let failed = false;
  for (const { field, relation } of part.columns) {
    if (relation || !isUnsupported(field) || (onlyKey && !part.key?.includes(field))) continue;
    const texts = new Set(drafts.map((draft) => draft.value(field)).filter((value) => typeof value === "string"));
    const spellings = await reader.respell(part.model, field, [...texts]);
    for (const draft of drafts) {
      const text = draft.value(field);
      const spelling = typeof text === "string" ? spellings.get(text) : undefined;
      if (spelling instanceof Objection) {
        findings.add(spelling.problem, draft.place(field));
        failed = true;
      } else if (spelling !== undefined) draft.set(field, spelling);
    }
  }
  if (failed) throw new Halt();
}

/** MySQL 8 reads some long numbers in JSON a little wrong, whoever writes them. Such a cell is compared as it is stored. */
export async function noteAlteredJson({ reader, findings }: Run, part: Part, drafts: readonly Draft[]): Promise<void> {
  for (const { field, relation } of part.columns) {
    if (relation || field.type !== "Json" || field.list) continue;
    const texts = new Set(drafts.map((draft) => draft.value(field)).filter((value) => typeof value === "string"));
    const altered = await reader.alteredJson([...texts]);
    if (altered.size === 0) continue;
    for (const draft of drafts) {
      const text = draft.value(field);
      const stored = typeof text === "string" ? altered.get(text) : undefined;
      if (text === undefined || stored === undefined || sameValue(field, text, stored)) continue;
      draft.storedAs = new Map(draft.storedAs).set(field, stored);
      const message = `this server alters the last digits of a number in ${field.name} as it reads the JSON`;
      const help = "write the number with at most 15 digits or as a JSON string, or move to MySQL 9";
      findings.add({ code: "rounded-value", message, help }, draft.place(field));
    }
  }
}
