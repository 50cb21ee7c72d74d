import { readdirSync } from "node:fs";
import path from "node:path";
import { Failure } from "../diagnostics/diagnostic.ts";
import { isFile, isFolder } from "../project/modules.ts";
import { displayPath, fileInput, type Input } from "../source/input.ts";

export interface NameFilter {
  readonly include?: RegExp | undefined;
  readonly skip?: RegExp | undefined;
}

/** What file managers leave in folders and archives. */
const litter = /(?:^|\/)(?:\.(?!\.?\/)|~\$|__MACOSX\/|Thumbs\.db$)/;

/** A file; or those of a folder, by name, or of a ZIP archive that pass the filter. */
export async function inputsAt(location: string, { include, skip }: NameFilter): Promise<Input[]> {
  const absolute = path.resolve(location);
  let files: { name: string; input: Input }[];
  if (isFolder(absolute)) {
    const names = readdirSync(absolute).filter((name) => isFile(path.join(absolute, name)));
    files = names.sort().map((name) => ({ name, input: fileInput(path.join(absolute, name)) }));
  } else if (!isFile(absolute)) {
    throw new Failure(
      { code: "unreadable-file", message: "there is no such file or folder", help: "correct the path after --input" },
      { origin: { file: displayPath(absolute) } },
    );
  } else if (/\.zip$/i.test(absolute)) files = await (await import("./archive.ts")).filesInArchive(absolute);
  else return [fileInput(absolute)];

  return files
    .filter(({ name }) => !litter.test(name) && !skip?.test(name) && include?.test(name) !== false)
    .map(({ input }) => input);
}
