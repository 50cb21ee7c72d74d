// What `init` tells git about the generated code and the seed files.
import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { isFile } from "../project/modules.ts";
import { isInside } from "../source/external-file.ts";
import { displayPath } from "../source/input.ts";
import { relativePath } from "../source/paths.ts";
import { writing } from "./writing.ts";

/** Adds the folder to the project's .gitignore, unless it is ignored already. Gives a note of what it did. */
export function ignoreOutput(root: string, output: string): string[] {
  if (output === root || !isInside(root, output)) return [];
  const file = path.join(root, ".gitignore");
  const text = isFile(file) ? readFileSync(file, "utf8") : "";
  const pattern = relativePath(root, output).replace(/[\\*?[]/g, "\\$&");
  const lines = text.split(/\r?\n/).map((line) => line.trim().replace(/^\/|\/$/g, ""));
  if (lines.some((line) => `${pattern}/`.startsWith(`${line}/`)) || isIgnoredByGit(root, output)) return [];
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  writing(file, () => appendFileSync(file, `${/(^|\n)$/.test(text) ? "" : lineEnd}/${pattern}${lineEnd}`));
  return [`Added ${displayPath(output)} to ${displayPath(file)}.`];
}

/** Only a rule in the project's own folder counts, since another clone may have no other. */
function isIgnoredByGit(root: string, output: string): boolean {
  const args = ["check-ignore", "--verbose", path.join(output, "index.ts")];
  const prefix = spawnSync("git", ["rev-parse", "--show-prefix"], { cwd: root, encoding: "utf8" }).stdout?.trim();
  const { stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8" });
  return stdout?.startsWith(`${prefix}.gitignore:`) === true && !/^[^:]*:\d+:!/.test(stdout);
}

/** With `core.autocrlf`, a line break inside a cell would be another value on Windows. */
export function keepLineEnds(seeds: string): string[] {
  const file = path.join(seeds, ".gitattributes");
  if (isFile(file)) return [];
  writing(file, () =>
    writeFileSync(file, "# A line end inside a cell is data, which git must not rewrite.\n* -text\n"),
  );
  return [`Wrote ${displayPath(file)}, so that git leaves line ends alone.`];
}
