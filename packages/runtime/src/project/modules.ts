import { type Stats, statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const extensions = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

/** Nothing for a path that leads nowhere, as one does that goes through a file, or round a loop of links. */
function statOf(entry: string): Stats | undefined {
  try {
    return statSync(entry, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() === true;
}

export function isFolder(folder: string): boolean {
  return statOf(folder)?.isDirectory() === true;
}

/** The folder, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** The first of these paths, each without its extension, that is a module. */
export function findModule(...stems: string[]): string | undefined {
  return stems.flatMap((stem) => extensions.map((extension) => stem + extension)).find(isFile);
}

/** A module's default export, from `export default` or from `module.exports`. */
export function defaultOf(module: Record<string, unknown>): unknown {
  return "default" in module ? module.default : module;
}

/** The places where a relative path may start, the likeliest first. */
export type Folders = readonly [string, ...string[]];

/** The first file that one of the names leads to; or else, for a message, where it was looked for first. */
export function fileFrom(folders: Folders, name: string, ...others: string[]): { file: string; exists: boolean } {
  const found = folders.flatMap((folder) => [name, ...others].map((each) => path.resolve(folder, each))).find(isFile);
  return { file: found ?? path.resolve(folders[0], name), exists: found !== undefined };
}

/** Finds a package from the project's root, or from the generated code, which in a monorepo may be elsewhere. */
export function resolveFrom(folders: readonly string[], name: string): string | undefined {
  for (const folder of folders) {
    try {
      return createRequire(path.join(folder, "index.js")).resolve(name);
    } catch {}
  }
  return undefined;
}
