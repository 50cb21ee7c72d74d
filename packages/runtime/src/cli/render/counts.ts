import type { Counts } from "../../config/options.ts";
import type { Paint } from "../../diagnostics/render.ts";
import { withCommas } from "../../diagnostics/wording.ts";

export function changedRows(models: readonly Counts[]): number {
  return models.reduce((total, { inserted, updated, deleted }) => total + inserted + updated + deleted, 0);
}

/** The cells of the table of counts, the titles first. Kept, skipped and deleted rows have a column only if there are any. */
export function countsTable(models: readonly Counts[]): string[][] {
  const optional = (["kept", "skipped", "deleted"] as const).filter((kind) => models.some((counts) => counts[kind]));
  const kinds = ["inserted", "updated", "unchanged", ...optional] as const;
  const titles = ["Model", ...kinds.map((kind) => kind.charAt(0).toUpperCase() + kind.slice(1))];
  const rows = models.map((counts) => [counts.model, ...kinds.map((kind) => withCommas(counts[kind] ?? 0))]);
  return [titles, ...rows];
}

export function renderCounts(models: readonly Counts[], paint: Paint): string {
  if (models.length === 0) return "";
  const table = countsTable(models);
  const widthOf = (column: number) => Math.max(...table.map((cells) => cells[column]?.length ?? 0));
  const [titles = "", ...rows] = table.map((cells) =>
    cells.map((cell, i) => (i === 0 ? cell.padEnd(widthOf(i)) : cell.padStart(widthOf(i)))).join("  "),
  );
  return [paint("bold", titles), ...rows].join("\n");
}
