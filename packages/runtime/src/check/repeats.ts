import { isGap, isOmitted } from "../dataset/cell.ts";
import { pathsFor } from "../dataset/keys.ts";
import { cellsIn, type Part, pick, placeOf } from "../dataset/part.ts";
import type { Spool } from "../dataset/spool.ts";
import { keyAt } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Value } from "../values/codec.ts";

/** Leaves one row of each key, as far as `onRepeat` settles which. The rest are reported as duplicates later. */
export function withoutRepeats(part: Part, spool: Spool, findings: Findings): Part {
  const { onRepeat } = part.rules;
  const paths = onRepeat && part.key && pathsFor(part, part.key);
  const columns = part.columns.filter(({ path }) => paths?.includes(path));
  if (!onRepeat || columns.length !== paths?.length) return part;

  const keys = columns.map((column) => cellsIn(column).map((cell) => (isGap(cell) ? undefined : cell)));
  const gapped = part.columns.filter(({ hasGaps }) => hasGaps).map(cellsIn);
  const kept: number[] = [];
  const positions = new Map<Value, number>();
  for (let row = 0; row < part.addresses.length; row++) {
    const key = keyAt(keys, row);
    const at = key === undefined ? undefined : positions.get(key);
    const earlier = at === undefined ? undefined : kept[at]!;
    const verdict = earlier === undefined ? "refuse" : onRepeat(earlier, row);
    // A row cannot stand in for one that says more.
    if (verdict === "replace" && !gapped.some((cells) => isOmitted(cells[row]!) && !isOmitted(cells[earlier!]!))) {
      const message = `this row overrides the one with the same key at ${mention(placeOf(part, earlier!))}`;
      findings.add({ code: "overridden-row", message, help: "remove one of the rows" }, placeOf(part, row, columns[0]));
      kept[at!] = row;
    } else if (verdict !== "drop") {
      if (key !== undefined && at === undefined) positions.set(key, kept.length);
      kept.push(row);
    }
  }
  return kept.length === part.addresses.length ? part : pick(part, kept, spool);
}
