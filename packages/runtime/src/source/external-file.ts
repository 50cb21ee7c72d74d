import { readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Code } from "../diagnostics/codes.ts";
import { quoted } from "../diagnostics/wording.ts";
import { longestRow } from "./rows.ts";
import type { RawCell } from "./sheet.ts";

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Replaces `@@path` with the content of that file, which must lie inside the seed folder. */
export function externalCell(cell: RawCell, folder: string): RawCell {
  if (typeof cell === "object" && cell?.is === "items") {
    return { is: "items", items: cell.items.map((item) => externalCell(item, folder)) };
  }
  if (typeof cell !== "string" || !cell.startsWith("@@")) return cell;

  const name = cell.slice(2);
  const refuse = (why: string, help: string, code: Code = "invalid-value"): RawCell => ({
    is: "problem",
    problem: { code, message: `the file ${quoted(name)} ${why}`, help },
  });
  const outside = refuse("is outside the seed folder", "move it into the seed folder; a link to it is not enough");
  const written = path.resolve(folder, name.replaceAll("\\", "/"));
  if (!isInside(folder, written)) return outside;
  try {
    const file = realpathSync(written);
    if (!isInside(realpathSync(folder), file)) return outside;
    const stats = statSync(file);
    if (!stats.isFile()) return refuse("is not a file", "name a file, by its path from the seed folder");
    if (stats.size > longestRow) return refuse("is larger than 64 MiB", "load it in another way", "limit-exceeded");
    return { is: "content", bytes: readFileSync(file) };
  } catch {
    return refuse("cannot be read", "name a file that exists, by its path from the seed folder");
  }
}
