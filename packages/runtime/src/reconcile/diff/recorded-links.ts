// Decides the links of rows that the ledger records: the file's own additions and removals are made, and the app's stay.
import { grouped } from "../../collections/lists.ts";
import { own } from "../../collections/records.ts";
import type { RowRef } from "../../dataset/row-ref.ts";
import type { Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { digestOf } from "../ledger/digest.ts";
import type { Ledger } from "../ledger/ledger.ts";
import { lostNames } from "../ledger/members.ts";
import { onEditOf } from "../ledger/on-edit.ts";
import type { LinkChanges } from "../operations.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { deletedReferent, type Obstacle, reportEdit } from "./edit-conflicts.ts";
import { mergeLink, type Verdict } from "./merge.ts";
import { ownerOf } from "./recorded-rows.ts";

/** What the cells of some rows list. */
export interface Listed {
  readonly rows: readonly RowRef[];
  readonly links: LinkChanges["added"];
  /** The items that name seed rows which the app has deleted. */
  readonly missing: readonly { readonly row: RowRef; readonly referent: RowRef }[];
}

/** What an entry may have for a linked row: the key of that row's entry, and the digest of its id. The first is the one to record. */
export function namesOfLinked(ledger: Ledger, model: Model, id: Value): string[] {
  const tracked = ledger.of(model)?.at(id);
  return [...(tracked ? [tracked.key] : []), digestOf(model.identity, [id])];
}

/** Splits the differences between cells and stored links into the changes to make, and the edits that stay. */
export function mergeLinks(run: Run, state: TableState, listed: Listed, differences: LinkChanges) {
  const { ledger } = run;
  const { part, reference } = differences;
  const { name, related } = reference.relation;
  const entries = ledger?.recording(part);
  const [links, missing, added, removed] = [listed.links, listed.missing, differences.added, differences.removed];
  const [unmet] = missing;
  if (!ledger || !entries) {
    if (unmet) throw deletedReferent(run, part, unmet.row, reference, unmet.referent);
    return { changes: differences, kept: undefined };
  }

  const member = { name, fields: [], column: reference.columns[0] };
  const byRow = <T extends { row: RowRef }>(all: readonly T[]) => grouped(all, ({ row }) => row);
  const [linksOf, missingOf, addedOf, removedOf] = [byRow(links), byRow(missing), byRow(added), byRow(removed)];
  const staying = new Set<object>();
  for (const row of listed.rows) {
    const tracked = entries.of(row);
    if (!tracked) continue;
    const { entry } = tracked;
    const [renamed, other] = lostNames(part.model, Object.keys(entry.links ?? {}));
    const recorded = own(entry.links, name) ?? (renamed && !other ? own(entry.links, renamed) : undefined);
    const base = recorded && new Set(recorded);
    const owner = ownerOf(entries, tracked);
    const onEdit = state.outcome(row) === "inserted" ? "overwrite" : onEditOf(ledger, part, row, member);
    const reasons = new Set<Obstacle | Verdict>();
    const next = new Set(linksOf.get(row)?.map((link) => namesOfLinked(ledger, related, link.other)[0]!));

    for (const [some = [], isListed] of [
      [addedOf.get(row), true],
      [removedOf.get(row), false],
    ] as const) {
      for (const link of some) {
        const wasListed = base && namesOfLinked(ledger, related, link.other).some((each) => base.has(each));
        const verdict = onEdit === "overwrite" ? "write" : mergeLink(wasListed, isListed, owner);
        if (verdict === "write" && !state.outside.has(row)) continue;
        staying.add(link);
        reasons.add(verdict === "write" ? (state.isDoubtful(row) ? "doubtful row" : "outside where") : verdict);
      }
    }
    for (const { referent } of missingOf.get(row) ?? []) {
      if (state.outcome(row) === "inserted") throw deletedReferent(run, part, row, reference, referent);
      const key = ledger.of(related)?.of(referent)?.key;
      const wasListed = key !== undefined && base?.has(key);
      if (wasListed) next.add(key);
      reasons.add(wasListed ? "keep" : "deleted referent");
    }

    for (const reason of reasons) {
      const isRefused = onEdit === "fail";
      if (reason !== "keep" || isRefused)
        reportEdit(run, { part, row, member, reason: reason === "conflict" ? "app's row" : reason, isRefused });
      if (state.outcome(row) === "unchanged") state.note(row, "kept");
    }
    const isUnresolved = reasons.has("conflict") || state.outside.has(row);
    const list = [...next].sort();
    if (isUnresolved || (own(entry.links, name) && String(list) === String(recorded))) continue;
    const others = Object.entries(entry.links ?? {}).filter(([each]) => each !== renamed);
    entries.change(tracked, { links: { ...Object.fromEntries(others), [name]: list } });
  }

  const split = (stays: boolean) => ({
    ...differences,
    added: added.filter((link) => staying.has(link) === stays),
    removed: removed.filter((link) => staying.has(link) === stays),
  });
  return { changes: split(false), kept: staying.size > 0 ? split(true) : undefined };
}
