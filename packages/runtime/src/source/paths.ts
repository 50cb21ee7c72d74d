import path from "node:path";

/** A relative path, with `/` on every system. It is empty if both paths are the same. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join("/");
}
