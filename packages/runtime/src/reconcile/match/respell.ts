import type { Part } from "../../dataset/part.ts";
import { Halt } from "../../diagnostics/diagnostic.ts";
import { isUnsupported } from "../../schema/model.ts";
import { Objection } from "../../values/codec.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";

/**
 * Only the database can read an `Unsupported` value. So it is asked how it would store each, and then `(1,2.50)`
 * matches and equals a stored `(1,2.5)` as any two texts do.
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
