import { statSync } from "node:fs";
import path from "node:path";

const ofTools =
  /^(?:package(?:-lock)?|[jt]sconfig.*|biome|deno|seedbed|.*\.schema|seeds?[._-]?config)\.jsonc?$|^(?:pnpm-.*|(?:docker-)?compose.*)\.ya?ml$|^migration\.sql$/i;

/** Whether a file has nothing in it, or by its name belongs to another tool. Such a file is worth no warning. */
export function holdsNoData(file: string): boolean {
  return ofTools.test(path.basename(file)) || statSync(file, { throwIfNoEntry: false })?.size === 0;
}
