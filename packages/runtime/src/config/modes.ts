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

/** The nested rows that are not treated as the other rows of their model are. */
export type NestedKind =
  /** It is inserted with the row that encloses it, and never again. */
  | "keyless"
  /** `connectOrCreate`: it is inserted if neither the files nor the database have it, and never updated. */
  | "fallback"
  /** `connect` on the side without the foreign key: it sets that key in a row that must be there. */
  | "connect";

const whenNested: Record<NestedKind, (policy: Policy) => Policy> = {
  keyless: (policy) => ({ ...policy, needsKey: false, updates: false, keepsRepeats: true }),
  fallback: (policy) => ({ ...policy, needsKey: true, updates: false, keepsRepeats: false }),
  connect: (policy) => ({
    ...policy,
    needsKey: true,
    updates: policy.updates || policy.keepsRepeats,
    keepsRepeats: false,
  }),
};

export function policyOf({
  mode,
  nesting,
}: {
  readonly mode: Mode;
  readonly nesting?: { readonly kind: NestedKind } | undefined;
}): Policy {
  return nesting ? whenNested[nesting.kind](policies[mode]) : policies[mode];
}
