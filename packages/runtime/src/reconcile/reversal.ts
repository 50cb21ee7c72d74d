import { fieldsBehind, matchesByKey } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import { sameValue } from "../values/codecs.ts";
import type { Draft } from "./draft.ts";
import type { Outgoing } from "./rows.ts";
import type { Run } from "./run.ts";

/** A value that `onInsert` changed differs from the file's, so the next run would put a password in place of its hash. */
export function warnOfReversal({ findings }: Run, draft: Draft, rows: readonly Outgoing[]): void {
  const { part } = draft.step;
  const { model, rules, key = [] } = part;
  const updates = (rules.mode === "upsert" || rules.mode === "sync") && !rules.onUpdate;
  const matches = matchesByKey(rules);
  const insertOnly = fieldsBehind(model, rules.insertOnly);
  for (const [at, field] of [...model.fields.values()].entries()) {
    const cells = draft.values.get(field);
    const inKey = key.includes(field);
    if (!cells || (inKey ? !matches : !updates || insertOnly.includes(field))) continue;
    const isChanged = ({ slots, index }: Outgoing) => {
      const cell = cells[index]!;
      return !isGap(cell) && !sameValue(field, cell, slots[at] ?? null);
    };
    if (!rows.some(isChanged)) continue;
    const next = inKey ? "will not find these rows" : "will overwrite it with the file's value";
    const help = inKey ? "change a key with transform instead" : `add insertOnly: ["${field.name}"]`;
    const message = `onInsert changed ${field.name}, and the next run ${next}`;
    findings.add({ code: "suspicious-value", message, help }, { origin: part.origin });
  }
}
