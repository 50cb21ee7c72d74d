import type { Part } from "../../dataset/part.ts";
import { sameValue } from "../../values/codecs.ts";
import type { Draft } from "../draft.ts";
import type { Run } from "../run.ts";

/** MySQL 8 reads some long numbers in JSON a little wrong, whoever writes them. Such a cell is compared as it is stored. */
export async function noteAlteredJson({ reader, findings }: Run, part: Part, drafts: readonly Draft[]): Promise<void> {
  for (const { field, relation } of part.columns) {
    if (relation || field.type !== "Json" || field.list) continue;
    const texts = new Set(drafts.map((draft) => draft.value(field)).filter((value) => typeof value === "string"));
    const altered = await reader.alteredJson([...texts]);
    for (const draft of altered.size > 0 ? drafts : []) {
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
