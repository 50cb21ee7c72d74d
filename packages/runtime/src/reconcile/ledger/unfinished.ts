import { grouped } from "../../collections/lists.ts";
import type { Run } from "../run.ts";
import type { TableState } from "../table-state.ts";
import { baseIn, namesIn } from "./bases.ts";
import { recordedMembers, storedDigest } from "./members.ts";

/**
 * A run without a transaction may have inserted rows, and stopped before it recorded their ids. Those that have no key
 * are found again by the values that it announced.
 */
export async function locateUnfinished({ ledger, reader }: Run, state: TableState): Promise<void> {
  const { model, parts } = state.table;
  const entries = ledger?.of(model);
  const open = (entries?.all ?? []).filter(({ entry, identity, seedRow }) => {
    if (!entry.unfinished || identity || seedRow === undefined) return false;
    const part = parts.find(({ rows }) => rows.has(seedRow));
    return !!part && !part.hasLabelId?.(seedRow) && ledger?.said(part).nameOf(seedRow) === undefined;
  });
  for (const alike of grouped(open, ({ entry }) => String(namesIn(entry.fields))).values()) {
    const members = recordedMembers(model, alike[0].entry);
    const select = [...new Set([...model.identity, ...members.flatMap(({ fields }) => fields)])];
    const rows = (await reader.find({ model, select })).filter((row) => !entries?.at(row.keyAt(model.identity)));
    const byValues = grouped(rows, (row) => String(members.map((member) => storedDigest(member, row))));
    for (const { entry, seedRow } of alike) {
      const candidates = byValues.get(String(members.map(({ name }) => baseIn(entry.fields, name)?.stored)));
      const row = candidates?.findLast((each) => !state.reserved.has(each.keyAt(model.identity)));
      if (row && seedRow !== undefined) state.locate(seedRow, row.pick(model.identity));
    }
  }
}
