import type { Part } from "../../dataset/part.ts";
import type { Field } from "../../schema/model.ts";
import type { Draft } from "../draft.ts";
import type { Batch } from "../store.ts";

/** Some of a part's drafts, which have values for the same fields. */
export interface Alike {
  readonly fields: readonly Field[];
  readonly drafts: Draft[];
}

/** Groups the drafts that write the same fields. With `inOrder`, only neighbouring drafts are grouped. */
export function alikeIn({ model, rules }: Part, drafts: readonly Draft[], inOrder: boolean): Alike[] {
  const all = [...model.fields.values()];
  const most = rules.batchSize ?? Number.POSITIVE_INFINITY;
  const groups: Alike[] = [];
  const byShape = new Map<string, Alike>();
  let group: Alike | undefined;
  let absent: Field[] = [];
  for (const draft of drafts) {
    if (!group || group.drafts.length >= most || !hasJust(draft, group.fields, absent)) {
      const has = (field: Field) => draft.value(field) !== undefined;
      absent = all.filter((field) => !has(field));
      const shape = absent.map(({ position }) => position).join();
      group = inOrder ? undefined : byShape.get(shape);
      if (!group || group.drafts.length >= most) {
        group = { fields: all.filter(has), drafts: [] };
        groups.push(group);
      }
      byShape.set(shape, group);
    }
    group.drafts.push(draft);
  }
  return groups;
}

function hasJust(draft: Draft, present: readonly Field[], absent: readonly Field[]): boolean {
  for (const field of present) if (draft.value(field) === undefined) return false;
  for (const field of absent) if (draft.value(field) !== undefined) return false;
  return true;
}

export function batchOf({ model }: Part, { fields, drafts }: Alike): Batch {
  const set = fields.map((field) => ({ field, values: drafts.map((draft) => draft.value(field)!) }));
  return { model, size: drafts.length, where: [], set, placeOf: (index) => drafts[index]?.place() };
}
