// The ledger's part in the fast path that compares a batch without drafts.
import type { RowBatch } from "../../dataset/part.ts";
import { baseIn, isAgreed } from "./bases.ts";
import type { Entries, Tracked } from "./entries.ts";
import type { Ledger } from "./ledger.ts";
import { createdFieldIn } from "./record.ts";

/**
 * The entries of a batch's rows, if each has recorded what the file says now as both said and stored. A merge then has
 * nothing to do for a stored row that has the entry's id and the file's values.
 */
export function entriesAsRecorded(ledger: Ledger, entries: Entries, { part, rows }: RowBatch): Tracked[] | undefined {
  const said = ledger.said(part);
  const needsCreated = createdFieldIn(part) !== undefined;
  if (entries.retiredFields.length > 0) return undefined;
  const found: Tracked[] = [];
  for (const row of rows) {
    const tracked = entries.of(row);
    if (!tracked?.identity) return undefined;
    const { fields, pending, unfinished, created } = tracked.entry;
    if (pending || unfinished || (needsCreated && !created)) return undefined;
    if (said.members.some((member) => !isAgreed(baseIn(fields, member.name), said.digest(member, row))))
      return undefined;
    found.push(tracked);
  }
  return found;
}
