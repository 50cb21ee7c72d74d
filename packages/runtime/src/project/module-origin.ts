import { readdirSync } from "node:fs";
import path from "node:path";
import type { Manifest } from "./manifest.ts";
import { ancestors, isFile, isFolder } from "./modules.ts";
import { hasSchema } from "./schema-files.ts";

/**
 * The folder that a generated module was written to. It may run from another, after a compiler or a bundler. That
 * may have a seed folder too, with the compiled config in it and no rows, so a fuller candidate comes first.
 */
export function originOfModule({ paths }: Manifest, runsFrom: string | undefined): string {
  const roots = [...(runsFrom ? ancestors(runsFrom) : []), ...ancestors(process.cwd())];
  const all = [...(runsFrom ? [runsFrom] : []), ...roots.map((root) => path.resolve(root, paths.output))];
  const hasSeeds = (output: string) => isFolder(path.resolve(output, paths.seeds));
  const whole = all.find((output) => hasSeeds(output) && hasSchema(path.resolve(output, paths.schema)));
  const withSeeds = whole ? [] : all.filter(hasSeeds);
  return (
    whole ??
    withSeeds.find((output) => hasData(path.resolve(output, paths.seeds))) ??
    withSeeds[0] ??
    runsFrom ??
    path.resolve(paths.output)
  );
}

function hasData(folder: string): boolean {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).some(
    (name) => !/\.([cm]?[jt]s|map)$/.test(name) && isFile(path.join(folder, name)),
  );
}
