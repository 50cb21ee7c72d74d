/** What a mode does with seed rows, and with stored rows. The rest of the runtime asks this, never a mode's name. */
export interface Policy {
  /** A seed row that has no stored row is inserted. Without this, the file takes no part in a run. */
  readonly inserts: boolean;
  /** A stored row that differs from its seed row is updated. */
  readonly updates: boolean;
  /** A stored row that no seed row has is deleted. */
  readonly deletes: boolean;
  /** Rows are looked up by their key, so a file must have one. */
  readonly needsKey: boolean;
  /** Nothing is written into a table that has rows. */
  readonly needsEmptyTable: boolean;
  /** Two seed rows with one key are two rows: neither repeats nor overrides the other. */
  readonly keepsRepeats: boolean;
}

const nothing: Policy = {
  inserts: false,
  updates: false,
  deletes: false,
  needsKey: false,
  needsEmptyTable: false,
  keepsRepeats: false,
};

const policies = {
  upsert: { ...nothing, inserts: true, needsKey: true, updates: true },
  insert: { ...nothing, inserts: true, needsKey: true },
  "if-empty": { ...nothing, inserts: true, needsEmptyTable: true },
  append: { ...nothing, inserts: true, keepsRepeats: true },
  sync: { ...nothing, inserts: true, needsKey: true, updates: true, deletes: true },
  ignore: nothing,
} satisfies Record<string, Policy>;

export type Mode = keyof typeof policies;

export const modeNames: readonly string[] = Object.keys(policies);

export function policyOf({ mode }: { readonly mode: Mode }): Policy {
  return policies[mode];
}
