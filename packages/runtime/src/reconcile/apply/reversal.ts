import { policyOf } from "../../config/modes.ts";
import type { Part } from "../../dataset/part.ts";
import { sameValue } from "../../values/codecs.ts";
import { updatableFields } from "../compared-fields.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";

/**
 * If `onInsert` changes a value, the next run writes the file's value back: a password, say, in place of its hash.
 * Notes the files' values, and returns the function that warns of this once the hook has run.
 */
export function watchForReversal({ findings }: Run, part: Part, drafts: readonly Draft[]): () => void {
  const { rules, origin } = part;
  const key = (policyOf(rules).needsKey && part.key) || [];
  const watched = [...new Set([...key, ...(rules.onUpdate ? [] : updatableFields(part))])]
    .sort((a, b) => a.position - b.position)
    .map((field) => ({ field, given: drafts.map((draft) => ({ draft, value: draft.value(field) })) }));

  return () => {
    for (const { field, given } of watched) {
      if (given.every(({ draft, value }) => value === undefined || sameValue(field, value, draft.value(field) ?? null)))
        continue;
      const inKey = key.includes(field);
      const next = inKey ? "will not find these rows" : "will overwrite it with the file's value";
      const help = inKey ? "change a key with transform instead" : `add insertOnly: ["${field.name}"]`;
      const message = `onInsert changed ${field.name}, and the next run ${next}`;
      findings.add({ code: "suspicious-value", message, help }, { origin });
    }
  };
}
