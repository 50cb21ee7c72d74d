import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Code } from "../diagnostics/codes.ts";
import { quoted } from "../diagnostics/wording.ts";
import { relativePath } from "./paths.ts";
import { longestRow, type RawCell } from "./sheet.ts";

let reads = 0;

/** How many cells have named a file so far. Rows that were checked meanwhile may depend on more than their own file. */
export function externalReads(): number {
  return reads;
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Splits the text of a list if an item names a file, so that `externalCell` finds it. */
export function withItems(cell: RawCell, separator = "|"): RawCell {
  if (typeof cell !== "string" || !cell.includes("@@")) return cell;
  const items = textsIn(cell) ?? cell.split(separator).map((item) => item.trim());
  return items.some((item) => item.startsWith("@@")) ? { is: "items", items } : cell;
}

function textsIn(json: string): string[] | undefined {
  try {
    const items: unknown = JSON.parse(json);
    return Array.isArray(items) && items.every((item) => typeof item === "string") ? items : [];
  } catch {
    return undefined;
  }
}

/**
 * Replaces `@@path` with the content of that file, which must lie inside the seed folder. The path starts at `from`
 * if the file is there, and otherwise at the seed folder.
 */
export function externalCell(cell: RawCell, folder: string, from = folder): RawCell {
  if (typeof cell === "object" && cell?.is === "items") {
    return { is: "items", items: cell.items.map((item) => externalCell(item, folder, from)) };
  }
  if (typeof cell !== "string" || !cell.startsWith("@@")) return cell;

  reads++;
  const name = cell.slice(2);
  const refuse = (why: string, help: string, code: Code = "invalid-value"): RawCell => ({
    is: "problem",
    problem: { code, message: `the file ${quoted(name)} ${why}`, help },
  });
  const outside = refuse("is outside the seed folder", "move it into the seed folder; a link to it is not enough");
  const relative = name.replaceAll("\\", "/");
  const written = path.resolve(existsSync(path.resolve(from, relative)) ? from : folder, relative);
  if (!isInside(folder, written)) return outside;
  try {
    const file = realpathSync(written);
    if (!isInside(realpathSync(folder), file)) return outside;
    const stats = statSync(file);
    if (!stats.isFile()) return refuse("is not a file", "name a file, by its path from the seed folder");
    if (stats.size > longestRow) return refuse("is larger than 64 MiB", "load it in another way", "limit-exceeded");
    return { is: "content", bytes: readFileSync(file), name: relativePath(folder, written) };
  } catch {
    return refuse("cannot be read", "name a file that exists, by its path from the seed folder");
  }
}
